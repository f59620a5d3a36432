import { randomBytes } from 'node:crypto';
import { cpSync, rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import pg from 'pg';
import { inject } from 'vitest';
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

/** A first start takes seconds, so a run makes one, when a test first needs it, and copies the result. */
export async function copyTemplate(dataDir: string) {
  const template = await madeOnce('template', async (path) => (await openDatabase({ dataDir: path })).close());
  cpSync(template, dataDir, { recursive: true });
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
