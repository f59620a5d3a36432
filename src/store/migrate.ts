import { MigrationExecutor, type DataSource, type QueryRunner } from 'typeorm';

/** The key of the advisory lock around migrations. Any number will do, as long as every release takes the same. */
const MIGRATION_LOCK = 55_000;

export class NewerSchemaError extends Error {
  constructor(migration: string) {
    super(`A newer release has migrated this database (${migration}). Run that release or a later one.`);
  }
}

/** Hears before and after the migrations of a database that is not new. An index of a large table may take minutes. */
export type OnMigrate = (done: number, total: number) => void;

/** Runs the pending migrations in one transaction. Of several hubs that start at once, one does and the others wait. */
export async function migrate(dataSource: DataSource, onMigrate?: OnMigrate): Promise<void> {
  await dataSource.transaction('READ COMMITTED', async ({ queryRunner }) => {
    await requireUnicode(queryRunner!);
    await queryRunner!.query('select pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    const executor = new MigrationExecutor(dataSource, queryRunner);
    const known = new Set(dataSource.migrations.map((migration) => migration.name));
    const executed = await executor.getExecutedMigrations();
    const unknown = executed.find(({ name }) => !known.has(name));
    if (unknown) throw new NewerSchemaError(unknown.name);
    const pending = known.size - executed.length;
    const report = executed.length > 0 && pending > 0 ? onMigrate : undefined;
    report?.(0, pending);
    await executor.executePendingMigrations();
    report?.(pending, pending);
  });
}

/** Refuses an encoding in which one foreign name would fail its whole commit. SQL_ASCII stores any bytes. */
async function requireUnicode(queryRunner: QueryRunner): Promise<void> {
  const [{ server_encoding: encoding }] = await queryRunner.query('show server_encoding');
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw new Error(`the database has the encoding ${encoding}, and the hub needs one that was created with UTF8`);
}
