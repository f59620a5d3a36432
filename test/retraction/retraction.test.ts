// @module-tag both-databases
import { describe, expect, test } from 'vitest';
import { retract as retractIn } from '../../src/features/retraction/retract.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { Draft } from '../../src/hub/commit/draft.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { exportHub } from '../../src/hub/transfer/export-hub.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { readHead } from '../../src/store/head.js';
import { codesOf, OPERATOR, useMarket } from '../scenarios/market.js';
import { runCli } from '../support/cli.js';
import { openTestHub } from '../support/hub.js';
import * as m from '../support/messages/index.js';
import { edifact, freshIds, LF_A, LF_B, MSB, NB, NB_2 } from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import { submission } from '../waiting/arbitrary-traffic.js';

/** The hub answers for this NB alone. */
const ANSWERING = '9900000000042';
const { hub, query, read, history, events, cursor, supplies } = useMarket({
  maxHeldPerObject: 2,
  sendFor: [ANSWERING],
});

const sent = '2025-12-01T10:00';
const AT = '2026-06-01';
const times = <T>(count: number, make: () => T) => Array.from({ length: count }, make);
const timeline = (data = {}): any => [['2026-01-01', data]];
const supply = (id, more = {}) =>
  m.bestaetigung({ sender: NB, recipient: LF_A, sent, id, date: '2026-01-01', ...more });
const customer = (id, nachname = 'Beispiel', more = {}) =>
  m.kundenDaten({
    sender: LF_A,
    recipient: NB,
    sent,
    id,
    timeline: timeline({ kunde: { nachname, vorname: 'Kim' } }),
    ...more,
  });
const handover = (id, date) => m.netzbetreiberwechsel({ sender: NB, recipient: LF_A, sent, id, date, to: NB_2 });
const bundle = (homes, more = {}) =>
  m.buendelAnMsb({
    sender: NB,
    recipient: MSB,
    sent,
    timeline: timeline({ strukturen: homes.map(m.standardStruktur) }),
    ...more,
  });

const INGEST = `mutation ($edifact: String!) {
  ingestUtilmd(edifact: $edifact) { receipts { status recordedAt changeSetId problems { code } } }
}`;
async function file(by: string, ...vorgaenge: m.Vorgang[]) {
  const { receipts } = (await query(by, INGEST, { edifact: edifact(...vorgaenge).toString('latin1') })).ingestUtilmd;
  return { ...receipts[0], statuses: receipts.map(({ status }) => status) };
}

const RETRACT = `mutation ($input: RetractInput!, $dryRun: Boolean) {
  retract(input: $input, dryRun: $dryRun) {
    changeSet { id kind reason about recordedAt submittedBy { marktpartner { id } } }
    applied rejected problems { code message }
    receipts { vorgangsnummer status problems { code } changes { lokationId deltas { stammdatum from until before after } } }
  }
}`;
const inputOf = (what) => ({
  reason: 'Wrong file',
  ...(what.nr ? { vorgang: { sender: what.sender, vorgangsnummer: what.nr } } : { changeSetId: what.changeSetId }),
});
const retract = async (by: string, what, dryRun = false) =>
  (await query(by, RETRACT, { input: inputOf(what), dryRun })).retract;
const errorOf = (by: string, what) =>
  retract(by, what).then(
    () => undefined,
    ({ message }) => JSON.parse(message).map((one) => `${one.extensions.code} ${one.message}`)[0],
  );
const deltasIn = ({ receipts }) => receipts.flatMap(({ changes }) => changes.flatMap(({ deltas }) => deltas));

async function entries(by: string, { sender, nr }: m.Vorgang, more = {}) {
  const text = `query ($filter: VorgangFilter) {
    vorgaenge(filter: $filter) { nodes { status retractedAt retraction { reason } segments changeSet { retractedAt } } }
  }`;
  return (await query(by, text, { filter: { sender, vorgangsnummer: nr, ...more } })).vorgaenge.nodes;
}

