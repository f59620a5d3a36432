// The gap changes while its 55013 awaits the answer. The Grundversorger gets the gap, and no more (GPKE Teil 2, 2.3.2.1).
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { attend } from '../../src/features/grundversorgung/attend.js';
import { findNamings } from '../../src/features/grundversorgung/store/gaps.js';
import { OPERATOR } from '../../src/domain/view.js';
import { Reading } from '../../src/hub/read/reading.js';
import { readHead } from '../../src/store/head.js';
import { day, outboxOf } from '../distribution/client.js';
import { retract } from '../distribution/retract.js';
import * as m from '../support/messages/index.js';
import { BK_B, LF_B, LF_C, NB } from '../support/messages/index.js';
import { dtm, nadPerson } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { testAgainstAhb } from './ahb-if-present.js';
import { leftHousehold } from './left-household.js';
import { reply, SINCE } from './requests.js';

const [START, LATER] = [day(-3), day(30)];
const written: Buffer[] = [];

let hub: TestHub;
let asNb: string;
beforeAll(async () => {
  hub = await startTestHub({ sendFor: [NB], clearing: { answers: [] } });
  asNb = await hub.token(NB, 'NB');
  const naming = 'mutation ($areas: [GrundversorgerAreaInput!]!) { setGrundversorger(areas: $areas) { lieferant } }';
  await hub.query(naming, { areas: [{ lieferant: LF_B, bilanzkreis: BK_B, from: SINCE }] }, asNb);
});
afterAll(async () => {
  vi.restoreAllMocks();
  await hub.close();
});

const ofMalo = (id: string, date: string, recipient = LF_C) => ({
  sender: NB,
  recipient,
  sent: m.localTime(),
  id,
  date,
});
const receive = (...vorgaenge: Parameters<typeof m.edifact>) => hub.edifact(m.edifact(...vorgaenge));

/** The list also lets the hub do what is due. */
async function gapsAt(lokationId: string) {
  const query = 'query ($filter: SupplierGapFilter) { supplierGaps(filter: $filter) { nodes { from nextStepAt } } }';
  return (await hub.query(query, { filter: { lokationId } }, asNb)).supplierGaps.nodes;
}

const left = () => leftHousehold(hub, START);

/** Has the hub write its 55013, and gives the 55014 to it. */
async function announce(lokationId: string) {
  const mutation = `mutation ($input: AnnounceGrundversorgungInput!) {
    gap: announceGrundversorgung(input: $input) { nr: vorgangsnummer }
  }`;
  const { nr } = (await hub.query(mutation, { input: { lokationId, from: START } }, asNb)).gap;
  return () => reply({ sender: NB, recipient: LF_B, nr, sent: m.localTime() }, '55014', 'A09:E_0615');
}

async function toGrundversorger(malo: string, pid: RegExp) {
  await gapsAt(malo);
  const all = (await outboxOf(hub, { recipient: LF_B })).map((one) => one.edifact);
  const texts = all.filter((text) => text.includes(malo) && pid.test(text));
  written.push(...texts.map((text) => Buffer.from(text, 'latin1')));
  return texts;
}
const notices = (malo: string) => toGrundversorger(malo, /RFF\+Z13:5503[78]/);

/** The supplies from START on, each with its first day and its end. */
async function supplies(id: string, at = hub) {
  const query = `{ marktlokation(id: "${id}") { zuordnungen(rolle: LF) { marktpartner { id } from until } } }`;
  return ((await at.query(query)).marktlokation?.zuordnungen ?? [])
    .map(({ marktpartner, from, until }: any) => [marktpartner.id, from.slice(0, 10), until?.slice(0, 10)])
    .filter(([, from]: string[]) => from! >= START);
}

test('a start that is confirmed before the 55014 comes ends the Grundversorgung, also if it is cancelled later', async () => {
  const malo = await left();
  const consent = await announce(malo);
  await receive(m.bestaetigung(ofMalo(malo, LATER)));
  expect(await notices(malo)).toEqual([]);
  await receive(consent());
  const [end, ...more] = await notices(malo);
  expect(more).toEqual([]);
  for (const part of ['RFF+Z13:55037', dtm('93', LATER), 'STS+7++ZC8+ZW4']) expect(end).toContain(part);

  await receive(m.aufhebung(ofMalo(malo, LATER)));
  expect(await supplies(malo)).toEqual([[LF_B, START, LATER]]);
  expect(await gapsAt(malo)).toMatchObject([{ from: expect.stringContaining(LATER) }]);
  expect(await notices(malo)).toHaveLength(1);
});

test.each([
  ['before', false],
  ['after', true],
])('a 55014 that is dated %s the start of another supplier for its own day is cancelled', async (_, isNewer) => {
  const malo = await left();
  const consent = await announce(malo);
  const early = consent();
  await receive(m.bestaetigung({ ...ofMalo(malo, START), sent: m.localTime(Date.now() + (isNewer ? 0 : 120_000)) }));
  await receive(isNewer ? consent() : early);
  const [cancellation, ...more] = await notices(malo);
  expect(more).toEqual([]);
  for (const part of ['RFF+Z13:55038', dtm('92', START), 'STS+7++ZH0+ZW4', `NAD+VY+${LF_C}`])
    expect(cancellation).toContain(part);
  expect([await supplies(malo), await gapsAt(malo)]).toEqual([[[LF_C, START, undefined]], []]);
});

