import { isFields } from '../../domain/fields.js';
import { error, type Problem } from '../../domain/problem.js';
import { HubError } from '../../hub/errors.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import type { Receipt } from '../../hub/receipt.js';
import type { Place } from './store/entities.js';

export type { Place };

/** One push of a mass change. Where its list or table could not be read, it has only `problems`, and counts as rejected. */
export interface Change {
  place: Place;
  push?: PushInput;
  problems?: Problem[];
  /** See `WriteOptions.ofOwnTable`. */
  ofOwnTable?: boolean;
}

export type Changes = Iterable<Change> | AsyncIterable<Change>;

export interface Outcome {
  place: Place;
  receipt: Receipt;
}

export interface Counts {
  applied: number;
  duplicate: number;
  rejected: number;
}

export interface Result extends Counts {
  /** Null in a dry run, and where nothing was stored. */
  changeSetId: string | null;
  /** The mass change was refused as a whole. */
  refused: boolean;
}

/** A report of progress. No lock is held between two of them, so a consumer may be slow, or stop. */
export interface Step {
  phase: 'checking' | 'storing';
  /** How many changes this phase has dealt with. */
  done: number;
  /** The number of all changes, which is unknown while they are checked. */
  total?: number;
  /** Each change has its outcome in one step at most. Of a refused mass change, only the rejected ones have. */
  outcomes: Outcome[];
  /** The problems that belong to no single change. */
  problems?: Problem[];
  /** Only the last step has the result. */
  result?: Result;
}

/** Ends a mass change for a reason that belongs to no single change. Its report has that as a problem. */
export class Refusal extends HubError {
  get problem(): Problem {
    return error(this.code, this.message);
  }
}

export function isRejected({ receipt }: Outcome): boolean {
  return receipt.status === 'REJECTED';
}

export function count(counts: Counts, outcomes: readonly Outcome[]): Counts {
  for (const { receipt } of outcomes) {
    counts[receipt.status === 'REJECTED' ? 'rejected' : receipt.status === 'DUPLICATE' ? 'duplicate' : 'applied']++;
  }
  return counts;
}

export function noCounts(): Counts {
  return { applied: 0, duplicate: 0, rejected: 0 };
}

/** A replacer for `JSON.stringify` that sorts keys, so that the order of fields or columns does not matter. */
export function inOrder(_key: string, value: unknown): unknown {
  if (!isFields(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
