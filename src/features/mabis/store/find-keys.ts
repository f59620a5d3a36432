import type { Statement } from '../../../domain/statement.js';
import type { MabisTyp } from '../../../katalog/market.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { decodeKeys, decodeStatement } from '../../../store/statement-codec.js';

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

// Only a retracted entry has a link that does not fold, so the index alone tells of all others.
const STANDS = '(folds or (select retracted from vorgang where id = link.vorgang) > $3)';

const ENTRIES = prepared(`
  select found.key, id, statement as body
    from (select key, vorgang from link where key > $1 and key < $2 and ${STANDS} and vorgang <= $4 order by key limit $5) found,
         lateral (select id, statement from vorgang where id = found.vorgang offset 0) entry
   order by found.key`);

const COUNT = prepared(`
  select count, newest, (select known from vorgang where id = newest) as known
    from (select count(*), max(vorgang) as newest from link where key > $1 and key < $2 and ${STANDS}) counted`);

const COUNT_AS_KNOWN = prepared(`
  select count(*), max(vorgang) as newest from link
   where key > $1 and key < $2 and ${STANDS} and (select known from vorgang where id = link.vorgang) <= $3`);

/** The keys of a party's MaBiS objects, in order. The index never shrinks, so verify each in the reader's view. */
export async function findMabisKeys(sql: Sql, party: string, typ: MabisTyp, range: KeyRange): Promise<string[]> {
  const rows = await sql.query<{ key: string }>(OBJECTS, [party, typ, ...boundsOf(range), range.limit]);
  return rows.map(({ key }) => key);
}

/** A list's entries in the order of their keys, up to the journal ID `newest`, but for those that were retracted by `knownAt`. */
export async function findEntries(
  sql: Sql,
  range: KeyRange,
  knownAt: number,
  newest: number,
): Promise<{ key: string; statement: Statement }[]> {
  const values = [...boundsOf(range), knownAt, newest, range.limit];
  const rows = await sql.query<{ key: string; id: number; body: string }>(ENTRIES, values);
  return rows.map(({ key, id, body }) => ({ key, statement: decodeStatement(id, body, decodeKeys(body)) }));
}

export interface EntryCount {
  count: number;
  /** The journal ID of the last entry. */
  newest: number;
}

/** The entries of a list that stood at `knownAt`. Mostly that is all, which the index alone tells. */
export async function countEntries(sql: Sql, prefix: string, knownAt: number): Promise<EntryCount> {
  const values = [...boundsOf({ prefix, after: '' }), knownAt];
  let [row] = await sql.query<{ count: number; newest: number | null; known?: number | null }>(COUNT, values);
  if ((row!.known ?? 0) > knownAt) [row] = await sql.query(COUNT_AS_KNOWN, values);
  return { count: row!.count, newest: row!.newest ?? 0 };
}

/** The exclusive lower and upper bound of a range. Keys are ASCII, and a whole key may be its own prefix. */
function boundsOf({ prefix, after }: Omit<KeyRange, 'limit'>): [string, string] {
  const justBelow = `${prefix.slice(0, -1)}${String.fromCharCode(prefix.charCodeAt(prefix.length - 1) - 1)}\x7f`;
  return [after > justBelow ? after : justBelow, `${prefix}\x7f`];
}
