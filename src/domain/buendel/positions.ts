import { OBJEKTTYPEN, SHORT_NAMES } from '../../katalog/market.js';
import { flatMap } from '../groups.js';
import type { Position } from '../state.js';

/** All positions of a bundle. A NeLo is there once for each structure behind it. */
export function positionsOf<P>({ strukturen }: { strukturen: readonly { positionen: readonly P[] }[] }): P[] {
  return flatMap(strukturen, ({ positionen }) => positionen);
}

/** The ID of each position in these structures, with repeats. */
export function idsIn(strukturen: readonly { positionen: readonly { id: string }[] }[]): string[] {
  return positionsOf({ strukturen }).map(({ id }) => id);
}

/** A position with only the fields that a state or a message shows. */
export function plainPosition({ id, objekttyp, objektcode, vorgelagert }: Position): Position {
  return { id, objekttyp, ...(objektcode && { objektcode }), ...(vorgelagert && { vorgelagert }) };
}

/** The one order of a structure's positions, which begins with the MaLos. */
export function byTypeAndId(a: Position, b: Position): number {
  return OBJEKTTYPEN.indexOf(a.objekttyp) - OBJEKTTYPEN.indexOf(b.objekttyp) || (a.id < b.id ? -1 : 1);
}

/** A member as a problem names it, such as `MaLo 51238696781`. */
export function named({ id, objekttyp }: Pick<Position, 'id' | 'objekttyp'>): string {
  return `${SHORT_NAMES[objekttyp]} ${id}`;
}
