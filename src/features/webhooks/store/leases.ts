import type { Instant } from '../../../domain/period.js';
import { eventsBehind, type FeedPosition } from '../../../store/read/find-events.js';
import { NOW, prepared, type Sql } from '../../../store/sql.js';
import type { WebhookRow } from './entities.js';

/** A webhook that one process alone may deliver for now. */
export interface LeasedWebhook extends FeedPosition, Pick<WebhookRow, 'stammdaten' | 'objekttypen' | 'withDeltas'> {
  id: string;
  lease: string;
  url: string;
  /** The current secret, and the one before it while that still signs. */
  secrets: string[];
  paused: boolean;
  failures: number;
}

const LEASED = `
  id, lease, reader, known, n, url, paused, failures, stammdaten, objekttypen, with_deltas as "withDeltas",
  array_remove(array[secret, case when old_secret_until > ${NOW} then old_secret end], null) as secrets`;

const READERS = prepared('select distinct reader from webhook where not paused');

const TAKE = prepared(`
  update webhook set lease = gen_random_uuid(), leased_until = ${NOW} + $1
   where id = any(array(select id from webhook
                         where not paused and coalesce(greatest(retry_at, leased_until), 0) <= ${NOW}
                           and (select true ${eventsBehind('webhook')} limit 1)
                           for update skip locked))
  returning ${LEASED}`);

const ADVANCE = prepared(`
  update webhook set known = $3, n = $4, failures = 0, retry_at = null, leased_until = ${NOW} + $5,
                     delivered_at = case when $6 then ${NOW} else delivered_at end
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

/** Moves past a delivered or filtered event, and renews the lease. Gives the webhook as it is now, unless it is deleted or the lease is lost. */
export async function notePassed(
  sql: Sql,
  { id, lease }: LeasedWebhook,
  { known, n }: { known: Instant; n: number },
  { leaseMs, delivered }: { leaseMs: number; delivered: boolean },
): Promise<LeasedWebhook | undefined> {
  return (await sql.query<LeasedWebhook>(ADVANCE, [id, lease, known, n, leaseMs, delivered]))[0];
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
