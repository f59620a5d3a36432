import 'reflect-metadata';
import { mkdir } from 'node:fs/promises';
import pg from 'pg';
import { DataSource } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { migrations } from '../../migrations/index.js';
import { lockDirectory } from './embedded/directory-lock.js';
import type { EmbeddedDatabase } from './embedded/embedded-database.js';
import { PGliteSocket } from './embedded/pglite-socket.js';
import { entities } from './entities/index.js';
import { listenOnServer, type StopListening } from './listen.js';
import { maintain } from './maintain-embedded.js';
import { migrate, type OnMigrate } from './migrate.js';
import { Replica } from './replica.js';
import { SilenceWatch } from './silence-watch.js';
import { sqlOn, type Sql } from './sql.js';

/** A PostgreSQL server, perhaps with a replica for reads, or the directory of the embedded database. */
export type DatabaseLocation = ServerLocation | { dataDir: string };

interface ServerLocation {
  url: string;
  readUrl?: string;
  poolSize?: number;
  /** After this many milliseconds without a sign of life, the server counts as gone. */
  silenceMs?: number;
}

export interface Database extends Sql {
  readonly embedded: boolean;
  /** The source of TypeORM's repositories. It shares the pool, so it is not for use inside `transaction`. */
  readonly dataSource: DataSource;
  /** The replica, for reads of what only a commit on `head` changes. It answers as the primary would. */
  readonly replica?: Replica;
  /**
   * Commits if `work` returns and rolls back if it throws. `work` must use nothing but its argument: the embedded
   * database has one connection, and asking for a second would wait for ever.
   */
  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T>;
  /** Calls `wake` after each NOTIFY, and without a payload whenever one may have been missed. */
  listen(channel: string, wake: (payload?: string) => void): Promise<StopListening>;
  /** Throws where the embedded database's disk is too full for a commit. */
  requireRoom(): void;
  close(): Promise<void>;
}

/** Hears of faults that belong to no request, such as an idle connection being cut. */
export type OnError = (error: Error) => void;

const DEFAULT_POOL_SIZE = 10;
const CONNECT_TIMEOUT_MS = 30_000;
const MAINTAIN_EVERY_MS = 10_000;

// Sequence numbers, counts and milliseconds all stay far below 2^53.
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);

export type Entities = readonly (new () => object)[];

/** Connects and migrates. `moreEntities` are those of the tables that the features own. */
export async function openDatabase(
  location: DatabaseLocation,
  onError: OnError = () => {},
  moreEntities: Entities = [],
  onMigrate?: OnMigrate,
): Promise<Database> {
  const cleanups: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };
  try {
    const embedded = 'url' in location ? undefined : await startEmbedded(location.dataDir, onError, cleanups);
    const config = 'url' in location ? watchServer(location, cleanups) : configOf(embedded!);
    // A commit sends statements while earlier ones run. The embedded database takes one at a time.
    const dataSource = await createDataSource(
      { ...config, pipeline: 'url' in location },
      onError,
      moreEntities,
    ).initialize();
    cleanups.push(() => dataSource.destroy());
    await migrate(dataSource, onMigrate);

    const pool: pg.Pool = (dataSource.driver as PostgresDriver).master;
    const query: Sql['query'] = (statement, values) =>
      withClient(pool, (client) => sqlOn(client).query(statement, values));
    const connectionString = 'url' in location && location.readUrl;
    const replica = connectionString
      ? new Replica({ ...config, connectionString, types }, { query }, onError)
      : undefined;
    cleanups.push(() => replica?.close());
    const database: Database = {
      embedded: !('url' in location),
      dataSource,
      replica,
      query,
      transaction: (work) => withClient(pool, (client) => inTransaction(sqlOn(client), work)),
      async listen(channel, wake) {
        const stop = embedded
          ? await listenInPool(pool, embedded, channel, wake)
          : listenOnServer(config, channel, wake);
        cleanups.push(stop);
        return stop;
      },
      requireRoom: () => embedded?.requireRoom(),
      close,
    };
    if (database.embedded) {
      const timer = setInterval(() => maintain(database).catch(onError), MAINTAIN_EVERY_MS).unref();
      cleanups.push(() => clearInterval(timer));
    }
    return database;
  } catch (error) {
    await close();
    throw error;
  }
}

