import { costOf, idsIn, MAX_MEMBERS } from '../buendel/size-limit.js';
import { connectedParts } from '../groups.js';
import type { Instant } from '../period.js';
import type { BuendelSpan } from './buendel.js';

/**
 * The cost of the costliest bundle, over all its periods. Bundles that never share a member are counted apart: anybody
 * can join two components by a held statement, and must not use up another's room by that, nor learn how much is left.
 */
export function highestCost(spans: readonly BuendelSpan[]): number {
  return connectedParts(spans, ({ strukturen }) => idsIn(strukturen)).reduce((highest, history) => {
    // The dates of other bundles cut a period too, and its pieces are stored as one.
    const ends = new Map<string, Instant>();
    let cost = 0;
    for (const { from, until, strukturen } of history) {
      const key = `${strukturen.map(({ source }) => source).join()} ${idsIn(strukturen).join()}`;
      if (ends.get(key) !== from) cost += costOf(strukturen);
      ends.set(key, until);
    }
    return Math.max(highest, cost);
  }, 0);
}

/** Whether the cost is within the limit even if all were one bundle, which is quick to tell. */
export function isSmall(spans: readonly BuendelSpan[]): boolean {
  let positions = 0;
  for (const { strukturen } of spans) for (const { positionen } of strukturen) positions += positionen.length;
  return positions <= MAX_MEMBERS;
}
