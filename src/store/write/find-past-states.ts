import type { Instant } from '../../domain/period.js';
import { prepared, type Sql } from '../sql.js';
import { graphKeyIn } from '../state-codec.js';
import { textArray } from '../text-array.js';

/** A state or a graph as known at an instant. */
export type PastRef = readonly [key: string, knownAt: Instant];

/** The encoded states and graphs of earlier commits. A graph that many instants share is there once. */
export interface PastStates {
  bodies: string[];
  /** The place in `bodies`, by `pastKey`. */
  places: Map<string, number>;
}

/** The most characters of past graphs that one batch loads. A large bundle has another graph after each change of a role. */
const MAX_GRAPH_CHARACTERS = 32_000_000;

const newest = (columns: string): string => `
  select wanted.object, wanted.known as "knownAt", newest.*
    from unnest($1::text[], $2::bigint[]) wanted (object, known),
         lateral (select ${columns} from state
                   where object = wanted.object and known <= wanted.known order by known desc limit 1) newest`;

const FIND_BODIES = prepared(newest('body'));
const FIND_VERSIONS = prepared(newest('known, octet_length(body) as size'));

type Row<T> = T & { object: string; knownAt: Instant };

export const pastKey = ([key, knownAt]: PastRef): string => `${key}@${knownAt}`;

/** Finds each of these states that there is, with its graph unless that is beyond the limit. */
export async function findPastStates(sql: Sql, wanted: readonly PastRef[]): Promise<PastStates> {
  const past: PastStates = { bodies: [], places: new Map() };
  const graphs: PastRef[] = [];
  for (const { object, knownAt, body } of await find<{ body: string }>(sql, FIND_BODIES, wanted)) {
    past.places.set(pastKey([object, knownAt]), past.bodies.push(body) - 1);
    const key = graphKeyIn(body);
    if (key) graphs.push([key, knownAt]);
  }
  const versions = await find<{ known: Instant; size: number }>(sql, FIND_VERSIONS, graphs);
  const distinct = new Map(versions.map((row) => [pastKey([row.object, row.known]), row]));
  let left = MAX_GRAPH_CHARACTERS;
  const affordable = [...distinct.values()].filter(({ size }) => (left -= size) >= 0);
  const refs = affordable.map(({ object, known }): PastRef => [object, known]);
  for (const { object, knownAt, body } of await find<{ body: string }>(sql, FIND_BODIES, refs))
    past.places.set(pastKey([object, knownAt]), past.bodies.push(body) - 1);
  for (const { object, knownAt, known } of versions) {
    const place = past.places.get(pastKey([object, known]));
    if (place !== undefined) past.places.set(pastKey([object, knownAt]), place);
  }
  return past;
}

async function find<T>(sql: Sql, statement: typeof FIND_BODIES, wanted: readonly PastRef[]): Promise<Row<T>[]> {
  const refs = [...new Map(wanted.map((ref) => [pastKey(ref), ref])).values()];
  if (refs.length === 0) return [];
  return sql.query<Row<T>>(statement, [textArray(refs.map(([key]) => key)), refs.map(([, knownAt]) => knownAt)]);
}