function watchServer(location: ServerLocation, cleanups: (() => unknown)[]): pg.PoolConfig {
  const { url, poolSize = DEFAULT_POOL_SIZE, silenceMs } = location;
  const config = {
    connectionString: url,
    max: poolSize,
    application_name: 'stammdaten-hub',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  };
  const watch = new SilenceWatch(config, silenceMs);
  cleanups.push(() => watch.close());
  return watch.config;
}

async function startEmbedded(
  dataDir: string,
  onError: OnError,
  cleanups: (() => unknown)[],
): Promise<EmbeddedDatabase> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  cleanups.push(await lockDirectory(dataDir));
  // Loaded late, so that a hub on PostgreSQL does not pay for it.
  const { EmbeddedDatabase } = await import('./embedded/embedded-database.js');
  const embedded = await EmbeddedDatabase.open(dataDir, onError);
  cleanups.push(() => embedded.close());
  return embedded;
}

function configOf(embedded: EmbeddedDatabase): pg.PoolConfig {
  const stream = (): PGliteSocket => new PGliteSocket(embedded);
  // User, database and SSL are spelled out, or `pg` would take them from PGUSER, PGDATABASE and PGSSLMODE.
  return { stream, user: 'postgres', database: 'postgres', ssl: false, max: 1, idleTimeoutMillis: 0 };
}

function createDataSource(config: pg.PoolConfig, onError: OnError, moreEntities: Entities): DataSource {
  return new DataSource({
    type: 'postgres',
    driver: pg,
    extra: { ...config, types },
    entities: [...entities, ...moreEntities],
    migrations,
    migrationsTableName: 'migration',
    installExtensions: false,
    invalidWhereValuesBehavior: { null: 'sql-null', undefined: 'throw' },
    poolErrorHandler: onError,
    logger: { log() {}, logMigration() {}, logQuery() {}, logQueryError() {}, logQuerySlow() {}, logSchemaBuild() {} },
  });
}

async function withClient<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  // Without a listener, a connection cut between two statements would end the process.
  let broken: Error | undefined;
  const onError = (error: Error): void => void (broken ??= error);
  client.on('error', onError);
  try {
    return await work(client);
  } catch (error) {
    if (error instanceof pg.DatabaseError && error.severity === 'FATAL') broken = error;
    // Of a connection that has ended, the next statement only says that it cannot be used. The cause came before.
    throw broken && (error as Error).message?.endsWith('is not queryable') ? broken : error;
  } finally {
    client.release(broken);
    client.off('error', onError);
  }
}

async function inTransaction<T>(sql: Sql, work: (sql: Sql) => Promise<T>): Promise<T> {
  // The level is set whatever the server's default: a writer that waited for a lock must see its predecessor's commit.
  await sql.query('begin isolation level read committed');
  try {
    const result = await work(sql);
    await sql.query('commit');
    return result;
  } catch (error) {
    // If this fails too, the connection is gone and the transaction with it.
    await sql.query('rollback').catch(() => {});
    throw error;
  }
}

/** The embedded database has one session, so its notifications arrive on the pool's only connection. */
async function listenInPool(
  pool: pg.Pool,
  embedded: EmbeddedDatabase,
  channel: string,
  wake: (payload?: string) => void,
): Promise<StopListening> {
  let listener: pg.PoolClient | undefined;
  const hear = (message: pg.Notification): unknown => message.channel === channel && wake(message.payload);
  const attach = (client: pg.PoolClient): void => {
    // A new connection follows one that has failed, perhaps after a commit.
    if (listener) wake();
    listener = client.on('notification', hear);
  };
  await withClient(pool, async (client) => {
    attach(client);
    pool.on('connect', attach);
    embedded.channels.add(channel);
    await client.query(`listen ${pg.escapeIdentifier(channel)}`);
  });
  wake();
  return async () => {
    listener?.off('notification', hear);
    pool.off('connect', attach);
  };
}
