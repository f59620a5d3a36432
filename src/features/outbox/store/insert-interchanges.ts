import { prepared, type Sql } from '../../../store/sql.js';
import type { OutboxRow } from './entities.js';

export type NewInterchange = Omit<OutboxRow, 'filedAt' | 'filedIn' | 'acknowledgedAt'>;

const INSERT = prepared(`
  insert into outbox (reference, type, sender, recipient, created_at, first_vorgang, last_vorgang, problems, content)
  select * from unnest($1::text[], $2::text[], $3::text[], $4::text[], $5::bigint[], $6::bigint[], $7::bigint[],
                       $8::text[]::json[], $9::bytea[])`);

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
