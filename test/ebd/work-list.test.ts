// The work list and the hub's own answers, through HTTP. Only the process's clock is shifted.
import 'reflect-metadata';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { startWebhooks } from '../../src/features/webhooks/dispatcher.js';
import { day, pushAll } from '../distribution/client.js';
import { retract } from '../distribution/retract.js';
import { createTestDatabase, serverUrl } from '../support/database.js';
import * as m from '../support/messages/index.js';
import {
  abmeldung,
  anmeldung,
  BK_B,
  edifact,
  LF_A,
  LF_B,
  localTime,
  NB,
  stornierung,
} from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { GENERATING, kuendigung, neuanlage, ofNb, reply, site, VACANT } from './requests.js';

const HOUR = 3_600_000;
const LISTING = { background: { requests: true } };
const AUTOMATIC = { ...LISTING, clearing: { answers: ['requests'] as const } };
const FIELDS = `vorgangsnummer kind status cause overdue dueAt waitingUntil code missingDetails problems { code }
  question { ebd step } sender { id }`;
const SET = 'mutation ($input: StandingAnswersInput!) { setStandingAnswers(input: $input) { answers { applies } } }';
/** The hub knows no Zuordnungsermächtigung, so the operator vouches for each Bilanzkreis. */
const VOUCHED = { ebd: 'E_0622', step: '60', answer: true };

let nb: TestHub;
beforeAll(async () => {
  nb = await startTestHub({ ...AUTOMATIC, sendFor: [NB] });
});
afterAll(() => nb.close());
afterEach(() => void vi.restoreAllMocks());

const eventually = (check: () => Promise<unknown>) => vi.waitFor(check, { timeout: 20_000, interval: 100 });
const stand = (hub: TestHub, input: object) => hub.query(SET, { input: { party: NB, ...input } });

function setClock(to: number) {
  const { now } = Date;
  const shift = to - now();
  vi.spyOn(Date, 'now').mockImplementation(() => now() + shift);
}

async function list(hub: TestHub, filter: object, as?: string) {
  const query = `query ($filter: RequestFilter) { requests(filter: $filter) { nodes { ${FIELDS} } } }`;
  return (await hub.query(query, { filter }, as)).requests.nodes;
}

async function stands(hub: TestHub, lokationId: string, ...expected: object[]) {
  const status = ['NEW', 'WAITING', 'NEEDS_PERSON', 'ANSWERED', 'WITHDRAWN', 'LAPSED'];
  await eventually(async () => expect(await list(hub, { lokationId, status })).toMatchObject(expected));
  return list(hub, { lokationId, status });
}

async function entscheidung(hub: TestHub, { sender, nr }: { sender: string; nr: string }) {
  const query = `query ($request: RequestInput!) { entscheidung(request: $request) {
    code path { ebd step decidedBy } sent { pruefidentifikator vorgangsnummer } } }`;
  const found = (await hub.query(query, { request: { sender, vorgangsnummer: nr } })).entscheidung;
  return { ...found, pids: found.sent.map((one: any) => one.pruefidentifikator) };
}

async function switching(hub: TestHub, { ago = 0, values = {} } = {}) {
  const { malo, said } = site(values);
  await pushAll(hub, said);
  const sent = localTime(Date.now() - ago);
  const request = anmeldung({ sender: LF_B, recipient: NB, sent, id: malo, date: day(60), bilanzkreis: BK_B });
  await hub.edifact(edifact(request));
  return { malo, request };
}

