import type { Instant } from '../../domain/period.js';
import { COMMIT_CHANNEL } from '../head.js';
import type { FeedPosition } from '../read/find-events.js';
import type { Sql } from '../sql.js';
import { NOW, UNDELIVERED } from './leases.js';

export interface StoredWebhook extends FeedPosition {
  id: string;
  url: string;
  label: string | null;
  createdAt: Instant;
  paused: boolean;
  pending: number;
  pendingSince: Instant | null;
  deliveredAt: Instant | null;
  failures: number;
  retryAt: Instant | null;
  lastError: string | null;
  lastErrorAt: Instant | null;
}

const FIND = `
  select id, reader, known, n, url, label, created_at as "createdAt", paused, delivered_at as "deliveredAt", failures,
         retry_at as "retryAt", last_error as "lastError", last_error_at as "lastErrorAt", backlog.*
    from webhook,
         lateral (select coalesce(sum(count - case when event.known = webhook.known then webhook.n else 0 end), 0) as pending,
                         min(event.known) as "pendingSince"
                  ${UNDELIVERED}) backlog
   where $1::text is null or id = $1
   order by created_at, id`;

const INSERT = `
  insert into webhook (id, reader, known, n, url, label, secret, created_at, paused, failures)
  values ($1, $2, $3, $4, $5, $6, $7, ${NOW}, false, 0)`;

const UPDATE = `
  update webhook set url = coalesce($2, url), paused = coalesce($3, paused), retry_at = null where id = $1`;

const ROTATE = `
  update webhook set old_secret = case when $3::bigint > 0 then secret end, old_secret_until = ${NOW} + $3, secret = $2
   where id = $1 returning id`;

/** All of them, or the one with this ID. */
export function findWebhooks(sql: Sql, id?: string): Promise<StoredWebhook[]> {
  return sql.query(FIND, [id ?? null]);
}

export async function insertWebhook(
  sql: Sql,
  webhook: FeedPosition & { id: string; url: string; label: string | null; secret: string },
): Promise<void> {
  const { id, reader, known, n, url, label, secret } = webhook;
  await sql.query(INSERT, [id, reader, known, n, url, label, secret]);
  await wakeDispatchers(sql);
}

/** It also ends the wait for a retry. */
export async function changeWebhook(sql: Sql, id: string, url: string | null, paused: boolean | null): Promise<void> {
  await sql.query(UPDATE, [id, url, paused]);
  await wakeDispatchers(sql);
}

export async function replaceSecret(sql: Sql, id: string, secret: string, overlapMs: number): Promise<boolean> {
  return (await sql.query(ROTATE, [id, secret, overlapMs])).length > 0;
}

export async function removeWebhook(sql: Sql, id: string): Promise<boolean> {
  return (await sql.query('delete from webhook where id = $1 returning id', [id])).length > 0;
}

/** A notice that lists no readers wakes all. */
async function wakeDispatchers(sql: Sql): Promise<void> {
  await sql.query(`select pg_notify('${COMMIT_CHANNEL}', '{}')`);
}
