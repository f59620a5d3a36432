import type { Instant } from '../../../domain/period.js';
import type { Statement } from '../../../domain/statement.js';
import type { ErasureRow } from '../../../store/entities/erasure.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { decodeKeys, decodeStatement } from '../../../store/statement-codec.js';
import { textArray } from '../../../store/text-array.js';

/** How an object came to be what it is. */
export interface Past {
  /** The statements that name the object, and neither wait there nor are retracted, those that the hub wrote included. */
  statements: Statement[];
  /** The retracted ones, which only earlier states still show. */
  retracted: Statement[];
  /** The commits that changed the object, newest first. */
  commits: Instant[];
  erasures: Erased[];
}

type Erased = Pick<ErasureRow, 'object' | 'from' | 'until' | 'stammdaten' | 'parties'>;

// A bundle's statement names all its members, and is fetched once for all of them.
const STATEMENTS = prepared(`
  select linked.keys, found.*
    from (select own.vorgang, array_agg(wanted.key) as keys
            from unnest((select $1::text[])) wanted (key),
                 lateral (select vorgang from link
                           where key = wanted.key and vorgang <= $2
                             and (folds or not exists (select from wait where wait.vorgang = link.vorgang and wait.key = link.key))
                          offset 0) own
           group by own.vorgang) linked,
         lateral (select id, statement as body, retracted from vorgang
                   where id = linked.vorgang and statement is not null offset 0) found
   order by found.id`);

const COMMITS = prepared(`
  select wanted.key, found.known
    from unnest((select $1::text[])) wanted (key),
         lateral (select known from state where object = wanted.key and known <= $2 order by known desc limit $3) found
   order by found.known desc`);

const ERASURES = prepared(`
  select object, valid_from as "from", valid_until as "until", stammdaten, parties
    from erasure where object = any($1::text[])`);

/** The past of each of the distinct IDs, as of the commit `head`. */
export async function findPasts(
  sql: Sql,
  ids: readonly string[],
  head: { known: Instant; lastVorgang: number },
  maxCommits: number,
): Promise<Past[]> {
  const pasts = new Map(
    ids.map((id): [string, Past] => [id, { statements: [], retracted: [], commits: [], erasures: [] }]),
  );
  const keys = textArray([...ids]);
  const statements = await sql.query<{ keys: string[]; id: number; body: string; retracted: Instant | null }>(
    STATEMENTS,
    [keys, head.lastVorgang],
  );
  for (const { keys: named, id, body, retracted } of statements) {
    const statement = decodeStatement(id, body, decodeKeys(body));
    for (const key of named) pasts.get(key)![retracted === null ? 'statements' : 'retracted'].push(statement);
  }
  const commits = await sql.query<{ key: string; known: Instant }>(COMMITS, [keys, head.known, maxCommits]);
  for (const { key, known } of commits) pasts.get(key)!.commits.push(known);
  for (const erased of await sql.query<Erased>(ERASURES, [keys])) pasts.get(erased.object)!.erasures.push(erased);
  return [...pasts.values()];
}
