// @module-tag both-databases
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { backfill } from '../../src/features/backfill/backfill.js';
import { SortedArchive } from '../../src/features/backfill/sorted-archive.js';
import { distribute } from '../../src/features/distribution/distribute.js';
import { startServer } from '../../src/app.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { createToken } from '../../src/hub/tokens/create-token.js';
import { runCli } from '../support/cli.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { day, openTestHub } from '../support/hub.js';
import {
  anmeldung,
  bestaetigung,
  bilanzierung,
  BK_A,
  BK_B,
  edifact,
  LF_A,
  localTime,
  maloId,
  NB,
} from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN, startTestHub } from '../support/server.js';
import { directoryWith, expectFailure, WRONG_CHECK_DIGIT } from './fixtures.js';

const MALO = maloId(1);
const supply = bestaetigung({ sender: NB, recipient: LF_A, sent: '2026-01-05T09:00', id: MALO, date: '2026-02-01' });
const change = (nr: string, sent: string, bilanzkreis: string, id = MALO) =>
  bilanzierung({ sender: NB, recipient: LF_A, sent, nr, id, timeline: [['2026-02-01', { bilanzkreis }]] });
const request = (nr: string, sent: string) =>
  anmeldung({ sender: LF_A, recipient: NB, sent, nr, id: maloId(2), date: '2087-01-01' });
/** A German local time, some hours from now. */
const inHours = (hours: number) => localTime(Date.now() + hours * 3_600_000);

function mixedArchive() {
  const undated = edifact(change('UNDATED', '2026-04-01', BK_B))
    .toString('latin1')
    .replace('DTM+137', 'DTM+157');
  return {
    'a/newest': gzipSync(edifact(change('MAY', '2026-05-04T10:00', BK_A), change('TIE1', '2026-03-02T10:00', BK_A))),
    'b.txt': edifact(
      change('TIE2', '2026-03-02T10:00', BK_B),
      request('OLD', '2026-03-03'),
      request('NEW', inHours(-2)),
    ),
    'c/d/oldest.edi': edifact(supply, change('WRONG', '2026-01-06', BK_A, WRONG_CHECK_DIGIT)),
    'ahead.edi': edifact(change('AHEAD', inHours(3), BK_B)),
    'undated.edi': Buffer.from(undated, 'latin1'),
    'letter.txt': 'Dear colleagues',
  };
}

// The first embedded database of a run takes long to make, which is no part of a test's time.
let database: TestDatabase;
beforeAll(async () => {
  database = await createTestDatabase();
  return () => database.drop();
});

test('the command names what it leaves out', async () => {
  const archive = await directoryWith(mixedArchive());
  const env = { ...database.env, HUB_SEND_FOR: NB };
  const { code, stdout, stderr } = await runCli(['backfill', archive], { env });
  expect([code, stderr]).toEqual([1, expect.stringContaining('recording: 0 of 7 Vorgänge')]);
  expect(stdout).toMatch(/ahead.edi\n.*REJECTED +Vorgang AHEAD.*\n.*FUTURE_NACHRICHTENDATUM at segment \d/);
  expect(stdout).toMatch(/undated.edi\n.*REJECTED +Vorgang UNDATED.*\n.*MISSING_SEGMENT at segment \d.*DTM\+137/);
  expect(stdout).toMatch(/oldest.edi\n.*REJECTED +Vorgang WRONG.*\n.*INVALID_ID at segment \d/);
  expect(stdout).toMatch(/letter.txt\n +error \w+/);
  expect(stdout).toContain('6 files, 4 with errors; 7 Vorgänge from 2026-01-05T09:00:00+01:00');
});

test('each message is recorded at its date, and the hub then owes nothing', async () => {
  const t = await unusedHub();
  const files = Object.entries(mixedArchive()).map(([name, content]) => ({ name, input: Buffer.from(content) }));
  await backfill(t.hub, files, { onReport() {} });
  const server = await startServer(t.hub, { port: 0 });
  onTestFinished(() => server.close());
  await distribute(t.hub);
  const hub = clientOf(server.url);
  const knownAt = async (instant: string) =>
    (await hub.query(`{ marktlokation(id: "${MALO}", at: "2026-06-01", knownAt: "${instant}") { bilanzkreis } }`))
      .marktlokation;
  expect(await knownAt('2026-01-05T08:59:59+01:00')).toBeNull();
  expect(await knownAt('2026-01-05T09:00:00+01:00')).not.toBeNull();
  expect(await knownAt('2026-03-02T10:00:00+01:00')).toEqual({ bilanzkreis: BK_B });
  expect(await knownAt('2026-05-04T10:00:00+02:00')).toEqual({ bilanzkreis: BK_A });
  const { outbox, unsentVorgaenge, fristen, vorgaenge } = await hub.query(`{
    outbox { nodes { reference } } unsentVorgaenge { nodes { lokationId } } fristen { nodes { vorgang { vorgangsnummer } } }
    vorgaenge { nodes { vorgangsnummer nachrichtendatum recordedAt changeSet { id name } } } }`);
  expect([outbox.nodes, unsentVorgaenge.nodes]).toEqual([[], []]);
  expect(fristen.nodes).toEqual([{ vorgang: { vorgangsnummer: 'NEW' } }]);
  for (const { recordedAt, nachrichtendatum } of vorgaenge.nodes) expect(recordedAt).toBe(nachrichtendatum);
  const setOf = (nr: string) => vorgaenge.nodes.find(({ vorgangsnummer }) => vorgangsnummer === nr).changeSet;
  expect([setOf('MAY'), setOf('OLD').name]).toEqual([setOf('TIE1'), 'b.txt']);
  expect(await rebuild(t.hub, { verify: true })).toMatchObject({ changedObjects: 0, changedStatements: 0 });
  await expect(backfill(t.hub, [], { onReport() {} })).rejects.toMatchObject({ code: 'HUB_NOT_EMPTY' });
});

