// A supplier starts each of its processes in its own hub. The other hub is that of the NB and of the old supplier.
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { collect, pidsIn } from '../clearing/post.js';
import { day, pushAll } from '../distribution/client.js';
import { AWKWARD, household, solarPark } from '../distribution/stammdaten.js';
import { ADDRESS, BK_A, BK_B, epoch, freshIds, LF_A, LF_B, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ahbIfPresent, testAgainstAhb } from './ahb-if-present.js';
import { site } from './requests.js';

const allWritten: Buffer[] = [];
const REQUEST =
  'kind status vorgangsnummer lokationId date withdraws dueAt code ebd meaning { en } text confirmedDate answer { pruefidentifikator }';
const ANSWER = `mutation ($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  answerRequest(request: $request, answers: $answers, details: $details) { status code sent { vorgangsnummer } }
}`;
const CREATE = 'mutation ($input: TokenInput!) { createToken(input: $input) { token } }';

let own: TestHub;
let market: TestHub;
let token: string;
const tokenOf = async (input: object) => (await own.query(CREATE, { input })).createToken.token;

beforeAll(async () => {
  const settings = { ahb: ahbIfPresent('reject') };
  [own, market] = await Promise.all([
    startTestHub({ ...settings, sendFor: [LF_B] }),
    startTestHub({ ...settings, sendFor: [NB, LF_A] }),
  ]);
  token = await tokenOf({ marktpartnerId: LF_B, rolle: 'LF', label: 'sales' });
});
afterAll(() => Promise.all([own.close(), market.close()]));

async function send(kind: string, input: object, { dryRun = false, as = token as string | undefined } = {}) {
  const mutation = `mutation ($input: ${kind}Input!, $dryRun: Boolean) {
    report: send${kind}(input: $input, dryRun: $dryRun) {
      outcome problems { code severity message } segments changeSetId request { ${REQUEST} }
    }
  }`;
  return (await own.query(mutation, { input, dryRun }, as)).report;
}

const LIST = `query ($filter: OwnRequestFilter, $first: Int, $after: String) {
  ownRequests(filter: $filter, first: $first, after: $after) { nodes { ${REQUEST} } pageInfo { hasNextPage endCursor } }
}`;
const list = async (filter: object, as = token) => (await own.query(LIST, { filter }, as)).ownRequests.nodes;
const one = async (vorgangsnummer: string) => (await list({ vorgangsnummer }))[0];
const faults = ({ problems }: any) => problems.map((p: any) => `${p.severity} ${p.code} ${p.message.split(':')[0]}`);
const dayOf = (instant: string) => new Date(instant).toLocaleDateString('sv', { timeZone: 'Europe/Berlin' });

const anschrift = { ...ADDRESS, land: 'DE' };
let count = 0;
const anmeldung = (more: object = {}) => ({
  vorgangsnummer: `AN-${++count}`,
  lokationId: freshIds().malo,
  netzbetreiber: NB,
  from: day(60),
  grund: 'WECHSEL',
  bilanzkreis: BK_B,
  haushaltskunde: true,
  kundeDesLieferanten: AWKWARD,
  korrespondenzanschriftKundeDesLieferanten: { anschrift },
  ...more,
});
const generating = (produkte: object[], more: object = {}) => {
  const { vorgangsnummer, lokationId, netzbetreiber, from, grund, bilanzkreis } = anmeldung();
  const input = { vorgangsnummer, lokationId, netzbetreiber, from, grund, bilanzkreis };
  return { ...input, art: 'ERZEUGEND', produktpakete: [{ produkte }], ...more };
};

async function written() {
  const files = await collect(own);
  allWritten.push(...files.map(({ bytes }) => bytes));
  return files;
}

/** Carries the post between the two hubs until there is none, and gives the PIDs that the supplier has sent. */
async function deliver() {
  const pids: string[] = [];
  for (let quiet = false; !quiet;) {
    const [out, back] = [await written(), (await collect(market)).filter(({ recipient }) => recipient === LF_B)];
    for (const [to, files] of [[market, out] as const, [own, back] as const]) {
      for (const { bytes } of files.filter(({ recipient }) => [NB, LF_A, LF_B].includes(recipient))) {
        const { receipts } = await to.edifact(bytes);
        expect(receipts.filter(({ status }: any) => status === 'REJECTED')).toEqual([]);
      }
    }
    pids.push(...pidsIn(out));
    quiet = out.length + back.length === 0;
  }
  return pids;
}

