import type { Sql } from './sql.js';

const LOG_BYTES_BETWEEN_RUNS = 32 * 1024 * 1024;

/**
 * PGlite has neither a checkpointer nor autovacuum. Left alone, its log and the time to recover from a crash would grow
 * without end, and the planner would never learn how large the tables are. Says whether there was enough to do.
 */
export async function maintain(sql: Sql, logBytes: number = LOG_BYTES_BETWEEN_RUNS): Promise<boolean> {
  const [log] = await sql.query<{ due: boolean }>(
    'select pg_current_wal_insert_lsn() - redo_lsn > $1 as due from pg_control_checkpoint()',
    [logBytes],
  );
  if (!log?.due) return false;
  await sql.query('vacuum (analyze)');
  await sql.query('checkpoint');
  return true;
}
