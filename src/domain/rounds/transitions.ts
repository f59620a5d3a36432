import { equal } from '../equal.js';
import { emptyState, fold } from '../fold/fold.js';
import type { Objects, ObjectState } from '../state.js';
import type { Statement } from '../statement.js';
import type { Reader } from '../view.js';
import { viewFootprint, type Footprint } from './footprint.js';
import { nextRound, type Turn } from './next-round.js';
import { Relations } from './relations.js';

/** What one statement does, after those before it. */
export interface Transition {
  statement: Statement;
  /** Each object that the reader may see changed, and perhaps others. A new one has no state before. */
  objects: { before: ObjectState | undefined; after: ObjectState }[];
}

export function objectsAfter(statements: readonly Statement[]): Objects {
  return statements.length === 0 ? new Map() : fold(statements).objects;
}

/**
 * The states before and after each of the `added` statements, which are all accepted, in no fixed order. Statements about
 * different objects share their folds, so the states are exact in all that `reader` sees, and may differ in the roles that
 * others have through the bundle. `first` and `last` are the folds without and with the added statements.
 */
export function* transitionsOf(
  earlier: readonly Statement[],
  added: readonly Statement[],
  reader: Reader,
  first: Objects,
  last: Objects,
): Generator<Transition | undefined> {
  let [done, pending, before] = [earlier, added, first];
  /** Most statements of an NB only repeat the roles, so many flats may share a round although one NeLo depends on all. */
  let expectsSameRoles = true;
  while (pending.length > 0) {
    let relations: Relations | undefined;
    const footprintOf = (statement: Statement): Footprint | undefined => {
      const found = viewFootprint(statement, (relations ??= new Relations(done, pending)), reader);
      return found && !expectsSameRoles ? { reads: [], writes: [...found.writes, ...found.reads] } : found;
    };
    const round = nextRound(pending, footprintOf, { apart: true });
    const taken = new Set(round.map(({ item }) => item));
    const statements = [...done, ...taken];
    const after = taken.size === pending.length ? last : objectsAfter(statements);
    // A fold is a long step, after which the caller may want to pause.
    yield undefined;
    if (!keepsRoles(round, before, after)) {
      expectsSameRoles = false;
      continue;
    }
    const places = new Map([...new Set([...after.keys(), ...before.keys()])].map((id, place) => [id, place]));
    for (const { item: statement, footprint } of round) {
      const ids = [...new Set(footprint?.writes ?? places.keys())].filter((id) => places.has(id));
      const objects = ids
        .sort((a, b) => places.get(a)! - places.get(b)!)
        .map((id) => ({ before: before.get(id), after: after.get(id) ?? emptyState(id, before.get(id)!.objekttyp) }));
      yield { statement, objects };
    }
    [done, pending, before] = [statements, pending.filter((statement) => !taken.has(statement)), after];
  }
}

/** Whether a round has left alone the roles on which other objects depend, and the values of those objects. */
function keepsRoles(round: readonly Turn<Statement>[], before: Objects, after: Objects): boolean {
  const sources = round.flatMap(({ footprint }) => (footprint?.reads.length ? [footprint] : []));
  const isSame = (id: string, part: 'grants' | 'tracks' | 'supplies'): boolean =>
    equal(before.get(id)?.[part], after.get(id)?.[part]);
  return (
    sources.every(({ writes }) => writes.every((id) => isSame(id, 'grants'))) &&
    [...new Set(sources.flatMap(({ reads }) => reads))].every((id) => isSame(id, 'tracks') && isSame(id, 'supplies'))
  );
}
