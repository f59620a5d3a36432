import type { Footprint } from './footprint.js';

/** A statement of a round. One without a footprint is the only one of its round. */
export interface Turn<T> {
  item: T;
  footprint: Footprint | undefined;
}

/**
 * Picks the pending statements that one fold can take, each as if it came alone after those before it. One waits if it
 * changes what an earlier one depends on, or depends on an earlier one that waits. For what it `needs`, and with `apart`
 * for all that it depends on, it also waits for an earlier one of the round. The first is always taken.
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
