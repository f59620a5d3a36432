import type { MpId } from '../../domain/statement.js';
import type { ConsumerRow } from '../entities/consumer.js';
import { backlogOf, type FeedBacklog, type FeedPosition } from '../read/find-events.js';
import { NOW, prepared, type Sql } from '../sql.js';

export type StoredConsumer = ConsumerRow & FeedBacklog;

const FIND = prepared('select reader, known, n from consumer where reader = $1 and name = $2');

const LIST = `
  select reader, name, known, n, created_at as "createdAt", acknowledged_at as "acknowledgedAt", backlog.*
    from consumer, lateral (${backlogOf('consumer')}) backlog
   where reader = $1
   order by name`;

const INSERT = `
  insert into consumer (reader, name, known, n, created_at)
  select $1::text, $2::text, $3::bigint, $4::integer, ${NOW} where (select count(*) from consumer where reader = $1) < $5
  on conflict do nothing`;

const ADVANCE = prepared(`
  update consumer set known = $3, n = $4, acknowledged_at = ${NOW}
   where reader = $1 and name = $2 and (known, n) <= ($3, $4)
  returning name`);

export async function findConsumer(sql: Sql, reader: MpId, name: string): Promise<FeedPosition | undefined> {
  return (await sql.query<FeedPosition>(FIND, [reader, name]))[0];
}

export function findConsumers(sql: Sql, reader: MpId): Promise<StoredConsumer[]> {
  return sql.query(LIST, [reader]);
}

/** Gives the consumer's place, also where another request was quicker, and nothing if the reader has `limit` others. `sql` must be a transaction. */
export async function insertConsumer(
  sql: Sql,
  name: string,
  { reader, known, n }: FeedPosition,
  limit: number,
): Promise<FeedPosition | undefined> {
  await sql.query(`select pg_advisory_xact_lock(hashtext('consumer'), hashtext($1))`, [reader]);
  await sql.query(INSERT, [reader, name, known, n, limit]);
  return findConsumer(sql, reader, name);
}

/** False where the consumer is further on. */
export async function advanceConsumer(sql: Sql, name: string, { reader, known, n }: FeedPosition): Promise<boolean> {
  return (await sql.query(ADVANCE, [reader, name, known, n])).length > 0;
}

export async function removeConsumer(sql: Sql, reader: MpId, name: string): Promise<boolean> {
  const text = 'delete from consumer where reader = $1 and name = $2 returning name';
  return (await sql.query(text, [reader, name])).length > 0;
}
