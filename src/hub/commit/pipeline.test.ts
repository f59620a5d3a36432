// @module-tag both-databases
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { serverUrl } from '../../../test/support/database.js';
import { day, maloPush, openTestHub, party, type TestHub } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { edifact, freshIds, LF_A, NB } from '../../../test/support/messages/index.js';
import { readHead } from '../../store/head.js';
import { OPERATOR_CALLER } from '../caller.js';
import { pushMany } from '../intake/push.js';
import { readPush } from '../intake/read-push.js';
import { rebuild } from '../rebuild/rebuild.js';
import { submissionOf } from '../submission.js';
import { asWriter } from './as-writer.js';
import { Draft } from './draft.js';
import { TooMuchToLoad } from './load.js';

let t: TestHub;
beforeAll(async () => void (t = await openTestHub()));
afterAll(() => t.close());

const newMalos = (length) => Array.from({ length }, () => freshIds().malo);
const bilanz = (id, jahresmenge = 1000, sent = '2025-12-01T10:00') =>
  m.bilanzierung({ sender: NB, recipient: LF_A, sent, id, timeline: [['2026-01-01', { jahresmenge }]] });
const menge = (wert) => ({ veranschlagteJahresmenge: { wert: String(wert), einheit: 'KWH' } });
const submission = (input) =>
  submissionOf(OPERATOR_CALLER, 'PUSH', readPush(input, { idCheck: 'strict', now: Date.now() }));

describe('a draft with room for ten Vorgänge before its own', () => {
  async function validityAfter(meanwhile) {
    const input = maloPush(freshIds().malo, menge(1));
    const draft = new Draft(t.hub, [submission(input)]);
    onTestFinished(() => draft.close());
    await draft.load();
    await draft.decide(0, 10);
    await meanwhile(input);
    return draft.validityAt(await readHead(t.hub.database));
  }
  const pushElsewhere = (count, hub = t) => Promise.all(newMalos(count).map((id) => hub.push(maloPush(id, menge(2)))));

  test.each([
    ['holds', 'ten pushes on other objects', () => pushElsewhere(10)],
    ['outdated', 'eleven of them', () => pushElsewhere(11)],
    ['outdated', 'a push on its object', ({ lokationId }) => t.push(maloPush(lokationId, menge(2)))],
    ['outdated', 'a push with its number', (input) => t.push({ ...input, lokationId: freshIds().malo })],
    ['unknown', 'a commit that is no batch', () => asWriter(t.hub, (writer) => writer.begin())],
  ])('is judged "%s" after %s', async (validity, _, meanwhile) => {
    expect(await validityAfter(meanwhile)).toBe(validity);
  });

  test.runIf(serverUrl)('is judged "unknown" after a commit of another process', async () => {
    const other = await openTestHub({}, t.created);
    onTestFinished(() => other.close());
    expect(await validityAfter(() => pushElsewhere(1, other))).toBe('unknown');
  });
});

describe('a draft of which another commit has touched one object', () => {
  async function draftOf(inputs, meanwhile) {
    const draft = new Draft(t.hub, inputs.map(submission));
    onTestFinished(() => draft.close());
    await draft.load();
    await meanwhile();
    expect(draft.defer([])).toBe(true);
    await draft.decide(0, 0);
    expect(draft.validityAt(await readHead(t.hub.database))).toBe('holds');
    return draft;
  }

  test('decides that one under the lock, and stores all in one commit and in their order', async () => {
    const malos = newMalos(3);
    const inputs = malos.map((id) => maloPush(id, menge(1)));
    const draft = await draftOf(inputs, () => t.push(maloPush(malos[1]!, { spannungsebene: 'MITTELSPANNUNG' })));
    const receipts = await asWriter(t.hub, async (writer) =>
      writer.store((await draft.complete(writer.sql, writer.head))!),
    );
    const { journalId, recordedAt } = receipts[0]!;
    expect(receipts).toMatchObject(
      malos.map((id, place) => ({ lokationIds: [id], status: 'APPLIED', journalId: journalId! + place, recordedAt })),
    );
    expect(await t.values(malos[1]!)).toMatchObject({ ...menge(1), spannungsebene: 'MITTELSPANNUNG' });
    expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
  });

  test('is given up where that one shares its number with another of the batch', async () => {
    const [touched, other] = newMalos(2) as [string, string];
    const first = maloPush(touched, menge(1));
    const draft = await draftOf([first, { ...first, lokationId: other }], () => t.push(maloPush(touched, menge(2))));
    expect(await asWriter(t.hub, (writer) => draft.complete(writer.sql, writer.head))).toBeUndefined();
  });
});

