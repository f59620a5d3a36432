import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { openDatabase } from '../../src/store/database.js';
import { TimerSafeFS } from '../../src/store/embedded/timer-safe-fs.js';
import { copyTemplate, createTestDatabase, serverUrl, temporaryDirectory, type TestDatabase } from './database.js';

export type BorrowedDatabase = Omit<TestDatabase, 'env'>;

const create = PGlite.create.bind(PGlite);
const clusterIn = (dataDir: string) => join(dataDir, 'postgres');

/** The embedded databases that this worker keeps running, by the directories of their clusters. */
const running = new Map<string, PGlite>();
const idle: Awaited<ReturnType<typeof start>>[] = [];

/**
 * An empty database for hubs in this process. Emptying an embedded one takes a fraction of the time that copying and
 * starting one does, or migrating it, so it keeps running from hub to hub. It does not sync to disk.
 */
export async function borrowTestDatabase(): Promise<BorrowedDatabase> {
  if (serverUrl) return createTestDatabase();
  PGlite.create = async (options) => running.get(options?.fs?.dataDir) ?? create(options);
  const database = idle.pop() ?? (await start());
  let returned: Promise<void> | undefined;
  return {
    location: { dataDir: database.dataDir },
    drop: () => (returned ??= database.empty().then(() => void idle.push(database))),
  };
}

/** Changes with each table, column, index, constraint, trigger or function that is made, altered or dropped. */
const SCHEMA_VERSION = `select md5(string_agg(xmin::text, ',' order by xmin::text)) as value from (
  select xmin from pg_class where oid >= 16384 union all
  select xmin from pg_attribute where attrelid >= 16384 union all
  select xmin from pg_constraint where oid >= 16384 union all
  select xmin from pg_trigger union all
  select xmin from pg_proc where oid >= 16384) as catalogue`;

const USED_TABLES = `select oid::regclass::text as value from pg_class
  where relnamespace = 'public'::regnamespace and relkind = 'r' and pg_relation_size(oid) > 0`;

async function start() {
  const dataDir = await temporaryDirectory();
  await copyTemplate(dataDir);
  const pglite = await create({ fs: new TimerSafeFS(clusterIn(dataDir)) });
  // A hub closes its database when it stops.
  pglite.close = async () => {};
  running.set(clusterIn(dataDir), pglite);
  const valuesOf = async (query: string) => (await pglite.query<any>(query)).rows.map(({ value }) => value);

  // The statements that put back the rows which the migrations have written.
  const refill: string[] = [];
  for (const table of await valuesOf(USED_TABLES)) {
    const [rows] = await valuesOf(`select quote_nullable(json_agg(t)) as value from ${table} t`);
    refill.push(`insert into ${table} select * from json_populate_recordset(null::${table}, ${rows})`);
  }
  let [version] = await valuesOf(SCHEMA_VERSION);

  async function empty() {
    for (const statement of ['rollback', 'discard all']) await pglite.exec(statement);
    if ((await valuesOf(SCHEMA_VERSION))[0] === version) {
      await pglite.exec(`
        truncate ${await valuesOf(USED_TABLES)} restart identity cascade;
        delete from pg_statistic where starelid >= 16384;
        ${refill.join(';')};
        update head set secret = replace(gen_random_uuid()::text || gen_random_uuid(), '-', '')`);
    } else {
      await pglite.exec('drop schema public cascade; create schema public');
      await (await openDatabase({ dataDir })).close();
    }
    [version] = await valuesOf(SCHEMA_VERSION);
  }

  return { dataDir, empty };
}