const answer = async (sender: string, vorgangsnummer: string, more: object = {}) =>
  (await market.query(ANSWER, { request: { sender, vorgangsnummer }, ...more })).answerRequest;

/** A message of the NB to the supplier, with these segments after its NADs. */
function fromNb(type: string, bgm: string, ...segments: string[]) {
  const [id, now] = [`X${++count}`, new Date().toISOString().replace(/\D/g, '').slice(0, 12)];
  const parties = [`NAD+MS+${NB}::293`, `NAD+MR+${LF_B}::293`];
  const body = [`UNH+1+${type}`, `BGM+${bgm}+${id}`, `DTM+137:${now}?+00:303`, ...parties, ...segments];
  return [
    `UNB+UNOC:3+${NB}:500+${LF_B}:500+${now.slice(2, 8)}:${now.slice(8)}+${id}`,
    ...body,
    `UNT+${body.length + 1}+1`,
    `UNZ+1+${id}'`,
  ].join("'");
}

test('a switch runs from the Kündigung to the Abmeldung, and each request shows its answer', async () => {
  const start = day(60);
  const { malo, said } = household(day(-200));
  await pushAll(
    market,
    said.filter(({ sender }) => sender === NB),
    { alreadyCommunicated: true },
  );

  const kuendigung = { vorgangsnummer: 'KUE-1', lokationId: malo, lieferant: LF_A, date: start };
  expect((await send('Kuendigung', kuendigung)).request).toMatchObject({ kind: 'KUENDIGUNG', status: 'OPEN' });
  expect(await deliver()).toEqual(['55016']);
  const { entscheidung } = await market.query(
    `{ entscheidung(request: { sender: "${LF_B}", vorgangsnummer: "KUE-1" }) { question { ebd step } } }`,
  );
  expect(entscheidung.question).toEqual({ ebd: 'E_0614', step: '70' });
  const unbound = [
    { ebd: 'E_0614', step: '70', answer: true },
    { ebd: 'E_0614', step: '90', answer: false },
  ];
  await answer(LF_B, 'KUE-1', { answers: unbound, details: { vorjahresverbrauch: 3400 } });
  await deliver();
  const ended = await one('KUE-1');
  expect([ended.status, ended.code, dayOf(ended.confirmedDate)]).toEqual(['CONFIRMED', 'A09', start]);

  const input = anmeldung({ lokationId: malo, reason: 'Order 4711' });
  const dry = await send('Anmeldung', input, { dryRun: true });
  expect(dry).toMatchObject({ outcome: 'READY', problems: [], request: null, changeSetId: null });
  expect(dry.segments.slice(2, 13).join('')).toBe(
    `STS+7++E03+ZW4'LOC+Z16+${malo}'RFF+Z13:55001'SEQ+Z79+1'PIA+5+9991000002082:Z11'CCI+Z66'CAV+ZV4:::${BK_B}'` +
      `SEQ+ZH0+1'CCI+Z65+++Z01'SEQ+Z01'CCI+++Z15'`,
  );
  const reports = await Promise.all([send('Anmeldung', input), send('Anmeldung', input)]);
  expect(reports.map(({ outcome }) => outcome).sort()).toEqual(['DUPLICATE', 'SENT']);
  const sent = reports.find(({ outcome }) => outcome === 'SENT');
  expect(sent.segments).toEqual(dry.segments);
  expect(new Date(sent.request.dueAt).toLocaleTimeString('de', { timeZone: 'Europe/Berlin' })).toBe('11:00:00');
  expect(
    await own.query(`{ changeSet(id: "${sent.changeSetId}") { kind reason submittedBy { label } } }`, {}, token),
  ).toEqual({
    changeSet: { kind: 'REQUEST', reason: 'Order 4711', submittedBy: { label: 'sales' } },
  });
  expect(faults(await send('Anmeldung', { ...input, from: day(61) }))).toEqual([
    'ERROR DUPLICATE_VORGANGSNUMMER vorgangsnummer',
  ]);
  expect(faults(await send('Anmeldung', anmeldung({ lokationId: malo })))).toEqual(['ERROR REQUEST_OPEN lokationId']);
  expect(await deliver()).toEqual(['55001']);

  const vouched = { answers: [{ ebd: 'E_0622', step: '60', answer: true }], details: { keepBillingData: true } };
  const asked = await answer(LF_B, input.vorgangsnummer, vouched);
  await answer(NB, asked.sent[1].vorgangsnummer, { answers: [{ ebd: 'E_0624', step: '90', answer: false }] });
  expect(await answer(LF_B, input.vorgangsnummer)).toMatchObject({ code: 'A51' });
  // The Rückmeldungen to what the NB has sent.
  expect((await deliver()).sort().join(' ')).toBe('55156 55180 55220 55227 55621 55622 55623 55624 55626');
  const confirmed = await one(input.vorgangsnummer);
  expect(confirmed).toMatchObject({ status: 'CONFIRMED', code: 'A51', ebd: 'E_0623', dueAt: null, lokationId: malo });
  expect([confirmed.answer.pruefidentifikator, dayOf(confirmed.confirmedDate)]).toEqual(['55002', start]);
  expect(confirmed.meaning.en).toMatch(/\w/);
  const seen = (at: string) =>
    own.query(
      `{ marktlokation(id: "${malo}", at: "${at}") { lieferant { id } bilanzkreis kundeDesLieferanten { nachname vorname } } }`,
      {},
      token,
    );
  expect(await seen(start)).toEqual({
    marktlokation: { lieferant: { id: LF_B }, bilanzkreis: BK_B, kundeDesLieferanten: AWKWARD },
  });
  const owed = await own.query(
    `{ unsentVorgaenge { nodes { pruefidentifikator problems { message } } }
       fristen(filter: { owedBy: "${LF_B}" }) { nodes { kind } }
       schiefstaende(filter: { lokationId: "${malo}" }) { nodes { stammdatum kind } } }`,
    {},
    token,
  );
  expect(Object.values<any>(owed).flatMap(({ nodes }) => nodes)).toEqual([]);
  expect(await send('Anmeldung', input)).toMatchObject({ outcome: 'DUPLICATE', request: { status: 'CONFIRMED' } });
  const late = await send('Stornierung', { vorgangsnummer: 'ST-1', withdraws: input.vorgangsnummer });
  expect(faults(late)).toEqual(['ERROR ALREADY_ANSWERED withdraws']);

  const abmeldung = { vorgangsnummer: 'AB-1', lokationId: malo, date: day(90), grund: 'EIN_AUSZUG' };
  expect(faults(await send('Abmeldung', { ...abmeldung, date: day(30) }))).toEqual(['ERROR NOT_ASSIGNED date']);
  const cancel = { ...abmeldung, date: start, grund: 'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG' };
  const cancelling = await send('Abmeldung', cancel, { dryRun: true });
  expect([cancelling.problems, cancelling.segments[1].slice(0, 7), cancelling.segments[2]]).toEqual([
    [],
    'DTM+92:',
    "STS+7++ZH2+ZW4'",
  ]);
  expect(await send('Abmeldung', abmeldung)).toMatchObject({ outcome: 'SENT', problems: [] });
  expect(await deliver()).toEqual(['55004']);
  await answer(LF_B, 'AB-1');
  await deliver();
  expect(await one('AB-1')).toMatchObject({ status: 'CONFIRMED', answer: { pruefidentifikator: '55005' } });
  expect([(await seen(day(89))).marktlokation.lieferant.id, (await seen(day(90))).marktlokation]).toEqual([LF_B, null]);
  expect((await send('Abmeldung', abmeldung)).outcome).toBe('DUPLICATE');

  const filter = { lokationId: malo };
  const page = (await own.query(LIST, { filter, first: 2 }, token)).ownRequests;
  const rest = (await own.query(LIST, { filter, after: page.pageInfo.endCursor }, token)).ownRequests;
  expect([...page.nodes, ...rest.nodes].map(({ kind }) => kind)).toEqual(['ABMELDUNG', 'ANMELDUNG', 'KUENDIGUNG']);
  expect([(await list({ ...filter, status: 'CONFIRMED' })).length, await list({ ...filter, status: 'OPEN' })]).toEqual([
    3,
    [],
  ]);
  expect(await list({ ...filter, kind: 'ANMELDUNG' })).toHaveLength(1);

  // By the eve of the start, both MSBs get the customer. The NB has it from the Anmeldung.
  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers({ toFake: ['Date'], now: epoch(start) - 3_600_000, shouldAdvanceTime: true });
  expect(await deliver()).toEqual(['55110', '55110']);
});

