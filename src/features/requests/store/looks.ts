import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { GRACE_MS } from './request.js';
import type { StoredRequest } from './requests.js';

/** The outcome of a look, which is one occasion on which the hub examines a request. */
export interface Seen extends Pick<StoredRequest, 'status' | 'cause' | 'findings' | 'due'> {
  lookAt: Instant | null;
  keys: readonly string[];
}

/** Rows are locked in the order of their IDs, so that no two such statements deadlock. */
const wake = (where: string, lookAt = '0', more = ''): string => `
  update request set look_at = ${lookAt}, turn = turn + 1 ${more}
   where vorgang = any(array(select vorgang from request where ${where} order by vorgang for update))`;

const WAKE = prepared(
  wake(
    'vorgang = any($2::bigint[] || $3::bigint[] || array(select request from request_watch where key = any($1::text[])))',
    '0',
    ', reopened = reopened or vorgang = any($3)',
  ),
);
const WAKE_CURRENT = prepared(
  wake(
    'look_at is not null and recipient = any($1::text[])',
    `case when status = 'WAITING' then $2::bigint else 0 end`,
  ),
);
const FORGET = prepared(wake(`findings ->> 'problems' <> '[]'`, '0', ', findings = null'));

// Each pair of sender and recipient takes turns with the others, and requests for one object come in their order.
const TAKE = prepared(`
  with next as (
    select vorgang, row_number() over (partition by recipient, sender, due < $3 order by look_at, vorgang) as place
      from request
     where look_at <= $2 and recipient || '' = any($1::text[])
       and not (status = 'NEW' and exists (select from request earlier
                                            where object = request.object and vorgang < request.vorgang
                                              and status in ('NEW', 'WAITING') and status = 'NEW'
                                              and recipient || '' = request.recipient offset 0))
     order by due < $3, place, vorgang limit $4
  ), taken as (
    update request set look_at = $5, turn = turn + 1
     where vorgang = any(array(select vorgang from request
                                where vorgang = any(array(select vorgang from next)) and look_at <= $2
                                  for update skip locked))
    returning *
  )
  select taken.* from taken join next using (vorgang) order by due < $3, place, vorgang`);

const POSTPONE = prepared('update request set look_at = $3 where vorgang = $1 and turn = $2');
const SAVE = prepared(`
  update request set look_at = $3, status = $4, cause = $5, findings = $6, due = $7
   where vorgang = $1 and turn = $2 returning vorgang`);
const REMOVE = prepared('delete from request where vorgang = $1 and turn = $2 returning vorgang');
const UNWATCH = prepared('delete from request_watch where request = $1 and key <> all($2::text[])');
const WATCH = prepared('insert into request_watch select unnest($2::text[]), $1 on conflict do nothing');
const WATCHED = prepared('select key from request_watch where request = $1');

const EARLIER = prepared(`
  select from request
   where object = $1 and vorgang < $2 and status in ('NEW', 'WAITING') and recipient || '' = $3 and kind = $4 limit 1`);

// A request that is NEW watches nothing yet.
const EARLIER_WATCHING = prepared(`
  (select * from request where recipient = $2 and status = 'NEW' and kind = $3 and vorgang < $1 order by vorgang limit $5)
   union all
  (select * from request
    where vorgang = any(array(select request from request_watch where key = any($4::text[]) and request < $1))
      and recipient || '' = $2 and kind = $3 and look_at is not null
    order by vorgang limit $5)`);
const MAX_EARLIER = 100;

/** Calls for a look at the requests that watch one of `keys`, and at those with these journal IDs. */
export async function wakeRequests(
  sql: Sql,
  keys: readonly string[],
  { ids = [], reopened = [] }: { ids?: readonly number[]; reopened?: readonly number[] } = {},
): Promise<void> {
  if (keys.length + ids.length + reopened.length > 0) await sql.query(WAKE, [keys, ids, reopened]);
}

/**
 * Calls for a look at these parties' open requests, except the long overdue ones. Those that wait get it at
 * `waitingAt`.
 */
export async function wakeCurrent(sql: Sql, parties: readonly MpId[], waitingAt: Instant = 0): Promise<void> {
  await sql.query(WAKE_CURRENT, [parties, waitingAt]);
}

/** Removes each text that may quote a value. The next look finds the problems anew, in what is left. */
export async function forgetProblems(sql: Sql): Promise<void> {
  await sql.query(FORGET);
}

/** Takes requests whose time has come. No other process takes them before `until`, unless they are woken. */
export function takeDue(
  sql: Sql,
  parties: readonly MpId[],
  { now, until, limit }: { now: Instant; until: Instant; limit: number },
): Promise<StoredRequest[]> {
  return sql.query(TAKE, [parties, now, now - GRACE_MS, limit, until]);
}

export async function postpone(sql: Sql, { vorgang, turn }: StoredRequest, lookAt: Instant | null): Promise<void> {
  await sql.query(POSTPONE, [vorgang, turn, lookAt]);
}

/**
 * Stores the outcome of a look. It gives false, and stores nothing, where the request has been woken or taken again
 * since.
 */
export async function saveLook(sql: Sql, { vorgang, turn }: StoredRequest, seen: Seen): Promise<boolean> {
  const { lookAt, status, cause, findings, due, keys } = seen;
  const saved = await (status === 'RETRACTED'
    ? sql.query(REMOVE, [vorgang, turn])
    : sql.query(SAVE, [vorgang, turn, lookAt, status, cause, findings && JSON.stringify(findings), due]));
  if (saved.length > 0) await Promise.all([UNWATCH, WATCH].map((statement) => sql.query(statement, [vorgang, keys])));
  return saved.length > 0;
}

export async function findWatched(sql: Sql, { vorgang }: StoredRequest): Promise<Set<string>> {
  return new Set((await sql.query<{ key: string }>(WATCHED, [vorgang])).map(({ key }) => key));
}

/** Whether an earlier request of the same kind for the same object is still under way. */
export async function followsAnother(sql: Sql, { object, vorgang, recipient, kind }: StoredRequest): Promise<boolean> {
  return (await sql.query(EARLIER, [object, vorgang, recipient, kind])).length > 0;
}

/** The earlier requests of the same kind that watch one of `keys` or may come to, except the long overdue ones. */
export function findEarlierWatching(
  sql: Sql,
  { vorgang, recipient, kind }: StoredRequest,
  keys: readonly string[],
): Promise<StoredRequest[]> {
  return sql.query(EARLIER_WATCHING, [vorgang, recipient, kind, keys, MAX_EARLIER]);
}
