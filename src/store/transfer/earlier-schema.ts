import type { MigrationInterface, QueryRunner } from 'typeorm';
import type { Database } from '../database.js';
import type { Sql } from '../sql.js';

/** The migrations that came after the named one, oldest first. Undefined if this release does not have that one. */
export function migrationsAfter({ dataSource }: Database, schema: string): MigrationInterface[] | undefined {
  const place = dataSource.migrations.findIndex(({ name }) => name === schema);
  return place < 0 ? undefined : dataSource.migrations.slice(place + 1);
}

/** Undoes these migrations in a database without rows, runs `fill`, and migrates its rows as an upgrade would. */
export async function inEarlierSchema<T>(
  sql: Sql,
  later: readonly MigrationInterface[],
  fill: () => Promise<T>,
): Promise<T> {
  // A migration uses nothing of its runner but `query`.
  const runner = { query: sql.query.bind(sql) } as QueryRunner;
  for (const migration of later.toReversed()) await migration.down(runner);
  const filled = await fill();
  for (const migration of later) await migration.up(runner);
  return filled;
}
