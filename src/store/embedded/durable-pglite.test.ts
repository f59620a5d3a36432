import fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startChild } from '../../../test/support/child.js';
import { createEmbeddedDatabase, temporaryDirectory } from '../../../test/support/database.js';
import { openDatabase } from '../database.js';
import { maintain } from '../maintain-embedded.js';

describe('a running embedded database', () => {
  let dataDir, database;
  beforeAll(async () => {
    ({ dataDir } = (await createEmbeddedDatabase()).location);
    database = await openDatabase({ dataDir });
    await database.query('create table probe (n int)');
  });
  afterAll(() => database.close());

  /** The paths in the cluster that `work` had the operating system sync. */
  async function syncedBy(work) {
    const inodes = new Set();
    const { fsyncSync } = fs;
    const spy = vi.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
      fsyncSync(descriptor);
      inodes.add(fs.fstatSync(descriptor).ino);
    });
    await work().finally(() => spy.mockRestore());
    const cluster = join(dataDir, 'postgres');
    const paths = fs.readdirSync(cluster, { recursive: true, encoding: 'utf8' });
    return paths.filter((path) => inodes.has(fs.statSync(join(cluster, path)).ino));
  }

  test('has synced its log when a commit returns', async () => {
    const synced = await syncedBy(() => database.transaction((sql) => sql.query('insert into probe values (1)')));
    const [{ log }] = await database.query('select pg_walfile_name(pg_current_wal_lsn()) as log');
    expect(synced).toContain(join('pg_wal', log));
    expect(await syncedBy(() => database.query('select from probe'))).toEqual([]);
  });

  test('checkpoints and analyses once enough is written, syncing tables and directories', async () => {
    await database.query('insert into probe select generate_series(2, 50000)');
    const synced = await syncedBy(() => maintain(database, 1_000_000));
    const [probe] = await database.query(
      `select pg_relation_filepath(oid) as path, reltuples from pg_class where relname = 'probe'`,
    );
    expect(synced).toEqual(expect.arrayContaining([probe.path, 'pg_xact']));
    expect(probe.reltuples).toBe(50_000);
    expect(await maintain(database, 1_000_000)).toBe(false);
  });

  test.each([
    ['selec', '42601'],
    ['select 1 / 0', '22012'],
    ['insert into link (key) values (null)', '23502'],
    [`do $$ begin raise 'no'; end $$`, 'P0001'],
  ])('does not take the error of %s for a crash', async (statement, code) => {
    await expect(database.transaction((sql) => sql.query(statement))).rejects.toMatchObject({ code });
    expect(await database.query('select 1 as n')).toEqual([{ n: 1 }]);
  });

  test('sets no timer that Node cannot hold after the clock is set back by 50 days', async () => {
    // The second statement comes too soon to report its statistics, so PostgreSQL sets a timer for them.
    for (const n of [1, 2]) await database.query('insert into probe values ($1)', [n]);
    const setBack = Date.now() - 50 * 86_400_000;
    const timers = vi.spyOn(globalThis, 'setTimeout');
    const clock = vi.spyOn(Date, 'now').mockReturnValue(setBack);
    onTestFinished(() => [timers, clock].forEach((spy) => spy.mockRestore()));
    // When a shorter timer ends, PostgreSQL sets the one for the statistics anew.
    await database.query('set statement_timeout = 1000');
    await database.query('reset statement_timeout');
    const longest = () => Math.max(...timers.mock.calls.map(([, ms = 0]) => ms));
    await expect.poll(longest, { timeout: 15_000 }).toBe(2 ** 31 - 1);
  });

  test('cannot be opened a second time', async () => {
    await expect(openDatabase({ dataDir })).rejects.toThrow(`in use by process ${process.pid}`);
  });
});

test('after kill -9 in the first start, and again while writing, it reopens with every commit whole', async () => {
  const dataDir = await temporaryDirectory();
  const writer = `
    const { openDatabase } = await load('src/store/database.ts');
    const database = await openDatabase({ dataDir: ${JSON.stringify(dataDir)} });
    await database.query('create table probe (n int)');
    for (let n = 1; n < 100_000; n++) {
      await database.transaction(async (sql) => {
        await sql.query('insert into probe values ($1)', [n]);
        await sql.query('insert into probe values ($1)', [-n]);
      });
      console.log(String(n));
    }
  `;
  const first = await startChild(writer);
  onTestFinished(first.kill);
  const halfWritten = () => fs.existsSync(join(dataDir, 'postgres.new', 'PG_VERSION'));
  await expect.poll(halfWritten, { timeout: 90_000, interval: 2 }).toBe(true);
  await first.kill();
  expect(fs.existsSync(join(dataDir, 'postgres'))).toBe(false);

  const second = await startChild(writer);
  onTestFinished(second.kill);
  await expect.poll(() => second.lines.length, { timeout: 90_000 }).toBeGreaterThan(20);
  await second.kill();

  const database = await openDatabase({ dataDir });
  onTestFinished(() => database.close());
  const [kept] = await database.query('select count(*) filter (where n > 0) as commits, sum(n) as balance from probe');
  expect(kept.commits).toBeGreaterThanOrEqual(second.lines.length);
  expect(kept.balance).toBe(0);
}, 240_000);
