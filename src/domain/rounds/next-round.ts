import type { Footprint } from './footprint.js';

/** A statement of a round. One without a footprint is the only one of its round. */
export interface Turn<T> {
  item: T;
  footprint: Footprint | undefined;
}

/**
 * Picks the pending statements that can share one fold, and still get the result that each would get alone, after those
 * before it. A statement waits for a later round if it changes what an earlier one depends on, or depends on an earlier
 * one that waits. It also waits if an earlier one of this round changes what it `needs` or, with `apart`, anything that
 * it depends on. The first statement is always taken.
 */
export function nextRound<T>(
  pending: readonly T[],
  footprintOf: (item: T) => Footprint | undefined,
  { apart = false } = {},
): Turn<T>[] {
  if (pending.length === 1) return [{ item: pending[0]!, footprint: undefined }];
  const round: Turn<T>[] = [];
  const [read, written, unsettled] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const item of pending) {
    const footprint = footprintOf(item);
    if (!footprint) return round.length > 0 ? round : [{ item, footprint }];
    const { reads, writes, needs = [] } = footprint;
    const waits =
      writes.some((key) => read.has(key) || (apart && unsettled.has(key))) ||
      reads.some((key) => unsettled.has(key)) ||
      needs.some((key) => written.has(key));
    if (!waits) round.push({ item, footprint });
    for (const key of reads) read.add(key);
    for (const key of needs) read.add(key);
    for (const key of writes) written.add(key);
    if (waits || apart) for (const key of writes) unsettled.add(key);
  }
  return round;
}