const fileOf = (...vorgaenge) => ({ name: 'archive.edi', input: edifact(...vorgaenge) });
const [MARCH, MAY] = [change('MARCH', '2026-03-02', BK_B), change('MAY', '2026-05-04', BK_A)];

async function unusedHub() {
  const t = await openTestHub({ sendFor: [NB], operatorToken: OPERATOR_TOKEN });
  onTestFinished(() => t.close());
  return { ...t, fill: (file, more = {}) => backfill(t.hub, [file], { onReport() {}, ...more }) };
}

test('an interrupted run keeps the hub from serving, and only the same archive finishes it', async () => {
  const t = await unusedHub();
  await createToken(t.hub, OPERATOR_CALLER, { marktpartnerId: LF_A, rolle: 'LF' });
  const whole = fileOf(MAY, supply, MARCH);
  const before = await t.dump();
  expect(await t.fill(whole, { dryRun: true })).toMatchObject({ vorgaenge: 3 });
  expect(await t.dump()).toEqual(before);

  const onProgress = ({ step, done }) => expect(step === 'recording' && done > 0, 'killed').toBe(false);
  await expect(t.fill(whole, { transactionMs: 0, onProgress })).rejects.toThrow('killed');
  await expect(startServer(t.hub, { port: 0 })).rejects.toMatchObject({ code: 'BACKFILL_UNFINISHED' });
  await expect(t.fill(fileOf(MARCH, MAY))).rejects.toMatchObject({ code: 'OTHER_ARCHIVE' });
  expect(await t.fill(whole)).toMatchObject({ vorgaenge: 3, earlier: 1 });
  expect(await t.rows('select known from vorgang order by id')).toEqual(
    ['2026-01-05T09:00:00+01:00', '2026-03-02', '2026-05-04'].map((date) => ({ known: day(date) })),
  );
  expect(await t.rows('select distinct change_set from vorgang')).toHaveLength(1);
  expect(await t.rows('select vorgang from distribution_cursor')).toEqual([{ vorgang: 3 }]);
});

test('later messages can be added until the hub has served, and earlier ones never', async () => {
  const t = await unusedHub();
  await t.fill(fileOf(supply));
  await t.fill(fileOf(MAY));
  expect((await t.values(MALO))!.bilanzkreis).toBe(BK_A);
  await expect(t.fill(fileOf(MARCH))).rejects.toMatchObject({ code: 'OTHER_ARCHIVE' });
  await (await startServer(t.hub, { port: 0 })).close();
  await expect(t.fill(fileOf(change('JUNE', '2026-06-01', BK_B)))).rejects.toMatchObject({ code: 'HUB_NOT_EMPTY' });
});

test('an empty hub that is serving is refused', async () => {
  const { location, env, drop } = await createTestDatabase();
  const hub = await startTestHub({ database: location });
  onTestFinished(() => hub.close().then(drop));
  const archive = await directoryWith({ 'a.edi': edifact(supply) });
  expectFailure(await runCli(['backfill', archive], { env }), /is serving/);
});

test('a date with more than one batch ends at that date, and keeps its order', async () => {
  const archive = new SortedArchive('secret');
  onTestFinished(() => archive.close());
  const dated = (nachrichtendatum: number, text: string) => ({ nachrichtendatum, source: { text } }) as any;
  for (const file of [0, 1, 2])
    await archive.add(file, [dated(120_000, 'x'.repeat(1_500_000)), dated(60_000, `${file}`)]);
  const batches = [...archive.batches()];
  expect(batches.map(({ known, pieces }) => [known, ...pieces.map(({ file }) => file)])).toEqual([
    [60_000, 0, 1, 2],
    [119_998, 0],
    [119_999, 1],
    [120_000, 2],
  ]);
  expect(await archive.read(batches[0]!.pieces[1]!)).toEqual([dated(60_000, '1')]);
});
