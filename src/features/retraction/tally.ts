import type { Instant } from '../../domain/period.js';
import { error, warning, type Problem } from '../../domain/problem.js';
import type { Caller } from '../../hub/caller.js';
import type { ChangeSetReport } from '../../hub/change-sets/change-set.js';
import { BundleAllowance } from '../../hub/intake/bundle-allowance.js';
import type { Receipt } from '../../hub/receipt.js';
import type { Refold } from '../../hub/retract/refold.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import type { Agenda } from './agenda.js';
import { previewChanges } from './preview.js';
import { refusalsIn } from './rights.js';
import { answerLapses, untoldIn, warningsOn } from './warnings.js';

/** A report counts all Vorgänge, and keeps at most this many receipts and warnings. */
export const MAX_RECEIPTS = 1_000;
const MAX_WARNINGS = 100;

/** Judges a retraction component by component, in bounded memory. */
export class Tally {
  applied = 0;
  rejected = 0;
  private readonly receipts: Receipt[] = [];
  private readonly refusals: Receipt[] = [];
  private readonly warnings = new Map<string, Problem>();
  private unlisted = 0;
  /** The objects whose changes a receipt has. A dry run stores nothing, so a later step may meet them again. */
  private readonly shown = new Set<string>();
  private readonly allowance = new BundleAllowance();

  constructor(
    private readonly caller: Caller,
    private readonly preview: boolean,
  ) {}

  /** `known` is the commit, unless it is a dry run. */
  add(refold: Refold, agenda: Agenda, now: Instant, known: Instant | null): void {
    const { caller } = this;
    const refusalOf = refusalsIn(refold, caller, now);
    const kept: Receipt[] = [];
    for (const vorgang of refold.leaving.filter(({ statement }) => agenda.tick(statement.id))) {
      const refusal = refusalOf(vorgang);
      if (refusal) this.refuse(vorgang, refusal);
      else if (++this.applied <= MAX_RECEIPTS) kept.push(receiptOn(vorgang, 'APPLIED', known, []));
      if (agenda.selection.answers.has(vorgang.statement.id)) this.warn(answerLapses(vorgang.statement));
    }
    if (this.rejected > 0) return;
    for (const found of [...warningsOn(refold, caller.reader), ...untoldIn(refold, caller.reader)]) this.warn(found);
    if (this.preview && kept.length > 0) this.addChanges(refold, kept, agenda.all);
    this.receipts.push(...kept);
  }

  report(changeSetId: string | null): ChangeSetReport {
    const { applied, rejected, unlisted } = this;
    if (rejected > 0) {
      const { code, message } = this.refusals[0]!.problems[0]!;
      const count = `Nothing is retracted, as you may not retract ${rejected} of the ${applied + rejected} Vorgänge.`;
      const problem = error(code, applied + rejected === 1 ? message : `${count} The first: ${message}`);
      return { changeSetId, applied: 0, rejected, problems: [problem], receipts: this.refusals };
    }
    const problems = [...this.warnings.values()];
    if (unlisted > 0) problems.push(warning('TOO_MANY_PROBLEMS', `${unlisted} more warnings are not listed.`));
    return { changeSetId, applied, rejected, problems, receipts: this.receipts };
  }

  private warn(problem: Problem): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.set(problem.message, problem);
    else if (!this.warnings.has(problem.message)) this.unlisted++;
  }

  private refuse(vorgang: StoredStatement, problem: Problem): void {
    if (++this.rejected <= MAX_RECEIPTS) this.refusals.push(receiptOn(vorgang, 'REJECTED', null, [problem]));
  }

  /** The Vorgänge go together, so an object's change stands on the first receipt that names it, or else on the first of all. */
  private addChanges(refold: Refold, receipts: readonly Receipt[], retracts: ReadonlySet<number>): void {
    const naming = new Map(receipts.toReversed().flatMap((receipt) => receipt.lokationIds.map((id) => [id, receipt])));
    for (const receipt of receipts) Object.assign(receipt, { changes: [], retracts });
    for (const change of previewChanges(refold, this.caller.reader, this.allowance)) {
      if (!this.shown.has(change.lokationId)) (naming.get(change.lokationId) ?? receipts[0]!).changes!.push(change);
      this.shown.add(change.lokationId);
    }
  }
}

function receiptOn(
  { statement, lokationen }: StoredStatement,
  status: Receipt['status'],
  recordedAt: Instant | null,
  problems: Problem[],
): Receipt {
  const { vorgangsnummer, pid = null } = statement;
  return { vorgangsnummer, pruefidentifikator: pid, lokationIds: [...lokationen], status, recordedAt, problems };
}