test('a question goes to the list, a standing answer settles it, and the old supplier’s consent is taken', async () => {
  const [own, other] = [await nb.token(NB, 'NB'), await nb.token(LF_B, 'LF')];
  const subscription = 'subscription { requestChanged { vorgangsnummer status cause request { kind } } }';
  const [heard, unheard] = [await nb.subscribe(subscription, {}, own), await nb.subscribe(subscription, {}, other)];
  const { malo, request } = await switching(nb);
  const question = { ebd: 'E_0622', step: '60' };
  await stands(nb, malo, { kind: 'LIEFERBEGINN', status: 'NEEDS_PERSON', cause: 'QUESTION', question, overdue: false });
  expect([(await list(nb, {}, own)).length, await list(nb, {}, other)]).toEqual([1, []]);

  await stand(nb, { answers: [VOUCHED] });
  const [waiting] = await stands(nb, malo, { status: 'WAITING' });
  // GPKE Teil 2, 2.1.2: 09:00 for the old supplier, and 11:00 for the NB.
  expect([waiting.waitingUntil.slice(11, 16), waiting.dueAt.slice(11, 16)]).toEqual(['09:00', '11:00']);
  const asked = await entscheidung(nb, request);
  expect(asked.pids).toEqual(['55036', '55010']);
  expect(asked.path).toContainEqual({ ...question, decidedBy: 'STANDING' });

  const inquiry = { sender: NB, recipient: LF_A, nr: asked.sent[1].vorgangsnummer, sent: request.sent };
  await nb.edifact(edifact(reply(inquiry, '55011', 'A36:E_0624', day(60))));
  await stands(nb, malo, { status: 'ANSWERED', question: null });
  expect(await entscheidung(nb, request)).toMatchObject({ code: 'A51', pids: ['55036', '55010', '55002', '55037'] });

  expect((await heard.take(3)).map(({ status }) => status)).toEqual(['NEEDS_PERSON', 'WAITING', 'ANSWERED']);
  expect(unheard.results).toEqual([]);
  await Promise.all([heard.close(), unheard.close()]);
  const { events, changeSets } = await nb.query(
    '{ events { nodes { __typename } } changeSets { nodes { kind submittedBy { via } } } }',
  );
  expect(new Set(events.nodes.map((event: any) => event.__typename))).toEqual(new Set(['StammdatenEvent']));
  expect(changeSets.nodes).toContainEqual({ kind: 'ANSWER', submittedBy: { via: 'HUB' } });
  expect(changeSets.nodes).toContainEqual({ kind: 'STANDING_ANSWERS_SET', submittedBy: { via: 'TOKEN' } });
});

test('a Stornierung that has overtaken its Anmeldung is confirmed unasked, and nobody is asked to make way', async () => {
  await stand(nb, { answers: [VOUCHED] });
  const { malo, said } = site();
  await pushAll(nb, said);
  const request = anmeldung({ sender: LF_B, recipient: NB, sent: localTime(), id: malo, date: day(60) });
  const withdrawal = stornierung(request, request.sent);
  await nb.edifact(edifact(withdrawal));
  await eventually(async () => expect(await list(nb, {})).toMatchObject([{ kind: 'STORNIERUNG', status: 'WAITING' }]));
  await nb.edifact(edifact(request));
  await eventually(async () => expect(await list(nb, { lokationId: malo, status: ['WITHDRAWN'] })).toHaveLength(1));
  expect(await entscheidung(nb, withdrawal)).toMatchObject({ code: 'E15', pids: ['55023'] });
  expect((await entscheidung(nb, request)).pids).toEqual([]);
});

test('new Stammdaten mend a problem, and a retracted request leaves the list', async () => {
  await stand(nb, { answers: [VOUCHED] });
  const lacking = { lieferant: undefined, bilanzkreis: undefined, msbEigenschaft: undefined };
  const vacant = async () => {
    const { malo, said } = site(lacking);
    await pushAll(nb, [...said, ofNb(malo, 'marktlokation', { lieferant: LF_A }, '2025-07-01', '2025-09-01')]);
    const request = anmeldung({ sender: LF_B, recipient: NB, sent: localTime(), id: malo, date: day(60) });
    await nb.edifact(edifact(request));
    await stands(nb, malo, { cause: 'PROBLEM', code: 'A51', problems: [{ code: 'MISSING_STAMMDATUM' }] });
    return { malo, request };
  };
  const { malo } = await vacant();
  const msbEigenschaft = { art: 'GRUNDZUSTAENDIG', grundlage: 'VERTRAG' };
  await pushAll(nb, [ofNb(malo, 'marktlokation', { msbEigenschaft })]);
  await stands(nb, malo, { status: 'ANSWERED' });

  const second = await vacant();
  // An erasure empties each problem, and the next look finds it again.
  await nb.hub.database.query(
    `update request set findings = '{"problems": [{"message": "Erika"}]}' where cause = 'PROBLEM'`,
  );
  await nb.query(`mutation { erasePersonalData(input: { lokationId: "${second.malo}", from: "2025-07-01" }) { id } }`);
  expect(await nb.hub.database.query(`select from request where findings::text like '%Erika%'`)).toEqual([]);
  await stands(nb, second.malo, { problems: [{ code: 'MISSING_STAMMDATUM' }] });
  await nb.query('mutation ($input: RetractInput!) { retract(input: $input) { applied } }', {
    input: { vorgang: { sender: LF_B, vorgangsnummer: second.request.nr }, reason: 'A test file.' },
  });
  await stands(nb, second.malo);
});

