import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Objekttyp, Typ } from '../../katalog/market.js';
import { prepared, type Sql } from '../sql.js';
import { decodeState } from '../state-codec.js';
import { attachGraphs } from './find-graphs.js';

export interface StateKey {
  id: string;
  /** The commit as of which the state is wanted. Unset: the newest. */
  knownAt: Instant | undefined;
}

export interface FoundState<T extends Typ = Objekttyp> {
  /** The `knownAt` that was asked for, or else the commit that was the newest when the state was read. */
  knownAt: Instant;
  /** The state as known then, with its graph, and as known today, for its grants. Unset where the hub did not know the object then. */
  states?: { known: ObjectState<T>; today: ObjectState<T> };
}

interface Row {
  head: Instant;
  changed: Instant | null;
  today: string | null;
  earlier: string | null;
}

// The subqueries hide the arrays' length from the planner, which would otherwise plan each small batch anew.
const FIND = prepared(`
  select (select known from head where id = 1) as head, today.known as changed, today.body as today,
         case when today.known > wanted.known then
           (select body from state where object = wanted.id and known <= wanted.known order by known desc limit 1)
         end as earlier
    from unnest((select $1::text[]), (select $2::bigint[])) with ordinality as wanted(id, known, place)
    left join lateral (select known, body from state where object = wanted.id order by known desc limit 1) today on true
   order by wanted.place`);

/** One result for each key, all as of one commit. It takes one statement, unless an object shares a graph. */
export async function findStates<T extends Typ = Objekttyp>(
  sql: Sql,
  keys: readonly StateKey[],
): Promise<FoundState<T>[]> {
  const rows = await sql.query<Row>(FIND, [keys.map(({ id }) => id), keys.map(({ knownAt }) => knownAt ?? null)]);
  const referring: { state: ObjectState<T>; knownAt: Instant }[] = [];
  const found = rows.map(({ head, changed, today, earlier }, place) => {
    const { id, knownAt = head } = keys[place]!;
    if (changed === null || (changed > knownAt && earlier === null)) return { knownAt };
    const newest = decodeState<T>(id, today!);
    const known = earlier === null ? newest : decodeState<T>(id, earlier);
    if (known.graphKey) referring.push({ state: known, knownAt: Math.min(knownAt, head) });
    return { knownAt, states: { known, today: newest } };
  });
  if (referring.length > 0) await attachGraphs(sql, referring);
  return found;
}
