import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { OPERATOR } from '../../../domain/view.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import type { Database } from '../../../store/database.js';
import { decodeEvents } from '../../../store/event-codec.js';
import { readHead, type Head } from '../../../store/head.js';
import { prepared, type Sql } from '../../../store/sql.js';

export interface Look {
  object: string;
  turn: string;
}

/** The Stammdaten by which a gap can come about. */
const DECIDING = new Set(['lieferant', 'netzbetreiber', 'status', 'kundenanlage', 'tranchen', 'energierichtung']);
/** The most commits and Vorgänge that the cursor passes in one step. */
const STEP_COMMITS = 50;
const STEP_VORGAENGE = 20_000;

/** Rows are locked in the order of their IDs, so that no two writers of looks deadlock. */
const wake = (objects: string): string => `
  insert into gap_look
  select object, 0, gen_random_uuid() from (select distinct object from (${objects}) named (object)) once
   where object ~ '^[0-9]{11}$' order by object collate "C"
      on conflict (object) do update set look_at = 0, turn = excluded.turn`;

const WAKE = prepared(wake('select unnest($1::text[])'));
const WAKE_ALL = prepared(wake('select object from state'));
const WAKE_OF = prepared(wake('select object from gap where netzbetreiber = any($1::text[])'));
// A refusal names no MaLo, and is found by its request.
const WAKE_PASSED = prepared(
  wake(`select unnest($1::text[])
         union all select object from gap where object = any($2::text[])
         union all select unnest(lokationen) from vorgang
                    where id > $3 and id <= $4 and pid = any($5::text[]) and status <> 'REJECTED'
         union all select unnest(asked.lokationen)
                     from antwort, lateral (select lokationen from vorgang
                                             where sender = antwort.sender and vorgangsnummer = antwort.vorgangsnummer
                                               and status <> 'REJECTED' and pid = any($5::text[]) offset 0) asked
                    where antwort.vorgang > $3 and antwort.vorgang <= $4`),
);

const IN_USE = prepared('select from gap_cursor union all select from grundversorger limit 1');
const CURSOR = prepared('select known, vorgang from gap_cursor');
const BEGIN = prepared('insert into gap_cursor values (1, $1, $2) on conflict do nothing returning id');
const MOVE = prepared('update gap_cursor set known = $1, vorgang = $2 where known = $3 and vorgang = $4 returning id');
const EVENTS = prepared(
  'select known, body from event where reader = $1 and known > $2 and known <= $3 order by known limit $4',
);

const DUE = prepared('select object, turn from gap_look where look_at <= $1 order by look_at desc limit $2');
const HOLD = prepared(`
  select object from gap_look where object = any($1::text[]) and turn = any($2::uuid[]) order by object for update`);
const DROP = prepared('delete from gap_look where object = any($1::text[])');
const PLAN = prepared('insert into gap_look select *, gen_random_uuid() from unnest($1::text[], $2::bigint[])');

export async function wakeMalos(sql: Sql, ids: readonly string[]): Promise<void> {
  await sql.query(WAKE, [ids]);
}

export async function wakeGapsOf(sql: Sql, netzbetreiber: readonly MpId[]): Promise<void> {
  await sql.query(WAKE_OF, [netzbetreiber]);
}

/**
 * Whether anybody has listed gaps or named a Grundversorger. Until then, keeping the index would only slow each load
 * down.
 */
export async function isInUse(sql: Sql): Promise<boolean> {
  return (await sql.query(IN_USE)).length > 0;
}

/**
 * Moves the cursor a step towards `end`, and calls for a look at the MaLos on its way. It gives false once the cursor
 * is there.
 */
export async function advance(database: Database, end: Head): Promise<boolean> {
  const [cursor] = await database.query<{ known: Instant; vorgang: number }>(CURSOR);
  if (!cursor) {
    await database.transaction(async (sql) => {
      const { known, lastVorgang } = await readHead(sql);
      if ((await sql.query(BEGIN, [known, lastVorgang])).length > 0) await sql.query(WAKE_ALL);
    });
    return true;
  }
  if (cursor.known >= end.known && cursor.vorgang >= end.lastVorgang) return false;
  const commits = await database.query<{ known: Instant; body: string }>(EVENTS, [
    OPERATOR,
    cursor.known,
    end.known,
    STEP_COMMITS,
  ]);
  const known = commits[STEP_COMMITS - 1]?.known ?? Math.max(cursor.known, end.known);
  const vorgang = Math.max(cursor.vorgang, Math.min(cursor.vorgang + STEP_VORGAENGE, end.lastVorgang));
  const [deciding, others] = [new Set<string>(), new Set<string>()];
  for (const { objekttyp, lokationId, stammdaten } of commits.flatMap(({ body }) => decodeEvents(body)))
    if (objekttyp === 'MARKTLOKATION')
      (stammdaten.some((path) => DECIDING.has(path)) ? deciding : others).add(lokationId);
  await database.transaction(async (sql) => {
    if ((await sql.query(MOVE, [known, vorgang, cursor.known, cursor.vorgang])).length === 0) return;
    await sql.query(WAKE_PASSED, [[...deciding], [...others], cursor.vorgang, vorgang, [...ZUORDNUNG_PIDS.keys()]]);
  });
  return true;
}

/** The looks whose time has come. Timers go before a backlog of changes. */
export function findDue(sql: Sql, now: Instant, limit: number): Promise<Look[]> {
  return sql.query(DUE, [now, limit]);
}

/** Ends the looks that nothing has overtaken, plans the next ones, and gives their MaLos. */
export async function endLooks(
  sql: Sql,
  looks: readonly Look[],
  next: ReadonlyMap<string, Instant>,
): Promise<string[]> {
  const held = await sql.query<Look>(HOLD, [looks.map(({ object }) => object), looks.map(({ turn }) => turn)]);
  const objects = held.map(({ object }) => object);
  const planned = objects.filter((object) => next.has(object));
  await sql.query(DROP, [objects]);
  if (planned.length > 0) await sql.query(PLAN, [planned, planned.map((object) => next.get(object))]);
  return objects;
}
