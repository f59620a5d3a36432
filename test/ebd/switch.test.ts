// A supplier switch between three hubs. The 55001 is the only message that the test writes.
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { collect, pidsIn, type File } from '../clearing/post.js';
import { day, pushAll } from '../distribution/client.js';
import { household, KUNDE } from '../distribution/stammdaten.js';
import {
  addDays,
  anmeldung,
  BK_A,
  BK_B,
  CUSTOMER,
  edifact,
  epoch,
  LF_A,
  LF_B,
  localTime,
  NB,
} from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ahbIfPresent, testAgainstAhb } from './ahb-if-present.js';

const allWritten: Buffer[] = [];

const ANSWER = `mutation ($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  answerRequest(request: $request, answers: $answers, details: $details) { status code sent { vorgangsnummer } }
}`;

const MALO = `query ($id: ID!, $at: Instant) {
  marktlokation(id: $id, at: $at) {
    lieferant { id } bilanzkreis veranschlagteJahresmenge { wert } netznutzung { zahler } spannungsebene
    anschrift { strasse } kundeDesLieferanten { nachname } messstellenbetreiber { id }
    messlokationen { lokationId } technischeRessourcen { nennleistungAufnahme { wert } }
  }
}`;

const CUSTOMER_SCHIEFSTAENDE = `query ($id: ID!) { schiefstaende(filter: { lokationId: $id }) { nodes { stammdatum from } } }`;

const hubs = new Map<string, TestHub>();
beforeAll(async () => {
  const settings = { ahb: ahbIfPresent('reject') };
  await Promise.all(
    [NB, LF_A, LF_B].map(async (party) => hubs.set(party, await startTestHub({ ...settings, sendFor: [party] }))),
  );
});
afterAll(() => Promise.all([...hubs.values()].map((hub) => hub.close())));

/** Carries all post until there is none, and tells who sent whom which PIDs. The MSB and the ÜNB have no hub. */
async function deliver() {
  const carried: File[] = [];
  for (let quiet = false; !quiet;) {
    const files = (await Promise.all([...hubs.values()].map(collect))).flat();
    for (const file of files) {
      allWritten.push(file.bytes);
      const { receipts = [] } = (await hubs.get(file.recipient)?.edifact(file.bytes)) ?? {};
      expect(receipts.filter(({ status }) => status === 'REJECTED')).toEqual([]);
    }
    carried.push(...files);
    quiet = files.length === 0;
  }
  return (sender: string, recipient: string) =>
    pidsIn(carried.filter((file) => file.sender === sender && file.recipient === recipient)).sort();
}

test('a supplier switch runs from the Anmeldung to the last Stammdatenänderung', async () => {
  const [nb, a, b] = [NB, LF_A, LF_B].map((party) => hubs.get(party)!) as [TestHub, TestHub, TestHub];
  const [since, start] = [day(-200), day(60)];
  const { malo, said } = household(since);
  await pushAll(
    nb,
    said.filter(({ sender }) => sender === NB),
  );
  await deliver();

  const request = anmeldung({
    sender: LF_B,
    recipient: NB,
    sent: localTime(),
    id: malo,
    date: start,
    bilanzkreis: BK_B,
  });
  await Promise.all([b, nb].map((hub) => hub.edifact(edifact(request))));
  const answer = async (hub: TestHub, sender: string, vorgangsnummer: string, more: object = {}) =>
    (await hub.query(ANSWER, { request: { sender, vorgangsnummer }, ...more })).answerRequest;

  // This hub has been told of no Zuordnungsermächtigung, so a person vouches for the Bilanzkreis.
  const vouched = { answers: [{ ebd: 'E_0622', step: '60', answer: true }], details: { keepBillingData: true } };
  const asked = await answer(nb, LF_B, request.nr, vouched);
  expect(asked.status).toBe('WAITING');
  let post = await deliver();
  expect([post(NB, LF_B), post(NB, LF_A)]).toEqual([['55036'], ['55010']]);

  const unbound = { answers: [{ ebd: 'E_0624', step: '90', answer: false }] };
  expect(await answer(a, NB, asked.sent[1].vorgangsnummer, unbound)).toMatchObject({ code: 'A36' });
  expect((await deliver())(LF_A, NB)).toEqual(['55011']);

  expect(await answer(nb, LF_B, request.nr)).toMatchObject({ status: 'ANSWERED', code: 'A51' });
  post = await deliver();
  // The Abrechnungsdaten, the messages of AHB §5.4.5, and a Rückmeldung to each.
  expect(post(NB, LF_B).join(' ')).toBe('55002 55126 55175 55218 55225 55615 55616 55617 55618 55620');
  expect(post(LF_B, NB).join(' ')).toBe('55156 55180 55220 55227 55621 55622 55623 55624 55626');
  expect(post(NB, LF_A)).toEqual(expect.arrayContaining(['55037', '55126', '55218']));

  const customer = async (hub: TestHub) => (await hub.query(MALO, { id: malo, at: start })).marktlokation;
  for (const hub of [nb, b]) {
    expect((await customer(hub)).kundeDesLieferanten).toEqual({ nachname: CUSTOMER.nachname });
    const { schiefstaende } = await hub.query(CUSTOMER_SCHIEFSTAENDE, { id: malo });
    expect(schiefstaende.nodes.filter(({ stammdatum }: any) => stammdatum in KUNDE)).toEqual([]);
  }

  await pushAll(b, [{ sender: LF_B, id: malo, field: 'marktlokation', from: start, values: KUNDE }]);
  // The supplier tells of its customer no earlier than 19:00 on the last Werktag before the start.
  expect((await deliver())(LF_B, NB)).toEqual([]);
  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers({ toFake: ['Date'], now: epoch(start) - 3_600_000, shouldAdvanceTime: true });
  post = await deliver();
  expect([post(LF_B, NB), post(NB, LF_B)]).toEqual([['55109'], ['55137']]);

  const seen = async (hub: TestHub, marktpartner: string, at: string) =>
    (await hub.query(MALO, { id: malo, at }, { marktpartner })).marktlokation;
  const ofB = await seen(b, LF_B, start);
  expect(ofB).toMatchObject({
    lieferant: { id: LF_B },
    bilanzkreis: BK_B,
    veranschlagteJahresmenge: { wert: '3500' },
  });
  expect(ofB.kundeDesLieferanten.nachname).toBe(KUNDE.kundeDesLieferanten.nachname);
  expect(await seen(nb, LF_B, start)).toEqual(ofB);
  expect(await seen(a, LF_A, addDays(start, -1))).toMatchObject({ lieferant: { id: LF_A }, bilanzkreis: BK_A });
  expect([await seen(a, LF_A, start), await seen(b, LF_B, addDays(start, -1))]).toEqual([null, null]);
  for (const hub of hubs.values()) {
    const { unsentVorgaenge, vorgaenge } = await hub.query(
      '{ unsentVorgaenge { nodes { pruefidentifikator problems { message } } } vorgaenge(filter: { status: HELD }) { nodes { pruefidentifikator } } }',
    );
    expect([unsentVorgaenge.nodes, vorgaenge.nodes]).toEqual([[], []]);
  }
});

testAgainstAhb(allWritten);
