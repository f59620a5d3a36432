import type { Instant } from '../../../domain/period.js';
import type { VorgangStatus } from '../../../store/entities/vorgang.js';
import type { Sql } from '../../../store/sql.js';
import { openCursors } from '../../distribution/store/cursors.js';
import type { BackfillRow } from './entities.js';

export async function findProgress(sql: Sql): Promise<BackfillRow | undefined> {
  return (await sql.query<BackfillRow>('select known, reached, finished, digest from backfill'))[0];
}

export async function deleteProgress(sql: Sql): Promise<void> {
  await sql.query('delete from backfill');
}

export async function saveProgress(sql: Sql, { reached, finished, digest }: Omit<BackfillRow, 'known'>): Promise<void> {
  await deleteProgress(sql);
  const insert = 'insert into backfill (known, reached, finished, digest) select known, $1, $2, $3 from head';
  await sql.query(insert, [reached, finished, digest]);
}

/**
 * Moves all that would send the journal or the feed to anybody behind their end, and drops the Fristen that have run out
 * by `now`: their answers went by another way, or will not come.
 */
export async function leavePastBehind(sql: Sql, now: Instant): Promise<void> {
  const cursors = await sql.query<{ sender: string }>('delete from distribution_cursor returning sender');
  await openCursors(
    sql,
    cursors.map(({ sender }) => sender),
  );
  await sql.query('delete from redistribution');
  await sql.query(`
    update webhook set (known, n) = (select known, count from event where reader = webhook.reader order by known desc limit 1)
     where exists (select from event where reader = webhook.reader)`);
  await sql.query('delete from frist where due < $1', [now]);
}

export async function countByStatus(sql: Sql): Promise<{ status: VorgangStatus; count: number }[]> {
  return sql.query('select status, count(*) from vorgang group by status order by status');
}
