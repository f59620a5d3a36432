// "Frühester ÜZ ist 19:00 Uhr am WT vor dem Zuordnungsbeginn" (GPKE Teil 2, 2.1.2 step 21).
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { whoIsTold } from '../../src/cli/common/who-is-told.js';
import { HOUR } from '../../src/domain/time.js';
import { findCandidates } from '../../src/features/clearing/store/schiefstaende.js';
import { eveningBefore, firstComingStart } from '../../src/features/distribution/plan/coming-supply.js';
import { distribute } from '../../src/features/distribution/distribute.js';
import { readHead } from '../../src/store/head.js';
import { RAISE, SETTLE } from '../clearing/post.js';
import { borrowTestDatabase } from '../support/borrowed-database.js';
import * as m from '../support/messages/index.js';
import { epoch, LF_A, LF_B, MSB, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { day, inputOf, outboxOf, pidsIn, pushAll } from './client.js';
import { retract } from './retract.js';
import { household, KUNDE, solarPark, supply } from './stammdaten.js';

// The second Monday of next year's July. No holiday is near it, and Germany is two hours ahead of UTC.
const july8 = `${Number(day(0).slice(0, 4)) + 1}-07-08`;
const MONDAY = m.addDays(july8, (8 - new Date(july8).getUTCDay()) % 7);
const FRIDAY = m.addDays(MONDAY, -3);
const EVENING = `${FRIDAY}T19:00:00+02:00`;

let hub: TestHub;
let database: Awaited<ReturnType<typeof borrowTestDatabase>>;
const options = { sendFor: [LF_B], clearing: { answers: [] }, background: { distribution: false } };
const start = async () => void (hub = await startTestHub({ ...options, database: database.location }));
beforeAll(async () => {
  database = await borrowTestDatabase();
  await start();
});
afterAll(() => hub.close().finally(() => database.drop()));
beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: Date.now(), shouldAdvanceTime: true }));
afterEach(() => void vi.useRealTimers());

const onFriday = (time: string) => vi.setSystemTime(epoch(`${FRIDAY}T${time}`));
const ofMalo = (sender: string, id: string, from: string, values: object) => ({
  sender,
  id,
  field: 'marktlokation',
  from,
  values,
});
const named = (id: string, nachname: string, from = MONDAY) =>
  ofMalo(LF_B, id, from, { ...KUNDE, kundeDesLieferanten: { nachname } });
const toB = (id: string) => ({ sender: NB, recipient: LF_B, sent: m.localTime(), id, date: MONDAY });

/** A household for which the NB has confirmed B from `date`. With `running`, B supplies the present tenant too. */
async function confirmed({ running = false, date = MONDAY } = {}) {
  const { malo, said } = household(day(-200));
  const present = running ? [ofMalo(NB, malo, day(-100), supply(LF_B, m.BK_B)), named(malo, 'Alt', day(-100))] : [];
  await pushAll(hub, [...said.filter(({ sender }) => sender === NB), ...present], { alreadyCommunicated: true });
  const request = m.anmeldung({ ...toB(malo), date, sender: LF_B, recipient: NB });
  for (const one of [request, m.bestaetigung({ ...toB(malo), date, answers: request.nr })])
    await hub.edifact(m.edifact(one));
  return malo;
}

/** The Vorgänge about a MaLo. Their interchanges may hold others too. */
const written = async (lokationId: string, recipient = MSB) =>
  (await outboxOf(hub, { lokationId, recipient }))
    .flatMap((one) => one.edifact.split('IDE+24'))
    .filter((vorgang) => vorgang.includes(`LOC+Z16+${lokationId}`));

/** The PIDs of B's Schiefstände at a MaLo, which must be the same with and without the index. */
async function schiefstaende(id: string) {
  const pidsBy = async (filter: object) => {
    const query = `query ($filter: SchiefstandFilter) { schiefstaende(filter: $filter, first: 1000) { nodes { lokationId pruefidentifikator } } }`;
    const { nodes } = (await hub.query(query, { filter: { verantwortlicher: LF_B, ...filter } })).schiefstaende;
    return [...new Set(nodes.filter((one: any) => one.lokationId === id).map((one: any) => one.pruefidentifikator))];
  };
  const indexed = await pidsBy({});
  expect(await pidsBy({ lokationId: id })).toEqual(indexed);
  const query = {
    readers: ['*'],
    sendFor: [LF_B],
    verantwortlicher: LF_B,
    period: { from: 0, until: Infinity },
    after: '',
    limit: 100,
  };
  const proposed = await findCandidates(hub.hub.database, { ...query, firstComingStart: firstComingStart(Date.now()) });
  expect(proposed.includes(id)).toBe(indexed.length > 0);
  return indexed;
}

