// @module-tag both-databases
// Who may decide, and what happens when things go wrong.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Records } from '../../src/features/ebd/dossier/records.js';
import { readTree } from '../../src/features/ebd/trees/tree.js';
import { treesWith } from '../../src/features/ebd/trees/trees.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { readHead } from '../../src/store/head.js';
import { day, outboxOf, pidsIn, pushAll } from '../distribution/client.js';
import { retract, RETRACT } from '../distribution/retract.js';
import { declareComplete } from '../mabis/register.js';
import * as m from '../support/messages/index.js';
import { BK_B, BK_C, edifact, LF_A, LF_B, LF_C, MSB, NB, NB_2 } from '../support/messages/index.js';
import { BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';
import type { Vorgang } from '../support/messages/vorgang.js';
import { startTestHub, type As, type TestHub } from '../support/server.js';
import { answersOf } from './desk.js';
import { treeFile } from './own-trees.js';
import { anmeldungMit, neuanlage, ofNb, reply, site, VACANT, type Paket } from './requests.js';

const FIELDS = `{
  status code digest waitingUntil confirmedProduktpaket missingDetails problems { code message }
  path { ebd step answer decidedBy overruled reason } question { ebd step reason reasonText { de } }
  produktpakete { id prioritaet feasible } drafts { pruefidentifikator segments } sent { pruefidentifikator recipient { id } vorgangsnummer }
}`;
const ARGUMENTS = 'request: $request, answers: $answers, details: $details';
const VARIABLES = '$request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput';
const WALK = `query (${VARIABLES}) { it: entscheidung(${ARGUMENTS}) ${FIELDS} }`;
const ANSWER = `mutation (${VARIABLES}, $expect: String) { it: answerRequest(${ARGUMENTS}, expect: $expect) ${FIELDS} }`;

let hub: TestHub;
beforeAll(async () => {
  // In this edition step 50 of E_0607 asks the opposite, and the operator has accepted step 140.
  const changed = readTree(
    treeFile(
      'E_0607',
      [50, 'Kam die Abmeldung zu spät?', '140', 'A02-'],
      [140, 'Ist sonst etwas falsch?', 'A99-', 'A11+'],
    ),
  );
  const other = readTree(
    treeFile('E_9001', [1, 'Nächste Position.', '2'], [2, 'Stimmt sie?', '3', 'A01 3'], [3, 'Folgt eine?', '1', 'A**']),
  );
  const ebd = treesWith([changed, other], { E_0607: { 140: changed.steps.get('140')!.fingerprint } });
  hub = await startTestHub({ ebd, sendFor: [NB, LF_A], clearing: { answers: ['rueckmeldung'] } });
  const grant = { sender: BKV, recipient: NB, sent: '2025-07-01T10:00', lieferant: LF_B, date: '2025-08-01' };
  await hub.edifact(edifact(zuordnungsermaechtigung({ ...grant, bilanzkreis: BK_B })));
  await declareComplete(hub, NB);
});
afterAll(() => hub.close());

const START = day(60);
const ABOUT_THE_SITE = { 'E_0622/30': true, 'E_0622/50': false, 'E_0622/60': true };
const ref = ({ sender, nr }: Pick<Vorgang, 'sender' | 'nr'>) => ({ request: { sender, vorgangsnummer: nr } });
const run = async (text: string, request: Pick<Vorgang, 'sender' | 'nr'>, more = {}, as?: As) =>
  (await hub.query(text, { ...ref(request), ...more }, as)).it;
const refusal = async (text: string, request: Pick<Vorgang, 'sender' | 'nr'>, more = {}, as?: As) => {
  const { errors } = await hub.graphql(text, { ...ref(request), ...more }, as);
  return `${errors?.[0]?.extensions.code}: ${errors?.[0]?.message}`;
};

async function requested(values: object = VACANT, header: object = {}, ...pakete: Paket[]) {
  const { malo, said } = site(values);
  // Without a former supplier, the hub could not tell a vacant MaLo from a Neuanlage.
  const former = { ...ofNb(malo, 'marktlokation', { lieferant: LF_A }), until: '2026-02-01' };
  await pushAll(hub, 'lieferant' in values ? [...said, former] : said, { alreadyCommunicated: true });
  const of = { sender: LF_B, recipient: NB, sent: m.localTime(), id: malo, date: START, ...header };
  const request = anmeldungMit(of, ...(pakete.length > 0 ? pakete : [{}]));
  await hub.edifact(edifact(request));
  return { malo, request };
}

const supplierOf = async (id: string) =>
  (
    await hub.query('query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { lieferant { id } } }', {
      id,
      at: START,
    })
  ).marktlokation.lieferant?.id;
const answersTo = async ({ nr }: Vorgang) =>
  (await outboxOf(hub)).filter((one) => one.edifact.includes(`RFF+TN:${nr}'`)).flatMap((one) => pidsIn(one.edifact));

test('only the recipient and the operator walk a request, and only one who may write for it answers', async () => {
  const { malo, request } = await requested();
  const [nb, sender, other, readOnly, asSupplier] = await Promise.all([
    hub.token(NB, 'NB'),
    hub.token(LF_B, 'LF'),
    hub.token(NB_2, 'NB'),
    hub.token(NB, 'NB', { readOnly: true }),
    hub.token(NB, 'LF'),
  ]);
  expect(await run(WALK, request, {}, readOnly)).toEqual(await run(WALK, request));
  for (const text of [WALK, ANSWER]) {
    expect(await refusal(text, request, {}, sender)).toMatch(/^FORBIDDEN/);
    expect(await refusal(text, request, {}, { marktpartner: LF_B })).toMatch(/^FORBIDDEN/);
    // A stranger cannot tell it from one that does not exist.
    const unknown = await refusal(text, { ...request, nr: 'NONE' }, {}, other);
    expect(unknown).toMatch(/^NOT_FOUND/);
    expect(await refusal(text, request, {}, other)).toBe(unknown.replace('NONE', request.nr));
  }
  expect(await refusal(ANSWER, request, {}, readOnly)).toMatch(/^FORBIDDEN.*read-only/);
  expect(await refusal(ANSWER, request, {}, asSupplier)).toMatch(/^FORBIDDEN.*role NB/);
  expect([await answersTo(request), await supplierOf(malo)]).toEqual([[], undefined]);

  expect(await run(ANSWER, request, {}, nb)).toMatchObject({
    status: 'ANSWERED',
    code: 'A51',
    confirmedProduktpaket: '1',
  });
  expect([await answersTo(request), await supplierOf(malo)]).toEqual([['55002'], LF_B]);
});

test("another supplier's Zuordnungsermächtigung refuses nobody until the register is declared complete", async () => {
  const { request } = await requested(VACANT, { sender: LF_C }, { bilanzkreis: BK_C });
  expect(await run(WALK, request)).toMatchObject({ status: 'DECIDED', code: 'A05' });
  expect(await declareComplete(hub, NB, false, await hub.token(NB, 'NB'))).toBe('FORBIDDEN');
  expect([await declareComplete(hub, NB, false), await declareComplete(hub, NB, false)]).toEqual([true, false]);
  expect(await run(WALK, request)).toMatchObject({
    status: 'QUESTION',
    question: { step: '60', reason: expect.stringContaining('declared complete') },
  });
  expect([await declareComplete(hub, NB), await declareComplete(hub, NB)]).toEqual([true, false]);
  const record = await hub.query(`{ zuordnungsermaechtigungenComplete(netzbetreiber: "${NB}")
    changeSets(filter: { about: "${NB}" }) { nodes { kind } } }`);
  expect(record).toEqual({
    zuordnungsermaechtigungenComplete: true,
    changeSets: { nodes: ['REGISTER_COMPLETE', 'REGISTER_INCOMPLETE', 'REGISTER_COMPLETE'].map((kind) => ({ kind })) },
  });
});

test("the path rests on the recipient's own view, even for the operator", async () => {
  const { malo } = await requested({});
  const foreign = m.anmeldung({ sender: LF_B, recipient: NB_2, sent: m.localTime(), id: malo, date: START });
  const notMine = m.anfrageBeendigung({
    sender: NB,
    recipient: LF_C,
    sent: m.localTime(),
    id: malo,
    date: START,
    successor: LF_B,
  });
  await hub.edifact(edifact(foreign, notMine));
  const walked = await run(WALK, foreign, {
    answers: answersOf({ answers: { ...ABOUT_THE_SITE, 'E_0623/60': false } }),
  });
  // Neither the open Anmeldung to the real NB shows, nor its supplier.
  expect(walked).toMatchObject({ code: 'A51', drafts: [], problems: [{ code: 'UNANSWERABLE' }] });
  expect(JSON.stringify([walked, await run(WALK, notMine)])).not.toContain(LF_A);
  expect(await refusal(ANSWER, foreign)).toMatch(/^NOT_SENDING.*HUB_SEND_FOR/);
});

test('answering many times at once sends once, and the path stays as it was taken', async () => {
  const { request } = await requested();
  const before = await run(WALK, request);
  const all = await Promise.all([1, 2, 3, 4].map(() => run(ANSWER, request, { expect: 'A51' })));
  expect(await answersTo(request)).toEqual(['55002']);
  for (const one of [...all, await run(WALK, request)])
    expect(one).toMatchObject({ status: 'ANSWERED', path: before.path, drafts: [] });
});

test('the digest sends the very text that was seen', async () => {
  const { request } = await requested();
  const { ebd, step } = (await run(WALK, request)).path.at(-1);
  const answers = [{ ebd, step, answer: true, overrule: true }];
  const { code, digest } = await run(WALK, request, { answers, details: { remark: 'Gesehen' } });
  const sending = (remark) => ({ answers, details: { remark }, expect: digest });
  expect([code, await refusal(ANSWER, request, sending('Anders'))]).toEqual([
    'A99',
    expect.stringMatching(/^CONFLICT/),
  ]);
  expect((await run(ANSWER, request, sending('Gesehen'))).status).toBe('ANSWERED');
});

test("a person's answer lasts while the old supplier is asked, and the Produktpaket is theirs to name", async () => {
  const doubtful: Paket = { produkte: [[2032, 2206]] };
  const { malo, request } = await requested({}, {}, { bilanzkreis: BK_C }, doubtful, doubtful);
  expect(await run(WALK, request)).toMatchObject({
    status: 'QUESTION',
    question: { step: '60', reason: expect.stringContaining('KONZESSIONSABGABE SCHWACHLAST in Produktpaket 2') },
    produktpakete: [false, null, null].map((feasible) => ({ feasible })),
  });
  expect(await refusal(ANSWER, request)).toMatch(/^QUESTION_OPEN: Step 60 of E_0622/);

  const asked = await run(ANSWER, request, {
    answers: [{ ebd: 'E_0622', step: '60', answer: true }],
    expect: 'INQUIRY',
  });
  expect(asked).toMatchObject({ status: 'WAITING', question: { ebd: 'E_0623', step: '30' } });
  expect(asked.sent).toMatchObject([
    { pruefidentifikator: '55036' },
    { pruefidentifikator: '55010', recipient: { id: LF_A } },
  ]);
  expect((await run(ANSWER, request)).sent).toEqual(asked.sent);

  const inquiry = { sender: NB, nr: asked.sent[1].vorgangsnummer };
  await run(ANSWER, inquiry, { answers: [{ ebd: 'E_0624', step: '90', answer: false }] }, await hub.token(LF_A, 'LF'));
  expect(await run(WALK, request)).toMatchObject({
    status: 'DECIDED',
    code: 'A51',
    missingDetails: ['produktpaket'],
    drafts: [],
  });
  expect(await refusal(ANSWER, request)).toMatch(/^MISSING_DETAIL.*of 2, 3.*details.produktpaket/);
  expect(await refusal(ANSWER, request, { details: { produktpaket: '9' } })).toMatch(/^INVALID_DETAIL/);
  expect(await refusal(ANSWER, request, { details: { produktpaket: '3' }, expect: 'A50' })).toMatch(/^CONFLICT.*A51/);
  expect(await supplierOf(malo)).toBe(LF_A);

  const done = await run(ANSWER, request, { details: { produktpaket: '3' } });
  expect(done.path).toContainEqual(expect.objectContaining({ ebd: 'E_0622', step: '60', decidedBy: 'PERSON' }));
  expect([done.confirmedProduktpaket, await supplierOf(malo)]).toEqual(['3', LF_B]);
});

test('a request whose date and arrival disagree on a Frist goes to a person', async () => {
  const { request } = await requested(VACANT, { sent: '2026-03-02T10:00', date: '2026-05-01' });
  expect((await run(WALK, request)).question).toMatchObject({
    step: '15',
    reason: expect.stringContaining('receivedAt'),
    reasonText: {
      de: expect.stringMatching(/vom 02\.03\.2026, 10:00 Uhr, .* letzte Tag dafür ist der 29\.04\.2026\./),
    },
  });
  // 30 April is the last Werktag before the start.
  expect((await run(WALK, request, { details: { receivedAt: '2026-04-29T23:59:00+02:00' } })).code).toBe('A51');
  expect((await run(WALK, request, { details: { receivedAt: '2026-04-30' } })).code).toBe('A07');
});

test('a changed step is not misread, and a stranger cannot end a supply', async () => {
  const { malo } = await requested({});
  const request = m.abmeldung({
    sender: LF_C,
    recipient: NB,
    sent: m.localTime(),
    id: malo,
    date: START,
    reason: 'Z33',
  });
  await hub.edifact(edifact(request));
  expect(await run(WALK, request)).toMatchObject({
    path: [],
    question: { step: '50', reason: expect.stringContaining('not applied') },
  });
  const { question } = await run(WALK, request, { answers: [{ ebd: 'E_0607', step: '50', answer: true }] });
  expect(question).toMatchObject({ step: '140', reason: expect.stringContaining(`${LF_C} does not supply`) });
  const { ebds } = await hub.query('{ ebds(ebd: "E_0607") { supplied steps { binding question text { en } } } }');
  expect(ebds[0]).toEqual({
    supplied: true,
    steps: [
      { binding: 'CHANGED', question: 'Kam die Abmeldung zu spät?', text: null },
      { binding: 'HUB', question: 'Ist sonst etwas falsch?', text: { en: 'Does anything else speak against it?' } },
    ],
  });
});

test('what is withdrawn, or answered by another system, gets no answer', async () => {
  const [{ request: withdrawn }, { request: answered }] = [await requested(), await requested()];
  const withdrawal = m.stornierung(withdrawn, m.localTime());
  await hub.edifact(
    edifact(withdrawal, m.zustimmung(withdrawal, { sent: m.localTime() }), reply(answered, '55003', 'A02:E_0622')),
  );
  expect(await refusal(ANSWER, withdrawn)).toMatch(/^WITHDRAWN/);
  expect(await run(ANSWER, answered)).toMatchObject({ status: 'ANSWERED', code: 'A02', path: [] });
  expect([await answersTo(withdrawn), await answersTo(answered)]).toEqual([[], []]);
  expect(await run(WALK, withdrawal)).toMatchObject({ status: 'ANSWERED', code: 'E15' });
});

test('an answer that would lack data, or not take effect, is not sent in part', async () => {
  const { request: lacking } = await requested({ ...VACANT, msbEigenschaft: undefined });
  expect(await refusal(ANSWER, lacking)).toMatch(/^MISSING_STAMMDATUM.*msbEigenschaft/);
  const { malo, request } = await requested(VACANT, {}, { bilanzkreis: 'X'.repeat(18) });
  const answers = [{ ebd: 'E_0622', step: '60', answer: true, overrule: true }];
  expect(await refusal(ANSWER, request, { answers })).toMatch(/^UNANSWERABLE.*bilanzkreis/);
  expect([await answersTo(request), await supplierOf(malo)]).toEqual([[], undefined]);
});

test.each<[object, RegExp]>([
  [{ answers: [{ ebd: 'E_0607', step: '50', answer: true }] }, /^BAD_USER_INPUT: answers\[0\].*E_0622 or E_0623/],
  [{ answers: [{ ebd: 'E_0622', step: '17', answer: true }] }, /^BAD_USER_INPUT.*no step "17"/],
  [{ answers: [true, false].map((answer) => ({ ebd: 'E_0622', step: '60', answer })) }, /^BAD_USER_INPUT.*twice/],
  [{ answers: [{ ebd: 'E_0622', step: '15', answer: false }] }, /^STEP_DECIDED.*overrule/],
  [{ answers: [{ ebd: 'E_0623', step: '60', answer: true, overrule: true }] }, /^MISSING_DETAIL.*remark/],
  [{ details: { receivedAt: day(2) } }, /^BAD_USER_INPUT: details.receivedAt.*future/],
  [
    { details: { tranche: '50074561188', kuendigungsfrist: '3M' } },
    /^BAD_USER_INPUT: details.tranche.*details.kuendigungsfrist/,
  ],
  [{ details: { date: '2026-07-01T12:00:00Z' } }, /^BAD_USER_INPUT: details.date/],
])('bad input is refused: %j', async (more, message) => {
  expect(await refusal(ANSWER, (await requested()).request, more)).toMatch(message);
});

test('a request without its date or object stops at a question, and is not confirmed', async () => {
  const bare = m.anmeldung({ sender: LF_B, recipient: NB, sent: m.localTime(), id: m.freshIds().malo, date: START });
  bare.segments = bare.segments.filter((segment) => !/^(DTM|LOC)/.test(segment));
  await hub.edifact(edifact(bare));
  expect((await run(WALK, bare)).question.reason).toBe('The request has no start (DTM+92).');
  const answers = answersOf({ answers: { ...ABOUT_THE_SITE, 'E_0622/15': true, 'E_0622/70': false } });
  expect(await refusal(ANSWER, bare, { answers })).toMatch(/^UNANSWERABLE.*DTM\+92/);
});

test('a request with a flood of products or meters goes to a person', async () => {
  const { request } = await requested(VACANT, {}, { produkte: Array(500).fill([2032, 2206]), inParts: true });
  expect((await run(WALK, request)).question).toMatchObject({
    step: '60',
    reason: expect.stringContaining('over 500'),
  });
  const tail = Array(101).fill(['SEQ+ZA4', 'CCI+++E13', 'CAV+Z30:::1']);
  const flood = neuanlage({ sender: LF_B, recipient: NB, sent: m.localTime(), date: START, leads: [], tail });
  await hub.edifact(edifact(flood));
  expect((await run(WALK, flood)).question).toMatchObject({ step: '30', reason: expect.stringContaining('over 100') });
});

test('Abrechnungsdaten show the path of their Rückmeldung, a round for each Zeitraum', async () => {
  const timeline = [['2026-01-01', {}], ['2026-07-01', m.KEINE_DATEN]] as const; // prettier-ignore
  const change = m.bilanzierung({
    sender: NB_2,
    recipient: LF_A,
    sent: m.localTime(),
    id: m.freshIds().malo,
    timeline,
  });
  await hub.edifact(edifact(change));
  const { status, code, path, sent } = await run(WALK, change);
  expect([status, code, sent[0].pruefidentifikator]).toEqual(['ANSWERED', 'A01', '55156']);
  expect(path.map(({ step, answer }: any) => `${step} ${answer}`)).toEqual([
    '10 false',
    '30 true',
    '10 false',
    '30 false',
  ]);
  expect(await refusal(ANSWER, change)).toMatch(/^NOT_A_REQUEST/);
});

test('a tree that comes with the hub has our words, also in the fields for the official ones', async () => {
  const { ebds, walkEbd } = await hub.query(`{
    ebds(ebd: "E_0603") { supplied edition codes { code cluster } }
    walkEbd(ebd: "E_0603", answers: [{ ebd: "E_0603", step: "10", answer: false }]) { path { question note text { de } meaning { de en } } }
  }`);
  const codes = [
    { code: 'A99', cluster: 'Ablehnung' },
    { code: 'A01', cluster: 'Zustimmung' },
  ];
  expect(ebds).toEqual([{ supplied: false, edition: '4.3', codes }]);
  const [{ question, note, text, meaning }] = walkEbd.path;
  expect([question, note, meaning.en]).toEqual([text.de, meaning.de, 'The supplier takes on the supply.']);
});

test('any tree can be walked by hand', async () => {
  const text =
    'query ($ebd: String!, $answers: [EbdAnswerInput!]) { walkEbd(ebd: $ebd, answers: $answers) { codes question { step round } } }';
  const given = [['2', 1, false], ['3', 1, true], ['2', 2, true], ['3', 2, false]].map(([step, round, answer]) => ({ ebd: 'E_9001', step, round, answer })); // prettier-ignore
  const walked = async (count: number) =>
    (await hub.query(text, { ebd: 'E_9001', answers: given.slice(0, count) }, await hub.token(MSB, 'MSB'))).walkEbd;
  expect(await walked(2)).toEqual({ codes: ['A01'], question: { step: '2', round: 2 } });
  expect(await walked(4)).toEqual({ codes: ['A01'], question: null });
  expect((await hub.graphql(text, { ebd: 'E_9999' })).errors?.[0]?.extensions.code).toBe('NO_EBD');
});

test('a retracted request is no longer open, its answer lapses, and its number is decided anew', async () => {
  const { malo, request } = await requested();
  const number = ref(request).request;
  const rival = anmeldungMit({ sender: LF_C, recipient: NB, sent: m.localTime(), id: malo, date: START }, {});
  await hub.edifact(edifact(rival));
  const inProgress = async () => (await run(WALK, rival, { answers: [{ ebd: 'E_0622', step: '60', answer: true, overrule: true }] })).path.find(({ step }: any) => step === '70').answer; // prettier-ignore
  expect(await inProgress()).toBe(true);
  await retract(hub, [number]);
  expect(await refusal(ANSWER, request)).toMatch(/^NOT_FOUND/);
  expect(await inProgress()).toBe(false);
  await retract(hub, [ref(rival).request]);

  await hub.edifact(edifact(request));
  await run(ANSWER, request);
  expect(await supplierOf(malo)).toBe(LF_B);
  const bySupplier = await hub.graphql(
    RETRACT,
    { input: { vorgang: number, reason: 'No' } },
    await hub.token(LF_B, 'LF'),
  );
  expect([bySupplier.errors ?? bySupplier.data.retract.problems, await supplierOf(malo)]).toMatchObject([[{}], LF_B]);
  expect(await retract(hub, [number])).toContain('ANSWER_LAPSES');
  expect([await supplierOf(malo), await answersTo(request)]).toEqual([undefined, ['55002']]);

  await hub.edifact(edifact(request));
  expect(await run(WALK, request)).toMatchObject({ status: 'DECIDED', code: 'A51', sent: [] });
  await run(ANSWER, request);
  expect([await supplierOf(malo), await answersTo(request)]).toEqual([LF_B, ['55002', '55002']]);
});

test('a rebuild reads all that was sent and pushed to the same state', async () => {
  expect((await rebuild(hub.hub, { verify: true })).examples).toEqual([]);
});

test("a walk is outdated by a Vorgang to its party, and not by a stranger's to another", async () => {
  const { malo: id } = await requested();
  const { database } = hub.hub;
  const records = new Records(hub.hub, NB, await readHead(database));
  await records.view(id);
  const stranger = { sender: LF_C, sent: m.localTime(), id };
  const { receipts } = await hub.edifact(
    edifact(m.kundenDaten({ ...stranger, recipient: MSB, timeline: [[START, {}]] })),
  );
  expect([receipts[0].status, await records.isOutdated(database)]).toEqual(['HELD', false]);
  await hub.edifact(edifact(anmeldungMit({ ...stranger, recipient: NB, date: START }, {})));
  expect(await records.isOutdated(database)).toBe(true);
});
