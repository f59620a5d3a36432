import type { Instant } from '../../../domain/period.js';
import type { FeedPosition } from '../../../store/read/find-events.js';
import { prepared, type Sql } from '../../../store/sql.js';

/** A webhook that one process alone may deliver for now. */
export interface LeasedWebhook extends FeedPosition {
  id: string;
  lease: string;
  url: string;
  /** The current secret, and the one before it while that still signs. */
  secrets: string[];
  paused: boolean;
  failures: number;
}

/** The database's clock, which all hub processes share. */
export const NOW = 'floor(extract(epoch from clock_timestamp()) * 1000)::bigint';

/** The commits of a webhook's feed that it has not delivered whole. */
export const UNDELIVERED = `
  from event
 where event.reader = webhook.reader and event.known >= webhook.known
   and (event.known > webhook.known or event.count > webhook.n)`;

const LEASED = `
  id, lease, reader, known, n, url, paused, failures,
  array_remove(array[secret, case when old_secret_until > ${NOW} then old_secret end], null) as secrets`;

const READERS = prepared('select distinct reader from webhook where not paused');

const TAKE = prepared(`
  update webhook set lease = gen_random_uuid(), leased_until = ${NOW} + $1
   where id = any(array(select id from webhook
                         where not paused and coalesce(greatest(retry_at, leased_until), 0) <= ${NOW}
                           and (select true ${UNDELIVERED} limit 1)
                           for update skip locked))
  returning ${LEASED}`);

const ADVANCE = prepared(`
  update webhook set known = $3, n = $4, delivered_at = ${NOW}, failures = 0, retry_at = null, leased_until = ${NOW} + $5
   where id = $1 and lease = $2
  returning ${LEASED}`);

// A URL that the operator has set meanwhile does not pay for the old one's failure.
const FAIL = prepared(`
  update webhook set failures = failures + 1, last_error = $3, last_error_at = ${NOW},
                     retry_at = case when url = $6 then ${NOW} + $4 end, paused = paused or (url = $6 and $5),
                     lease = null, leased_until = null
   where id = $1 and lease = $2`);

const RELEASE = prepared('update webhook set lease = null, leased_until = null where id = $1 and lease = $2');

export async function findWebhookReaders(sql: Sql): Promise<string[]> {
  return (await sql.query<{ reader: string }>(READERS)).map(({ reader }) => reader);
}

/** Leases each webhook that has an event to deliver, is not waiting to retry, and is nobody else's. */
export function leaseDueWebhooks(sql: Sql, leaseMs: number): Promise<LeasedWebhook[]> {
  return sql.query(TAKE, [leaseMs]);
}

/** Notes a delivery and renews the lease. Gives the webhook as it is now, unless it is deleted or the lease is lost. */
export async function noteDelivered(
  sql: Sql,
  { id, lease }: LeasedWebhook,
  { known, n }: { known: Instant; n: number },
  leaseMs: number,
): Promise<LeasedWebhook | undefined> {
  return (await sql.query<LeasedWebhook>(ADVANCE, [id, lease, known, n, leaseMs]))[0];
}

/** Notes a failed attempt, and gives the lease back. */
export async function noteFailure(
  sql: Sql,
  { id, lease, url }: LeasedWebhook,
  failure: { reason: string; retryInMs: number; pause: boolean },
): Promise<void> {
  await sql.query(FAIL, [id, lease, failure.reason, failure.retryInMs, failure.pause, url]);
}

export async function releaseWebhook(sql: Sql, { id, lease }: LeasedWebhook): Promise<void> {
  await sql.query(RELEASE, [id, lease]);
}
