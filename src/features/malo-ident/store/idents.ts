import type { MpId } from '../../../domain/statement.js';
import { HOUR } from '../../../domain/time.js';
import { NOW, prepared, type Sql } from '../../../store/sql.js';
import type { MaloIdentRow } from './entities.js';

export type IdentKey = Pick<MaloIdentRow, 'id' | 'side' | 'netzbetreiber' | 'asker'>;
export type NewIdent = Omit<MaloIdentRow, 'created' | 'due' | 'attempts' | 'error'>;

/** The calls to one partner that run at once. */
const CALLS_PER_PARTNER = 10;

// As a subquery the clock is read once, so that an index can serve the comparison.
const THEN = `(select ${NOW})`;
const json = (value: object | null): string | null => value && JSON.stringify(value);

export async function isStored(sql: Sql, { id, side, netzbetreiber, asker }: IdentKey): Promise<boolean> {
  const find = 'select from malo_ident where id = $1 and side = $2 and netzbetreiber = $3 and asker = $4';
  return (await sql.query(find, [id, side, netzbetreiber, asker])).length > 0;
}

/** Keeps other processes from counting or adding this asker's requests until the transaction ends. */
export async function lockAsker(sql: Sql, asker: MpId): Promise<void> {
  await sql.query(`select pg_advisory_xact_lock(hashtext('malo_ident'), hashtext($1))`, [asker]);
}

/** The milliseconds until the asker has fewer than `limit` requests in the last hour. Undefined if it has now. */
export async function waitOf(sql: Sql, { asker, side }: IdentKey, limit: number): Promise<number | undefined> {
  const [row] = await sql.query<{ wait: number }>(
    `select created + ${HOUR} - ${THEN} as wait from malo_ident
      where asker = $1 and side = $2 and created > ${THEN} - ${HOUR} order by created desc offset $3 limit 1`,
    [asker, side, limit - 1],
  );
  return row?.wait;
}

export async function insertIdent(sql: Sql, row: NewIdent): Promise<MaloIdentRow> {
  const { call, id, side, netzbetreiber, asker, token, stichtag, given, criteria, status, object, outcome } = row;
  const [stored] = await sql.query<MaloIdentRow>(
    `insert into malo_ident (call, id, side, netzbetreiber, asker, token, stichtag, given, criteria, status, object,
                             outcome, created, due, attempts)
     values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10::text, $11, $12, ${NOW}, case when $10::text = 'SENDING' then ${NOW} end, 0)
     returning *`,
    [call, id, side, netzbetreiber, asker, token, stichtag, given, json(criteria), status, object, json(outcome)],
  );
  return stored!;
}

const ASKED = `call = $1 and side = 'LF' and netzbetreiber = $2`;

/** Stores the first answer to a supplier's request. False: the hub has sent this NB no such request. */
export async function storeAnswer(
  sql: Sql,
  { call, netzbetreiber, object, outcome }: Pick<MaloIdentRow, 'call' | 'netzbetreiber' | 'object' | 'outcome'>,
): Promise<boolean> {
  await sql.query(
    `update malo_ident set status = 'ANSWERED', object = $3, outcome = $4, criteria = null, due = null, error = null
      where ${ASKED} and outcome is null`,
    [call, netzbetreiber, object, json(outcome)],
  );
  return (await sql.query(`select from malo_ident where ${ASKED}`, [call, netzbetreiber])).length > 0;
}

/** Notes why an answer to a supplier's request will not do. The request goes on waiting. */
export async function noteBadAnswer(sql: Sql, call: string, netzbetreiber: MpId, error: string): Promise<void> {
  await sql.query(`update malo_ident set error = $3 where ${ASKED} and outcome is null`, [call, netzbetreiber, error]);
}

/** The calls of one party to one partner. */
const LANE = 'side || netzbetreiber || asker';

const LEASE = prepared(`
  update malo_ident set due = ${NOW} + $1, attempts = attempts + 1
   where call = any(array(
           select call from malo_ident
            where due <= ${THEN}
              and call in (select call from (select call, row_number() over (partition by ${LANE} order by due) as n
                                               from malo_ident where due <= ${THEN} and ${LANE} <> all($2::text[])) due
                            where n <= ${CALLS_PER_PARTNER})
            order by due limit 200 for update skip locked))
  returning *, ${LANE} as lane`);

/** Takes calls that are due outside the `busy` lanes, and keeps other processes from them for `leaseMs`. */
export function leaseDue(
  sql: Sql,
  leaseMs: number,
  busy: readonly string[],
): Promise<(MaloIdentRow & { lane: string })[]> {
  return sql.query(LEASE, [leaseMs, busy]);
}

/** Notes how an attempt ended, unless the answer or another attempt has overtaken it. */
export async function noteAttempt(
  sql: Sql,
  { call, attempts }: MaloIdentRow,
  { status, error, retryInMs }: { status: MaloIdentRow['status']; error?: string; retryInMs?: number },
): Promise<void> {
  await sql.query(
    `update malo_ident set status = $3::text, error = $4, due = ${NOW} + $5::bigint,
                           criteria = case when $3::text = 'SENDING' then criteria end
      where call = $1 and attempts = $2 and status = 'SENDING'`,
    [call, attempts, status, error ?? null, retryInMs ?? null],
  );
}

const GIVE_UP = prepared(`
  update malo_ident set status = 'FAILED', error = $2, due = null, criteria = null
   where due <= ${THEN} and created < ${THEN} - $1`);

/** Ends the calls that are older than `ageMs` and not under way, and forgets their criteria. */
export async function giveUp(sql: Sql, ageMs: number, error: string): Promise<void> {
  await sql.query(GIVE_UP, [ageMs, error]);
}

export interface IdentFilter {
  /** Only what this party has answered as the NB, or sent as the supplier. */
  party?: MpId;
  id?: string | null;
  lokationId?: string | null;
  asker?: MpId | null;
  /** The `call` of the last row of the page before. */
  after?: string;
}

/** A page of MaLo-Ident requests, newest first. */
export function findIdents(sql: Sql, filter: IdentFilter, limit: number): Promise<MaloIdentRow[]> {
  const { party, id, lokationId, asker, after } = filter;
  return sql.query(
    `select * from malo_ident
      where ($1::text is null or $1 = case side when 'NB' then netzbetreiber else asker end)
        and ($2::uuid is null or id = $2) and ($3::text is null or object = $3) and ($4::text is null or asker = $4)
        and ($5::uuid is null or (created, call) < ((select created from malo_ident where call = $5), $5))
      order by created desc, call desc limit $6`,
    [party ?? null, id ?? null, lokationId ?? null, asker ?? null, after ?? null, limit],
  );
}
