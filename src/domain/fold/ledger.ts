import type { Period } from '../period.js';
import { error, warning, type Problem } from '../problem.js';
import type { LokationRef } from '../statement.js';
import { describePeriod } from '../time.js';
import type { Act } from './acts.js';

export type FoldStatus = 'APPLIED' | 'HELD' | 'RECORDED';

interface Outcome {
  status: FoldStatus;
  lokationen?: readonly LokationRef[];
  /** Worded only on demand, as few of a fold's statements are new. */
  notes?: { code: string; word: () => Problem | undefined }[];
}

/** What becomes of each statement of a fold. One that is never mentioned here changes nothing by its kind. */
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

  /** `message` may find, on a closer look, that there is nothing to warn of. */
  warn(id: number, code: string, message: () => string | undefined): void {
    this.note(id, code, () => {
      const text = message();
      return text === undefined ? undefined : warning(code, text);
    });
  }

  refuse(id: number, code: string, message: () => string): void {
    this.note(id, code, () => error(code, message()));
  }

  /** It never names who is responsible. */
  refusePush(act: Act, what: string, lokationId: string, period: Period): void {
    this.refuse(
      act.id,
      'NOT_RESPONSIBLE',
      () =>
        `${act.sender} is not the Verantwortlicher for ${what} of ${lokationId} for the whole time ${describePeriod(period)}. ` +
        'Push only what your role is responsible for, and only for the time in which you are assigned.',
    );
  }

  statusOf(id: number): FoldStatus {
    return this.outcomes.get(id)?.status ?? 'RECORDED';
  }

  lokationenOf(id: number): readonly LokationRef[] | undefined {
    return this.outcomes.get(id)?.lokationen;
  }

  /** The first of each code. */
  problemsOf(id: number): Problem[] {
    const problems: Problem[] = [];
    for (const { code, word } of this.outcomes.get(id)?.notes ?? []) {
      const problem = problems.some((found) => found.code === code) ? undefined : word();
      if (problem) problems.push(problem);
    }
    return problems;
  }

  private note(id: number, code: string, word: () => Problem | undefined): void {
    (this.outcome(id).notes ??= []).push({ code, word });
  }

  private outcome(id: number): Outcome {
    let outcome = this.outcomes.get(id);
    if (!outcome) this.outcomes.set(id, (outcome = { status: 'RECORDED' }));
    return outcome;
  }
}
