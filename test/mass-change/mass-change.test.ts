// @module-tag both-databases
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/app.js';
import { pushMassChange } from '../../src/features/mass-change/push-mass-change.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { runCli } from '../support/cli.js';
import { day, party } from '../support/hub.js';
import * as m from '../support/messages/index.js';
import { ADDRESS, freshIds, LF_A, NB, NB_2 } from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';

/** A batch has at least 100 changes, so this many take two commits. */
const ATOMIC = 110;

let t: TestHub;
let [nb, otherNb, supplier] = ['', '', ''];
beforeAll(async () => {
  t = await startTestHub({ maxAtomicObjects: ATOMIC, sendFor: [NB_2] });
  [nb, otherNb, supplier] = [await t.token(NB, 'NB'), await t.token(NB_2, 'NB'), await t.token(LF_A, 'LF')];
});
afterAll(() => t.close());

const MUTATION = `mutation ($input: MassChangeInput!, $dryRun: Boolean) {
  pushStammdatenaenderungen(input: $input, dryRun: $dryRun) {
    applied rejected problems { code message }
    changeSet { id kind name reason progress { done total finished } }
    receipts(first: 2) { status changes { differences { stammdatum after } } }
  }
}`;
const mass = async (input, as = nb, dryRun = false) =>
  (await t.query(MUTATION, { input, dryRun }, as)).pushStammdatenaenderungen;

