import type { ObjectState } from '../../domain/state.js';
import type { Objekttyp, Typ } from '../../katalog/market.js';
import { prepared, type Sql } from '../sql.js';
import { decodeState } from '../state-codec.js';
import { textArray } from '../text-array.js';

const FIND = prepared(`
  select wanted.object, newest.body
    from unnest($1::text[]) wanted (object),
         lateral (select body from state where object = wanted.object order by known desc limit 1) newest`);

/** The encoded state of each of these objects that has one. */
export async function findNewestStates(sql: Sql, objects: readonly string[]): Promise<Map<string, string>> {
  if (objects.length === 0) return new Map();
  const rows = await sql.query<{ object: string; body: string }>(FIND, [textArray(objects)]);
  return new Map(rows.map(({ object, body }) => [object, body]));
}

/** Decodes the states of those of `ids` that have one, from what `findNewestStates` has found. */
export function decodeStates<T extends Typ = Objekttyp>(
  bodies: ReadonlyMap<string, string>,
  ids: Iterable<string>,
): ObjectState<T>[] {
  return [...ids].flatMap((id) => (bodies.has(id) ? [decodeState<T>(id, bodies.get(id)!)] : []));
}
