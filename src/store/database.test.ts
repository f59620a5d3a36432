// @module-tag both-databases
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createTestDatabase, serverUrl } from '../../test/support/database.js';
import { migrations } from '../../migrations/index.js';
import { FEATURES } from '../app.js';
import { Semaphore } from '../hub/semaphore.js';
import { openDatabase } from './database.js';
import { migrate } from './migrate.js';
import { prepared } from './sql.js';

let created, database;
beforeAll(async () => {
  created = await createTestDatabase();
  database = await openDatabase(created.location, undefined, FEATURES.entities);
});
afterAll(async () => {
  await database.close();
  await created.drop();
});

describe('migrations', () => {
  test('agree with the entities, so a generated one would drop no index or constraint', async () => {
    // TypeORM sends its questions about the schema all at once, and the embedded database takes one at a time.
    const runner = database.dataSource.createQueryRunner();
    const [ask, turn] = [runner.query.bind(runner), new Semaphore(1)];
    runner.query = (...args) => turn.during(() => ask(...args));
    vi.spyOn(database.dataSource, 'createQueryRunner').mockReturnValueOnce(runner);
    const { upQueries } = await database.dataSource.driver.createSchemaBuilder().log();
    expect(upQueries.map(({ query }) => query)).toEqual([]);
    const tables = await database.query(`select tablename from pg_tables where schemaname = 'public'`);
    const declared = database.dataSource.entityMetadatas.map(({ tableName }) => tableName);
    expect(tables.map(({ tablename }) => tablename).sort()).toEqual([...declared, 'migration'].sort());
  });

  test('refuse a database that a newer release has migrated', async () => {
    await database.query(`insert into migration (timestamp, name) values (9999999999999, 'Later9999999999999')`);
    await expect(migrate(database.dataSource)).rejects.toThrow(/newer release.*Later9999999999999/);
    await database.query(`delete from migration where timestamp = 9999999999999`);
  });

  test.runIf(serverUrl)('run once when several hubs start at the same time', async () => {
    const shared = await createTestDatabase();
    onTestFinished(shared.drop);
    const hubs = await Promise.all([1, 2, 3, 4].map(() => openDatabase(shared.location)));
    expect(await hubs[0].query('select from migration')).toHaveLength(migrations.length);
    await Promise.all(hubs.map((hub) => hub.close()));
  });
});

describe('statements', () => {
  const find = prepared(`select word from unnest(array['ab', 'a']) word where word = $1 or word = any($2)`);

  test('those that follow a failed one tell its fault, even if they were never prepared', async () => {
    const late = prepared('select 1 as never_prepared_before');
    const faults = await database.transaction(async (sql) => {
      const outcomes = await Promise.allSettled(['select 1 / 0', late, late].map((one) => sql.query(one)));
      await sql.query('rollback');
      return outcomes.map(({ reason }) => reason.code);
    });
    // Division by zero.
    expect(faults).toEqual(['22012', '22012', '22012']);
    expect(await database.query(late)).toEqual([{ never_prepared_before: 1 }]);
  });

  test.each([undefined, null, 'a\0b', 'a\0'])('a filter of %j finds nothing', async (filter) => {
    expect(await database.query(find, [filter, [filter]])).toEqual([]);
  });

  test('an array carries more values than there can be parameters', async () => {
    const words = Array.from({ length: 70_000 }, (_, n) => `word ${n}`);
    expect(await database.query(find, [null, [...words, 'a']])).toEqual([{ word: 'a' }]);
  });

  test('one that fails does not disturb the next', async () => {
    const divide = prepared('select 6 / $1::int as n');
    const outcomes = await Promise.allSettled([2, 0, 3, 'x', 6].map((n) => database.query(divide, [n])));
    expect(outcomes.map(({ value, reason }) => value?.[0].n ?? reason.code)).toEqual([3, '22012', 2, '22P02', 1]);
  });
});

describe('transactions', () => {
  test('outnumber the connections, and those that throw leave nothing', async () => {
    await database.query('create schema scratch create table t (n int)');
    const write = (n) =>
      database.transaction(async (sql) => {
        await sql.query('insert into scratch.t values ($1)', [n]);
        await sql.query('select 1 / $1::int', [n % 2]);
      });
    await Promise.allSettled(Array.from({ length: 40 }, (_, n) => write(n)));
    expect(await database.query('select count(*), min(n % 2) from scratch.t')).toEqual([{ count: 20, min: 1 }]);
  });

  test.runIf(serverUrl)('fail when their connection is cut, and the next one works', async () => {
    const cut = database.transaction((sql) => sql.query('select pg_terminate_backend(pg_backend_pid())'));
    await expect(cut).rejects.toThrow(/terminat/);
    expect(await database.transaction((sql) => sql.query('select 1 as n'))).toEqual([{ n: 1 }]);
  });
});

test('a listener hears of a commit and not of a rollback', async () => {
  const heard = [];
  onTestFinished(await database.listen('probe', (payload) => heard.push(payload)));
  await expect.poll(() => heard, { timeout: 20_000 }).toEqual([undefined]);
  const undone = database.transaction(async (sql) => {
    await sql.query(`notify probe, 'undone'`);
    throw new Error('undo');
  });
  await expect(undone).rejects.toThrow('undo');
  await database.transaction((sql) => sql.query(`notify probe, 'done'`));
  await expect.poll(() => heard, { timeout: 20_000 }).toEqual([undefined, 'done']);
});