let serial = 0;
const newMalos = (length) => Array.from({ length }, () => freshIds().malo);
const change = (lokationId, marktlokation, from = '2026-01-01') => {
  return { vorgangsnummer: `M${++serial}`, lokationId, zeitscheiben: [{ from, marktlokation }] };
};
const LOW = { spannungsebene: 'NIEDERSPANNUNG' };
const NOON = '2026-01-01T12:00:00+01:00';
const rows = (text, ...values) => t.hub.database.query<any>(text, values);
const journalLength = async () => (await rows(`select count(*) from vorgang where origin <> 'HUB'`))[0].count;
const maloAt = async (id, at, fields) =>
  (await t.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`)).marktlokation;

async function street(strasse, length, as = nb) {
  const malos = newMalos(length);
  const changes = malos.map((id, n) => change(id, { anschrift: { ...ADDRESS, strasse, hausnummer: String(n + 1) } }));
  expect(await mass({ reference: strasse, changes }, as)).toMatchObject({ applied: length, problems: [] });
  return malos;
}

const renaming = (from, strasse) => ({
  reference: `${from} wird ${strasse}`,
  where: { marktlokationen: { strasse: from } },
  zeitscheiben: [{ from: '2026-02-01', merge: true, untilNextChange: true, marktlokation: { anschrift: { strasse } } }],
});

async function post(path, body, as = nb) {
  const response = await fetch(t.url + path, { method: 'POST', headers: { authorization: `Bearer ${as}` }, body });
  return { status: response.status, ...((await response.json()) as any) };
}

/** Runs a mass change of the NB's step by step, so that a test can act between its check and its commits. */
function stepsOf({ changes, zeitscheiben, ...input }: any) {
  const dated = (all) => all?.map((one) => ({ ...one, from: day(one.from) }));
  const list = changes?.map((push, index) => ({
    place: { index, lokationId: push.lokationId },
    push: { ...push, zeitscheiben: dated(push.zeitscheiben) },
  }));
  const steps = pushMassChange(
    t.hub,
    party(NB),
    { ...input, zeitscheiben: dated(zeitscheiben), changes: list && (() => list) },
    {},
  );
  onTestFinished(async () => void (await steps.return(undefined)));
  return async (isWanted = (step) => step.result) => {
    for (;;) {
      const { value } = await steps.next();
      if (isWanted(value)) return value;
    }
  };
}
const isStoring = ({ phase }) => phase === 'storing';

describe('by a filter', () => {
  test("renames a street in the sender's grid alone, and keeps house numbers and a planned change", async () => {
    const [first, second] = await street('Amselweg', 2);
    const [foreign] = await street('Amselweg', 1, otherNb);
    await t.push(change(second, { anschrift: { ...ADDRESS, strasse: 'Am Markt' } }, '2090-01-01'), nb);
    const input = { ...renaming('Amselweg', 'Drosselweg'), reason: 'Ratsbeschluss' };

    const before = await journalLength();
    const tried = await mass(input, nb, true);
    expect(tried).toMatchObject({ applied: 2, rejected: 0, changeSet: null, problems: [] });
    expect(tried.receipts[0].changes[0].differences).toEqual([
      { stammdatum: 'anschrift', after: expect.stringContaining('Drosselweg') },
    ]);
    expect(await journalLength()).toBe(before);

    const { changeSet, applied } = await mass(input);
    expect(applied).toBe(2);
    expect(changeSet).toMatchObject({ kind: 'MASS_CHANGE', name: input.reference, reason: 'Ratsbeschluss' });
    expect(changeSet.progress).toEqual({ done: 2, total: 2, finished: true });
    const address = async (id, at) =>
      Object.values((await maloAt(id, at, 'anschrift { strasse hausnummer }')).anschrift).join(' ');
    expect(await address(first, '2090-01-01')).toBe('Drosselweg 1');
    expect(await address(second, '2026-02-01')).toBe('Drosselweg 2');
    expect(await address(second, '2090-01-01')).toBe('Am Markt 1');
    expect(await address(foreign, '2026-02-01')).toBe('Amselweg 1');

    const receipts = [{ status: 'DUPLICATE' }, { status: 'DUPLICATE' }];
    expect(await mass(input)).toMatchObject({ applied: 0, problems: [], changeSet, receipts });
    const other = { ...renaming('Amselweg', 'Finkenweg'), reference: input.reference };
    expect(await mass(other)).toMatchObject({
      applied: 0,
      changeSet: null,
      problems: [{ code: 'DUPLICATE_REFERENCE' }],
    });
    expect(await mass(other, otherNb)).toMatchObject({ applied: 1, problems: [] });
    expect(await mass({ ...other, sender: NB }, otherNb)).toMatchObject({
      applied: 0,
      problems: [{ code: 'WRONG_SENDER' }],
    });
    expect(await mass(renaming('Drosselweg', 'Finkenweg'), supplier)).toMatchObject({
      problems: [{ code: 'NO_MATCH' }],
    });
    expect(await mass({ ...renaming('Drosselweg', 'Starenweg'), sender: NB }, OPERATOR_TOKEN)).toMatchObject({
      applied: 2,
    });
  });

  test('is refused with ifUnchangedSince where an object has changed since', async () => {
    const [, changed] = await street('Buchenweg', 2);
    const { recordedAt } = await t.push(change(freshIds().malo, LOW), nb);
    await t.push(change(changed, LOW), nb);
    const { applied, problems } = await mass({ ...renaming('Buchenweg', 'Kiefernweg'), ifUnchangedSince: recordedAt });
    expect(applied).toBe(0);
    expect(problems).toMatchObject([{ code: 'CHANGED_MEANWHILE', message: expect.stringMatching(`^${changed}: `) }]);
  });

  test('leaves out what has joined the hits since its knownAt', async () => {
    await street('Ulmenweg', 2);
    const { knownAt } = (await t.query('{ viewer { knownAt } }')).viewer;
    const [joined] = newMalos(1);
    await t.push(change(joined, { anschrift: { ...ADDRESS, strasse: 'Ulmenweg' } }), nb);
    const input = renaming('Ulmenweg', 'Espenweg');
    const pinned = { ...input, where: { ...input.where, knownAt }, ifUnchangedSince: knownAt };
    expect(await mass(pinned)).toMatchObject({ applied: 2, problems: [] });
    expect(await maloAt(joined, '2026-03-01', 'anschrift { strasse }')).toEqual({ anschrift: { strasse: 'Ulmenweg' } });
  });

  const { where, zeitscheiben } = renaming('A', 'B');
  test.each([
    [{ where: { marktlokationen: {} }, zeitscheiben }, /where.marktlokationen is empty/],
    [{ where: { marktlokationen: { strasse: null } }, zeitscheiben }, /strasse is null/],
    [{ where: {}, zeitscheiben }, /where has no filter/],
    [{ where: { ...where, tranchen: { lieferant: LF_A } }, zeitscheiben }, /marktlokationen and tranchen/],
    [{ where: { messlokationen: { strasse: 'A' } }, zeitscheiben }, /does not set messlokation/],
    [{ where, zeitscheiben, changes: [] }, /both changes and where/],
    [{ where: { ...where, knownAt: '2999-01-01' }, zeitscheiben }, /knownAt.* lies in the future/],
    [{ where }, /zeitscheiben is missing/],
    [{ changes: [] }, /changes is empty/],
    [{ changes: [], ifUnchangedSince: '2026-01-01' }, /ifUnchangedSince goes with where/],
    [{ where, zeitscheiben, reference: ' ' }, /reference is empty/],
  ])('refuses %j', async (input, message) => {
    const { errors } = await t.graphql(MUTATION, { input: { reference: 'R', ...input } }, nb);
    expect(errors).toMatchObject([{ message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } }]);
  });

  test('is not for a read-only token', async () => {
    const { errors } = await t.graphql(
      MUTATION,
      { input: renaming('A', 'B'), dryRun: true },
      await t.token(NB, 'NB', { readOnly: true }),
    );
    expect(errors![0]!.extensions.code).toBe('FORBIDDEN');
  });
});

describe('up to the threshold', () => {
  test('stores nothing if one change is wrong, and names each wrong one', async () => {
    const [[foreign], [good, bad]] = [await street('Birkenweg', 1, otherNb), newMalos(2)];
    const before = await journalLength();
    const changes = [change(good, LOW), change(foreign, LOW), change(bad, LOW, NOON)];
    const report = await mass({ reference: 'wrong', changes });
    expect(report).toMatchObject({
      applied: 0,
      rejected: 2,
      changeSet: null,
      receipts: [{ status: 'REJECTED' }, { status: 'REJECTED' }],
    });
    expect(report.problems.map(({ message }) => message.split(':')[0])).toEqual([
      `changes[1], ${foreign}`,
      `changes[2], ${bad}`,
    ]);
    expect(await journalLength()).toBe(before);
    expect(await mass({ reference: 'wrong', changes: changes.slice(0, 1) })).toMatchObject({ applied: 1 });
  });

  test('stores nothing if another writer takes an object after the check, or a later batch fails', async () => {
    const malos = newMalos(ATOMIC);
    const changes = malos.map((id) => change(id, LOW));
    const next = stepsOf({ reference: 'overtaken', changes });
    await next(({ done }) => done === ATOMIC);
    await t.push(change(malos.at(-1), LOW), otherNb);
    const before = await journalLength();
    expect(await next()).toMatchObject({
      result: { applied: 0, rejected: 1, changeSetId: null },
      outcomes: [{ place: { index: ATOMIC - 1 }, receipt: { problems: [{ code: 'NOT_RESPONSIBLE' }] } }],
    });

    await rows(`alter table state add constraint planted check (object <> '${malos.at(-2)}')`);
    onTestFinished(async () => void (await rows('alter table state drop constraint planted')));
    const { errors } = await t.graphql(
      MUTATION,
      { input: { reference: 'overtaken', changes: changes.slice(0, -1) } },
      nb,
    );
    expect(errors![0]!.extensions.code).toBe('INTERNAL_SERVER_ERROR');
    expect(await journalLength()).toBe(before);
    expect(await rows(`select from change_set where name = 'overtaken'`)).toEqual([]);
  });

  test('is one commit with one event for each object, though it takes two batches', async () => {
    const malos = newMalos(ATOMIC - 1);
    const changes = [...malos.map((id) => change(id, LOW)), change(malos[0], { anschrift: ADDRESS })];
    const { cursor } = await t.query('{ cursor }', {}, nb);
    await mass({ reference: 'whole', changes });
    const text = `query ($cursor: Cursor) {
      events(after: $cursor, first: 200) { nodes { recordedAt ... on StammdatenEvent { deltas { stammdatum } } } }
    }`;
    const { nodes } = (await t.query(text, { cursor }, nb)).events;
    expect([nodes.length, new Set(nodes.map(({ recordedAt }) => recordedAt)).size]).toEqual([malos.length, 1]);
    expect(nodes[0].deltas).toEqual(
      expect.arrayContaining([{ stammdatum: 'anschrift' }, { stammdatum: 'spannungsebene' }]),
    );
  });

  test('that is sent twice at once is one change set', async () => {
    const input = { reference: 'twice', changes: newMalos(3).map((id) => change(id, LOW)) };
    const [one, other] = await Promise.all([mass(input), mass(input)]);
    expect(one.applied + other.applied).toBe(3);
    expect(one.changeSet).toEqual(other.changeSet);
  });
});

describe('beyond the threshold', () => {
  const LENGTH = ATOMIC + 10;

  test('lets a writer in, and finishes when it is sent again, though the filter has stopped matching', async () => {
    const malos = await street('Eichenweg', LENGTH);
    const input = renaming('Eichenweg', 'Erlenweg');
    expect(await stepsOf(input)(isStoring)).toMatchObject({ done: 100, total: LENGTH });
    const { changeSets } = await t.query(
      `{ changeSets(filter: { name: "${input.reference}" }) { nodes { id progress { done total finished } } } }`,
      {},
      nb,
    );
    expect(changeSets.nodes).toMatchObject([{ progress: { done: 100, total: LENGTH, finished: false } }]);
    const newcomer = freshIds().malo;
    await t.push(change(newcomer, { anschrift: { ...ADDRESS, strasse: 'Eichenweg' } }), nb);

    const changeSet = { id: changeSets.nodes[0].id, progress: { done: LENGTH, total: LENGTH, finished: true } };
    expect(await mass(input)).toMatchObject({ applied: LENGTH - 100, rejected: 0, changeSet });
    expect(await mass(input)).toMatchObject({ applied: 0, rejected: 0, changeSet });
    const pushed = await rows(
      'select lokationen[1] as id from vorgang where change_set = $1 order by id',
      changeSet.id,
    );
    expect(pushed.map(({ id }) => id)).toEqual(malos);
  });

  test('goes on past a change that another writer has spoilt, and reports it', async () => {
    const malos = newMalos(LENGTH);
    const input = { reference: 'spoilt', changes: malos.map((id) => change(id, LOW)) };
    await stepsOf(input)(isStoring);
    await t.push(change(malos[105], LOW), otherNb);
    const report = await mass(input);
    expect(report).toMatchObject({
      applied: LENGTH - 101,
      rejected: 1,
      changeSet: { progress: { done: LENGTH - 1, finished: true } },
    });
    expect(report.problems).toMatchObject([
      { code: 'NOT_RESPONSIBLE', message: expect.stringMatching(/^changes\[105\]/) },
    ]);
  });

  test('stops when it is retracted, which frees its reference', async () => {
    const changes = newMalos(LENGTH).map((id) => change(id, LOW));
    const next = stepsOf({ reference: 'retracted', changes });
    const { changeSetId } = (await next(isStoring)).outcomes[0].receipt;
    await t.query(
      `mutation { retract(input: { changeSetId: "${changeSetId}", reason: "Falsche Liste" }) { applied } }`,
      {},
      nb,
    );
    expect(await next()).toMatchObject({ problems: [{ code: 'RETRACTED_MEANWHILE' }] });
    const again = await mass({ reference: 'retracted', changes: changes.slice(0, 2) });
    expect(again).toMatchObject({ applied: 2, changeSet: { id: expect.not.stringMatching(changeSetId) } });
  });

  test('says at the deadline how to go on', async () => {
    const server = await startServer(t.hub, { port: 0, limits: { maxOperationSeconds: 1 } });
    onTestFinished(() => server.close());
    const input = { reference: 'late', changes: newMalos(LENGTH).map((id) => change(id, LOW)) };
    await rows(
      `create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(1); return null; end'`,
    );
    await rows('create trigger slow after insert on mass_change execute function slow()');
    const { errors } = await clientOf(server.url)
      .graphql(MUTATION, { input }, nb)
      .finally(() => rows('drop function slow cascade'));
    expect(errors).toMatchObject([
      { extensions: { code: 'DEADLINE_EXCEEDED' }, message: expect.stringContaining('POST /push') },
    ]);
    expect((await mass(input)).changeSet.progress).toEqual({ done: LENGTH, total: LENGTH, finished: true });
  });

  test('judges a late change after an early one that has left memory', async () => {
    const malos = newMalos(1_004);
    const assigned = malos.map((id, n) => ({ ...change(id, n === 1_001 ? { lieferant: LF_A } : LOW), sender: NB }));
    // The check keeps 1,000 statements in memory. A batch is at most twice the one before, and duplicates end it cheaply.
    const filler = Array(1_200).fill(assigned[1_002]);
    const bySupplier = [1_001, 1_003].map((n) => ({ ...change(malos[n], { haushaltskunde: true }), sender: LF_A }));
    const report = await post(
      '/push?dryRun=true',
      JSON.stringify([...assigned, ...filler, ...bySupplier]),
      OPERATOR_TOKEN,
    );
    expect(report).toMatchObject({ status: 422, applied: 0, duplicate: 1_200, rejected: 1 });
    expect(report.problems).toMatchObject([{ code: 'NOT_RESPONSIBLE', index: 2_205, lokationId: malos[1_003] }]);
  });
});