test('the phantom MaLo of a wrong file goes, the past stays, and the file can come again', async () => {
  const { malo } = freshIds();
  const listed = async (by: string) => {
    const text = `{ marktlokationen(at: "${AT}") { totalCount nodes { lokationId } } }`;
    const { totalCount, nodes } = (await query(by, text)).marktlokationen;
    return [totalCount, nodes.map(({ lokationId }) => lokationId)];
  };
  const wrong = supply(malo);
  const set = await file(NB, wrong);
  expect(await listed(OPERATOR)).toEqual([1, [malo]]);
  const start = await cursor(LF_A);

  const trial = await retract(NB, set, true);
  expect(trial).toMatchObject({ changeSet: null, applied: 1, rejected: 0, problems: [] });
  const gone = { stammdatum: 'lieferant', from: '2026-01-01T00:00:00+01:00', until: null, before: LF_A, after: null };
  expect(deltasIn(trial)).toContainEqual(gone);
  expect(await read(LF_A, malo, AT, ['lieferant'])).toEqual([LF_A]);

  const { changeSet, applied } = await retract(NB, set);
  const by = { marktpartner: { id: NB } };
  expect(applied).toBe(1);
  expect(changeSet).toMatchObject({
    kind: 'RETRACTION',
    reason: 'Wrong file',
    about: set.changeSetId,
    submittedBy: by,
  });
  for (const reader of [OPERATOR, NB, LF_A]) {
    expect(await read(reader, malo, AT, ['lieferant'])).toBeNull();
    expect(await listed(reader)).toEqual([0, []]);
  }
  expect(await read(OPERATOR, malo, AT, ['lieferant'], set.recordedAt)).toEqual([LF_A]);
  expect(await read(LF_A, malo, AT, ['lieferant'], set.recordedAt)).toBeNull();
  expect(await events(LF_A, malo, start)).toMatchObject([{ from: '2026-01-01' }]);

  const retractedAt = changeSet.recordedAt;
  const marked = { status: 'APPLIED', retractedAt, segments: expect.arrayContaining([`LOC+Z16+${malo}'`]) };
  expect(await entries(NB, wrong)).toMatchObject([
    { ...marked, retraction: { reason: 'Wrong file' }, changeSet: { retractedAt } },
  ]);
  expect(await entries(LF_A, wrong)).toMatchObject([{ ...marked, retraction: null }]);
  for (const what of [set, wrong])
    expect(await retract(NB, what)).toMatchObject({
      changeSet: null,
      applied: 0,
      problems: [{ code: 'ALREADY_RETRACTED' }],
    });

  expect([(await file(NB, wrong)).statuses, (await file(NB, wrong)).statuses]).toEqual([['APPLIED'], ['DUPLICATE']]);
  expect(await entries(NB, wrong)).toMatchObject([{ retractedAt: null }, { retractedAt }]);
  expect(await read(LF_A, malo, AT, ['lieferant'])).toEqual([LF_A]);
  expect((await retract(OPERATOR, wrong)).applied).toBe(1);
  await file(NB_2, supply(malo, { sender: NB_2 }));
  expect(await read(OPERATOR, malo, AT, ['netzbetreiber'])).toEqual([NB_2]);
});

test("retracting a wrong first claim lets the right NB's held statements count, of which the wrong one learns nothing", async () => {
  const { malo } = freshIds();
  const wrong = await file(NB_2, supply(malo, { sender: NB_2, recipient: LF_B }));
  expect((await file(OPERATOR, supply(malo), customer(malo))).statuses).toEqual(['HELD', 'HELD']);
  expect(codesOf(await retract(OPERATOR, wrong, true))).toEqual(['STARTS_COUNTING', 'STARTS_COUNTING']);
  const own = await retract(NB_2, wrong, true);
  expect([own.problems, deltasIn(own).filter(({ after }) => after !== null)]).toEqual([[], []]);
  expect((await retract(NB_2, wrong)).problems).toEqual([]);
  expect(await read(NB, malo, AT, ['netzbetreiber', 'lieferant', 'kundeDesLieferanten'])).toEqual([
    NB,
    LF_A,
    'Beispiel',
  ]);
});

