// What follows a confirmed Anmeldung, and what a Stornierung does to one. The hub sends for the NB and its MSB.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { day, outboxOf, pidsIn, pushAll } from '../distribution/client.js';
import { retract } from '../distribution/retract.js';
import { AWKWARD, household, KUNDE, supply } from '../distribution/stammdaten.js';
import { declareComplete } from '../mabis/register.js';
import * as m from '../support/messages/index.js';
import { BK_B, CUSTOMER, edifact, LF_A, LF_B, LF_C, MSB, NB } from '../support/messages/index.js';
import { BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';
import type { Vorgang } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ahbIfPresent, testAgainstAhb } from './ahb-if-present.js';
import { neuanlage, ofNb, reply, site, VACANT } from './requests.js';

const FIELDS = '{ status code problems { code } sent { pruefidentifikator vorgangsnummer } }';
const ANSWER = `mutation ($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  answerRequest(request: $request, answers: $answers, details: $details) ${FIELDS}
}`;
const NAMES = `query ($id: ID!, $at: Instant) {
  marktlokation(id: $id, at: $at) {
    kundeDesLieferanten { nachname } kundeDesNetzbetreibers { nachname } veranschlagteJahresmenge { wert }
    korrespondenzanschriftKundeDesNetzbetreibers { name { nachname } } messlokationen { ablesekarte { name { nachname } } }
  }
}`;
const [SINCE, START] = [day(-200), day(60)];
const allWritten: Buffer[] = [];

let hub: TestHub;
beforeAll(async () => {
  hub = await startTestHub({ ahb: ahbIfPresent('reject'), sendFor: [NB, MSB], clearing: { answers: ['aperak'] } });
  const grant = { sender: BKV, recipient: NB, sent: '2025-07-01T10:00', lieferant: LF_B, date: '2025-08-01' };
  await hub.edifact(edifact(zuordnungsermaechtigung({ ...grant, bilanzkreis: BK_B })));
  await declareComplete(hub, NB);
});
afterAll(() => hub.close());

type Numbered = Pick<Vorgang, 'sender' | 'nr'>;
const ref = ({ sender, nr }: Numbered) => ({ sender, vorgangsnummer: nr });
const answer = async (request: Numbered, more = {}) =>
  (await hub.query(ANSWER, { request: ref(request), details: { keepBillingData: true }, ...more })).answerRequest;
const anmeldung = (id: string, more = {}) =>
  m.anmeldung({ sender: LF_B, recipient: NB, sent: m.localTime(), id, date: START, bilanzkreis: BK_B, ...more });
const confirmation = ({ sender, nr }: Vorgang, id: string, more = {}) =>
  m.bestaetigung({ sender: NB, recipient: sender, sent: m.localTime(), id, date: START, answers: nr, ...more });
const inquiryIn = ({ sent }: any) => ({ sender: NB, recipient: LF_A, sent: m.localTime(), nr: sent[1].vorgangsnummer });

async function receive(...vorgaenge: Vorgang[]) {
  const { receipts } = await hub.edifact(edifact(...vorgaenge));
  expect(receipts.filter(({ status }) => status === 'REJECTED')).toEqual([]);
}

/** The supplier's customer, and then the three places in which the tenant may stand. */
async function names(id: string, marktpartner: string, at = START) {
  const { marktlokation: it } = await hub.query(NAMES, { id, at }, { marktpartner });
  const tenants = [it.korrespondenzanschriftKundeDesNetzbetreibers, it.messlokationen[0]?.ablesekarte];
  return [it.kundeDesLieferanten, it.kundeDesNetzbetreibers, ...tenants.map((one) => one?.name)].map(
    (name) => name?.nachname,
  );
}

async function postTo(recipient: string, ...about: string[]) {
  const all = (await outboxOf(hub)).filter((one) => one.recipient.id === recipient);
  const texts = all.map((one) => one.edifact).filter((text) => about.some((id) => text.includes(id)));
  allWritten.push(...texts.map((text) => Buffer.from(text, 'latin1')));
  return texts.join('');
}

const FORMER = AWKWARD.nachname;
const TENANT = {
  kundeDesNetzbetreibers: AWKWARD,
  korrespondenzanschriftKundeDesNetzbetreibers: KUNDE.korrespondenzanschriftKundeDesLieferanten,
};

async function occupied() {
  const { said, ...ids } = household(SINCE);
  // The owner is not the tenant.
  said[4]!.values = { ...said[4]!.values, ...TENANT, anschlussnehmer: undefined };
  await pushAll(hub, said, { alreadyCommunicated: true });
  return { ...ids, said };
}