describe('a file', () => {
  const named = (id) => change(id, { anschrift: { ...ADDRESS, strasse: 'Mühlenweg' } });
  const pretty = (value) => JSON.stringify(value, null, 2);
  const lines = (pushes) => pushes.map((push) => `${JSON.stringify(push)}\r\n\r\n`).join('');

  test.each([
    ['a list', 2, pretty],
    ['one push', 1, ([push]) => pretty(push)],
    ['a mass change', 2, (changes) => pretty({ changes, reference: 'from a file' })],
    ['lines in UTF-16', 2, (pushes) => Buffer.from(`\ufeff${lines(pushes)}`, 'utf16le')],
    ['lines in Windows-1252, packed', 2, (pushes) => gzipSync(Buffer.from(lines(pushes), 'latin1'))],
  ])('may be %s', async (_, applied, write) => {
    const malos = newMalos(2);
    const report = await post('/push', write(malos.map(named)));
    expect(report).toMatchObject({ status: 200, applied, problems: [] });
    expect(report.receipts[0]).not.toHaveProperty('journalId');
    expect(await maloAt(malos[0], '2026-01-01', 'anschrift { strasse }')).toEqual({
      anschrift: { strasse: 'Mühlenweg' },
    });
  });

  test.each([
    ['is empty', () => '', { code: 'NOT_JSON' }],
    [
      'is cut off',
      (text) => text + text.slice(0, 30),
      { code: 'NOT_JSON', message: expect.stringContaining('line 3') },
    ],
    [
      'has a broken line',
      (text) => `${text}{'a': 1}`,
      { code: 'NOT_JSON', message: expect.stringContaining('Line 3') },
    ],
    [
      'has an unknown field',
      (text) => text + text.replace('strasse', 'strase'),
      { code: 'INVALID_VALUE', line: 3, index: 1 },
    ],
    [
      'has a push and a mass change',
      (text) => text + pretty(renaming('A', 'B')),
      { message: expect.stringContaining('alone') },
    ],
    ['has an endless push', (text) => `${text}{"a": "${'x'.repeat(1_100_000)}"}`, { code: 'VORGANG_TOO_LARGE' }],
  ])('stores nothing if it %s', async (_, spoil, problem) => {
    const before = await journalLength();
    const report = await post('/push', spoil(lines(newMalos(1).map(named))));
    expect(report).toMatchObject({ status: 422, refused: true, problems: [problem] });
    expect(await journalLength()).toBe(before);
  });

  test('is sent by the command', async () => {
    const [malo] = await street('Lindenweg', 1);
    const run = (args, input) => runCli(['push', '-', ...args], { env: { HUB_URL: t.url, HUB_TOKEN: nb }, input });
    const input = pretty(renaming('Lindenweg', 'Ulmenweg'));
    const [tried, wrong] = await Promise.all([run(['--dry-run'], input), run([], lines([change(malo, LOW, NOON)]))]);
    expect(tried).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/anschrift from 2026-02-01: .*Lindenweg.* -> .*Ulmenweg/),
    });
    expect(wrong).toMatchObject({ code: 1, stdout: expect.stringContaining(`-, line 1, change 1, ${malo}: error `) });
    const real = await run(['--reason', 'Sitzung um 10:30 Uhr'], input);
    expect(real).toMatchObject({ code: 0, stdout: '1 applied, 0 duplicate, 0 rejected.\nNobody is told.\n' });
    const { changeSet } = await t.query(`{ changeSet(id: "${/Change set (\S+)/.exec(real.stderr)![1]}") { reason } }`);
    expect(changeSet.reason).toBe('Sitzung um 10:30 Uhr');
  });

  test('is answered with what cannot be sent, if the token may read', async () => {
    const [malo] = newMalos(1);
    const input = lines([change(malo, { lieferant: LF_A, bilanzierungsgebiet: m.BILANZIERUNGSGEBIET })]);
    const token = await t.token(NB_2, 'NB', { scopes: ['PUSH'] } as object);
    const blind = await post('/push?dryRun=true&deliveries=true', input, token);
    expect(blind).toMatchObject({ applied: 1, deliveries: [], unplanned: 1 });
    for (const [as, cause, ...args] of [
      [otherNb, 'MISSING_MUSS', '--dry-run'],
      [nb, 'NOT_SENT_FOR'],
    ]) {
      const env = { HUB_URL: t.url, HUB_TOKEN: as };
      const { code, stdout } = await runCli(['push', '-', ...args], { env, input });
      expect(code).toBe(0);
      expect(stdout).toContain(`Warning, cannot be sent: 55126 to ${LF_A} about ${malo}\n  ${cause}: `);
    }
  });
});

