// @module-tag both-databases
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { borrowTestDatabase } from '../../../test/support/borrowed-database.js';
import { startChild } from '../../../test/support/child.js';
import { createTestDatabase, serverUrl, temporaryDirectory } from '../../../test/support/database.js';
import { maloPush, openTestHub } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { edifact, freshIds, LF_A, MSB, NB } from '../../../test/support/messages/index.js';
import { DEFAULT_MAX_BUENDEL_OBJECTS } from '../../domain/buendel/size-limit.js';
import { awaitHead } from '../../store/head.js';
import { rebuild } from '../rebuild/rebuild.js';
import { asWriter } from './as-writer.js';

const toA = { sender: NB, recipient: LF_A, sent: '2025-12-01T10:00' };
const from2026 = (data = {}) => [['2026-01-01', data]];
const bilanz = (id, data?) => m.bilanzierung({ ...toA, id, timeline: from2026(data) });
const expectSound = async (t) => expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);

async function openHubs(count) {
  const created = await borrowTestDatabase();
  const hubs = await Promise.all(Array.from({ length: count }, () => openTestHub({}, created)));
  onTestFinished(async () => {
    await Promise.all(hubs.map((hub) => hub.close()));
    await created.drop();
  });
  return hubs;
}

test('after kill -9 in the middle of a file, every receipt holds and resending completes it', async () => {
  const created = await createTestDatabase();
  const malos = Array.from({ length: 1_000 }, () => freshIds().malo);
  const file = edifact(...malos.map((malo) => bilanz(malo)));
  const path = join(await temporaryDirectory(), 'file.edi');
  await writeFile(path, file);
  const child = await startChild(`
    import { readFileSync } from 'node:fs';
    const { OPERATOR_CALLER } = await load('src/hub/caller.ts');
    const { openHub } = await load('src/app.ts');
    const { ingest } = await load('src/hub/intake/ingest.ts');
    const hub = await openHub({ database: ${JSON.stringify(created.location)} });
    for await (const { receipts } of ingest(hub, OPERATOR_CALLER, readFileSync(${JSON.stringify(path)}))) {
      console.log(String(receipts.length));
      // The next batch is on its way into the database by now.
      await new Promise((resolve) => setTimeout(resolve, 30));
      process.kill(process.pid, 'SIGKILL');
    }`);
  expect(await child.closed).toEqual([null, 'SIGKILL']);

  const t = await openTestHub({}, created);
  onTestFinished(() => t.close().then(created.drop));
  await expectSound(t);
  const { statuses } = await t.ingest(file);
  const kept = statuses.indexOf('APPLIED');
  expect(kept).toBeGreaterThanOrEqual(Number(child.lines[0]));
  expect(statuses).toEqual(malos.map((_, index) => (index < kept ? 'DUPLICATE' : 'APPLIED')));
  expect(await t.rows('select sum(count)::int from event where reader = $1', LF_A)).toEqual([{ sum: malos.length }]);
});

test('two files that touch the same objects and bundles in opposite order both get through', async () => {
  const [one, other = one] = await openHubs(serverUrl ? 2 : 1);
  const ids = Array.from({ length: 150 }, freshIds);
  const bundles = ids.map(({ malo, melo }) =>
    m.buendelAnMsb({
      ...toA,
      recipient: MSB,
      timeline: from2026({ strukturen: [m.standardStruktur({ malo, melo })] }),
    }),
  );
  const values = edifact(...ids.map(({ malo }) => bilanz(malo)).reverse());
  const reports = await Promise.all([one.ingest(edifact(...bundles)), other.ingest(values), one.ingest(values)]);
  const statuses = reports.flatMap((report) => report.statuses).sort();
  expect(statuses).toEqual([...Array(300).fill('APPLIED'), ...Array(150).fill('DUPLICATE')]);
  const reached = await one.rows(`select from access where party = $1 and objekttyp = 'MESSLOKATION'`, LF_A);
  expect(reached).toHaveLength(150);
  await expectSound(other);
});

