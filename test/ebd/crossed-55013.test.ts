// The gap changes while its 55013 awaits the answer. The Grundversorger gets the gap, and no more (GPKE Teil 2, 2.3.2.1).
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { household, KUNDE } from '../distribution/stammdaten.js';
import * as m from '../support/messages/index.js';
import { BK_B, LF_A, LF_B, LF_C, NB } from '../support/messages/index.js';
import { dtm } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { testAgainstAhb } from './ahb-if-present.js';
import { ofNb, reply, SINCE } from './requests.js';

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

/** A household whose supply has ended at START. */
async function left() {
  const { malo, said } = household(SINCE);
  const ofKunde = { sender: LF_A, id: malo, field: 'marktlokation', from: SINCE, values: KUNDE };
  const end = ofNb(malo, 'marktlokation', { lieferant: null }, START);
  await pushAll(hub, [...said.filter(({ sender }) => sender === NB), ofKunde, end], { alreadyCommunicated: true });
  return malo;
}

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
async function supplies(id: string) {
  const query = `{ marktlokation(id: "${id}") { zuordnungen(rolle: LF) { marktpartner { id } from until } } }`;
  return (await hub.query(query)).marktlokation.zuordnungen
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
