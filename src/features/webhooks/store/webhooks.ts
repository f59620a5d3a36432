import type { Instant } from '../../../domain/period.js';
import { COMMIT_CHANNEL } from '../../../store/head.js';
import type { Sql } from '../../../store/sql.js';
import type { WebhookRow } from './entities.js';
import { UNDELIVERED } from './leases.js';

/** A webhook without its secrets and its lease, and with the count and the age of the events that it has yet to deliver. */
export interface StoredWebhook extends Omit<WebhookRow, 'secret' | `oldSecret${string}` | `lease${string}`> {
  pending: number;
  pendingSince: Instant | null;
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

/** All webhooks, or the one with this ID. This is SQL because it sums up each webhook's backlog in the feed. */
export function findWebhooks(sql: Sql, id?: string): Promise<StoredWebhook[]> {
  return sql.query(FIND, [id ?? null]);
}

/** Makes the dispatchers of all hub processes look at their webhooks: a commit notice without readers wakes everyone. */
export async function wakeDispatchers(sql: Sql): Promise<void> {
  await sql.query(`select pg_notify('${COMMIT_CHANNEL}', '{}')`);
}
