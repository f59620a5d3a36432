import type { Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';

/** One object, on a Stichtag, as known at a time. */
export interface Moment {
  id: string;
  at: Instant;
  /** Unset: with all that the hub knows. */
  knownAt?: string;
}

/** As the variables of a query, and as the parameters of a link that keeps both times. */
export function timesOf({ at, knownAt }: Moment): { at: string; knownAt?: string } {
  return { at: describeInstant(at), knownAt };
}
