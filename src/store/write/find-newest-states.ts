import { isGraphKey } from '../../domain/fold/graphs.js';
import type { Graph } from '../../domain/graph.js';
import { cached } from '../../domain/groups.js';
import type { ObjectState } from '../../domain/state.js';
import type { Objekttyp, Typ } from '../../katalog/market.js';
import { decodeGraph } from '../graph-codec.js';
import { prepared, type Sql } from '../sql.js';
import { decodeState, graphKeyIn } from '../state-codec.js';
import { textArray } from '../text-array.js';

const FIND = prepared(`
  select wanted.object, newest.body
    from unnest($1::text[]) wanted (object),
         lateral (select body from state where object = wanted.object order by known desc limit 1) newest`);

/** The encoded state of each of these objects that has one, and under their keys the graphs that those refer to. */
export async function findNewestStates(sql: Sql, objects: readonly string[]): Promise<Map<string, string>> {
  const bodies = new Map<string, string>();
  // A caller may pass on any text as an ID, and must not learn by it that an object is in a large bundle.
  for (let wanted = objects.filter((id) => !isGraphKey(id)); wanted.length > 0;) {
    const graphKeys = new Set<string>();
    for (const { object, body } of await sql.query<{ object: string; body: string }>(FIND, [textArray(wanted)])) {
      bodies.set(object, body);
      const key = graphKeyIn(body);
      if (key) graphKeys.add(key);
    }
    wanted = [...graphKeys];
  }
  return bodies;
}

/** Decodes the states of those of `ids` that have one, from what `findNewestStates` has found. */
export function decodeStates<T extends Typ = Objekttyp>(
  bodies: ReadonlyMap<string, string>,
  ids: Iterable<string>,
): ObjectState<T>[] {
  const graphs = new Map<string, Graph>();
  return [...ids].flatMap((id) => {
    if (!bodies.has(id)) return [];
    const state = decodeState<T>(id, bodies.get(id)!);
    const key = state.graphKey;
    if (key && bodies.has(key)) state.graph = cached(graphs, key, () => decodeGraph(bodies.get(key)!));
    return [state];
  });
}
