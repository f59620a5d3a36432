import { COMMIT_CHANNEL } from '../../../store/head.js';
import { backlogOf, type FeedBacklog } from '../../../store/read/find-events.js';
import type { Sql } from '../../../store/sql.js';
import type { WebhookRow } from './entities.js';

/** A webhook without its secrets and its lease, and with the count and the age of the events that it has yet to deliver. */
export type StoredWebhook = Omit<WebhookRow, 'secret' | `oldSecret${string}` | `lease${string}`> & FeedBacklog;

const FIND = `
  select id, reader, known, n, url, label, created_at as "createdAt", paused, delivered_at as "deliveredAt", failures,
         retry_at as "retryAt", last_error as "lastError", last_error_at as "lastErrorAt",
         stammdaten, objekttypen, with_deltas as "withDeltas", backlog.*
    from webhook, lateral (${backlogOf('webhook')}) backlog
   where $1::text is null or id = $1
   order by created_at, id`;

/** All webhooks, or the one with this ID. This is SQL because it sums up each webhook's backlog in the feed. */
export function findWebhooks(sql: Sql, id?: string): Promise<StoredWebhook[]> {
  return sql.query(FIND, [id ?? null]);
}

/** Makes the dispatchers of all hub processes look at their webhooks: a commit notice without readers wakes everyone. */
export async function wakeDispatchers(sql: Sql): Promise<void> {
  await sql.query(`select pg_notify('${COMMIT_CHANNEL}', '{}')`);
}