test.each([
  ['2025-10-08', '2025-10-07T19:00'], // The example of the Anwendungshilfe LFW24 1.7, §3.5.9.
  ['2026-04-07', '2026-04-02T19:00'], // Karfreitag and Ostermontag lie between.
  ['2027-01-01', '2026-12-30T19:00'], // 31 December is no Werktag.
])('a supply from %s is coming until %s', (start, evening) => {
  expect(eveningBefore(epoch(start))).toBe(epoch(evening));
  expect(firstComingStart(epoch(evening) - 1)).toBeLessThanOrEqual(epoch(start));
  expect(firstComingStart(epoch(evening))).toBeGreaterThan(epoch(start));
});

test('a Vorgang that waits is listed at once if it cannot be written', async () => {
  const malo = await confirmed();
  await pushAll(hub, [ofMalo(LF_B, malo, MONDAY, { kundeDesLieferanten: null })]);
  const query = `{ unsentVorgaenge(filter: { lokationId: "${malo}", recipient: "${MSB}" }) { nodes { problems { code } } } }`;
  expect((await hub.query(query)).unsentVorgaenge.nodes).toEqual([{ problems: [{ code: 'MISSING_MUSS' }] }]);
  await pushAll(hub, [named(malo, 'Neu')]);
  expect([(await hub.query(query)).unsentVorgaenge.nodes, await written(malo)]).toEqual([[], []]);
});

test('an NB that asks for the customer gets it with the settlement, and the MSB does not', async () => {
  const malo = await confirmed();
  await pushAll(hub, [named(malo, 'Neu')]);
  const erwartet = [{ from: MONDAY, marktlokation: { kundeDesLieferanten: { nachname: 'Anders' } } }];
  const { raiseAnfrage } = await hub.query(RAISE, { input: { lokationId: malo, erwartet } }, await hub.token(NB, 'NB'));
  await hub.query(SETTLE, { input: { id: raiseAnfrage[0].id, decision: 'REFUSE' } }, await hub.token(LF_B, 'LF'));
  expect(await written(malo, NB)).toContainEqual(expect.stringMatching(/RFF\+Z13:55109.*Neu/s));
  expect(await written(malo)).toEqual([]);
});

test('a change of the running supply goes at once and names the next tenant, who is then corrected at once', async () => {
  const malo = await confirmed({ running: true });
  const mistake = await pushAll(hub, [named(malo, 'Falsch')]);
  expect(await written(malo)).toEqual([]);
  await pushAll(hub, [{ ...named(malo, 'Verheiratet', day(2)), until: MONDAY }]);
  expect(await written(malo)).toEqual([expect.stringMatching(/Verheiratet.*Falsch/s)]);
  await retract(hub, mistake);
  expect((await written(malo)).slice(1)).toEqual([expect.stringContaining(m.CUSTOMER.nachname)]);
});

test('the dry run of a retraction gives the hour of what it would change in a coming supply', async () => {
  const malo = await confirmed();
  await pushAll(hub, [named(malo, 'Neu')]);
  const [vorgang] = await pushAll(hub, [named(malo, 'Falsch')]);
  const mutation = `mutation ($input: RetractInput!) {
    retract(input: $input, dryRun: true) { receipts { deliveries { pruefidentifikator keptBackUntil } } }
  }`;
  expect(await written(malo)).toEqual([]);
  const { receipts } = (await hub.query(mutation, { input: { vorgang, reason: 'A mistake' } })).retract;
  expect(receipts[0].deliveries).toEqual(
    expect.arrayContaining(
      ['55109', '55110'].map((pruefidentifikator) => ({ pruefidentifikator, keptBackUntil: EVENING })),
    ),
  );
});

