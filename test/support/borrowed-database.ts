import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { vi } from 'vitest';
import * as durable from '../../src/store/embedded/durable-pglite.js';
import { copyTemplate, createTestDatabase, serverUrl, temporaryDirectory, type TestDatabase } from './database.js';

export type BorrowedDatabase = Omit<TestDatabase, 'env'>;

const { openDurablePGlite } = durable;

/** The embedded databases that this worker keeps running, by their data directories. */
const running = new Map<string, PGlite>();
const idle: string[] = [];

/**
 * An empty database for hubs in this process. Emptying and migrating an embedded one takes a seventh of the time that
 * copying and starting one does, so it keeps running from hub to hub. It does not sync to disk.
 */
export async function borrowTestDatabase(): Promise<BorrowedDatabase> {
  if (serverUrl) return createTestDatabase();
  vi.spyOn(durable, 'openDurablePGlite').mockImplementation(
    async (directory) => running.get(directory) ?? openDurablePGlite(directory),
  );
  const dataDir = idle.pop() ?? (await start());
  let returned: Promise<void> | undefined;
  return { location: { dataDir }, drop: () => (returned ??= takeBack(dataDir)) };
}

async function start() {
  const dataDir = await temporaryDirectory();
  await copyTemplate(dataDir);
  const pglite = await PGlite.create(join(dataDir, 'postgres'));
  // A hub closes its database when it stops.
  pglite.close = async () => {};
  running.set(dataDir, pglite);
  return dataDir;
}

async function takeBack(dataDir: string) {
  const statements = ['rollback', 'discard all', 'drop schema public cascade', 'create schema public'];
  for (const statement of statements) await running.get(dataDir)!.exec(statement);
  idle.push(dataDir);
}
