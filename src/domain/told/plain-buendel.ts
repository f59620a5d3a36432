import { byTypeAndId, plainPosition } from '../buendel/positions.js';
import { byFirstMember } from '../edges.js';
import type { Buendel } from '../state.js';

/** A bundle with no more than a message says of it, and in one order, so that equal ones are `equal`. */
export function plainBuendel({ strukturen }: Buendel): Buendel {
  return {
    strukturen: strukturen
      .filter(({ positionen }) => positionen.length > 0)
      .map(({ code, positionen }) => ({
        ...(code && { code }),
        positionen: positionen.map(plainPosition).sort(byTypeAndId),
      }))
      .sort(byFirstMember),
  };
}