/** Another supplier is confirmed for `date` between the 55013 and the 55014 that is given. */
async function crossed(date: string) {
  const malo = await left();
  const consent = await announce(malo);
  await receive(m.bestaetigung(ofMalo(malo, date)));
  return { malo, consent: consent(), consentAgain: consent };
}

test.each([
  ['55037', LATER],
  ['55038', START],
])('a %s is written once by two hubs, and again only for a 55014 that replaces a retracted one', async (_, date) => {
  const { malo, consent, consentAgain } = await crossed(date);
  await receive(consent);
  // Two processes look at the MaLo as of the same commit.
  const { database } = hub.hub;
  const [head, namings] = [await readHead(database), await findNamings(database, [NB])];
  const view = (await new Reading(hub.hub, OPERATOR).view(malo, head.known))!;
  await Promise.all([attend(hub.hub, head, view, namings), attend(hub.hub, head, view, namings)]);
  expect(await notices(malo)).toHaveLength(1);
  const supplied = await supplies(malo);

  await retract(hub, [{ sender: LF_B, vorgangsnummer: consent.nr }]);
  expect(await notices(malo)).toHaveLength(1);
  await receive(consentAgain());
  expect(await notices(malo)).toHaveLength(2);
  expect(await supplies(malo)).toEqual(supplied);
});

test("the Grundversorger's own hub follows both notices", async () => {
  const own = await startTestHub({ sendFor: [LF_B], clearing: { answers: [] } });
  onTestFinished(() => own.close());
  for (const [date, supplied] of [
    [LATER, [[LF_B, START, LATER]]],
    [START, []],
  ] as const) {
    const { malo, consent } = await crossed(date);
    await receive(consent);
    const [announcement, notice] = await toGrundversorger(malo, /RFF\+Z13:(55013|5503[78])/);
    await own.edifact(Buffer.from(announcement!, 'latin1'));
    await own.edifact(m.edifact(consent));
    expect(await supplies(malo, own)).toEqual([[LF_B, START, undefined]]);
    await own.edifact(Buffer.from(notice!, 'latin1'));
    expect(await supplies(malo, own)).toEqual(supplied);
  }
});

test("the end of the Grundversorger's earlier supply is no notice of the crossing", async () => {
  const { malo, consent } = await crossed(LATER);
  await receive(m.beendigung(ofMalo(malo, day(-50), LF_B)));
  await receive(consent);
  expect(await notices(malo)).toEqual([expect.stringContaining(dtm('93', LATER)!)]);
});

test('a cancelled 55014 does not give its customer to a later Grundversorgung from the same day', async () => {
  const { malo, consent } = await crossed(START);
  const customer = ['SEQ+Z01', 'CCI+++Z15', nadPerson('Z09', m.CUSTOMER)];
  await receive({ ...consent, segments: [...consent.segments, ...customer] });
  expect(await notices(malo)).toHaveLength(1);
  await receive(m.aufhebung(ofMalo(malo, START)));
  await receive((await announce(malo))());
  expect([await gapsAt(malo), await supplies(malo)]).toEqual([[], [[LF_B, START, undefined]]]);
  const { marktlokation } = await hub.query(`{ marktlokation(id: "${malo}") { kundeDesLieferanten { nachname } } }`);
  expect(marktlokation.kundeDesLieferanten).toBeNull();
});

test.each(['E06', 'Z39'])("the 55014 to another system's 55013 for %s is taken over", async (reason) => {
  const malo = await left();
  const request = m.ersatzversorgung({ ...ofMalo(malo, START, LF_B), reason });
  await receive(request);
  await receive(reply(request, '55014', 'A09:E_0615'));
  expect(await gapsAt(malo)).toEqual([]);
  expect((await hub.query(`{ marktlokation(id: "${malo}") { bilanzkreis } }`)).marktlokation.bilanzkreis).toBe(BK_B);
});

test('a 55013 that named its end, or that another system has sent, needs no notice', async () => {
  const [limited, foreign] = [await left(), await left()];
  await receive(m.bestaetigung(ofMalo(limited, LATER)));
  await receive((await announce(limited))());
  const request = m.ersatzversorgung(ofMalo(foreign, START, LF_B));
  await receive(request, m.bestaetigung(ofMalo(foreign, LATER)));
  await receive(reply(request, '55014', 'A09:E_0615'));
  for (const malo of [limited, foreign]) {
    expect(await notices(malo)).toEqual([]);
    expect((await supplies(malo))[0]).toEqual([LF_B, START, LATER]);
  }
});

test('the Zuordnung after silence is no longer than was announced', async () => {
  const malo = await left();
  await receive(m.bestaetigung(ofMalo(malo, LATER)));
  await announce(malo);
  await receive(m.aufhebung(ofMalo(malo, LATER)));
  const { now } = Date;
  const shift = Date.parse((await gapsAt(malo))[0].nextStepAt) + 1_000 - now();
  vi.spyOn(Date, 'now').mockImplementation(() => now() + shift);
  await hub.hub.database.query('update head set known = greatest(known, $1)', [Date.now()]);
  expect(await toGrundversorger(malo, /BGM\+Z89/)).toEqual([expect.stringContaining(dtm('93', LATER)!)]);
  expect(await supplies(malo)).toEqual([[LF_B, START, LATER]]);
  expect(await gapsAt(malo)).toMatchObject([{ from: expect.stringContaining(LATER) }]);
});

testAgainstAhb(written);
