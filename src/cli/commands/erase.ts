import { formatInstant } from '../../domain/time.js';
import type { ErasureReport } from '../../features/erasure/erase.js';
import type { ErasureInput } from '../../features/erasure/read-request.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { describePeriod, type ShownPeriod } from '../common/describe.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { graphql } from '../common/hub-client.js';
import { instantOption } from '../common/instant-option.js';
import { asOperator } from '../common/operator-action.js';
import { counted, indented, printResult } from '../common/output.js';

interface Options {
  from: string;
  until?: string;
  only?: string;
  reference?: string;
  dryRun?: boolean;
  yes?: boolean;
  json?: boolean;
}

/** An erasure's report as the API gives it, with instants as text. */
interface Report extends Omit<ErasureReport, 'remaining'> {
  remaining: (ShownPeriod & { lokationId: string; stammdatum: string; value: string })[];
}

const ERASE = `mutation ($input: ErasureInput!, $dryRun: Boolean) {
  erasePersonalData(input: $input, dryRun: $dryRun) {
    id erased { stammdatum value } remaining { lokationId stammdatum value from until }
    vorgaenge states interchanges changeSets unacknowledged parties
  }
}`;

export async function erase(lokationId: string, options: Options): Promise<ExitCode> {
  const { from, until, only, reference, dryRun = false, yes, json } = options;
  if (!dryRun && !yes)
    throw new Error('An erasure cannot be undone. See what it takes with --dry-run, then give --yes.');
  const input: ErasureInput = {
    lokationId,
    from: instantOption('--from', from),
    until: until === undefined ? null : instantOption('--until', until),
    stammdaten: only?.split(',').map((path) => path.trim()),
    reference,
  };
  const report = await carryOut(input, dryRun);
  await printResult(report, json, describe);
  return report.erased.length + report.changeSets > 0 ? EXIT.ok : EXIT.found;
}

function withTexts<T extends { from: number; until?: number | null }>({ from, until, ...rest }: T) {
  return { ...rest, from: formatInstant(from), until: typeof until === 'number' ? formatInstant(until) : null };
}

function carryOut(input: ErasureInput, dryRun: boolean): Promise<Report> {
  return asOperator({
    async throughHub(address) {
      const variables = { input: withTexts(input), dryRun };
      return (await graphql<{ erasePersonalData: Report }>(address, ERASE, variables)).erasePersonalData;
    },
    async inDatabase(hub) {
      const { erasePersonalData } = await import('../../features/erasure/erase.js');
      const report = await erasePersonalData(hub, OPERATOR_CALLER, input, { dryRun });
      return { ...report, remaining: report.remaining.map(withTexts) };
    },
  });
}

function describe(report: Report): string[] {
  const { id, erased, remaining, vorgaenge, states, interchanges, changeSets, unacknowledged, parties } = report;
  const rows = [
    counted(vorgaenge, 'Vorgang', 'Vorgänge'),
    counted(states, 'state'),
    counted(interchanges, 'interchange'),
  ];
  const lines = erased.map(({ stammdatum, value }) => indented(`${stammdatum}: ${value}`));
  lines.unshift(
    lines.length === 0
      ? `There is ${changeSets > 0 ? 'no value' : 'nothing'} to erase in this period.`
      : `${id ? 'Erased' : 'Would erase'} from ${rows.join(', ')}:`,
  );
  if (changeSets > 0)
    lines.push(`${id ? 'Erased' : 'Would erase'} the name and the reason of ${counted(changeSets, 'change set')}.`);
  if (remaining.length > 0)
    lines.push('This stays, as it holds outside the period, in another Stammdatum or on another object:');
  for (const { lokationId, stammdatum, value, ...period } of remaining)
    lines.push(indented(`${lokationId} ${stammdatum}, ${describePeriod(period)}: ${value}`));
  if (unacknowledged.length > 0)
    lines.push(`Not yet acknowledged, so they may leave without it: ${unacknowledged.join(', ')}`);
  if (parties.length > 0) lines.push(`An event ${id ? 'went' : 'would go'} to ${parties.join(', ')}.`);
  return [...lines, id ? `On record as erasure ${id}.` : 'This was a dry run. Nothing has changed.'];
}