test('the next NB to have named an object holds it, even if the first has named it again since', async () => {
  const { malo } = freshIds();
  const wrong = await file(NB_2, supply(malo, { sender: NB_2, recipient: LF_B }));
  await file(NB, supply(malo));
  await file(NB_2, supply(malo, { sender: NB_2, recipient: LF_B, date: '2026-02-01' }));
  expect(codesOf(await retract(OPERATOR, wrong))).toEqual(['STARTS_COUNTING', 'STOPS_COUNTING']);
  expect(await read(OPERATOR, malo, AT, ['netzbetreiber', 'lieferant'])).toEqual([NB, LF_A]);
});

test('what rests on a retracted Vorgang is warned of, waits, and counts again with it', async () => {
  const { malo } = freshIds();
  const [start, named] = [supply(malo), customer(malo)];
  const toMsb = m.kundenDatenAnMsb({
    sender: LF_A,
    recipient: MSB,
    sent: '2025-12-02T10:00',
    id: malo,
    timeline: timeline({ kunde: { nachname: 'Muster', vorname: 'Kim' } }),
  });
  await file(NB, supply(malo, { recipient: LF_B, date: '2025-01-01' }), start);
  await file(LF_A, named, toMsb);
  const messages = (await retract(NB, start)).problems.map(({ code, message }) => `${code} ${message}`);
  expect(messages).toEqual([
    expect.stringMatching(`^STOPS_COUNTING Vorgang "${named.nr}" of ${LF_A} on ${malo}`),
    expect.stringMatching(`^STOPS_COUNTING A Vorgang of ${LF_A} rests`),
  ]);
  expect(await entries(LF_A, named)).toMatchObject([{ status: 'HELD', retractedAt: null }]);
  expect(await supplies(NB, malo)).toEqual([[LF_B, '2025-01-01', null]]);
  await file(NB, start);
  expect(await entries(LF_A, named)).toMatchObject([{ status: 'APPLIED' }]);
});

test('a retracted Vorgang makes room among the held ones', async () => {
  const { malo } = freshIds();
  const [first, second, third] = times(3, () => customer(malo));
  expect((await file(LF_A, first, second, third)).statuses).toEqual(['HELD', 'HELD', 'REJECTED']);
  expect(codesOf(await retract(LF_A, third))).toEqual(['NOTHING_TO_RETRACT']);
  expect((await retract(LF_A, first)).applied).toBe(1);
  expect((await file(LF_A, third)).statuses).toEqual(['HELD']);
  expect(await entries(LF_A, first, { status: 'HELD' })).toEqual([]);
  expect(await entries(LF_A, first, { status: 'HELD', retracted: true })).toHaveLength(1);
  expect(await entries(LF_A, first, { retracted: false })).toEqual([]);
});

test('a large bundle shrinks and falls apart', async () => {
  const homes = times(12, freshIds).map(({ malo, melo }, _, [{ nelo }]) => ({ malo, melo, nelo }));
  const { malo, nelo } = homes[0]!;
  const flats = async (knownAt?: string) => (await read(NB, nelo, AT, ['marktlokationen'], knownAt))?.[0].length;
  await file(NB, supply(malo));
  const small = await file(NB, bundle(homes.slice(0, 10)));
  const large = await file(NB, bundle(homes, { sent: '2025-12-02T10:00' }));
  await retract(NB, large);
  expect([await flats(), await flats(large.recordedAt)]).toEqual([10, 10]);
  expect((await read(OPERATOR, nelo, AT, ['marktlokationen'], large.recordedAt))![0]).toHaveLength(12);
  await retract(NB, small);
  expect([await flats(), await read(NB, malo, AT, ['lieferant', 'messlokationen'])]).toEqual([undefined, [LF_A, []]]);
});

test('a dry run shows a large bundle for some of its members only, and names it for all', async () => {
  const homes = times(80, freshIds).map(({ malo, melo }, _, [{ nelo }]) => ({ malo, melo, nelo }));
  const text = edifact(bundle(homes)).toString('latin1');
  const tried = (await hub().edifact(text, undefined, { dryRun: true })).receipts[0].changes;
  const having = (changes, list) =>
    changes.filter((change) => change[list].some((one) => (one.stammdatum ?? one) === 'lokationsbuendel')).length;
  // Each value has 240 positions, and 84 of them reach the limit of 20,000.
  expect(['stammdaten', 'differences', 'deltas'].map((list) => having(tried, list))).toEqual([161, 84, 84]);
  const { settings } = hub().hub;
  const { maxFileMemoryBytes } = settings;
  Object.assign(settings, { maxFileMemoryBytes: 100_000 });
  const refused = await hub().edifact(text, undefined, { dryRun: true });
  Object.assign(settings, { maxFileMemoryBytes });
  expect(JSON.stringify(refused)).toContain('DRY_RUN_TOO_LARGE');
  const { changes } = (await retract(NB, await file(NB, bundle(homes)), true)).receipts[0];
  expect([changes.length, having(changes, 'deltas')]).toEqual([161, 84]);
});

