import { warning, type Problem } from '../../domain/problem.js';
import type { Receipt } from '../../hub/receipt.js';
import type { Place, Result, Step } from './change.js';

export type PlacedProblem = Problem & Place;

/** The most receipts, and the most problems of each severity, that a report holds. */
export const MAX_LISTED = 1_000;

export function problemsOf({ problems = [], outcomes }: Step): PlacedProblem[] {
  return [
    ...problems,
    ...outcomes.flatMap(({ place, receipt }) => receipt.problems.map((one) => ({ ...one, ...place }))),
  ];
}

/** What is kept of the steps of a mass change, for one answer at its end. */
export class Report {
  readonly receipts: Receipt[] = [];
  result: Result | undefined;
  private readonly listed = { ERROR: [] as PlacedProblem[], WARNING: [] as PlacedProblem[] };
  private unlisted = 0;

  add(step: Step): void {
    this.result = step.result;
    for (const { receipt } of step.outcomes.slice(0, MAX_LISTED - this.receipts.length)) this.receipts.push(receipt);
    for (const problem of problemsOf(step)) {
      if (this.listed[problem.severity].length < MAX_LISTED) this.listed[problem.severity].push(problem);
      else this.unlisted++;
    }
  }

  /** The errors come first. */
  get problems(): PlacedProblem[] {
    const message = `${this.unlisted} more problems are not listed. The command "push" lists all.`;
    return [
      ...this.listed.ERROR,
      ...this.listed.WARNING,
      ...(this.unlisted > 0 ? [warning('TOO_MANY_PROBLEMS', message)] : []),
    ];
  }
}
