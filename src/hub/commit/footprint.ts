import type { Instant } from '../../domain/period.js';
import { numberKey } from '../../store/write/find-numbers.js';
import { perHub } from '../hub.js';
import type { KeyedSubmission } from '../verdict.js';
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

/** The open drafts' listeners, which hear of each passage once it is committed. */
export const watchersOf = perHub(() => new Set<(passage: Passage) => void>());

export function footprintOf({ batch, components }: Pick<Loaded, 'batch' | 'components'>): Footprint {
  const footprint = new Set(components.keys());
  for (const keyed of batch) for (const mark of marksOf(keyed)) footprint.add(mark);
  return footprint;
}

/** What a submission adds to a footprint beside its component. */
export function marksOf({ submission: { origin, parsed }, hash, keys }: KeyedSubmission): string[] {
  if (!hash) return [];
  // A Vorgang that is in no fold still counts towards its sender's backlog at its objects.
  const objects = keys.length === 0 && origin === 'UTILMD' ? parsed.lokationen : [];
  return [numberKey(parsed), ...objects.map(({ id }) => id)];
}

export function overlap(a: Footprint, b: Footprint): boolean {
  if (a.size > b.size) return overlap(b, a);
  for (const key of a) if (b.has(key)) return true;
  return false;
}
