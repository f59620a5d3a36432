import type { Instant } from '../../domain/period.js';
import { addDays, DAY, germanDay, startOfGermanDay } from '../../domain/time.js';

export interface Scale {
  /** The instants at which something changes, in order. */
  breaks: Instant[];
  /** An instant's place on the axis, from 0 at the left edge to 1 at the right. An instant outside is at the edge. */
  position(instant: Instant): number;
  /** The start of the German day nearest to a position. */
  dayAt(position: number): Instant;
}

/**
 * Time is squeezed: a stretch between two changes is as wide as the logarithm of its length. On a true scale, a
 * supply of three days beside one of ten years could be neither seen nor clicked.
 */
export function scaleOf(instants: readonly Instant[], now: Instant): Scale {
  const breaks = [...new Set(instants.filter(Number.isFinite))].sort((a, b) => a - b);
  const first = Math.min(breaks[0] ?? now, now);
  const last = Math.max(breaks.at(-1) ?? now, now);
  const knots = [addDays(first, -30), ...breaks, addDays(last, 120)];
  const offsets = [0];
  for (let index = 1; index < knots.length; index++) {
    const width = Math.log(8 + (knots[index]! - knots[index - 1]!) / DAY);
    // Nothing is known before the first change, so that stretch only gives the handle room.
    offsets.push(offsets[index - 1]! + (index === 1 && breaks.length > 0 ? width / 5 : width));
  }
  const positions = offsets.map((offset) => offset / offsets.at(-1)!);
  return {
    breaks,
    position: (instant) => interpolate(knots, positions, instant),
    dayAt: (position) => startOfGermanDay(germanDay(interpolate(positions, knots, position) + DAY / 2)),
  };
}

/** The breaks that get a label: as many as keep `gap` between them. */
export function labelledBreaks({ breaks, position }: Scale, gap: number): Instant[] {
  const labelled: Instant[] = [];
  for (const instant of breaks) {
    const previous = labelled.at(-1);
    if (previous === undefined || position(instant) - position(previous) >= gap) labelled.push(instant);
  }
  return labelled;
}

function interpolate(from: readonly number[], to: readonly number[], value: number): number {
  const next = from.findIndex((knot) => knot > value);
  if (next === 0) return to[0]!;
  if (next < 0) return to.at(-1)!;
  const share = (value - from[next - 1]!) / (from[next]! - from[next - 1]!);
  return to[next - 1]! + share * (to[next]! - to[next - 1]!);
}