test('an old request and a kept refusal are listed, counted and posted, and not answered', async () => {
  const posted: any[] = [];
  const endpoint = createServer(async (request, response) => {
    posted.push(JSON.parse(await text(request)));
    response.end();
  }).listen(0, '127.0.0.1');
  await once(endpoint, 'listening');
  const url = `http://127.0.0.1:${(endpoint.address() as AddressInfo).port}`;
  await nb.query('mutation ($input: WebhookInput!) { createWebhook(input: $input) { id } }', {
    input: { marktpartnerId: NB, url, requests: true },
  });
  const dispatcher = await startWebhooks(nb.hub);
  await stand(nb, { answers: [VOUCHED], keepRefusals: true });

  const old = await switching(nb, { ago: 14 * 24 * HOUR });
  await stands(nb, old.malo, { cause: 'TOO_OLD', overdue: true });
  const { malo, said } = site();
  await pushAll(nb, said);
  const late = abmeldung({ sender: LF_A, recipient: NB, sent: localTime(), id: malo, date: day(-3) });
  await nb.edifact(edifact(late));
  await stands(nb, malo, { kind: 'LIEFERENDE', cause: 'REFUSAL', code: 'A02' });

  const page =
    'query ($after: String) { requests(first: 1, after: $after) { nodes { cause } pageInfo { endCursor } } }';
  const first = (await nb.query(page)).requests;
  const next = (await nb.query(page, { after: first.pageInfo.endCursor })).requests;
  expect([...first.nodes, ...next.nodes]).toEqual([{ cause: 'TOO_OLD' }, { cause: 'REFUSAL' }]);
  expect(await list(nb, { overdue: false })).toMatchObject([{ cause: 'REFUSAL' }]);
  expect(await list(nb, { kind: ['LIEFERBEGINN'] })).toMatchObject([{ cause: 'TOO_OLD' }]);
  expect(await (await fetch(`${nb.url}/metrics`)).text()).toMatch(/^hub_requests_overdue 1$/m);
  expect((await entscheidung(nb, old.request)).pids).toEqual([]);

  await eventually(async () => expect(posted).toHaveLength(2));
  expect(posted[0]).toEqual({
    type: 'request.changed',
    timestamp: expect.any(String),
    data: {
      marktpartnerId: NB,
      cursor: expect.any(String),
      dueAt: expect.stringContaining('T11:00'),
      sender: LF_B,
      recipient: NB,
      vorgangsnummer: old.request.nr,
      lokationId: old.malo,
      kind: 'LIEFERBEGINN',
      status: 'NEEDS_PERSON',
      cause: 'TOO_OLD',
    },
  });
  await dispatcher.stop();
  endpoint.close();

  await stand(nb, {});
  await stands(nb, malo, { status: 'ANSWERED' });
  expect((await entscheidung(nb, late)).pids).toEqual(['55006']);
});

test('a Stornierung is confirmed, and its Anmeldung is withdrawn', async () => {
  await stand(nb, { answers: [VOUCHED] });
  const { malo, request } = await switching(nb);
  await stands(nb, malo, { status: 'WAITING' });
  const withdrawal = stornierung(request, localTime());
  await nb.edifact(edifact(withdrawal));
  await eventually(async () =>
    expect(await list(nb, { status: ['WITHDRAWN'], lokationId: malo })).toMatchObject([{ vorgangsnummer: request.nr }]),
  );
  expect((await entscheidung(nb, withdrawal)).pids).toContain('55023');
  expect((await entscheidung(nb, request)).pids).toEqual(['55036', '55010']);
});

