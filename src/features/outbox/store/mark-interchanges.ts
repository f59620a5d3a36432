import type { Instant } from '../../../domain/period.js';
import { prepared, type Sql } from '../../../store/sql.js';

const FILED = prepared('update outbox set filed_at = $2, filed_in = $3 where reference = any($1::text[])');
const ACKNOWLEDGED = prepared(
  'update outbox set acknowledged_at = $2 where reference = any($1::text[]) and acknowledged_at is null',
);

export async function markFiled(
  sql: Sql,
  references: readonly string[],
  now: Instant,
  filedIn: string | null,
): Promise<void> {
  await sql.query(FILED, [references, now, filedIn]);
}

/** Marks interchanges as acknowledged. One that is so already keeps the time of its first acknowledgement. */
export async function markAcknowledged(sql: Sql, references: readonly string[], now: Instant): Promise<void> {
  await sql.query(ACKNOWLEDGED, [references, now]);
}
