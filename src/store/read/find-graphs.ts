import { LRUCache } from 'lru-cache';
import type { Graph } from '../../domain/graph.js';
import { cached } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Typ } from '../../katalog/market.js';
import { decodeGraph, DIGEST_OF_BODY } from '../graph-codec.js';
import { prepared, type Sql } from '../sql.js';

/** The stored bytes of the graphs that a process keeps decoded. With their indexes they take some 25 times as much. */
const MAX_CACHED_BYTES = 2 * 1024 ** 2;

/** By digest, so that an entry is right for any database and after any rollback. A graph holds no personal data. */
const decoded = new LRUCache<string, Graph>({ maxSize: MAX_CACHED_BYTES });

const newest = (column: string): string => `
  select newest.found
    from unnest((select $1::text[]), (select $2::bigint[])) with ordinality as wanted(key, known, place)
    left join lateral (select ${column} as found from state
                        where object = wanted.key and known <= wanted.known order by known desc limit 1) newest on true
   order by wanted.place`;

const FIND_DIGESTS = prepared(newest(DIGEST_OF_BODY));
const FIND_BODIES = prepared(newest('body'));

interface Wanted {
  key: string;
  knownAt: Instant;
  states: ObjectState<Typ>[];
}

/** Gives states the graphs that they refer to, each as known at its `knownAt`, which must be a finished commit. */
export async function attachGraphs(
  sql: Sql,
  referring: readonly { state: ObjectState<Typ>; knownAt: Instant }[],
): Promise<void> {
  const byKey = new Map<string, Wanted>();
  for (const { state, knownAt } of referring) {
    const key = state.graphKey!;
    cached(byKey, `${key}@${knownAt}`, () => ({ key, knownAt, states: [] })).states.push(state);
  }
  const wanted = [...byKey.values()];
  const digests = await find(sql, FIND_DIGESTS, wanted);
  const graphs = new Map(digests.map((digest) => [digest, decoded.get(digest)]));
  const missing = [...new Map(digests.map((digest, place) => [digest, wanted[place]!]))].filter(
    ([digest]) => !graphs.get(digest),
  );
  if (missing.length > 0) {
    const bodies = await find(
      sql,
      FIND_BODIES,
      missing.map(([, one]) => one),
    );
    missing.forEach(([digest], place) => {
      const graph = decoded.get(digest) ?? decodeGraph(bodies[place]!);
      decoded.set(digest, graph, { size: Math.min(bodies[place]!.length, MAX_CACHED_BYTES) });
      graphs.set(digest, graph);
    });
  }
  wanted.forEach(({ states }, place) => states.forEach((state) => (state.graph = graphs.get(digests[place]!))));
}

async function find(sql: Sql, statement: typeof FIND_BODIES, wanted: readonly Wanted[]): Promise<string[]> {
  const columns = [wanted.map(({ key }) => key), wanted.map(({ knownAt }) => knownAt)];
  return (await sql.query<{ found: string | null }>(statement, columns)).map(({ found }, place) => {
    if (found === null) throw new Error(`The state ${wanted[place]!.key} is missing. Run "rebuild".`);
    return found;
  });
}