test('a party that is added gets its earlier requests, and answers a Kündigung with its standing details', async () => {
  const { malo, said } = site({ veranschlagteJahresmenge: { wert: '3500', einheit: 'KWH' } });
  await pushAll(nb, said);
  const request = kuendigung({ sender: LF_B, recipient: LF_A, sent: localTime(), id: malo, date: day(60) });
  await nb.edifact(edifact(request));
  await nb.query(`mutation { setSender(input: { id: "${LF_A}", sending: true }) { sending } }`);
  await stands(nb, malo, { kind: 'KUENDIGUNG', cause: 'QUESTION', question: { ebd: 'E_0614', step: '70' } });

  const answers = Object.entries({ 70: true, 90: false }).map(([step, answer]) => ({ ebd: 'E_0614', step, answer }));
  await stand(nb, { party: LF_A, answers });
  await stands(nb, malo, { cause: 'MISSING_DETAIL', code: 'A09', missingDetails: ['vorjahresverbrauch'] });
  await stand(nb, { party: LF_A, answers, details: [{ ebd: 'E_0614', vorjahresverbrauchFromJahresmenge: true }] });
  // The confirmation goes with the supplier's Abmeldung, which this hub also answers as the NB.
  await stands(nb, malo, { kind: 'LIEFERENDE', status: 'ANSWERED' }, { kind: 'KUENDIGUNG', status: 'ANSWERED' });
  const [{ source }] = await nb.hub.database.query<any>(`select source from vorgang where pid = '55017'`);
  expect(source).toContain('QTY+Z09:3500:KWH');
});

test('an old supplier that is sent for agrees by itself, and the switch ends with no call by hand', async () => {
  await stand(nb, { party: LF_A, answers: [{ ebd: 'E_0624', step: '90', answer: false }] });
  const { malo, request } = await switching(nb);
  const [inquiry] = await stands(nb, malo, { kind: 'BEENDIGUNG', status: 'ANSWERED' }, { status: 'ANSWERED' });
  expect(await entscheidung(nb, { sender: NB, nr: inquiry.vorgangsnummer })).toMatchObject({
    code: 'A36',
    pids: ['55011'],
  });
  expect(await entscheidung(nb, request)).toMatchObject({ code: 'A51' });
});

test('a supplier answers the NB’s Abmeldung, 55013 and 55607 by itself, and lists none that awaits no answer', async () => {
  const answers = Object.entries({ 'E_0609/60': false, 'E_0615/20': true, 'E_0615/50': true });
  await stand(nb, {
    party: LF_A,
    answers: answers.map(([key, answer]) => ({ ebd: key.slice(0, 6), step: key.slice(7), answer })),
    details: [
      { ebd: 'E_0615', bilanzkreis: m.BK_A, versorgungsart: 'GRUNDVERSORGUNG' },
      { ebd: 'E_0603', bilanzkreis: m.BK_A },
    ],
  });
  const cases = [
    [m.abmeldungDurchNb, {}, { date: day(60), reason: 'Z33' }, 'A10', '55008'],
    [m.ersatzversorgung, VACANT, { date: day(-1) }, 'A09', '55014'],
    [m.zuordnungErzeugend, { ...GENERATING, ...VACANT }, { date: day(-1) }, 'A01', '55608'],
  ] as const;
  await Promise.all(
    cases.map(async ([write, values, more, code, pid]) => {
      const { malo, melo, said } = site(values);
      await pushAll(nb, said);
      const of = { sender: NB, recipient: LF_A, sent: localTime(), id: malo, melo, ...more };
      const request = write(of);
      await nb.edifact(edifact(request));
      await stands(nb, malo, { status: 'ANSWERED' });
      expect(await entscheidung(nb, request)).toMatchObject({ code, pids: [pid] });
      // The list has passed the imposed one once it shows the old request behind it.
      await nb.edifact(edifact(write({ ...of, imposed: true })));
      await nb.edifact(edifact(write({ ...of, sent: '2026-03-02T10:00' })));
      await stands(nb, malo, { status: 'LAPSED' }, { vorgangsnummer: request.nr });
    }),
  );
});