test('batches that build on each other and pushes between them give the fold of the journal, in the order of the file', async () => {
  const malos = newMalos(150);
  const rounds = [1, 2, 3].flatMap((round) => malos.map((id) => bilanz(id, round, `2025-12-0${round}T10:00`)));
  const upload = t.ingest(edifact(...rounds));
  for (let n = 0; n < 20; n++) {
    const zeitscheiben = [{ from: day('2027-01-01'), marktlokation: menge(n) }];
    expect((await t.push(maloPush(malos[(n * 37) % 150]!, {}, { zeitscheiben }))).status).toBe('APPLIED');
  }
  const { receipts, statuses } = await upload;
  expect(statuses).toEqual(Array(450).fill('APPLIED'));
  const numbers = receipts.map(({ vorgangsnummer }) => vorgangsnummer);
  const journal = await t.rows(
    'select vorgangsnummer from vorgang where vorgangsnummer = any($1) order by id',
    numbers,
  );
  expect(journal.map(({ vorgangsnummer }) => vorgangsnummer)).toEqual(numbers);
  expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
});

test('no batch of a file is stored behind one that has failed', async () => {
  const malos = newMalos(400);
  await t.rows(`alter table state add constraint planted check (object <> '${malos[100]}')`);
  onTestFinished(async () => void (await t.rows('alter table state drop constraint planted')));
  await expect(t.ingest(edifact(...malos.map((id) => bilanz(id))))).rejects.toMatchObject({ constraint: 'planted' });
  const stored = await t.rows('select object from state where object = any($1)', malos);
  expect(stored.map(({ object }) => object).sort()).toEqual(malos.slice(0, 100).sort());
});

test('the batches before a fault in reading give their receipts', async () => {
  async function* inputs() {
    yield* newMalos(250).map((id) => maloPush(id, menge(1)));
    throw new Error('The source broke off.');
  }
  const count = async () => (await t.rows('select count(*) from vorgang'))[0].count;
  const [before, receipts] = [await count(), []];
  const read = async () => {
    for await (const part of pushMany(t.hub, OPERATOR_CALLER, inputs())) receipts.push(...part);
  };
  await expect(read()).rejects.toThrow('The source broke off.');
  expect(receipts.length).toBeGreaterThanOrEqual(100);
  expect(await count()).toBe(before + receipts.length);
});

test("a push does not queue behind another token's many", async () => {
  const flood = newMalos(250).map((id) => t.push(maloPush(id, menge(1))));
  const { recordedAt } = await t.push(maloPush(freshIds().malo, menge(1)), { as: party(NB) });
  const later = (await Promise.all(flood)).filter((receipt) => receipt.recordedAt! > recordedAt!);
  expect(later.length).toBeGreaterThan(100);
});

test('a push on a component that is too large for the lock is taken all the same', async () => {
  const [malo] = newMalos(1) as [string];
  await t.ingest(edifact(...Array.from({ length: 500 }, (_, n) => bilanz(malo, n + 1))));
  const input = maloPush(malo, menge(7));
  await expect(asWriter(t.hub, (writer) => writer.submit([submission(input)], 150_000))).rejects.toThrow(TooMuchToLoad);
  const receipts = await Promise.all([
    t.push(maloPush(freshIds().malo, menge(1))),
    t.push(input),
    t.push(maloPush(freshIds().malo, menge(1)), { as: party(NB) }),
  ]);
  expect(receipts.map(({ status }) => status)).toEqual(['APPLIED', 'APPLIED', 'APPLIED']);
  expect(await t.values(malo)).toMatchObject(menge(7));
});

test('pushes that gather during the fold of a large component each get their own receipt, in their order', async () => {
  const [malo] = newMalos(1) as [string];
  await t.ingest(edifact(...Array.from({ length: 500 }, (_, n) => bilanz(malo, n + 1))));
  const inputs = Array.from({ length: 12 }, (_, n) => maloPush(malo, menge(n + 1)));
  const receipts = await Promise.all(inputs.map((input, n) => sleep(5 * n).then(() => t.push(input))));
  expect(receipts).toMatchObject(inputs.map(({ vorgangsnummer }) => ({ vorgangsnummer, status: 'APPLIED' })));
  expect(await t.values(malo)).toMatchObject(menge(12));
});
