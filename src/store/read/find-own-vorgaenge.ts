import type { Instant } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { prepared, type Sql } from '../sql.js';
import type { VorgangConditions } from './find-vorgaenge.js';

export interface OwnQuery {
  reader: Reader;
  /** Only IDs above this one. */
  after: number;
  /** How many of the reader's Vorgänge are looked at, whether they match or not. */
  limit: number;
  /** As `encodeConditions` gives them. */
  conditions: string;
}

export interface OwnVorgang {
  id: number;
  known: Instant;
  matches: boolean;
}

/** Longer than any value in the journal's header, so a condition that is cut there still matches nothing. */
const MAX_VALUE_LENGTH = 300;

// Only the party's index has this order, so no plan walks the journal. `known > 0` is that index's predicate.
const ofParty = (column: string): string => `
  select id from vorgang
   where (${column}, id) > (wanted.reader, wanted.after) and ${column} <= wanted.reader and known > 0
   order by ${column}, id limit wanted.at_most`;

const FIND = prepared(`
  select wanted.place, found.*
    from unnest((select $1::text[]), (select $2::bigint[]), (select $3::int[]), (select $4::jsonb[]))
         with ordinality as wanted(reader, after, at_most, conditions, place),
         lateral ((${ofParty('sender')}) union (${ofParty('recipient')}) union
                  (select id from vorgang where wanted.reader = '${OPERATOR}' and id > wanted.after
                    order by id limit wanted.at_most)
                  order by id limit wanted.at_most) own,
         lateral (select id, known,
                         jsonb_build_object('status', status, 'sender', sender, 'recipient', recipient, 'pid', pid,
                                            'vorgangsnummer', vorgangsnummer, 'retracted', retracted is not null)
                           @> (conditions - 'lokationId' - 'direction')
                         and (conditions->>'lokationId' is null or conditions->>'lokationId' = any(lokationen))
                         and (case conditions->>'direction' when 'SENT' then sender = wanted.reader
                                   when 'RECEIVED' then recipient = wanted.reader else true end) is true as matches
                    from vorgang where id = own.id limit 1) found
   order by wanted.place, found.id`);

const lastOf = (column: string): string => `
  select id, known from vorgang where ${column} between $1 and $1 and known > 0 order by ${column} desc, id desc limit 1`;

const FIND_LAST = prepared(`
  (${lastOf('sender')}) union all (${lastOf('recipient')}) union all
  (select id, known from vorgang where $1 = '${OPERATOR}' order by id desc limit 1)
  order by id desc limit 1`);

/** For each query, the next Vorgänge that its reader has sent or received, oldest first. The operator's are all. */
export async function findOwnVorgaenge(sql: Sql, queries: readonly OwnQuery[]): Promise<OwnVorgang[][]> {
  const single = queries.flatMap((query, of) => membersOf(query.reader).map((reader) => ({ ...query, reader, of })));
  const rows = await sql.query<OwnVorgang & { place: number }>(FIND, [
    single.map(({ reader }) => reader),
    single.map(({ after }) => after),
    single.map(({ limit }) => limit),
    single.map(({ conditions }) => conditions),
  ]);
  const found = queries.map(() => new Map<number, OwnVorgang>());
  for (const row of rows) {
    // One member of a joint reader may have sent what another has received.
    const own = found[single[row.place - 1]!.of]!;
    if (!own.get(row.id)?.matches) own.set(row.id, row);
  }
  return found.map((own, at) => [...own.values()].sort((a, b) => a.id - b.id).slice(0, queries[at]!.limit));
}

export async function findLastOwnVorgang(sql: Sql, reader: Reader): Promise<Omit<OwnVorgang, 'matches'> | undefined> {
  const found = await Promise.all(membersOf(reader).map((member) => sql.query<OwnVorgang>(FIND_LAST, [member])));
  return found.flat().sort((a, b) => b.id - a.id)[0];
}

/** One subscriber's filter must not fail or slow the statement of all, and `jsonb` refuses NUL and half a surrogate pair. */
export function encodeConditions(conditions: VorgangConditions): string {
  const storable = (text: string): string =>
    text
      .slice(0, MAX_VALUE_LENGTH)
      .replace(/\p{Cs}/gu, '\uFFFD')
      .replaceAll('\0', '\uFFFD');
  return JSON.stringify(conditions, (_key, value: unknown) => (typeof value === 'string' ? storable(value) : value));
}
