import type { MpId } from '../../domain/statement.js';
import type { Wait } from '../../domain/waiting/waits.js';
import type { Objekttyp } from '../../katalog/market.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';
import type { StoredStatement } from './find-statements.js';

/** A sender, and one fold key or object of its Vorgänge. */
export interface Pair {
  key: string;
  sender: MpId;
}

export interface RecordedPair extends Pair {
  objekttyp: Objekttyp;
}

export interface Count extends Pair {
  count: number;
}

const INSERT = prepared(`
  insert into wait (vorgang, key, party) select * from unnest($1::bigint[], $2::text[], $3::text[])`);
const DELETE = prepared('delete from wait where vorgang = any($1::bigint[])');

const COUNT_WAITING = prepared(`
  select key, sender,
         (select count(*) from wait
           where key = wanted.key and party = wanted.sender
             and (select sender from vorgang where id = wait.vorgang) = wanted.sender) as count
    from unnest($1::text[], $2::text[]) wanted (key, sender)`);

const COUNT_RECORDED = prepared(`
  select key, sender,
         case when exists (select from link where key = wanted.key and not folds offset $4)
              then (select count(*) from link
                     where key = wanted.key and not folds
                       and (select sender = wanted.sender and status = 'RECORDED' and retracted is null
                              from vorgang where id = link.vorgang))
              else 0 end as count
    from unnest($1::text[], $2::text[], $3::text[]) wanted (key, sender, objekttyp)
   where not exists (select from access
                      where party = wanted.sender and objekttyp = wanted.objekttyp and object = wanted.key offset 0)`);

export function pairKey({ key, sender }: Pair): string {
  return `${sender} ${key}`;
}

/** The value of `vorgang.waits`. */
export function encodeWaits(waits: readonly Wait[]): string | undefined {
  return waits.length > 0 ? JSON.stringify(waits) : undefined;
}

/** Inserts the waits of Vorgänge that have none stored. */
export async function insertWaits(sql: Sql, outcomes: Iterable<StoredStatement>): Promise<void> {
  const [ids, keys, parties]: [number[], string[], MpId[]] = [[], [], []];
  for (const { statement, waits } of outcomes) {
    for (const [key, party] of waits) {
      ids.push(statement.id);
      keys.push(key);
      parties.push(party);
    }
  }
  if (ids.length > 0) await sql.query(INSERT, [ids, textArray(keys), textArray(parties)]);
}

export async function replaceWaits(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  if (outcomes.length === 0) return;
  await Promise.all([sql.query(DELETE, [outcomes.map(({ statement }) => statement.id)]), insertWaits(sql, outcomes)]);
}

/** How many statements of each sender wait under its key. */
export async function countWaiting(sql: Sql, pairs: readonly Pair[]): Promise<Count[]> {
  return pairs.length > 0 ? sql.query(COUNT_WAITING, columnsOf(pairs, ['key', 'sender'])) : [];
}

/**
 * For each sender that never had a role at its object, how many of its Vorgänge there are RECORDED. An object with no
 * more than `ignoreUpTo` Vorgänge outside its fold gives 0, which spares reading them.
 */
export async function countRecorded(sql: Sql, pairs: readonly RecordedPair[], ignoreUpTo: number): Promise<Count[]> {
  if (pairs.length === 0) return [];
  return sql.query(COUNT_RECORDED, [...columnsOf(pairs, ['key', 'sender', 'objekttyp']), Math.max(ignoreUpTo, 0)]);
}

function columnsOf<P extends Pair>(pairs: readonly P[], names: readonly (keyof P)[]): Buffer[] {
  const distinct = [...new Map(pairs.map((pair) => [names.map((name) => pair[name]).join(' '), pair])).values()];
  return names.map((name) => textArray(distinct.map((pair) => pair[name] as string)));
}
