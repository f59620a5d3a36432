import type { Instant } from '../../domain/period.js';
import { numberKey } from '../../store/write/find-numbers.js';
import { perHub } from '../hub.js';
import type { Loaded } from './load.js';

/** The fold keys and Vorgangsnummern that a batch reads or writes. Batches that share none cannot change each other's verdicts. */
export type Footprint = ReadonlySet<string>;

/** A transaction of this process that has moved the head from one commit to another by storing batches. */
export interface Passage {
  from: Instant;
  to: Instant;
  lastVorgang: number;
  footprints: readonly Footprint[];
}

/** Those who hear of each passage once it is committed. */
export const watchersOf = perHub(() => new Set<(passage: Passage) => void>());

export function footprintOf({ batch, components }: Loaded): Footprint {
  const footprint = new Set(components.keys());
  for (const { submission, hash, keys } of batch) {
    if (!hash) continue;
    footprint.add(numberKey(submission.parsed));
    // A Vorgang that is in no fold still counts towards its sender's backlog at its objects.
    if (keys.length > 0 || submission.origin !== 'UTILMD') continue;
    for (const { id } of submission.parsed.lokationen) footprint.add(id);
  }
  return footprint;
}

export function overlap(a: Footprint, b: Footprint): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const key of a) if (b.has(key)) return true;
  return false;
}