// The tests from here on come last, as the embedded database's commits cannot follow the clock back.
test('the customer of a supply from Monday is told on Friday at 19:00, and that of a cancelled supply never', async () => {
  const [malo, cancelled] = [await confirmed(), await confirmed()];
  const push = `mutation ($input: StammdatenaenderungInput!, $dryRun: Boolean) {
    receipt: pushStammdatenaenderung(input: $input, dryRun: $dryRun) {
      deliveries { lokationId pruefidentifikator recipient { id } keptBackUntil problems { code } }
    }
  }`;
  for (const dryRun of [true, false]) {
    const { receipt } = await hub.query(push, { input: inputOf(named(malo, 'Neu')), dryRun });
    expect(whoIsTold(receipt)).toEqual(
      expect.arrayContaining([
        `To be sent from ${EVENING}: 55109 to ${NB} about ${malo}`,
        `To be sent from ${EVENING}: 55110 to ${MSB} about ${malo}`,
      ]),
    );
  }
  const input = { lokationId: malo, sender: LF_B, recipient: MSB, pruefidentifikator: '55110' };
  const { errors } = await hub.graphql(
    'mutation ($input: ResendInput!) { resendStammdaten(input: $input) { status } }',
    { input },
  );
  expect(errors).toMatchObject([{ message: expect.stringContaining(EVENING), extensions: { code: 'KEPT_BACK' } }]);
  expect(await written(cancelled)).toEqual([]);
  await hub.edifact(m.edifact(m.aufhebung(toB(cancelled))));

  onFriday('18:58');
  expect([await written(malo), await written(malo, NB), await schiefstaende(malo)]).toEqual([[], [], []]);
  await hub.close();
  await start();
  onFriday('19:00');
  expect(await schiefstaende(malo)).toEqual(['55109', '55110']);
  expect(await written(malo)).toEqual([expect.stringMatching(/RFF\+Z13:55110.*Neu/s)]);
  expect((await written(malo, NB)).flatMap(pidsIn)).toEqual(['55109']);
  expect([await written(cancelled), await schiefstaende(malo)]).toEqual([[], []]);
});

/** Sets the clock to the last commit, and gives the Monday so many weeks after MONDAY. */
async function weeksLater(weeks: number) {
  vi.setSystemTime((await readHead(hub.hub.database)).known);
  return m.addDays(MONDAY, 7 * weeks);
}
const onFridayBefore = (monday: string, time: string) => vi.setSystemTime(epoch(`${m.addDays(monday, -3)}T${time}`));

test('the 55230 of a NeLo and the 55693 of a TR wait for the supply of their MaLo', async () => {
  const date = await weeksLater(1);
  const [home, park] = [household(day(-200)), solarPark(day(-200), false)];
  const ofNb = [...home.said, ...park.said].filter(({ sender }) => sender === NB);
  const beforeB = ofNb.map((one) =>
    one.values.lieferant ? { ...one, values: { ...one.values, lieferant: LF_A } } : one,
  );
  await pushAll(hub, beforeB, { alreadyCommunicated: true });
  await hub.edifact(
    m.edifact(m.bestaetigung({ ...toB(home.malo), date }), m.bestaetigungErzeugend({ ...toB(park.malo), date })),
  );
  await pushAll(hub, [
    { sender: LF_B, id: home.nelo, field: 'netzlokation', from: date, values: { lieferantZahltBlindarbeit: true } },
    {
      sender: LF_B,
      id: park.tr,
      field: 'technischeRessource',
      from: date,
      values: { fernsteuerbarNachParagraf10b: true },
    },
  ]);
  const pidsAbout = async (lokationId: string) =>
    (await outboxOf(hub, { lokationId })).flatMap((one) => pidsIn(one.edifact));
  onFridayBefore(date, '18:58');
  expect([await pidsAbout(home.nelo), await pidsAbout(park.tr)]).toEqual([[], []]);
  onFridayBefore(date, '19:00');
  expect(await pidsAbout(home.nelo)).toContain('55230');
  expect(await pidsAbout(park.tr)).toContain('55693');
});

test('the evening lets no change out that HUB_OUTBOX_DELAY still keeps back', async () => {
  const date = await weeksLater(2);
  const malo = await confirmed({ date });
  await pushAll(hub, [named(malo, 'Neu', date)]);
  expect(await written(malo)).toEqual([]);
  Object.assign(hub.hub.settings, { outboxDelayMs: 2 * HOUR });
  onTestFinished(() => void Object.assign(hub.hub.settings, { outboxDelayMs: undefined }));
  onFridayBefore(date, '18:00');
  await pushAll(hub, [named(malo, 'Neuer', date)]);
  onFridayBefore(date, '19:00');
  expect(await written(malo)).toEqual([expect.stringMatching(/\+Neu:/)]);
  // The delay goes by the database's clock.
  await hub.hub.database.query('update vorgang set known = known - $1', [2 * HOUR]);
  expect((await written(malo)).slice(1)).toEqual([expect.stringContaining('Neuer')]);
});

test("distribution comes to rest where the last commit lies past the evening, and the hub's clock does not", async () => {
  const date = await weeksLater(3);
  const malo = await confirmed({ date });
  await hub.hub.database.query('update head set known = $1', [epoch(date)]);
  const signal = AbortSignal.timeout(10_000);
  await distribute(hub.hub, { signal });
  expect([signal.aborted, await written(malo)]).toEqual([false, []]);
  onFridayBefore(date, '19:00');
  expect(await written(malo)).toHaveLength(1);
});