test('a supplier that was assigned as alreadyCommunicated after the mistake is warned of', async () => {
  const { malo: lokationId } = freshIds();
  const push = (nr, marktlokation, alreadyCommunicated) => {
    const zeitscheiben = [{ from: '2026-01-01', marktlokation }];
    return hub().push({ vorgangsnummer: nr + lokationId, sender: NB, lokationId, zeitscheiben, alreadyCommunicated });
  };
  await push('wrong', { spannungsebene: 'HOCHSPANNUNG' }, false);
  await push('supply', { lieferant: LF_A }, true);
  await push('later', { spannungsebene: 'MITTELSPANNUNG' }, false);
  const warned = async (nr) => codesOf(await retract(OPERATOR, { sender: NB, nr: nr + lokationId }, true));
  expect([await warned('wrong'), await warned('later')]).toEqual([['NOT_CORRECTED'], []]);
});

describe('rights', () => {
  test('a former NB can neither undo a handover nor change what it has left, and its set stays whole', async () => {
    const [handed, kept] = [freshIds().malo, freshIds().malo];
    const set = await file(NB, supply(handed), supply(kept));
    const handing = await file(NB, handover(handed, '2026-03-01'));
    const refused = {
      changeSet: null,
      applied: 0,
      rejected: 1,
      problems: [{ code: 'NOT_RESPONSIBLE' }],
      receipts: [{ status: 'REJECTED' }],
    };
    for (const what of [set, handing])
      for (const dryRun of [true, false]) expect(await retract(NB, what, dryRun)).toMatchObject(refused);
    expect(await read(NB, kept, AT, ['lieferant'])).toEqual([LF_A]);
    await retract(OPERATOR, handing);
    expect(await history(OPERATOR, handed, ['netzbetreiber'])).toEqual([['2026-01-01', null, NB]]);
  });

  test("an NB retracts a handover that is still to come, and its dry run shows nothing of the other's time", async () => {
    const { malo } = freshIds();
    await file(NB, supply(malo));
    const handing = await file(NB, handover(malo, '2099-01-01'));
    await file(NB_2, supply(malo, { sender: NB_2, recipient: LF_B, date: '2099-02-01' }));
    const trial = await retract(NB, handing, true);
    const regained = {
      stammdatum: 'netzbetreiber',
      from: '2099-01-01T00:00:00+01:00',
      until: null,
      before: null,
      after: NB,
    };
    expect([deltasIn(trial), trial.problems]).toEqual([[regained], []]);
    await retract(NB, handing);
    expect(await supplies(NB, malo)).toEqual([[LF_A, '2026-01-01', null]]);
  });

  test('a supplier retracts its own values while it supplies, and no request that the NB has confirmed', async () => {
    const { malo } = freshIds();
    const [first, second] = [customer(malo), customer(malo, 'Falsch', { sent: '2025-12-02T10:00' })];
    const notice = m.abmeldung({ sender: LF_A, recipient: NB, sent, id: malo, date: '2026-07-01' });
    const consent = m.zustimmung(notice, { sent });
    await file(NB, supply(malo));
    await file(LF_A, first, second, notice);
    await retract(LF_A, second);
    expect(await read(NB, malo, AT, ['kundeDesLieferanten'])).toEqual(['Beispiel']);
    await file(NB, consent);
    for (const what of [first, notice]) expect(codesOf(await retract(LF_A, what))).toEqual(['NOT_RESPONSIBLE']);
    await retract(NB, consent);
    expect(await supplies(NB, malo)).toEqual([[LF_A, '2026-01-01', null]]);
  });

  test('not even the operator retracts what the hub has written', async () => {
    await file(LF_A, customer('1', 'Beispiel', { recipient: ANSWERING }));
    const text = `{ vorgaenge(filter: { sender: "${ANSWERING}" }) { nodes { vorgangsnummer } } }`;
    const { vorgangsnummer: nr } = (await query(OPERATOR, text)).vorgaenge.nodes.find((one) => one.vorgangsnummer);
    expect(await errorOf(OPERATOR, { sender: ANSWERING, nr })).toMatch(/^NOT_RETRACTABLE What the hub has written/);
  });

  test("a refusal names its cause, and says of another's input what it says of none", async () => {
    const vorgang = supply(freshIds().malo);
    const set = await file(OPERATOR, vorgang);
    const none = { changeSetId: '00000000-0000-4000-8000-000000000000' };
    expect(await errorOf(NB, none)).toMatch(/^NOT_FOUND/);
    expect(await errorOf(NB, set)).toBe((await errorOf(NB, none)).replace(none.changeSetId, set.changeSetId));
    expect(await errorOf(LF_B, vorgang)).toBe(
      (await errorOf(LF_B, { ...vorgang, nr: 'NONE' })).replace('NONE', vorgang.nr),
    );
    expect(await errorOf(LF_A, vorgang)).toMatch(/^FORBIDDEN You have received/);
    expect(codesOf(await retract(NB, vorgang))).toEqual(['NOT_SUBMITTER']);
    expect(await errorOf(OPERATOR, { changeSetId: 'no ID' })).toMatch(/^NOT_FOUND/);

    const own = inputOf(await file(NB, supply(freshIds().malo)));
    const ask = (input: object, as?: string) => hub().graphql(RETRACT, { input }, as);
    expect((await ask(own, await hub().token(NB, 'NB', { readOnly: true }))).errors).toMatchObject([
      { extensions: { code: 'FORBIDDEN' } },
    ]);
    expect(codesOf((await ask(own, await hub().token(NB, 'MSB'))).data.retract)).toEqual(['WRONG_ROLE']);
    for (const input of [{ reason: 'x' }, { ...own, ...inputOf(vorgang) }, { ...own, reason: ' ' }])
      expect((await ask(input)).errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);

    const { changeSet } = await retract(OPERATOR, set);
    expect(await errorOf(OPERATOR, { changeSetId: changeSet.id })).toMatch(/^NOT_RETRACTABLE A retraction cannot/);
    const [act] = (await query(OPERATOR, '{ changeSets(filter: { kind: TOKEN_CREATED }, first: 1) { nodes { id } } }'))
      .changeSets.nodes;
    expect(await errorOf(OPERATOR, { changeSetId: act.id })).toMatch(/^NOT_RETRACTABLE .*TOKEN_CREATED/);
  });
});

