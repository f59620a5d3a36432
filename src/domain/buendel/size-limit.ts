import { error, type Problem } from '../problem.js';
import type { MpId } from '../statement.js';

/** This is room for about 6,000 flats of one MaLo and one MeLo. */
export const DEFAULT_MAX_BUENDEL_OBJECTS = 12_000;

/** For each object that the limit allows, the history of a bundle may have this many entries of each kind. */
const STEPS_PER_OBJECT = 20;

/** Charges entries of a history to an NB. Each has its own account, so that none can use up another's room. */
export type Spend = (nb: MpId, steps: number) => void;

export class TooLarge extends Error {}

/** Measures a fold while it runs, and ends it with `TooLarge` before it takes more time and memory than allowed. */
export class SizeLimit {
  /** The smallest limit under which the fold could have come this far. */
  size = 0;

  constructor(readonly maxObjects = Infinity) {}

  count(objects: number): void {
    if (objects > this.size) this.size = objects;
    if (objects > this.maxObjects) throw new TooLarge();
  }

  /** Opens the accounts for one kind of entry, such as stated positions or inherited roles. */
  meter(): Spend {
    let spent: Map<MpId, number> | undefined;
    return (nb, steps) => {
      if (steps === 0) return;
      const total = ((spent ??= new Map()).get(nb) ?? 0) + steps;
      spent.set(nb, total);
      this.count(total / STEPS_PER_OBJECT);
    };
  }
}

/** Refuses a bundle that grows too large. It names no object and no size, as the sender may not see all of it. */
export function buendelTooLarge(maxObjects: number): Problem {
  const message =
    `This would make a Lokationsbündel too large. The hub takes at most ${maxObjects} objects that are connected or named ` +
    `in one Vorgang, and ${maxObjects * STEPS_PER_OBJECT} positions or roles in their history. Nothing is changed. Check that ` +
    'these objects belong together, above all their NeLo, or ask the operator to raise HUB_MAX_BUENDEL_OBJECTS.';
  return error('BUENDEL_TOO_LARGE', message);
}