test("the NB's hub decides the Anmeldung of a generating MaLo, and confirms its Stornierung", async () => {
  const { malo, said } = solarPark(day(-200), false);
  const ofNb = said.filter(({ sender }) => sender === NB);
  Object.assign(ofNb.find(({ id }) => id === malo)!.values, { lieferant: LF_A, bilanzkreis: BK_A });
  await pushAll(market, ofNb, { alreadyCommunicated: true });
  const produkte = [
    { name: 'VERAEUSSERUNGSFORM', eigenschaft: 'MARKTPRAEMIE' },
    { name: 'VERGUETUNGSEMPFAENGER', eigenschaft: 'KUNDE' },
  ];
  const on = (date: string) =>
    generating(produkte, { vorgangsnummer: 'PV-1', lokationId: malo, from: day(90).slice(0, 8) + date });
  expect(faults(await send('Anmeldung', on('15'), { dryRun: true }))).toEqual(['WARNING VORLAUFFRIST from']);
  expect(await send('Anmeldung', on('01'))).toMatchObject({ outcome: 'SENT', problems: [] });
  await deliver();
  const { entscheidung } = await market.query(`{
    entscheidung(request: { sender: "${LF_B}", vorgangsnummer: "PV-1" }, answers: [{ ebd: "E_0622", step: "260", answer: true }, { ebd: "E_0622", step: "250", answer: true }]) {
      status produktpakete { produkte { name eigenschaft } }
    }
  }`);
  expect(entscheidung).toEqual({
    status: 'INQUIRY_DUE',
    produktpakete: [{ produkte: [{ name: 'BILANZKREIS', eigenschaft: null }, ...produkte] }],
  });

  await send('Stornierung', { vorgangsnummer: 'ST-PV', withdraws: 'PV-1' });
  await deliver();
  await answer(LF_B, 'ST-PV');
  await deliver();
  expect(await one('PV-1')).toMatchObject({ status: 'WITHDRAWN', code: 'E15', dueAt: null });
});