test('a set of several steps is one commit, and a very large one lets others in and finishes when it is sent again', async () => {
  const commitsOf = async ({ changeSetId }) =>
    (await hub().hub.database.query('select distinct retracted from vorgang where change_set = $1', [changeSetId]))
      .length;
  const vorgaenge = times(130, () => supply(freshIds().malo));
  const first = await file(NB, ...vorgaenge);
  expect([(await retract(NB, first)).applied, await commitsOf(first)]).toEqual([130, 1]);

  const second = await file(NB, ...vorgaenge);
  const between = async () => {
    expect((await file(NB, supply(freshIds().malo))).statuses).toEqual(['APPLIED']);
    throw new Error('Interrupted');
  };
  const options = { between, oneCommit: { objects: 129, vorgaenge: 1_000 } };
  await expect(retractIn(hub().hub, OPERATOR_CALLER, inputOf(second), options)).rejects.toThrow('Interrupted');
  expect((await entries(NB, vorgaenge[0]!))[0]).toMatchObject({
    retractedAt: expect.any(String),
    changeSet: { retractedAt: null },
  });
  const { applied, changeSet } = await retract(NB, second);
  expect([applied, await commitsOf(second)]).toEqual([30, 2]);
  const acts = `{ changeSets(filter: { about: "${second.changeSetId}" }) { nodes { details } } }`;
  expect((await query(OPERATOR, acts)).changeSets.nodes).toEqual([
    { details: '30 Vorgänge' },
    { details: '100 Vorgänge' },
  ]);
  expect((await entries(NB, vorgaenge[0]!))[0].changeSet.retractedAt).toBe(changeSet.recordedAt);
});