describe('a confirmed Anmeldung', () => {
  test.each([
    ['a switch', 'E03', FORMER],
    ['a move-in', 'E01', undefined],
  ])('for %s leaves nothing unsent, and names the right people', async (_, reason, tenant) => {
    const { malo, melo, said } = await occupied();
    const { readiness } = await hub.query(`{ readiness(sender: "${NB}") { gaps { stammdatum } } }`);
    expect(readiness.gaps).toEqual([]);
    const request = anmeldung(malo, { reason });
    await receive(request);
    await receive(reply(inquiryIn(await answer(request)), '55011', 'A36:E_0624', START));
    expect(await answer(request)).toMatchObject({ code: 'A51' });

    expect(await names(malo, LF_B)).toEqual([CUSTOMER.nachname, tenant, tenant, tenant]);
    expect(await names(malo, NB)).toEqual([CUSTOMER.nachname, FORMER, FORMER, FORMER]);
    expect(await names(malo, LF_A, m.addDays(START, -1))).toEqual([FORMER, FORMER, FORMER, FORMER]);
    const post = await postTo(LF_B, malo, melo);
    expect(pidsIn(post)).toEqual(expect.arrayContaining(['55126', '55218', '55616', '55653']));
    const found = await hub.query(
      `{ search(text: "Neill", at: "${START}") { nodes { lokationId } } }`,
      {},
      { marktpartner: LF_B },
    );
    expect(JSON.stringify(found).includes(malo)).toBe(tenant !== undefined);
    expect(post.includes('Neill')).toBe(tenant !== undefined);
    expect(post.includes(`NAD+Z05+++${CUSTOMER.nachname}`)).toBe(tenant === undefined);
    const { unsentVorgaenge, schiefstaende } = await hub.query(
      `query ($id: ID!) {
        unsentVorgaenge { nodes { pruefidentifikator } }
        schiefstaende(filter: { lokationId: $id }) { nodes { pruefidentifikator stammdatum berechtigter { id } } }
      }`,
      { id: malo },
    );
    // The OBIS data for a supplier belong to its supply, and are the MSB's to state.
    expect(unsentVorgaenge.nodes).toEqual([{ pruefidentifikator: '55650' }]);
    await pushAll(hub, [{ ...said[8]!, from: START, values: { obisDaten: said[8]!.values.obisDaten } }]);
    expect((await hub.query('{ unsentVorgaenge { nodes { lokationId } } }')).unsentVorgaenge.nodes).toEqual([]);
    expect(schiefstaende.nodes.filter((one: any) => one.pruefidentifikator === '55109')).toEqual([]);
  });

  async function cancelled() {
    const { malo } = await occupied();
    const request = anmeldung(malo);
    await receive(request, confirmation(request, malo));
    expect(pidsIn(await postTo(LF_B, malo))).toContain('55175');
    const toB = { sender: NB, recipient: LF_B, sent: m.localTime(), id: malo, date: START };
    await receive(m.aufhebung(toB));
    return toB;
  }

  async function schiefstaendeIn(pid: string, malo: string) {
    await outboxOf(hub);
    const query = `{ schiefstaende(filter: { lokationId: "${malo}" }) { nodes { pruefidentifikator stammdatum } } }`;
    return (await hub.query(query)).schiefstaende.nodes.filter((one: any) => one.pruefidentifikator === pid);
  }

  test('that is cancelled has told of no customer, also where its supplier is then the Grundversorger', async () => {
    const toB = await cancelled();
    await receive(m.ersatzversorgung({ ...toB, imposed: true }));
    expect(await schiefstaendeIn('55109', toB.id)).toEqual([]);
    // The Abrechnungsdaten would otherwise stay on the list of what is unsent.
    await pushAll(hub, [ofNb(toB.id, 'marktlokation', supply(LF_B, BK_B), START)]);
  });

  test('that is cancelled leaves no Schiefstand in the bundle, which no 55175 could take back', async () => {
    expect(await schiefstaendeIn('55175', (await cancelled()).id)).toEqual([]);
  });

  test('hides the former tenant whoever has confirmed, from later suppliers too, until another is named', async () => {
    const { malo, melo } = await occupied();
    const confirmed = { sender: NB, sent: m.localTime(), id: malo, melo };
    await receive(m.bestaetigung({ ...confirmed, recipient: LF_B, date: START, reason: 'E01' }));
    await receive(m.bestaetigung({ ...confirmed, recipient: LF_C, date: day(90) }));
    await pushAll(hub, [ofNb(malo, 'marktlokation', TENANT, day(70))]);
    expect(await names(malo, LF_B, day(80))).toEqual([undefined, undefined, undefined, undefined]);
    await pushAll(hub, [ofNb(malo, 'marktlokation', { kundeDesNetzbetreibers: CUSTOMER }, START)]);
    expect(await names(malo, LF_C, day(90))).toEqual([undefined, CUSTOMER.nachname, undefined, undefined]);
  });

  test('gives its customer in either order, to that supply alone, until the supplier names another', async () => {
    for (const reversed of [false, true]) {
      const { malo, said } = site();
      await pushAll(hub, said, { alreadyCommunicated: true });
      const request = anmeldung(malo, { sent: `${day(-3)}T10:00` });
      const both = [request, confirmation(request, malo)];
      const unconfirmed = anmeldung(malo, { sender: LF_A, date: day(30) });
      for (const one of [unconfirmed, ...(reversed ? both.toReversed() : both)]) await receive(one);
      expect((await names(malo, LF_B))[0]).toBe(CUSTOMER.nachname);
      expect((await names(malo, LF_A, day(30)))[0]).toBeUndefined();
      await pushAll(hub, [{ sender: LF_B, id: malo, field: 'marktlokation', from: day(70), values: KUNDE }]);
      expect([(await names(malo, NB))[0], (await names(malo, NB, day(70)))[0]]).toEqual([CUSTOMER.nachname, FORMER]);
    }
  });

  test('loses its customer by an erasure and by a retraction', async () => {
    const ERASE = `mutation ($id: ID!, $from: Instant!) { erasePersonalData(input: { lokationId: $id, from: $from }) { vorgaenge } }`;
    for (const undo of [
      (id: string) => hub.query(ERASE, { id, from: START }),
      (_: string, request: Vorgang) => retract(hub, [ref(request)]),
    ]) {
      const { malo, said } = site();
      await pushAll(hub, said, { alreadyCommunicated: true });
      const request = anmeldung(malo);
      await receive(request, confirmation(request, malo));
      expect((await names(malo, NB))[0]).toBe(CUSTOMER.nachname);
      await undo(malo, request);
      expect((await names(malo, NB))[0]).toBeUndefined();
    }
    const same = { changedObjects: 0, changedStatements: 0, changedStatuses: 0 };
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject(same);
  });

  test('takes the billing data over after a gap, and for a Neuanlage', async () => {
    const billing = { ...supply(LF_A, BK_B), ...VACANT };
    const [gap, fresh] = [site(billing), site(billing, START)];
    gap.said[1]!.values.lieferant = LF_A;
    await pushAll(hub, [...gap.said, ...fresh.said, ofNb(gap.malo, 'marktlokation', { lieferant: null }, day(30))]);
    const first = neuanlage({
      sender: LF_B,
      recipient: NB,
      sent: m.localTime(),
      date: START,
      leads: [`LOC+Z16+${fresh.malo}`],
      tail: ['SEQ+Z01', 'CCI+++Z15'],
    });
    first.segments = [...first.segments, ...anmeldung(fresh.malo).segments.slice(-1)];
    for (const [id, request] of [
      [gap.malo, anmeldung(gap.malo)],
      [fresh.malo, first],
    ] as const) {
      await receive(request);
      expect(await answer(request)).toMatchObject({ status: 'ANSWERED' });
      expect((await hub.query(NAMES, { id, at: START }, { marktpartner: LF_B })).marktlokation).toMatchObject({
        kundeDesLieferanten: { nachname: CUSTOMER.nachname },
        veranschlagteJahresmenge: { wert: '3500' },
      });
    }
  });
});

