import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { inject } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { openDatabase, type DatabaseLocation } from '../../src/store/database.js';
import { madeOnce } from './made-once.js';

export interface TestDatabase {
  /** For `openDatabase` and `openHub`. */
  location: DatabaseLocation;
  /** The same as settings, for a hub in a child process. */
  env: Record<string, string>;
  /** Call it after the hub is closed. */
  drop(): Promise<void>;
}

/** The server that the tests run on. Without one, they run on the embedded database. */
export const serverUrl = process.env.TEST_DATABASE_URL || undefined;

/** An empty database of the caller's own, which other processes can open too. `borrowTestDatabase` is quicker. */
export const createTestDatabase = () => (serverUrl ? createOnServer(serverUrl) : createEmbeddedDatabase());

export const temporaryDirectory = () => mkdtemp(join(inject('runDirectory'), 'd-'));

export async function createEmbeddedDatabase(): Promise<TestDatabase & { location: { dataDir: string } }> {
  const dataDir = await temporaryDirectory();
  await copyTemplate(dataDir);
  return {
    location: { dataDir },
    env: { DATABASE_URL: '', HUB_DATA_DIR: dataDir },
    drop: async () => rmSync(dataDir, { recursive: true, force: true }),
  };
}

/** A run migrates one embedded database, when a test first needs it, and copies the result. */
export async function copyTemplate(dataDir: string) {
  const template = await madeOnce('template', async (path) => {
    cpSync(await newCluster(), path, { recursive: true });
    await (await openDatabase({ dataDir: path })).close();
  });
  cpSync(template, dataDir, { recursive: true });
}

/** A first start takes seconds, and its result depends only on PGlite's version, so it is kept from run to run. */
async function newCluster() {
  const version = manifest.dependencies['@electric-sql/pglite'];
  const kept = fileURLToPath(new URL(`../../node_modules/.cache/pglite-${version}`, import.meta.url));
  if (existsSync(kept)) return kept;
  const { openDurablePGlite } = await import('../../src/store/embedded/durable-pglite.js');
  const draft = `${kept}.${process.pid}`;
  await mkdir(draft, { recursive: true });
  await (await openDurablePGlite(draft)).pglite.close();
  // Another run may have been quicker.
  return rename(draft, kept).then(
    () => kept,
    () => draft,
  );
}

async function createOnServer(server: string): Promise<TestDatabase> {
  const name = `hub_test_${randomBytes(8).toString('hex')}`;
  const run = async (statement: string) => {
    const client = new pg.Client(server);
    await client.connect();
    await client.query(statement).finally(() => client.end());
  };
  await run(`create database ${name}`);
  const url = new URL(server);
  url.pathname = `/${name}`;
  return {
    location: { url: url.href },
    env: { DATABASE_URL: url.href },
    drop: () => run(`drop database if exists ${name} with (force)`),
  };
}
