// The customer of a Grundversorger, who is known after a Kündigung and unknown after a move.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { household, KUNDE, supply } from '../distribution/stammdaten.js';
import * as m from '../support/messages/index.js';
import { BK_B, LF_A, LF_B, MSB, NB, NB_2 } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { leftHousehold } from './left-household.js';
import { ofNb, reply, SINCE } from './requests.js';

const START = day(-5);

let hub: TestHub;
let asNb: string;
beforeAll(async () => {
  hub = await startTestHub({ sendFor: [NB, LF_B], clearing: { answers: [] } });
  asNb = await hub.token(NB, 'NB');
  const naming = 'mutation ($areas: [GrundversorgerAreaInput!]!) { setGrundversorger(areas: $areas) { lieferant } }';
  await hub.query(naming, { areas: [{ lieferant: LF_B, bilanzkreis: BK_B, from: SINCE }] }, asNb);
});
afterAll(() => hub.close());

/** The NBs that have a gap at the MaLo. The list also lets the hub take over what a 55014 says. */
async function gapsAt(lokationId: string, filter = {}) {
  const query =
    'query ($filter: SupplierGapFilter) { supplierGaps(filter: $filter) { nodes { netzbetreiber { id } } } }';
  const { nodes } = (await hub.query(query, { filter: { lokationId, ...filter } })).supplierGaps;
  return nodes.map(({ netzbetreiber }: any) => netzbetreiber.id);
}

const left = () => leftHousehold(hub, START);

async function announce(lokationId: string, grund?: string, from = START): Promise<string> {
  const mutation = `mutation ($input: AnnounceGrundversorgungInput!) {
    gap: announceGrundversorgung(input: $input) { vorgangsnummer }
  }`;
  return (await hub.query(mutation, { input: { lokationId, from, grund } }, asNb)).gap.vorgangsnummer;
}

/** A MaLo that the Grundversorger has taken for this reason. */
async function taken(grund: string) {
  const malo = await left();
  const { answerRequest } = await hub.query(
    `mutation ($request: RequestInput!) { answerRequest(request: $request,
      answers: [{ ebd: "E_0615", step: "20", answer: true }, { ebd: "E_0615", step: "50", answer: true }],
      details: { bilanzkreis: "${BK_B}", versorgungsart: GRUNDVERSORGUNG }) { code } }`,
    { request: { sender: NB, vorgangsnummer: await announce(malo, grund) } },
  );
  expect([answerRequest.code, await gapsAt(malo)]).toEqual(['A09', []]);
  return malo;
}

async function written(sender: string, recipient: string, pid: string, malo: string) {
  const all = (await outboxOf(hub, { recipient })).map((one) => one.edifact);
  return all.filter((text) => [`NAD+MS+${sender}`, `RFF+Z13:${pid}`, malo].every((part) => text.includes(part)));
}

test('the Grundversorger holds the customer that its 55014 names, and tells the MSB', async () => {
  const malo = await taken('EOG_KUENDIGUNG_DURCH_KUNDE');
  expect(await written(LF_B, MSB, '55110', malo)).toEqual([expect.stringContaining('Neill')]);
});

test('a 55014 without a name is taken over only where it says more than the 55013', async () => {
  const [repeated, corrected] = [await taken('EOG_EIN_AUSZUG'), await left()];
  const nr = await announce(corrected, 'EOG_EIN_AUSZUG');
  const answer = reply({ sender: NB, recipient: LF_B, nr, sent: m.localTime() }, '55014', 'A09:E_0615');
  await hub.edifact(m.edifact({ ...answer, segments: [...answer.segments, 'SEQ+Z01', 'CCI+++Z18'] }));
  expect(await gapsAt(corrected)).toEqual([]);
  const haushaltskunde = async (id: string) =>
    (await hub.query(`{ marktlokation(id: "${id}") { haushaltskunde } }`)).marktlokation.haushaltskunde;
  expect([await haushaltskunde(repeated), await haushaltskunde(corrected)]).toEqual([null, false]);
});

test('a 55013 behind a supply whose customer was never met says Haushaltskunde by the supply before', async () => {
  const malo = await taken('EOG_EIN_AUSZUG');
  await pushAll(hub, [ofNb(malo, 'marktlokation', { lieferant: null }, day(-2))]);
  const nr = await announce(malo, 'EOG_EIN_AUSZUG', day(-2));
  expect(await written(NB, LF_B, '55013', nr)).toEqual([expect.stringContaining("CCI+++Z15'")]);
});

test('a Kündigung of a supply whose customer was never met is followed by a 55013 that needs no name', async () => {
  const malo = await taken('EOG_EIN_AUSZUG');
  const sent = m.localTime();
  const request = m.abmeldung({ sender: LF_B, recipient: NB, sent, id: malo, date: day(-2), reason: 'ZT5' });
  await hub.edifact(m.edifact(request, m.zustimmung(request, { sent })));
  const nr = await announce(malo, undefined, day(-2));
  expect(await written(NB, LF_B, '55013', nr)).toEqual([expect.stringContaining('STS+7++Z36')]);
});

test('a tenant that the Grundversorger has yet to find does not hold back the customer of its next supply', async () => {
  const malo = await taken('EOG_EIN_AUSZUG');
  await pushAll(hub, [
    ofNb(malo, 'marktlokation', { lieferant: LF_A }, day(20)),
    ofNb(malo, 'marktlokation', supply(LF_B, BK_B), day(30)),
    { sender: LF_B, id: malo, field: 'marktlokation', from: day(30), values: KUNDE },
  ]);
  // RFF+Z53 is "Keine Daten", and RFF+Z49 "Gültige Daten".
  expect(await written(LF_B, NB, '55109', malo)).toEqual([expect.stringMatching(/RFF\+Z53::1.*RFF\+Z49::2.*Neill/s)]);
});

test("the end of a supply in a foreign grid is no gap on the operator's list, unless that NB is asked for", async () => {
  const { malo } = household(SINCE);
  const toB = { sender: NB_2, recipient: LF_B, sent: m.localTime(), id: malo };
  await hub.edifact(m.edifact(m.bestaetigung({ ...toB, date: day(10) }), m.beendigung({ ...toB, date: day(20) })));
  expect(await gapsAt(malo)).toEqual([]);
  expect(await gapsAt(malo, { netzbetreiber: NB_2 })).toContain(NB_2);
});
