import type { Instant } from '../../../domain/period.js';
import { spellingKey } from '../../../formats/csv/columns.js';
import type { Marktrolle } from '../../../katalog/market.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { MarktpartnerRow } from './entities.js';
import { IN_FORCE, NEWEST_FIRST } from './partin.js';

/** What every token may read of a partner. */
export interface Named {
  id: string;
  name: string;
  rolle: Marktrolle | null;
}

export type Entry = Pick<MarktpartnerRow, 'id' | 'name' | 'rolle' | 'kontakte'>;

/** A partner's name comes from what was set or from the PARTIN in force, whichever is later. */
const named = (condition: string): string => `
  select distinct on (id) id, name, rolle, search_key
    from (select id, name, rolle, search_key, since, 0 as rank from marktpartner where id ${condition}
          union all
          (select distinct on (partin.sender) partin.sender, name, rolle, search_key, greatest(valid_from, known), 1
             from ${IN_FORCE} and name is not null and partin.sender ${condition}
            order by partin.sender, ${NEWEST_FIRST})) sources
   order by id, since desc, rank`;

const FIND_NAMED = prepared(named('= any($2::text[])'));

const LIST = `
  select id, name, rolle from (${named('> $2')}) partners
   where ($3::text is null or rolle = $3)
     and not exists (select from unnest($4::text[]) word where strpos(id || ' ' || search_key, word) = 0)
   order by id limit $5`;

const FIND_ENTRIES = prepared('select id, name, rolle, kontakte from marktpartner where id = any($1::text[])');

const SAVE = `
  insert into marktpartner (since, id, name, search_key, rolle, kontakte)
  select $1, * from unnest($2::text[], $3::text[], $4::text[], $5::text[], $6::text[]::json[])
      on conflict (id) do update set since = excluded.since, name = excluded.name, search_key = excluded.search_key,
                                     rolle = excluded.rolle, kontakte = excluded.kontakte`;

const DELETE = `
  with entries as (delete from marktpartner where id = $1 returning 1),
       partins as (delete from partin where sender = $1 returning 1)
  select from entries union all select from partins`;

export function findNamed(sql: Sql, ids: readonly string[]): Promise<Named[]> {
  return sql.query(FIND_NAMED, [Date.now(), ids]);
}

export function listNamed(
  sql: Sql,
  { after = '', text = '', rolle, limit }: { after?: string; text?: string; rolle?: string; limit: number },
): Promise<Named[]> {
  return sql.query(LIST, [Date.now(), after, rolle, text.split(/[\s,]+/).map(spellingKey), limit]);
}

export function findEntries(sql: Sql, ids: readonly string[]): Promise<Entry[]> {
  return sql.query(FIND_ENTRIES, [ids]);
}

/** Makes other changes of partners wait, so that a field which one of them leaves out keeps the newest value. */
export async function lockEntries(transaction: Sql): Promise<void> {
  await transaction.query('lock table marktpartner in exclusive mode');
}

export async function saveEntries(sql: Sql, since: Instant, entries: readonly Entry[]): Promise<void> {
  await sql.query(SAVE, [
    since,
    entries.map(({ id }) => id),
    entries.map(({ name }) => name),
    entries.map(({ name }) => spellingKey(name)),
    entries.map(({ rolle }) => rolle),
    entries.map(({ kontakte }) => JSON.stringify(kontakte)),
  ]);
}

/** Gives how many contacts there were. */
export async function clearKontakte(sql: Sql, id: string): Promise<number> {
  const [entry] = await findEntries(sql, [id]);
  await sql.query(`update marktpartner set kontakte = '[]' where id = $1`, [id]);
  return entry?.kontakte.length ?? 0;
}

/** False where the hub knew no such partner. */
export async function deletePartner(sql: Sql, id: string): Promise<boolean> {
  return (await sql.query(DELETE, [id])).length > 0;
}
