import type { OutboxRow } from '../entities/outbox.js';
import { prepared, type Sql } from '../sql.js';

/** Notified by each commit that writes into the outbox. */
export const OUTBOX_CHANNEL = 'hub_outbox';

export type NewInterchange = Omit<OutboxRow, 'filedAt' | 'acknowledgedAt'>;

const INSERT = prepared(`
  with inserted as (
    insert into outbox (reference, type, sender, recipient, created_at, first_vorgang, last_vorgang, problems, content)
    select * from unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::bigint[], $6::bigint[], $7::bigint[],
                         $8::text[]::json[], $9::bytea[])
  )
  select pg_notify('${OUTBOX_CHANNEL}', '')`);

export async function insertInterchanges(sql: Sql, rows: readonly NewInterchange[]): Promise<void> {
  await sql.query(INSERT, [
    rows.map((row) => row.reference),
    rows.map((row) => row.type),
    rows.map((row) => row.sender),
    rows.map((row) => row.recipient),
    rows.map((row) => row.createdAt),
    rows.map((row) => row.firstVorgang),
    rows.map((row) => row.lastVorgang),
    rows.map((row) => row.problems && JSON.stringify(row.problems)),
    rows.map((row) => row.content),
  ]);
}
