import type { MabisTyp } from '../../../katalog/market.js';
import { prepared, type Sql } from '../../../store/sql.js';

export interface KeyRange {
  /** The start that all keys of the range share. */
  prefix: string;
  /** The range holds only keys above this one. */
  after: string;
  limit: number;
}

const OBJECTS = prepared(`
  select object as key from access
   where party = $1 and objekttyp = $2 and object > $3 and object < $4
   order by object limit $5`);

const ENTRIES = prepared(`
  select key from link where key > $1 and key < $2 and vorgang <= $3 order by key limit $4`);

const COUNT = prepared(`
  select count, newest, (select known from vorgang where id = newest) as known
    from (select count(*), max(vorgang) as newest from link where key > $1 and key < $2) counted`);

const COUNT_AS_KNOWN = prepared(`
  select count(*), max(vorgang) as newest from link
   where key > $1 and key < $2 and (select known from vorgang where id = link.vorgang) <= $3`);

/** The keys of a party's MaBiS objects, in order. The index never shrinks, so verify each in the reader's view. */
export async function findMabisKeys(sql: Sql, party: string, typ: MabisTyp, range: KeyRange): Promise<string[]> {
  const rows = await sql.query<{ key: string }>(OBJECTS, [party, typ, ...boundsOf(range), range.limit]);
  return rows.map(({ key }) => key);
}

/** The keys of a list's entries in order, up to the journal ID `newest`. */
export async function findEntryKeys(sql: Sql, range: KeyRange, newest: number): Promise<string[]> {
  return (await sql.query<{ key: string }>(ENTRIES, [...boundsOf(range), newest, range.limit])).map(({ key }) => key);
}

export interface EntryCount {
  count: number;
  /** The journal ID of the last entry. */
  newest: number;
}

/** The entries of a list that the hub had accepted by `knownAt`. Mostly that is all, which the index alone tells. */
export async function countEntries(sql: Sql, prefix: string, knownAt: number): Promise<EntryCount> {
  const bounds = boundsOf({ prefix, after: '' });
  let [row] = await sql.query<{ count: number; newest: number | null; known?: number | null }>(COUNT, bounds);
  if ((row!.known ?? 0) > knownAt) [row] = await sql.query(COUNT_AS_KNOWN, [...bounds, knownAt]);
  return { count: row!.count, newest: row!.newest ?? 0 };
}

/** The exclusive lower and upper bound of a range. Keys are ASCII, and a whole key may be its own prefix. */
function boundsOf({ prefix, after }: Omit<KeyRange, 'limit'>): [string, string] {
  const justBelow = `${prefix.slice(0, -1)}${String.fromCharCode(prefix.charCodeAt(prefix.length - 1) - 1)}\x7f`;
  return [after > justBelow ? after : justBelow, `${prefix}\x7f`];
}
