import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { copyTemplate, createTestDatabase, serverUrl, temporaryDirectory, type TestDatabase } from './database.js';

export type BorrowedDatabase = Omit<TestDatabase, 'env'>;

const create = PGlite.create.bind(PGlite);
const clusterIn = (dataDir: string) => join(dataDir, 'postgres');

/** The embedded databases that this worker keeps running, by the directories of their clusters. */
const running = new Map<string, PGlite>();
const idle: string[] = [];

/**
 * An empty database for hubs in this process. Emptying and migrating an embedded one takes a seventh of the time that
 * copying and starting one does, so it keeps running from hub to hub. It does not sync to disk.
 */
export async function borrowTestDatabase(): Promise<BorrowedDatabase> {
  if (serverUrl) return createTestDatabase();
  PGlite.create = async (options) => running.get(options?.fs?.dataDir) ?? create(options);
  const dataDir = idle.pop() ?? (await start());
  let returned: Promise<void> | undefined;
  return { location: { dataDir }, drop: () => (returned ??= takeBack(dataDir)) };
}

async function start() {
  const dataDir = await temporaryDirectory();
  await copyTemplate(dataDir);
  const pglite = await create(clusterIn(dataDir));
  // A hub closes its database when it stops.
  pglite.close = async () => {};
  running.set(clusterIn(dataDir), pglite);
  return dataDir;
}

async function takeBack(dataDir: string) {
  const statements = ['rollback', 'discard all', 'drop schema public cascade', 'create schema public'];
  for (const statement of statements) await running.get(clusterIn(dataDir))!.exec(statement);
  idle.push(dataDir);
}
