import type { Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';

/** One object, on a Stichtag, as known at a time. */
export interface Moment {
  id: string;
  at: Instant;
  /** The Wissensstand. Unset, all that the hub knows counts. */
  knownAt?: string;
}

/** A moment's two times, as the variables of a query or the parameters of a link. */
export function timesOf({ at, knownAt }: Moment): { at: string; knownAt?: string } {
  return { at: describeInstant(at), knownAt };
}