test('a statement that fails undoes its whole batch, and is the one reported', async () => {
  const [t] = await openHubs(1);
  const malos = Array.from({ length: 100 }, () => freshIds().malo);
  const file = edifact(...malos.map((malo) => bilanz(malo)));
  await t.rows(`alter table state add constraint planted check (object <> '${malos[0]}')`);
  await expect(t.ingest(file)).rejects.toMatchObject({ constraint: 'planted' });
  expect(await t.rows('select from vorgang union all select from state union all select from link')).toEqual([]);

  await t.rows('alter table state drop constraint planted');
  expect(new Set((await t.ingest(file)).statuses)).toEqual(new Set(['APPLIED']));
  await expectSound(t);
});

test('an attempt that fails is undone whole, with one that succeeded inside it', async () => {
  const [t] = await openHubs(1);
  const headOf = () => t.rows('select known from head');
  const before = await headOf();
  await asWriter(t.hub, async (writer) => {
    const failing = writer.attempt(async () => {
      await writer.begin();
      await writer.attempt(() => writer.begin());
      throw new Error('planted');
    });
    await expect(failing).rejects.toThrow('planted');
  });
  expect(await headOf()).toEqual(before);
});

describe.runIf(serverUrl)('while a writer holds the lock', () => {
  /** Gives a function that lets the writer commit. */
  const holdLock = (hub) =>
    new Promise<() => Promise<unknown>>((locked) => {
      const done = asWriter(hub, () => new Promise<void>((release) => locked(() => (release(), done))));
    });
  const waiting = `from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  const untilWaiting = (t, count) =>
    expect.poll(() => t.rows(`select ${waiting}`), { timeout: 20_000 }).toHaveLength(count);

  test('dry runs and reads go on, and any number of writers wait on one connection', async () => {
    const [t, other] = await openHubs(2);
    const release = await holdLock(other.hub);
    const pushes = Array.from({ length: 30 }, () => t.push(maloPush(freshIds().malo, { lieferant: LF_A })));
    await untilWaiting(t, 1);
    expect((await t.ingest(edifact(bilanz(freshIds().malo)), { dryRun: true })).statuses).toEqual(['APPLIED']);
    await release();
    expect(new Set((await Promise.all(pushes)).map(({ status }) => status))).toEqual(new Set(['APPLIED']));
  });

  test('a commit that has waited is recorded after every instant that was answered meanwhile', async () => {
    const [t] = await openHubs(1);
    let pushed;
    const { now } = await t.hub.database.transaction(async (sql) => {
      await awaitHead(sql);
      pushed = t.push(maloPush(freshIds().malo, { lieferant: LF_A }));
      await untilWaiting(t, 1);
      await sql.query('select pg_sleep(0.02)');
      return awaitHead(sql);
    });
    expect((await pushed).recordedAt).toBeGreaterThan(now);
  });

  test('a push whose connection is cut fails without a receipt, and can be sent again', async () => {
    const [t, other] = await openHubs(2);
    const release = await holdLock(other.hub);
    const input = maloPush(freshIds().malo, { lieferant: LF_A });
    const failed = expect(t.push(input)).rejects.toThrow(/terminat/);
    await untilWaiting(t, 1);
    await t.rows(`select pg_terminate_backend(pid) ${waiting}`);
    await failed;
    await release();
    expect(await t.push(input)).toMatchObject({ status: 'APPLIED' });
  });
});

test('a push that names more objects than a bundle may have is rejected', async () => {
  const [t] = await openHubs(1);
  const malos = Array.from({ length: DEFAULT_MAX_BUENDEL_OBJECTS + 1 }, (_, n) => m.maloId(7_000_000 + n));
  const lokationsbuendel = { strukturen: [{ positionen: malos.map((lokationId) => ({ lokationId })) }] };
  const receipt = await t.push(maloPush(malos[0]!, { lokationsbuendel }));
  expect(receipt).toMatchObject({ status: 'REJECTED', problems: [{ code: 'BUENDEL_TOO_LARGE' }] });
});