test('a request is withdrawn, rejected, not taken in or overdue as its answers say', async () => {
  const utilmd = (pid: string, answers: string, ...statuses: string[]) =>
    own.edifact(
      fromNb('UTILMD:D:11A:UN:S2.2', 'E01', `IDE+24+R${++count}`, ...statuses, `RFF+Z13:${pid}`, `RFF+TN:${answers}`),
    );
  const input = anmeldung({ reason: 'For Ms O’Neill' });
  const { vorgangsnummer: withdraws, lokationId } = input;
  await send('Anmeldung', input);
  const first = await send('Stornierung', {
    vorgangsnummer: 'ST-2',
    withdraws,
    reason: 'Ms O’Neill has changed her mind',
  });
  expect(first.segments.join('')).toBe(`IDE+24+ST-2'STS+7++E05'RFF+Z13:55022'RFF+ACW:${withdraws}'`);
  expect([first.request.lokationId, (await one(withdraws)).status]).toEqual([lokationId, 'WITHDRAWING']);
  expect(faults(await send('Stornierung', { vorgangsnummer: 'ST-3', withdraws }))).toEqual([
    'ERROR REQUEST_OPEN withdraws',
  ]);
  await utilmd('55024', 'ST-2', 'STS+7++E05', 'STS+E01++E14:S_0087', 'FTX+ACB+++Bitte erneut senden');
  expect(await one('ST-2')).toMatchObject({ status: 'REJECTED', code: 'E14', text: 'Bitte erneut senden' });
  expect((await one(withdraws)).status).toBe('OPEN');
  await send('Stornierung', { vorgangsnummer: 'ST-3', withdraws });
  await utilmd('55023', 'ST-3', 'STS+7++E05', 'STS+E01++E15:S_0086');
  expect((await list({ lokationId })).map(({ status }: any) => status)).toEqual(['CONFIRMED', 'REJECTED', 'WITHDRAWN']);

  const erase = `mutation { erasePersonalData(input: { lokationId: "${lokationId}", from: "${day(60)}" }) { vorgaenge } }`;
  await own.query(erase);
  const files = await collect(own);
  expect([pidsIn(files), files.filter(({ text }) => text.includes('Neill'))]).toEqual([
    ['55001', '55022', '55022'],
    [],
  ]);
  allWritten.push(files[1]!.bytes);
  expect((await own.query(`{ changeSet(id: "${first.changeSetId}") { reason } }`)).changeSet.reason).toBe('ERASED');
  expect(faults(await send('Anmeldung', input))).toEqual(['ERROR DUPLICATE_VORGANGSNUMMER vorgangsnummer']);

  const [refused, silent] = [anmeldung(), anmeldung()];
  await send('Anmeldung', refused);
  await send('Anmeldung', silent);
  const [file] = await written();
  const broken = await market.edifact(file!.text.replace(/DTM\+92:\d{6}/, 'DTM+92:202713'));
  expect(broken.receipts[0].status).toBe('REJECTED');
  await deliver();
  expect(await one(refused.vorgangsnummer)).toMatchObject({ status: 'NOT_TAKEN_IN', dueAt: null, code: 'Z35' });

  // A CONTRL refuses a damaged interchange, and the same one may then come again whole.
  const home = site();
  await pushAll(market, home.said, { alreadyCommunicated: true });
  const damaged = anmeldung({ lokationId: home.malo });
  await send('Anmeldung', damaged);
  const [whole] = await written();
  const listed = async (status: string) =>
    (await list({ status })).find(({ vorgangsnummer }) => vorgangsnummer === damaged.vorgangsnummer);
  expect(await listed('OPEN')).toBeDefined();
  await market.edifact(whole!.text.replace(/UNT\+\d+/, 'UNT+7'));
  await deliver();
  expect([await listed('OPEN'), await listed('NOT_TAKEN_IN')]).toMatchObject([undefined, { code: '29', dueAt: null }]);
  const storno = { vorgangsnummer: 'ST-4', withdraws: damaged.vorgangsnummer };
  expect(faults(await send('Stornierung', storno))).toEqual(['ERROR ALREADY_ANSWERED withdraws']);
  const anew = await send('Anmeldung', anmeldung({ lokationId: damaged.lokationId }), { dryRun: true });
  expect(anew).toMatchObject({ outcome: 'READY', problems: [] });
  await market.edifact(whole!.bytes);
  await deliver();
  expect([await listed('OPEN'), await listed('NOT_TAKEN_IN')]).toMatchObject([{ code: null }, undefined]);

  const { dueAt } = await one(silent.vorgangsnummer);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.parse(dueAt));
  try {
    const filter = { lokationId: silent.lokationId };
    expect([await list({ ...filter, status: 'OPEN' }), await list({ ...filter, status: 'OVERDUE' })]).toMatchObject([
      [],
      [{ dueAt }],
    ]);
    expect(faults(await send('Anmeldung', anmeldung(filter), { dryRun: true }))).toEqual([
      'WARNING REQUEST_OPEN lokationId',
    ]);
  } finally {
    clock.mockRestore();
  }
});