test('a draft is made again if a retraction has freed its number or changed its component, and only then', async () => {
  const { malo } = freshIds();
  const vorgang = supply(malo);
  await file(NB, vorgang);
  const drafts: Draft[] = [];
  for (const one of [vorgang, customer(malo), supply(freshIds().malo)]) {
    drafts.push(new Draft(hub().hub, [await submission(one)]));
    await drafts.at(-1)!.load();
    await drafts.at(-1)!.decide(0, 0);
  }
  await retract(NB, vorgang);
  const head = await readHead(hub().hub.database);
  expect(drafts.map((draft) => draft.validityAt(head))).toEqual(['outdated', 'outdated', 'holds']);
  for (const draft of drafts) draft.close();
});

test('an erasure reaches a retracted Vorgang, and the past of an object that is gone', async () => {
  const { malo } = freshIds();
  const named = customer(malo, 'Vergessen');
  const set = await file(OPERATOR, supply(malo), named);
  await retract(OPERATOR, set);
  await query(OPERATOR, `mutation { erasePersonalData(input: { lokationId: "${malo}", from: "2026-01-01" }) { id } }`);
  expect(await read(OPERATOR, malo, AT, ['lieferant', 'kundeDesLieferanten'], set.recordedAt)).toEqual([LF_A, null]);
  const [entry] = await entries(OPERATOR, named);
  expect([entry.segments.join().includes('Vergessen'), entry.retractedAt]).toEqual([false, expect.any(String)]);
  expect(await read(OPERATOR, malo, AT, ['lieferant'])).toBeNull();

  await file(OPERATOR, supply(malo));
  const tried = await hub().edifact(edifact(named), undefined, { dryRun: true });
  const [again, third] = [await file(OPERATOR, named), await file(OPERATOR, named)];
  expect([tried.receipts[0], again, third].map((one) => [one.status, ...codesOf(one)])).toEqual([
    ['APPLIED', 'ERASED_BEFORE'],
    ['APPLIED', 'ERASED_BEFORE'],
    ['DUPLICATE'],
  ]);
});

test('the command shows a dry run, retracts, and exits with 1 on a refusal', async () => {
  const { malo } = freshIds();
  const vorgang = supply(malo);
  const { changeSetId } = await file(OPERATOR, vorgang);
  const run = (token: string, ...args: string[]) =>
    runCli(['retract', '--reason', 'Wrong file', ...args], { env: { HUB_URL: hub().url, HUB_TOKEN: token } });
  const ofNb = await hub().token(NB, 'NB');
  const [trial, refused] = await Promise.all([
    run(OPERATOR_TOKEN, changeSetId, '--dry-run'),
    run(ofNb, '--sender', NB, '--vorgang', vorgang.nr),
  ]);
  expect(trial.stdout).toContain(`${malo} lieferant, from 2026-01-01: ${LF_A} -> none\n`);
  expect(trial).toMatchObject({ code: 0, stdout: expect.stringContaining('Would retract 1 Vorgang.') });
  expect(refused).toMatchObject({ code: 1, stdout: expect.stringContaining('error NOT_SUBMITTER') });
  expect(await run(OPERATOR_TOKEN, changeSetId)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Retracted 1 Vorgang\. On record/),
  });
  expect(await read(OPERATOR, malo, AT, ['lieferant'])).toBeNull();
});

test('a rebuild finds nothing to mend after all this, nor in an import of it', async () => {
  const copy = await openTestHub();
  let text = '';
  await exportHub(hub().hub, async (part) => void (text += part));
  await importHub(copy.hub, text.trimEnd().split('\n'));
  const marks = 'select id, retracted, retraction from vorgang where retracted is not null order by id';
  expect(await copy.rows(marks)).toEqual(await hub().hub.database.query(marks));
  for (const one of [hub().hub, copy.hub]) expect((await rebuild(one, { verify: true })).examples).toEqual([]);
  await copy.close();
});