test('the first of two Neuanlagen gets the MaLo that turns up, with the customer that it has named', async () => {
  await stand(nb, { answers: [VOUCHED, { ebd: 'E_0608', step: '90', answer: true }] });
  const start = day(60);
  const { malo, melo, said } = site(VACANT, start);
  const of = { recipient: NB, sent: localTime(), date: start };
  const byMeter = neuanlage({
    ...of,
    sender: LF_B,
    leads: [],
    tail: ['SEQ+ZA4', 'CCI+++E13', 'CAV+Z30:::1NEU7', 'SEQ+Z01', 'CCI+++Z15'],
  });
  const byMelo = neuanlage({ ...of, sender: m.LF_C, leads: [`LOC+Z17+${melo}`] });
  for (const one of [byMeter, byMelo]) await nb.edifact(edifact(one));
  const waiting = { status: 'WAITING' };
  await eventually(async () => expect(await list(nb, { kind: ['NEUANLAGE'] })).toMatchObject([waiting, waiting]));

  const meter = { ...ofNb(melo, 'messlokation', { zaehler: [{ geraetenummer: '1NEU7' }] }, start), sender: m.MSB };
  await pushAll(nb, [said[0]!, meter, said[1]!]);
  await eventually(async () => expect(await list(nb, { kind: ['NEUANLAGE'] })).toEqual([]));
  expect(await entscheidung(nb, byMeter)).toMatchObject({ code: 'A09', pids: ['55602'] });
  expect(await entscheidung(nb, byMelo)).toMatchObject({ code: 'A04', pids: ['55604'] });
  const { marktlokation } = await nb.query(
    `{ marktlokation(id: "${malo}", at: "${start}") { kundeDesLieferanten { nachname } } }`,
  );
  expect(marktlokation.kundeDesLieferanten).toEqual({ nachname: m.CUSTOMER.nachname });

  const naming = () =>
    nb.hub.database.query(
      `select origin, retracted is not null as retracted from vorgang
        where (vorgangsnummer = $1 or $2 = any(lokationen)) and source like '%' || $3 || '%' order by id`,
      [byMeter.nr, malo, m.CUSTOMER.nachname],
    );
  await retract(nb, [{ sender: LF_B, vorgangsnummer: byMeter.nr }]);
  expect(await naming()).toEqual(['UTILMD', 'PUSH'].map((origin) => ({ origin, retracted: true })));
  await nb.query(`mutation { erasePersonalData(input: { lokationId: "${malo}", from: "${start}" }) { id } }`);
  expect(await naming()).toEqual([]);
});

test('a request that loses its answer is left to a person, and one on which the hub fails is tried again', async () => {
  const { malo, said } = site();
  await pushAll(nb, said);
  const of = { sender: LF_A, recipient: NB, sent: localTime(), id: malo, date: day(60) };
  const request = abmeldung(of);
  const answer = reply(request, '55006', 'A02:E_0607');
  await nb.edifact(edifact(answer));
  await nb.edifact(edifact(request));
  await stands(nb, malo, { status: 'ANSWERED' });
  await retract(nb, [{ sender: NB, vorgangsnummer: answer.nr }]);
  await stands(nb, malo, { status: 'NEEDS_PERSON', cause: 'REOPENED', code: 'A11' });

  await nb.hub.database.query('alter table decision add constraint failing check (false) not valid');
  const second = abmeldung({ ...of, date: day(30) });
  await nb.edifact(edifact(second));
  await stands(nb, malo, { cause: 'REOPENED' }, { cause: 'FAULT' });
  await nb.hub.database.query('alter table decision drop constraint failing');
  setClock(Date.now() + 61_000);
  await stands(nb, malo, { status: 'NEEDS_PERSON' }, { status: 'ANSWERED' });
  expect((await entscheidung(nb, second)).pids).toEqual(['55005']);
});

test('an old supplier sends no refusal once the NB has acted on its silence', async () => {
  const { malo, said } = site();
  await pushAll(nb, said);
  const of = { sender: NB, recipient: LF_A, sent: localTime(), id: malo, date: day(60) };
  const request = m.anfrageBeendigung({ ...of, successor: LF_B });
  await nb.edifact(edifact(request));
  const [{ dueAt }] = await stands(nb, malo, { cause: 'QUESTION' });
  setClock(Date.parse(dueAt) + 60_000);
  await nb.edifact(edifact(m.beendigung(of)));
  await stands(nb, malo, { status: 'LAPSED' });
  expect((await entscheidung(nb, request)).pids).toEqual([]);
});