test('each kind of Anmeldung and Abmeldung is written as the AHB has it, in both versions', async () => {
  const form = (eigenschaft: string) => ({ name: 'VERAEUSSERUNGSFORM', eigenschaft });
  const marktpraemie = [form('MARKTPRAEMIE'), { name: 'VERGUETUNGSEMPFAENGER', eigenschaft: 'KUNDE' }];
  const rests = (eigenschaft: string) => [{ produkte: [{ name: 'RUHENDE_MARKTLOKATION', eigenschaft }] }];
  const ending = (more: object) => ({
    vorgangsnummer: `E-${++count}`,
    lokationId: freshIds().malo,
    date: day(60),
    ...more,
  });
  const cases = (): [kind: string, input: object, ...segments: string[]][] => [
    [
      'Anmeldung',
      anmeldung({
        grund: 'EIN_AUSZUG',
        until: day(90),
        endGrund: 'EIN_AUSZUG',
        umlagenverringerung: { voraussetzung: 'ERFUELLT', gruende: ['WAERMEPUMPE'] },
        korrespondenzanschriftKundeDesLieferanten: { anschrift, telefon: '+49301234' },
        produktpakete: [
          { produkte: [{ name: 'MESSTECHNISCHE_EINORDNUNG', eigenschaft: 'IMS' }] },
          { bilanzkreis: BK_A, vollumfaenglich: false, produkte: [{ name: 'JAHRESVERBRAUCHSPROGNOSE', wert: '3500' }] },
        ],
      }),
      "STS+7++E01+ZW4+E01'",
      "SEQ+Z79+1'PIA+5+9991000002008:Z11'CCI+Z66'CAV+ZH9:::9991000002107'",
      `CAV+ZV4:::${BK_A}'SEQ+Z79+2'PIA+5+9991000002397:Z11'CCI+Z66'CAV+ZV4:::3500'`,
      "SEQ+ZH0+2'CCI+Z65+++Z02'CAV+Z76'",
      "SEQ+Z75'CCI+Z61++ZF9'CAV+ZU6'",
    ],
    ['Anmeldung', anmeldung({ haushaltskunde: null, produktpakete: rests('BILDUNG_NACH_ENWG') }), "+ZAP'LOC+Z22+"],
    [
      'Anmeldung',
      anmeldung({ haushaltskunde: null, produktpakete: rests('INTEGRATION'), kundenanlage: freshIds().malo }),
      "+ZAP'LOC+Z16+",
    ],
    ['Anmeldung', generating(marktpraemie), "+ZW0'LOC+Z16+", 'Z13:55077', "SEQ+Z01'CCI+Z23++DE:LAND:293'"],
    ['Anmeldung', generating([form('OHNE_GESETZLICHE_VERGUETUNG')], { art: 'TRANCHE' }), "+ZW1'LOC+Z21+"],
    [
      'Anmeldung',
      generating([...marktpraemie, { name: 'TRANCHENGROESSE', eigenschaft: 'PROZENTUAL', wert: '33.25' }]),
      "+ZW2'LOC+Z16+",
    ],
    ['Abmeldung', ending({ netzbetreiber: NB, art: 'TRANCHE', grund: 'KUENDIGUNG_DURCH_KUNDE' }), "ZT5+ZW5'LOC+Z21+"],
    ['Abmeldung', ending({ netzbetreiber: NB, grund: 'AUFHEBUNG_WEGEN_AUSZUG' }), 'DTM+92:', "ZG9+ZW4'"],
    ['Kuendigung', ending({ lieferant: LF_A, art: 'ERZEUGEND', nextPossible: true }), 'DTM+471:', "E03+ZW3'"],
  ];
  for (const version of ['S2.2', 'S2.1']) {
    const all = cases();
    all.push([
      'Stornierung',
      { vorgangsnummer: `ST-${version}`, withdraws: (all.at(-1)![1] as any).vorgangsnummer },
      'E05',
    ]);
    const clock =
      version === 'S2.1' ? vi.spyOn(Date, 'now').mockReturnValue(Date.parse('2026-09-01T10:00:00Z')) : undefined;
    try {
      for (const [kind, input, ...parts] of all) {
        const { outcome, problems, segments } = await send(kind, input);
        expect(outcome, JSON.stringify(problems)).toBe('SENT');
        for (const part of parts) expect(segments.join('')).toContain(part);
      }
    } finally {
      clock?.mockRestore();
    }
    const files = await written();
    expect(files.filter(({ text }) => text.includes(`:UN:${version}'`))).toHaveLength(all.length);
    expect(files.at(-1)!.text).toContain('BGM+E35+');
  }
});

