import type { Period } from '../period.js';
import { error, warning, type Problem } from '../problem.js';
import type { LokationRef, Statement } from '../statement.js';
import { describePeriod } from '../time.js';
import type { Act } from './acts.js';
import { whoIsResponsible } from './responsible.js';

export type FoldStatus = 'APPLIED' | 'HELD' | 'RECORDED';

interface Outcome {
  status: FoldStatus;
  lokationen?: readonly LokationRef[];
  /** The statement's problems, which are worded only on demand, as few of a fold's statements are new. */
  notes?: { code: string; toProblem: () => Problem | undefined }[];
}

/**
 * The fold's notes for the receipts: each statement's status and problems, by journal ID. No state depends on them. A
 * statement that the ledger never hears of changes nothing by its kind, and is RECORDED.
 */
export class Ledger {
  private readonly outcomes = new Map<number, Outcome>();

  hold(id: number): void {
    this.outcome(id).status = 'HELD';
  }

  apply(act: Pick<Act, 'id'>): void {
    this.outcome(act.id).status = 'APPLIED';
  }

  locate(id: number, lokationen: readonly LokationRef[]): void {
    this.outcome(id).lokationen = lokationen;
  }

  /**
   * Notes a warning, whose `message` runs only if a receipt needs it. That may find nothing to warn of, and then gives
   * undefined.
   */
  warn(id: number, code: string, message: () => string | undefined): void {
    this.note(id, code, () => {
      const text = message();
      return text === undefined ? undefined : warning(code, text);
    });
  }

  refuse(id: number, code: string, message: () => string): void {
    this.note(id, code, () => error(code, message()));
  }

  /** Refuses a push that reaches outside its sender's role or time. The message names the responsible role, never its holder. */
  refusePush(act: Act, what: string, lokationId: string, period: Period): void {
    this.refuse(
      act.id,
      'NOT_RESPONSIBLE',
      () =>
        `${act.sender} is not the Verantwortlicher for ${what} of ${lokationId} for the whole time ${describePeriod(period)}. ` +
        `${whoIsResponsible([act.claim], act.rolle, what)} Push only what your role is responsible for, and only for the time in which you are assigned.`,
    );
  }

  statusOf(id: number): FoldStatus {
    return this.outcomes.get(id)?.status ?? 'RECORDED';
  }

  lokationenOf({ id, lokationen }: Statement): readonly LokationRef[] {
    return lokationen.length > 0 ? lokationen : (this.outcomes.get(id)?.lokationen ?? []);
  }

  /** A statement's problems, with only the first of each code. */
  problemsOf(id: number): Problem[] {
    const problems: Problem[] = [];
    for (const { code, toProblem } of this.outcomes.get(id)?.notes ?? []) {
      const problem = problems.some((found) => found.code === code) ? undefined : toProblem();
      if (problem) problems.push(problem);
    }
    return problems;
  }

  private note(id: number, code: string, toProblem: () => Problem | undefined): void {
    (this.outcome(id).notes ??= []).push({ code, toProblem });
  }

  private outcome(id: number): Outcome {
    let outcome = this.outcomes.get(id);
    if (!outcome) this.outcomes.set(id, (outcome = { status: 'RECORDED' }));
    return outcome;
  }
}
