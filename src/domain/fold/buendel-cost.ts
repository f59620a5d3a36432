import { idsIn } from '../buendel/positions.js';
import { MAX_MEMBERS } from '../buendel/size-limit.js';
import { connectedParts } from '../groups.js';
import type { Buendel } from '../state.js';
import type { BuendelSpan } from './buendel.js';

/** The cost of a position that a period keeps from the one before, where a new one costs 1. It is not stored again. */
const KEPT_WEIGHT = 1 / 16;

/**
 * The cost of the costliest bundle, over all its periods. Bundles that never share a member are counted apart: anybody
 * can join two components by a held statement, and must not use up another's room by that, nor learn how much is left.
 */
export function highestCost(spans: readonly BuendelSpan[]): number {
  const histories = connectedParts(spans, ({ strukturen }) => idsIn(strukturen));
  return histories.reduce((highest, history) => Math.max(highest, costOfHistory(history)), 0);
}

/** Whether the bundles are within the limit even if they were all one, which is quicker to tell than their cost. */
export function isSmall(spans: readonly BuendelSpan[]): boolean {
  let positions = 0;
  for (const { strukturen } of spans) for (const { positionen } of strukturen) positions += positionen.length;
  return positions <= MAX_MEMBERS;
}

function costOfHistory(history: readonly BuendelSpan[]): number {
  const lastOf = new Map<string, Buendel>();
  let cost = 0;
  for (const { value } of history) {
    const steps = new Map<Buendel | undefined, number>([[value, 0]]);
    for (const id of idsIn(value.strukturen)) {
      const before = lastOf.get(id);
      if (!steps.has(before)) steps.set(before, costOfStep(before, value));
      cost += steps.get(before)!;
      lastOf.set(id, value);
    }
  }
  return cost;
}

/** What the step from one period's bundle to the next costs for each member, in positions. */
function costOfStep(before: Buendel | undefined, after: Buendel): number {
  const kept = new Set(before?.strukturen);
  return after.strukturen.reduce((cost, one) => cost + one.positionen.length * (kept.has(one) ? KEPT_WEIGHT : 1), 0);
}