test('bad input is refused at its field, and nothing is written', async () => {
  const paket = (...produkte: object[]) => ({ produktpakete: [{ produkte }] });
  const cases: [more: object, fault: string][] = [
    [{ from: day(1) }, 'VORLAUFFRIST from'],
    [{ from: `${day(60)}T12:00:00Z` }, 'INVALID_VALUE from'],
    [{ vorgangsnummer: 'x'.repeat(36) }, 'INVALID_VALUE vorgangsnummer'],
    [{ lokationId: '50074561188' }, 'INVALID_ID lokationId'],
    [{ netzbetreiber: null }, 'MISSING_VALUE netzbetreiber'],
    [{ bilanzkreis: 'BK1' }, 'INVALID_EIC bilanzkreis'],
    [{ grund: 'STILLLEGUNG' }, 'INVALID_VALUE grund'],
    [{ until: day(90) }, 'MISSING_VALUE endGrund'],
    [{ haushaltskunde: null }, 'MISSING_VALUE haushaltskunde'],
    [
      { korrespondenzanschriftKundeDesLieferanten: null },
      'MISSING_VALUE korrespondenzanschriftKundeDesLieferanten.anschrift',
    ],
    [paket({ name: 'PREISSYSTEM', eigenschaft: 'BILLIG' }), 'INVALID_VALUE produktpakete[0].produkte[0].eigenschaft'],
    [paket({ name: 'JAHRESVERBRAUCHSPROGNOSE', wert: '3.500' }), 'INVALID_VALUE produktpakete[0].produkte[0].wert'],
    [paket({ name: 'VERAEUSSERUNGSFORM', eigenschaft: 'MARKTPRAEMIE' }), 'INVALID_VALUE produktpakete[0].produkte[0]'],
  ];
  for (const [more, fault] of cases) {
    const report = await send('Anmeldung', anmeldung(more));
    expect([report.outcome, ...faults(report)]).toEqual(['REFUSED', `ERROR ${fault}`]);
  }
  const plant = generating([
    { name: 'VERAEUSSERUNGSFORM', eigenschaft: 'MARKTPRAEMIE' },
    { name: 'KONZESSIONSABGABE', eigenschaft: 'BEFREIT' },
  ]);
  expect(faults(await send('Anmeldung', plant))).toEqual([
    'ERROR MISSING_VALUE produktpakete[0]',
    'ERROR INVALID_VALUE produktpakete[0].produkte[1]',
  ]);
  const kuendigung = { vorgangsnummer: 'KUE-2', lokationId: freshIds().malo, lieferant: LF_A, date: day(-1) };
  expect(faults(await send('Kuendigung', kuendigung))).toEqual(['ERROR VORLAUFFRIST date']);
  expect(faults(await send('Stornierung', { vorgangsnummer: 'ST-9', withdraws: 'no\0ne' }))).toEqual([
    'ERROR NOT_FOUND withdraws',
  ]);
  expect([await list({ lokationId: '\0' }), await collect(own)]).toEqual([[], []]);
});

