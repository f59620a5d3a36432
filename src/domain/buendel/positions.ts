import { flatMap } from '../groups.js';

/** A NeLo is there once for each structure behind it. */
export function positionsOf<P>({ strukturen }: { strukturen: readonly { positionen: readonly P[] }[] }): P[] {
  return flatMap(strukturen, ({ positionen }) => positionen);
}

/** The ID of each of those positions. */
export function idsIn(strukturen: readonly { positionen: readonly { id: string }[] }[]): string[] {
  return positionsOf({ strukturen }).map(({ id }) => id);
}
