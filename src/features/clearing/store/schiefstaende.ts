import { hash } from 'node:crypto';
import type { Instant, Period } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { MABIS_SENDERS } from '../../../katalog/mabis/index.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { SchiefstandCursorRow, SchiefstandShapeRow } from './schiefstand-entities.js';

export type Shape = Pick<SchiefstandShapeRow, 'readers'> &
  Partial<Omit<SchiefstandShapeRow, 'id' | 'validFrom' | 'validUntil'>>;

export interface IndexEntry extends Period {
  object: string;
  shape: Shape;
}

export interface IndexStatus extends Omit<SchiefstandCursorRow, 'id'> {
  lastVorgang: number;
  /** The first of the pending objects. */
  pending: string[];
}

export interface CandidateQuery {
  /** A shape must have one of these among its readers. */
  readers: readonly string[];
  sendFor: readonly MpId[];
  verantwortlicher?: MpId;
  berechtigter?: MpId;
  kind?: string;
  objekttyp?: string;
  critical?: boolean;
  stammdatum?: string;
  period: Period;
  /** Entries that are marked COMING count only if they begin before this. */
  firstComingStart: Instant;
  /** The page begins after this object ID. */
  after: string;
  limit: number;
}

/**
 * Among a shape's readers, this marks what waited for a coming supply when it was indexed. Such an entry begins with that
 * supply, so that a query can tell whether it still waits, and the index need not change at that hour.
 */
export const COMING = 'coming';

/** The lists of MaBiS name whole portfolios, and change nothing in them. */
const WITHOUT_EFFECT = [...MABIS_SENDERS.keys()].filter((pid) => !CHANGE_PIDS.has(pid));

const STATUS = prepared(`
  select vorgang, turn, basis, (select last_vorgang from head where id = 1) as "lastVorgang",
         array(select object from schiefstand_pending order by object limit $1) as pending
    from schiefstand_cursor where id = 1`);

const TAKE_TURN = prepared(
  'update schiefstand_cursor set turn = turn + 1 where id = 1 and turn = coalesce($1, turn) returning turn',
);
const MOVE = prepared('update schiefstand_cursor set vorgang = $1, basis = $2 where id = 1');

// An answer often names no object. It matters where it is a step of a Zuordnung, where its Vorgang was ever refused, and
// where it ends an Anfrage.
const MARK_TOUCHED = prepared(`
  with answer as (select * from antwort where vorgang > $1 and vorgang <= $2)
  insert into schiefstand_pending (object)
  select unnest(lokationen) from vorgang
   where id > $1 and id <= $2 and status <> 'REJECTED' and (pid is null or pid <> all($3::text[]))
  union
  select unnest(asked.lokationen)
    from answer, lateral (select lokationen from vorgang
                           where sender = answer.sender and vorgangsnummer = answer.vorgangsnummer and status <> 'REJECTED'
                             and retracted is null
                           limit 1) asked
   where kind = 'ANTWORT'
      or (select bool_or(rejects) from antwort where sender = answer.sender and vorgangsnummer = answer.vorgangsnummer)
  union
  select object from answer, lateral (select object from anfrage
                                       where sender = answer.sender and vorgangsnummer = answer.vorgangsnummer offset 0) ended
  union
  select object from anfrage where vorgang > $1 and vorgang <= $2
      on conflict do nothing`);

const MARK = prepared('insert into schiefstand_pending select unnest($1::text[]) on conflict do nothing');

const CLEAR = prepared(`
  with done as (delete from schiefstand_pending where object = any($1::text[]))
  delete from schiefstand where object = any($1::text[])`);

const MERGE_SHAPES = prepared(`
  insert into schiefstand_shape as old select * from json_populate_recordset(null::schiefstand_shape, $1::json)
      on conflict (id) do update
     set valid_from = least(old.valid_from, excluded.valid_from), valid_until = greatest(old.valid_until, excluded.valid_until)
   where excluded.valid_from < old.valid_from or excluded.valid_until > old.valid_until`);