describe('a table', () => {
  const table = (malos, gebiet) => `MaLo-ID;bilanzierungsgebiet\n${malos.map((id) => `${id};${gebiet}\n`).join('')}`;
  const [OLD, NEW] = [m.BILANZIERUNGSGEBIET, m.eic('11YDEMO-NEU')];
  const setOf = async ({ changeSetId }) =>
    (await t.query(`{ changeSet(id: "${changeSetId}") { kind name reason counts { total } } }`)).changeSet;

  test('is one change set, and only with send are the partners owed its changes', async () => {
    const [quiet, loud] = newMalos(2);
    const first = `MaLo-ID;lieferant;bilanzierungsgebiet\n${quiet};${LF_A};${OLD}\n${loud};${LF_A};${OLD}\n`;
    const loaded = await post('/csv?at=2026-01-01&name=bestand.csv&reason=Start', first, otherNb);
    expect(await setOf(loaded)).toEqual({ kind: 'TABLE', name: 'bestand.csv', reason: 'Start', counts: { total: 2 } });
    await post('/csv?at=2026-06-01', table([quiet], NEW), otherNb);
    expect(await post('/csv?at=2026-06-01&send=true', table([loud], NEW), otherNb)).toMatchObject({
      status: 200,
      counts: { applied: 1 },
    });
    // These MaLos lack Muss data, so what is owed stands among the unsent Vorgänge.
    const { unsentVorgaenge } = await t.query('{ unsentVorgaenge { nodes { lokationId } } }', {}, otherNb);
    expect(new Set(unsentVorgaenge.nodes.map(({ lokationId }) => lokationId))).toEqual(new Set([loud]));
  });

  test('is sent by the command, which warns of what cannot be sent', async () => {
    const [malo] = newMalos(1);
    const load = (input, ...args) =>
      runCli(['csv', 'load', '-', '--at', '2026-01-01', '--no-readiness', ...args], {
        env: { HUB_URL: t.url, HUB_TOKEN: otherNb },
        input,
      });
    const input = `MaLo-ID;lieferant;bilanzierungsgebiet\n${malo};${LF_A};${OLD}\n`;
    const refused = await load(`${input}123;${LF_A};${OLD}\n`, '--send', '--dry-run', '--json');
    expect(JSON.parse(refused.stdout.trim().split('\n').at(-1)!)).toMatchObject({ deliveries: [], unplanned: 0 });
    for (const args of [['--dry-run'], []]) {
      const { code, stdout } = await load(input, '--send', ...args);
      expect(code).toBe(0);
      expect(stdout).toContain(`Warning, cannot be sent: 55126 to ${LF_A} about ${malo}\n  MISSING_MUSS: `);
    }
  });

  test('with send is checked as a whole, and known by its reference', async () => {
    const [[foreign], malos] = [await street('Tannenweg', 1, otherNb), newMalos(2)];
    const send = (body) => post('/csv?at=2026-06-01&send=true&reference=gebiet', body);
    const before = await journalLength();
    for (const last of [`${foreign};${NEW}`, `123;${NEW}`]) {
      const report = await send(`${table(malos, NEW)}${last}\n`);
      expect(report).toMatchObject({
        status: 422,
        refused: true,
        counts: { applied: 0, rejected: 1 },
        problems: [{ row: 4 }],
      });
    }
    expect(await journalLength()).toBe(before);

    const { changeSetId } = await send(table(malos, NEW));
    await post('/csv?at=2026-06-01', table(malos, OLD));
    expect(await send(table(malos, NEW))).toMatchObject({ changeSetId, counts: { applied: 0, duplicate: 2 } });
    expect(await maloAt(malos[0], '2026-06-01', 'bilanzierungsgebiet')).toEqual({ bilanzierungsgebiet: OLD });
    expect((await send(table(malos, OLD))).problems).toMatchObject([{ code: 'DUPLICATE_REFERENCE' }]);
  });

  test('with send is finished in its change set when it is loaded again', async () => {
    const malos = newMalos(ATOMIC + 10);
    await rows(`alter table state add constraint cut check (object <> '${malos.at(-1)}')`);
    const send = () => post('/csv?at=2026-06-01&send=true', table(malos, NEW));
    expect((await send().finally(() => rows('alter table state drop constraint cut'))).status).toBe(500);
    const finished = await send();
    expect(finished.counts).toMatchObject({ applied: malos.length - 100, duplicate: 100 });
    expect((await setOf(finished)).counts.total).toBe(malos.length);
  });
});

test('all of it is the fold of the journal', async () => {
  expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
});
