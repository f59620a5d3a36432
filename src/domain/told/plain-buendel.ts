import { OBJEKTTYPEN } from '../../katalog/market.js';
import { byFirstMember } from '../edges.js';
import type { Buendel, Position } from '../state.js';

/** A bundle with no more than a message says of it, and in one order, so that equal ones are `equal`. */
export function plainBuendel({ strukturen }: Buendel): Buendel {
  return {
    strukturen: strukturen
      .filter(({ positionen }) => positionen.length > 0)
      .map(({ code, positionen }) => ({ ...(code && { code }), positionen: positionen.map(plain).sort(byTypeAndId) }))
      .sort(byFirstMember),
  };
}

function plain({ id, objekttyp, objektcode, vorgelagert }: Position): Position {
  return { id, objekttyp, ...(objektcode && { objektcode }), ...(vorgelagert && { vorgelagert }) };
}

function byTypeAndId(a: Position, b: Position): number {
  return OBJEKTTYPEN.indexOf(a.objekttyp) - OBJEKTTYPEN.indexOf(b.objekttyp) || (a.id < b.id ? -1 : 1);
}