test("only the supplier and the operator send and see its requests, and no problem tells of another's supply", async () => {
  const refusal = (input: object, as?: string) =>
    own.query('mutation ($input: AnmeldungInput!) { sendAnmeldung(input: $input) { outcome } }', { input }, as);
  const other = await tokenOf({ marktpartnerId: LF_A, rolle: 'LF' });
  await expect(
    refusal(anmeldung(), await tokenOf({ marktpartnerId: LF_B, rolle: 'LF', readOnly: true })),
  ).rejects.toThrow(/read-only/);
  await expect(refusal(anmeldung(), await tokenOf({ marktpartnerId: LF_B, rolle: 'MSB' }))).rejects.toThrow(/role LF/);
  await expect(refusal(anmeldung({ sender: LF_B }), other)).rejects.toThrow(/acts for/);
  await expect(refusal(anmeldung(), other)).rejects.toThrow(/does not send for/);
  await expect(refusal(anmeldung())).rejects.toThrow(/on behalf of a party/);
  expect(await refusal(anmeldung({ sender: LF_B }))).toEqual({ sendAnmeldung: { outcome: 'SENT' } });
  expect([await list({}, other), await list({ sender: LF_B }, other)]).toEqual([[], []]);

  const [foreign, unknown] = [freshIds().malo, freshIds().malo];
  await pushAll(own, [{ sender: NB, id: foreign, field: 'marktlokation', from: day(-9), values: { lieferant: LF_A } }]);
  const told = async (lokationId: string, more: object) => {
    const input = { vorgangsnummer: 'AB-9', lokationId, date: day(60), grund: 'EIN_AUSZUG', ...more };
    return JSON.stringify((await send('Abmeldung', input, { dryRun: true })).problems).replaceAll(lokationId, 'ID');
  };
  for (const [more, code] of [[{}, 'MISSING_VALUE'] as const, [{ netzbetreiber: NB }, 'NOT_ASSIGNED'] as const]) {
    expect(await told(foreign, more)).toBe(await told(unknown, more));
    expect(await told(foreign, more)).toContain(code);
  }
});

testAgainstAhb(allWritten);