const INSERT = prepared(`
  insert into schiefstand (shape, object, valid_from, valid_until)
  select * from unnest($1::text[]::uuid[], $2::text[], $3::float8[], $4::float8[])`);

// A comparison is null where the filter is not given or the column fits all, and `is not false` lets it pass. The line
// with $2 is the rule that `schiefstaendeOf` calls `seesTraffic`.
const FIND = prepared(`
  select distinct found.object
    from (select id, '${COMING}' = any(readers) as coming from schiefstand_shape
           where readers && $1::text[] and valid_from < $10 and valid_until > $9
             and (kind not like '%TOLD%' or cardinality($2::text[]) = 0 or sender = any($2) or recipient = any($2)) is not false
             and (sender = $3 and recipient = $4 and kind = $5 and objekttyp = $6 and critical = $7
                  and $8 = any(stammdaten)) is not false) fitting,
         lateral (select distinct object from schiefstand
                   where shape = fitting.id and object > $11 and valid_from < $10 and valid_until > $9
                     and (not fitting.coming or valid_from < $13)
                   order by object limit $12) found
   order by found.object limit $12`);

export async function findIndexStatus(sql: Sql, maxPending: number): Promise<IndexStatus> {
  return (await sql.query<IndexStatus>(STATUS, [maxPending]))[0]!;
}

/** Makes this transaction the only one that writes to the index. It gives false where another has written since `turn`. */
export async function takeTurn(sql: Sql, turn: number | null): Promise<boolean> {
  return (await sql.query(TAKE_TURN, [turn])).length > 0;
}

/** Moves the cursor past these Vorgänge, and makes the objects pending whose Schiefstände they may have changed. */
export async function passVorgaenge(sql: Sql, after: number, upTo: number, basis: string): Promise<void> {
  await sql.query(MARK_TOUCHED, [after, upTo, WITHOUT_EFFECT]);
  await sql.query(MOVE, [upTo, basis]);
}

/** Makes objects pending that a writer has changed without a Vorgang, which the cursor would not find in the journal. */
export async function markForIndexing(sql: Sql, objects: readonly string[]): Promise<void> {
  if (objects.length === 0) return;
  await takeTurn(sql, null);
  await sql.query(MARK, [textArray(objects)]);
}

/** Replaces all entries of these objects, which are then no longer pending. */
export async function replaceEntries(
  sql: Sql,
  objects: readonly string[],
  entries: readonly IndexEntry[],
): Promise<void> {
  await sql.query(CLEAR, [textArray(objects)]);
  if (entries.length === 0) return;
  const shapes = new Map<string, Shape & { id: string; valid_from: number; valid_until: number }>();
  const ids = entries.map(({ shape, from, until }) => {
    const text = JSON.stringify(shape);
    let row = shapes.get(text);
    if (!row)
      shapes.set(
        text,
        (row = { ...shape, id: hash('sha256', text).slice(0, 32), valid_from: from, valid_until: until }),
      );
    row.valid_from = Math.min(row.valid_from, from);
    row.valid_until = Math.max(row.valid_until, until);
    return row.id;
  });
  await sql.query(MERGE_SHAPES, [JSON.stringify([...shapes.values()])]);
  await sql.query(INSERT, [
    textArray(ids),
    textArray(entries.map(({ object }) => object)),
    entries.map(({ from }) => from),
    entries.map(({ until }) => until),
  ]);
}

/** The objects that had such a Schiefstand when they were indexed, in order. Each must be worked out for the reader. */
export async function findCandidates(sql: Sql, query: CandidateQuery): Promise<string[]> {
  const { readers, sendFor, verantwortlicher, berechtigter, kind, objekttyp, critical, stammdatum, period } = query;
  const filter = [verantwortlicher, berechtigter, kind, objekttyp, critical, stammdatum].map((value) => value ?? null);
  const values = [
    readers,
    sendFor,
    ...filter,
    period.from,
    period.until,
    query.after,
    query.limit,
    query.firstComingStart,
  ];
  return (await sql.query<{ object: string }>(FIND, values)).map(({ object }) => object);
}
