import { hasError, type Problem } from '../../domain/problem.js';
import type { RetractInput } from '../../features/retraction/select.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { describePeriod, type ShownDelta } from '../common/describe.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { graphql } from '../common/hub-client.js';
import { asOperator } from '../common/operator-action.js';
import { counted, indented, printResult } from '../common/output.js';
import type { ShownReceipt } from '../common/report.js';

interface Options {
  sender?: string;
  vorgang?: string;
  reason: string;
  dryRun?: boolean;
  json?: boolean;
}

/** A retraction's report as the API gives it. */
interface Report {
  changeSet: { id: string } | null;
  applied: number;
  rejected: number;
  problems: Pick<Problem, 'code' | 'severity' | 'message'>[];
  receipts: (ShownReceipt & { changes?: { lokationId: string; deltas: ShownDelta[] }[] | null })[];
}

const SHOWN_RECEIPTS = 100;

const RETRACT = `mutation ($input: RetractInput!, $dryRun: Boolean) {
  retract(input: $input, dryRun: $dryRun) {
    changeSet { id } applied rejected problems { code severity message }
    receipts(first: ${SHOWN_RECEIPTS}) {
      vorgangsnummer pruefidentifikator lokationIds status problems { code severity message }
      changes { lokationId deltas { stammdatum from until before after } }
    }
  }
}`;

export async function retract(changeSetId: string | undefined, options: Options): Promise<ExitCode> {
  const { sender, vorgang: vorgangsnummer, reason, dryRun = false, json } = options;
  const vorgang = sender !== undefined && vorgangsnummer !== undefined ? { sender, vorgangsnummer } : undefined;
  if (changeSetId === undefined ? !vorgang : (sender ?? vorgangsnummer) !== undefined)
    throw new Error('Give either the ID of a change set, or --sender and --vorgang.');
  const report = await carryOut({ changeSetId, vorgang, reason }, dryRun);
  await printResult(report, json, describe);
  return hasError(report.problems) ? EXIT.found : EXIT.ok;
}

function carryOut(input: RetractInput, dryRun: boolean): Promise<Report> {
  return asOperator({
    async throughHub(address) {
      return (await graphql<{ retract: Report }>(address, RETRACT, { input, dryRun })).retract;
    },
    async inDatabase(hub): Promise<Report> {
      const { retract: retractIn } = await import('../../features/retraction/retract.js');
      const { receiptJson } = await import('../../api/types/report-json.js');
      const { changeSetId, receipts, ...rest } = await retractIn(hub, OPERATOR_CALLER, input, { dryRun });
      const shown = receipts.slice(0, SHOWN_RECEIPTS).map(receiptJson) as Report['receipts'];
      return { changeSet: changeSetId === null ? null : { id: changeSetId }, ...rest, receipts: shown };
    },
  });
}

function describe({ changeSet, applied, rejected, problems, receipts }: Report): string[] {
  // After a retraction the count says it all. A dry run and a refusal show each Vorgang.
  const lines = changeSet ? [] : receipts.flatMap(linesOf);
  const unlisted = applied + rejected - receipts.length;
  if (!changeSet && unlisted > 0) lines.push(`And ${unlisted.toLocaleString('en')} more.`);
  lines.push(...problems.map(({ severity, code, message }) => `${severity.toLowerCase()} ${code}: ${message}`));
  const count = counted(applied, 'Vorgang', 'Vorgänge');
  if (changeSet) return [...lines, `Retracted ${count}. On record as change set ${changeSet.id}.`];
  return applied > 0 ? [...lines, `Would retract ${count}. This was a dry run. Nothing has changed.`] : lines;
}

function linesOf({
  vorgangsnummer,
  pruefidentifikator,
  lokationIds,
  problems,
  changes,
}: Report['receipts'][number]): string[] {
  const head = [`Vorgang ${vorgangsnummer}`, pruefidentifikator && `PID ${pruefidentifikator}`, lokationIds.join(', ')];
  const deltas = (changes ?? []).flatMap(({ lokationId, deltas: own }) =>
    own.map(
      ({ stammdatum, before, after, ...period }) =>
        `${lokationId} ${stammdatum}, ${describePeriod(period)}: ${before ?? 'none'} -> ${after ?? 'none'}`,
    ),
  );
  const details = [...problems.map(({ code, message }) => `${code}: ${message}`), ...deltas];
  return [head.filter(Boolean).join('  '), ...details.map(indented)];
}