test('an Anmeldung that is recorded after the hour for its inquiry counts from then', async () => {
  await stand(nb, { answers: [VOUCHED] });
  const { malo, said } = site();
  await pushAll(nb, said);
  // It is sent late on a Monday. Its Frist is past, so it rests in the list until the clocks say Tuesday.
  const request = anmeldung({ sender: LF_B, recipient: NB, sent: '2026-06-08T23:50', id: malo, date: day(60) });
  await nb.edifact(edifact(request));
  await stands(nb, malo, { cause: 'TOO_OLD', dueAt: '2026-06-09T11:00:00+02:00' });
  const recorded = Date.parse('2026-06-09T08:00+02:00');
  await nb.hub.database.query('update vorgang set known = $1 where vorgangsnummer = $2', [recorded, request.nr]);
  setClock(recorded + 60_000);
  await nb.hub.database.query('update request set look_at = 0 where vorgangsnummer = $1', [request.nr]);
  const wednesday = { waitingUntil: '2026-06-10T09:00:00+02:00', dueAt: '2026-06-10T11:00:00+02:00' };
  await stands(nb, malo, { kind: 'BEENDIGUNG' }, { status: 'WAITING', ...wednesday });
});

test('standing answers are checked against the tree, and are the operator’s to give', async () => {
  const refusal = async (input: object, as?: string) =>
    (await nb.graphql(SET, { input: { party: NB, ...input } }, as)).errors?.[0]?.message;
  expect(await refusal({ answers: [{ ...VOUCHED, step: '61' }] })).toMatch(/answers\[0\]: E_0622 has no step "61"/);
  expect(await refusal({ answers: [VOUCHED, VOUCHED] })).toMatch(/answered twice/);
  expect(await refusal({ details: [{ ebd: 'E_0614', bilanzkreis: BK_B }] })).toMatch(/No answer by E_0614 has/);
  expect(await refusal({ details: [{ ebd: 'E_0614', kuendigungsfrist: '3' }] })).toMatch(/no Kündigungsfrist/);
  expect(await refusal({}, await nb.token(NB, 'NB'))).toMatch(/Only the operator/);
  const read = await nb.graphql(`{ standingAnswers(party: "${NB}") { party } }`, {}, await nb.token(LF_A, 'LF'));
  expect(read.errors?.[0]?.extensions.code).toBe('FORBIDDEN');
});

test.runIf(serverUrl)('two hubs write each message once, and take a silence after a restart', async () => {
  const { location: database, drop } = await createTestDatabase();
  const manual = await startTestHub({ ...LISTING, database, sendFor: [NB] });
  await stand(manual, { answers: [VOUCHED] });
  const switches = [];
  for (let n = 0; n < 5; n++) switches.push(await switching(manual));
  for (const { malo } of switches) await stands(manual, malo, { cause: 'NOT_AUTOMATIC' });
  await manual.close();

  const start = () => Promise.all([1, 2].map(() => startTestHub({ ...AUTOMATIC, database, sendFor: [NB, LF_A] })));
  let hubs = await start();
  // The same hubs send for the old supplier, which cannot tell whether its contract binds.
  const inquiry = { kind: 'BEENDIGUNG', cause: 'QUESTION' };
  let waitingUntil = '';
  for (const { malo } of switches) [, { waitingUntil }] = await stands(hubs[0]!, malo, inquiry, { status: 'WAITING' });
  await Promise.all(hubs.map((hub) => hub.close()));

  setClock(Date.parse(waitingUntil) + 60_000);
  hubs = await start();
  for (const { malo, request } of switches) {
    await stands(hubs[1]!, malo, { kind: 'BEENDIGUNG', status: 'LAPSED' }, { status: 'ANSWERED' });
    expect(await entscheidung(hubs[0]!, request)).toMatchObject({ code: 'A51' });
  }
  const counts = await hubs[0]!.hub.database.query(
    `select pid, count(*) as count from vorgang where pid in ('55002', '55010', '55012', '55036', '55037') group by 1 order by 1`,
  );
  expect(counts).toEqual(['55002', '55010', '55036', '55037'].map((pid) => ({ pid, count: 5 })));
  await Promise.all(hubs.map((hub) => hub.close()));
  await drop();
});