describe('a Stornierung', () => {
  async function requested() {
    const { malo, said } = site();
    await pushAll(hub, said, { alreadyCommunicated: true });
    const request = anmeldung(malo);
    return { malo, request, stornierung: m.stornierung(request, m.localTime()) };
  }
  const hasFrist = async ({ nr }: Pick<Vorgang, 'nr'>) => {
    const { fristen } = await hub.query(
      '{ fristen(filter: { kind: ANTWORT }) { nodes { vorgang { vorgangsnummer } } } }',
    );
    return fristen.nodes.some(({ vorgang }: any) => vorgang.vorgangsnummer === nr);
  };

  test('holds its request back, ends it with its Frist, and withdraws the question to the old supplier', async () => {
    const { request, stornierung } = await requested();
    await receive(request);
    const inquiry = inquiryIn(await answer(request));
    await receive(stornierung);
    expect(await answer(request)).toMatchObject({ status: 'WAITING', problems: [{ code: 'STORNIERUNG_OPEN' }] });
    expect([await hasFrist(request), await hasFrist(stornierung)]).toEqual([true, true]);

    const asSupplier = await hub.token(NB, 'LF');
    expect((await hub.graphql(ANSWER, { request: ref(stornierung) }, asSupplier)).errors![0]!.extensions.code).toBe(
      'FORBIDDEN',
    );
    const { code, sent } = await answer(stornierung);
    expect([code, ...sent.map((one: any) => one.pruefidentifikator)]).toEqual(['E15', '55023', '55022']);
    expect(await postTo(LF_B, `RFF+TN:${stornierung.nr}'`)).toContain("STS+E01++E15:S_0086'");
    expect(await postTo(LF_A, `RFF+ACW:${inquiry.nr}'`)).toContain("RFF+Z13:55022'");
    expect([await hasFrist(request), await hasFrist(stornierung)]).toEqual([false, false]);
    expect((await hub.graphql(ANSWER, { request: ref(request) })).errors![0]!.extensions.code).toBe('WITHDRAWN');

    await retract(hub, [ref(stornierung)]);
    expect(await hasFrist(request)).toBe(true);
  });

  test('waits for a request that it has overtaken, and lets it go on if it is refused', async () => {
    const { request, stornierung } = await requested();
    await receive(stornierung);
    expect(await answer(stornierung)).toMatchObject({ status: 'WAITING', sent: [] });
    await receive(request);
    expect(await answer(request)).toMatchObject({ status: 'WAITING', sent: [] });
    const answers = [{ ebd: 'S_0086', step: '30', answer: true, overrule: true }];
    expect(await answer(stornierung, { answers, details: { remark: 'Zu spät' } })).toMatchObject({ code: 'E14' });
    expect(await postTo(LF_B, `RFF+TN:${stornierung.nr}'`)).toContain("STS+E01++E14:S_0087'FTX+ACB+++Zu spät'");
    expect(await hasFrist(request)).toBe(true);
    expect((await answer(request)).sent).toMatchObject([
      { pruefidentifikator: '55036' },
      { pruefidentifikator: '55010' },
    ]);
  });

  test('of a second Anmeldung leaves the question that was asked for the first', async () => {
    const { malo, request } = await requested();
    const twin = anmeldung(malo);
    const stornierung = m.stornierung(twin, m.localTime());
    await receive(request, twin);
    await answer(request);
    await receive(stornierung);
    expect((await answer(stornierung)).sent).toMatchObject([{ pruefidentifikator: '55023' }]);
  });

  test('that is open keeps the corrected Anmeldung from being refused on account of the first', async () => {
    const { malo, request, stornierung } = await requested();
    const corrected = anmeldung(malo, { date: day(61) });
    await receive(request, corrected, stornierung);
    expect(await answer(corrected)).toMatchObject({ status: 'WAITING', sent: [] });
    await answer(stornierung);
    expect((await answer(corrected)).sent).toMatchObject([
      { pruefidentifikator: '55036' },
      { pruefidentifikator: '55010' },
    ]);
  });

  test('or an Anmeldung that an APERAK has refused holds nothing back', async () => {
    const { malo, request: refused } = await requested();
    const request = anmeldung(malo);
    const stornierung = m.stornierung(request, m.localTime());
    await receive(refused, request, stornierung);
    for (const { nr } of [refused, stornierung]) {
      const parties = `NAD+MS+${NB}::293'NAD+MR+${LF_B}::293'`;
      const body = `BGM+313+A${nr}'DTM+137:202604021000?+00:303'RFF+ACE:1'${parties}ERC+Z29'RFF+TN:${nr}'`;
      await hub.edifact(
        `UNB+UNOC:3+${NB}:500+${LF_B}:500+260402:1000+A${nr}'UNH+1+APERAK:D:07B:UN:2.1i'${body}UNT+9+1'UNZ+1+A${nr}'`,
      );
    }
    expect((await answer(request)).sent).toMatchObject([
      { pruefidentifikator: '55036' },
      { pruefidentifikator: '55010' },
    ]);
  });
});

testAgainstAhb(allWritten);
