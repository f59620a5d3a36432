// @module-tag both-databases
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MAX_BATCH_SIZE } from '../../src/hub/batch-size.js';
import { household } from '../distribution/stammdaten.js';
import { expectAhbConform, sharedAhbTables } from '../support/ahb.js';
import * as m from '../support/messages/index.js';
import { dtm, vorgang } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { collect, pushAll, RAISE, SETTLE, type File } from './post.js';

const { NB, LF_A, LF_B, MSB, MSB_2, UENB, BK_A, BK_B, BK_C, edifact, freshIds } = m;

// A hub that is fed the NB's traffic. Until the last tests it sends for nobody.
let hub: TestHub;
const as = (marktpartner: string) => ({ marktpartner });
const to = (recipient: string, sent = '2026-01-10T09:00') => ({ sender: NB, recipient, sent });

beforeAll(async () => void (hub = await startTestHub({ background: { schiefstaende: true } })));
afterAll(() => hub.close());

async function feed(...vorgaenge: Parameters<typeof edifact>) {
  const { receipts } = await hub.edifact(edifact(...vorgaenge));
  expect(receipts.filter(({ status }) => status === 'REJECTED')).toEqual([]);
  return receipts;
}

const change = (id: string, from: string, values: object, more = {}) =>
  pushAll(hub, [{ sender: NB, id, field: 'marktlokation', from, values }], more);

async function supplied() {
  const { malo } = freshIds();
  await feed(m.bilanzierung({ ...to(LF_A), id: malo, timeline: [['2026-01-01', { bilanzkreis: BK_A }]] }));
  return malo;
}

async function schiefstaende(filter: object, reader?: string) {
  const query = `query ($filter: SchiefstandFilter) { schiefstaende(filter: $filter) { nodes {
    kind stammdatum from until value theirValue critical entitled berechtigter { id } theirVorgang { recipient { id } }
  } } }`;
  return (await hub.query(query, { filter }, reader && as(reader))).schiefstaende.nodes;
}

describe('Schiefstände', () => {
  test('after a switch, each supplier sees only its own, and each closes with the message that mends it', async () => {
    const malo = await supplied();
    await change(malo, '2026-07-01', { lieferant: LF_B, bilanzkreis: BK_B });
    const filter = { lokationId: malo, stammdatum: 'bilanzkreis' };
    const period = { stammdatum: 'bilanzkreis', from: '2026-07-01T00:00:00+02:00', until: null, critical: true };
    const ofA = {
      ...period,
      kind: 'TOLD_OTHERWISE',
      entitled: false,
      value: null,
      theirValue: BK_A,
      berechtigter: { id: LF_A },
      theirVorgang: { recipient: { id: LF_A } },
    };
    const ofB = {
      ...period,
      kind: 'NEVER_TOLD',
      entitled: true,
      value: BK_B,
      theirValue: null,
      berechtigter: { id: LF_B },
      theirVorgang: null,
    };

    expect(await schiefstaende(filter)).toEqual([ofA, ofB]);
    expect(await schiefstaende(filter, NB)).toEqual([ofA, ofB]);
    expect(await schiefstaende(filter, LF_A)).toEqual([ofA]);
    expect(await schiefstaende(filter, LF_B)).toEqual([ofB]);
    expect(JSON.stringify(await schiefstaende({ lokationId: malo }, LF_A))).not.toMatch(new RegExp(`${LF_B}|${BK_B}`));
    expect(JSON.stringify(await schiefstaende({ lokationId: malo }, LF_B))).not.toMatch(new RegExp(`${LF_A}|${BK_A}`));
    expect(await schiefstaende({ lokationId: malo }, MSB)).toEqual([]);

    const july = { id: malo, sent: '2026-06-20T09:00', sender: NB };
    await feed(
      m.bilanzierung({
        ...july,
        recipient: LF_A,
        timeline: [
          ['2026-06-21', { bilanzkreis: BK_A }],
          ['2026-07-01', m.KEINE_DATEN],
        ],
      }),
    );
    expect(await schiefstaende(filter)).toEqual([ofB]);
    await feed(
      m.bilanzierung({
        ...july,
        recipient: LF_B,
        timeline: [
          ['2026-06-21', m.KEINE_DATEN],
          ['2026-07-01', { bilanzkreis: BK_B }],
        ],
      }),
    );
    expect(await schiefstaende(filter)).toEqual([]);
  });

  test('a former supplier does not learn of a later change of NB', async () => {
    const malo = await supplied();
    await change(malo, '2026-07-01', { lieferant: null });
    // It must lie ahead: what an NB says after its handover counts only for its own time.
    await change(malo, '2087-01-01', { netzbetreiber: m.NB_2 });
    const filter = { lokationId: malo, stammdatum: 'bilanzkreis' };
    expect(await schiefstaende(filter, NB)).toMatchObject([{ until: '2087-01-01T00:00:00+01:00' }]);
    expect(await schiefstaende(filter, LF_A)).toMatchObject([{ from: '2026-07-01T00:00:00+02:00', until: null }]);
  });

  test('one closes when the truth goes back to what was told, and a communicated push opens none', async () => {
    const malo = await supplied();
    const filter = { lokationId: malo, stammdatum: 'bilanzkreis' };
    await change(malo, '2026-03-01', { bilanzkreis: BK_B });
    expect(await schiefstaende({ ...filter, until: '2026-04-01' })).toMatchObject([
      { value: BK_B, until: '2026-04-01T00:00:00+02:00' },
    ]);
    await change(malo, '2026-03-01', { bilanzkreis: BK_A });
    expect(await schiefstaende(filter)).toEqual([]);
    await change(malo, '2026-03-01', { bilanzkreis: BK_C }, { alreadyCommunicated: true });
    expect(await schiefstaende(filter)).toEqual([]);
  });

  test('the Jahresmenge is critical only where the MaLo is balanced on profiles, and the Regelzone never', async () => {
    const malo = await supplied();
    await change(malo, '2026-03-01', {
      veranschlagteJahresmenge: { wert: '1', einheit: 'KWH' },
      regelzone: m.eic('10YDE-OTHER'),
    });
    const critical = async (stammdatum: string) =>
      (await schiefstaende({ lokationId: malo, berechtigter: LF_A, stammdatum })).map((one: any) => one.critical);
    expect([await critical('veranschlagteJahresmenge'), await critical('regelzone')]).toEqual([[true], [false]]);
    await change(malo, '2026-09-01', { prognosegrundlage: 'WERTE' });
    expect(await critical('veranschlagteJahresmenge')).toEqual([true, false]);
  });

  test('a supplier does not learn of an MSB in its bundle from what it has failed to tell', async () => {
    const { said, malo, melo } = household('2026-01-01');
    await pushAll(hub, said);
    const told = async (lokationId: string, stammdatum: string, reader?: string) =>
      (await schiefstaende({ lokationId, stammdatum }, reader)).map(({ berechtigter }: any) => berechtigter.id);
    expect(await told(malo, 'kundeDesLieferanten')).toEqual([NB, MSB, MSB_2]);
    expect(await told(malo, 'kundeDesLieferanten', LF_A)).toEqual([NB, MSB]);
    expect(await told(melo, 'zaehler', MSB)).toContain(LF_A);
  });

  test('a portfolio comes in pages that may end inside an object', async () => {
    const query = `query ($after: String, $first: Int) { schiefstaende(after: $after, first: $first) {
      nodes { lokationId stammdatum pruefidentifikator from berechtigter { id } } pageInfo { hasNextPage endCursor }
    } }`;
    const whole = (await hub.query(query, { first: 1000 }, as(NB))).schiefstaende.nodes;
    expect(new Set(whole.map(({ lokationId }: any) => lokationId)).size).toBeGreaterThan(1);
    const paged = [];
    for (let after: string | null = null, more = true; more;) {
      const { nodes, pageInfo }: any = (await hub.query(query, { first: 3, after }, as(NB))).schiefstaende;
      paged.push(...nodes);
      ({ endCursor: after, hasNextPage: more } = pageInfo);
    }
    expect(paged).toEqual(whole);
    expect(await schiefstaende({ lokationId: 'no\0such' })).toEqual([]);
  });
});

/** An Anfrage as another system writes it: only what the clearing needs. */
const anfrage = (sender: string, malo: string, sent = '2026-04-02T10:00') =>
  vorgang('55622', 'Z88', { sender, recipient: NB, sent }, [
    'STS+7++ZX6+ZW4',
    `LOC+Z16+${malo}`,
    'RFF+Z13:55622',
    ['RFF+Z47::1', dtm('Z25', '2026-02-01'), 'RFF+Z48::1', dtm('Z25', '2026-02-01')],
    ['SEQ+Z80+1', 'CCI+++E03', 'CAV+E05', 'SEQ+Z81+1', 'CCI+++E03', 'CAV+E04'],
  ]);

const bearbeitungsstand = (sender: string, { sender: recipient, nr: answered }: m.Vorgang): m.Vorgang => ({
  ...vorgang('21047', 'Z33', { sender, recipient, sent: '2026-04-07T10:00' }, []),
  type: 'IFTSTA',
  segments: ['CNI+1', 'STS+Z43+Z47+A05:E_0573', 'RFF+Z13:21047', `RFF+ACW:${answered}`],
});

const statusOf = async ({ sender, nr }: m.Vorgang, reader?: string) =>
  (await hub.query('query ($id: ID!) { anfrage(id: $id) { status } }', { id: `${sender}/${nr}` }, reader && as(reader)))
    .anfrage?.status;

async function fristen(filter: object, reader?: string) {
  const query =
    'query ($filter: FristFilter) { fristen(filter: $filter) { nodes { kind dueAt overdue owedBy { id } } } }';
  return (await hub.query(query, { filter }, reader && as(reader))).fristen.nodes;
}

describe('an Anfrage by UTILMD', () => {
  test('is read in both qualities, changes nothing, and is ended only by the Bearbeitungsstand of its recipient', async () => {
    const malo = await supplied();
    await change(malo, '2026-01-01', { spannungsebene: 'NIEDERSPANNUNG' });
    const asked = anfrage(LF_A, malo);
    expect(await feed(asked)).toMatchObject([{ status: 'RECORDED', problems: [] }]);
    expect(await schiefstaende({ lokationId: malo, stammdatum: 'spannungsebene' }, LF_A)).toMatchObject([
      { kind: 'NEVER_TOLD' },
      { kind: 'EXPECTS_OTHERWISE', value: 'NIEDERSPANNUNG', theirValue: 'MITTELSPANNUNG' },
      { kind: 'HOLDS_OTHERWISE', value: 'NIEDERSPANNUNG', theirValue: 'HOCHSPANNUNG' },
    ]);
    // Ten Werktage from the day before Karfreitag.
    expect(await fristen({ lokationId: malo })).toEqual([
      { kind: 'BEARBEITUNGSSTAND', dueAt: '2026-04-21T00:00:00+02:00', overdue: true, owedBy: { id: NB } },
    ]);
    expect([await statusOf(asked, LF_B), await fristen({ lokationId: malo }, LF_B)]).toEqual([undefined, []]);

    await feed(bearbeitungsstand(LF_B, asked));
    expect(await statusOf(asked)).toBe('OPEN');
    await feed(bearbeitungsstand(NB, asked));
    expect([await statusOf(asked), await fristen({ lokationId: malo })]).toEqual(['CHANGED', []]);
  });

  test('is ended at once by a Bearbeitungsstand that came before it', async () => {
    const malo = await supplied();
    const asked = anfrage(LF_A, malo);
    await feed(bearbeitungsstand(NB, asked));
    await feed(asked);
    expect([await statusOf(asked), await fristen({ lokationId: malo })]).toEqual(['CHANGED', []]);
  });

  test('from a stranger learns nothing of the values from the answer code', async () => {
    const codes = [];
    for (const spannungsebene of ['HOCHSPANNUNG', 'NIEDERSPANNUNG']) {
      const malo = await supplied();
      await change(malo, '2026-01-01', { spannungsebene });
      const asked = anfrage(LF_B, malo);
      await feed(asked);
      const { settleAnfrage } = await hub.query(SETTLE, { input: { id: `${LF_B}/${asked.nr}`, decision: 'REFUSE' } });
      codes.push(settleAnfrage.settledBy.codes[0].code);
      expect(await schiefstaende({ lokationId: malo }, LF_B)).toEqual([]);
    }
    expect(codes[0]).toBe(codes[1]);
  });

  test('stays open, and nothing is stored, where the change that settles it is refused', async () => {
    const malo = await supplied();
    const asked = anfrage(LF_A, malo);
    await feed(asked);
    const zeitscheiben = [{ from: '2026-02-01', marktlokation: { haushaltskunde: true } }];
    const { errors } = await hub.graphql(SETTLE, {
      input: { id: `${LF_A}/${asked.nr}`, decision: 'CHANGE', zeitscheiben },
    });
    expect([errors![0]!.extensions.code, await statusOf(asked)]).toEqual(['NOT_RESPONSIBLE', 'OPEN']);
  });
});

describe('settling with CHANGE', () => {
  const settle = async ({ sender, nr }: m.Vorgang, zeitscheiben?: object[]) => {
    const { errors } = await hub.graphql(SETTLE, {
      input: { id: `${sender}/${nr}`, decision: 'CHANGE', zeitscheiben },
    });
    return errors?.[0]!.message;
  };
  const at = async (id: string, at: string) => {
    const query = `query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { spannungsebene messstellenbetreiber { id } } }`;
    return (await hub.query(query, { id, at })).marktlokation;
  };
  async function asked(values: object, write = anfrage) {
    const malo = await supplied();
    await change(malo, '2026-01-01', { spannungsebene: 'NIEDERSPANNUNG', messstellenbetreiber: MSB });
    if (Object.keys(values).length > 0) await change(malo, '2026-02-01', values);
    const request = write(LF_A, malo);
    await feed(request);
    return { malo, request };
  }
  const expectingMsb = (sender: string, malo: string) => {
    const request = anfrage(sender, malo);
    const segments = request.segments.toSpliced(
      request.segments.indexOf('SEQ+Z80+1') + 1,
      2,
      'CCI+++ZB3',
      `CAV+Z91:${MSB_2}`,
    );
    return { ...request, segments };
  };

  test.each([
    ['while the asker supplies', {}, /takes no messstellenbetreiber over/],
    ['for a time in which it no longer does', { lieferant: LF_B }, /is not entitled/],
  ])('takes over no MSB %s', async (_, values, refusal) => {
    const { malo, request } = await asked(values, expectingMsb);
    expect(await settle(request)).toMatch(refusal);
    expect([await statusOf(request), (await at(malo, '2026-03-01')).messstellenbetreiber.id]).toEqual(['OPEN', MSB]);
  });

  test("takes a value over only until the asker's supply ends", async () => {
    const { malo, request } = await asked({});
    await change(malo, '2026-07-01', { lieferant: LF_B });
    expect(await settle(request)).toBeUndefined();
    expect([(await at(malo, '2026-06-30')).spannungsebene, (await at(malo, '2026-07-01')).spannungsebene]).toEqual([
      'MITTELSPANNUNG',
      'NIEDERSPANNUNG',
    ]);
  });

  test('undoes no change made while the Anfrage of an asker without a copy was open', async () => {
    const { malo, request } = await asked({}, (sender, id) => {
      const whole = anfrage(sender, id);
      const head = whole.segments.slice(0, whole.segments.indexOf('SEQ+Z81+1'));
      const segments = head.map((one) => one.replace('RFF+Z47', 'RFF+Z54')).concat('CCI+++ZB3', `CAV+Z91:${MSB}`);
      return { ...whole, segments };
    });
    await change(malo, '2026-06-01', { messstellenbetreiber: MSB_2 });
    expect(await settle(request)).toBeUndefined();
    expect(await at(malo, '2026-07-01')).toEqual({
      spannungsebene: 'MITTELSPANNUNG',
      messstellenbetreiber: { id: MSB_2 },
    });
  });

  test('does not bring back a value that held when it was expected, and has been changed since', async () => {
    const { malo, request } = await asked({ spannungsebene: 'MITTELSPANNUNG' });
    await change(malo, '2026-06-01', { spannungsebene: 'HOCHSPANNUNG' });
    expect(await settle(request)).toBeUndefined();
    expect((await at(malo, '2026-07-01')).spannungsebene).toBe('HOCHSPANNUNG');
  });

  test('is refused until something has changed for the asker', async () => {
    const { malo, request } = await asked({});
    const pushed = (spannungsebene: string, from: string, until?: string) => [
      { from, until, marktlokation: { spannungsebene } },
    ];
    for (const zeitscheiben of [
      [],
      pushed('NIEDERSPANNUNG', '2026-02-01'),
      pushed('HOCHSPANNUNG', '2025-01-01', '2025-02-01'),
    ])
      expect(await settle(request, zeitscheiben)).toMatch(/no change would follow/);
    expect(await statusOf(request)).toBe('OPEN');
    await change(malo, '2026-02-01', { spannungsebene: 'HOCHSPANNUNG' });
    expect([await settle(request, []), await statusOf(request)]).toEqual([undefined, 'CHANGED']);
  });

  test('needs no further change where the expected one has crossed the Anfrage', async () => {
    const { request } = await asked({ spannungsebene: 'MITTELSPANNUNG' });
    expect(await settle(request, [])).toBeUndefined();
  });
});

describe('raiseAnfrage refuses', () => {
  const expecting = (values: object, from = '2026-03-01') => ({ erwartet: [{ from, marktlokation: values }] });
  test.each([
    ['a party with no role there', { sender: LF_B, ...expecting({ bilanzkreis: BK_B }) }, 'NOT_ENTITLED'],
    ['a time before the supply', expecting({ bilanzkreis: BK_B }, '2025-03-01'), 'NOT_ENTITLED'],
    ['what the asker is responsible for itself', expecting({ haushaltskunde: true }), 'NOT_ENTITLED'],
    ['a path that does not exist', { compare: { stammdaten: ['farbe'], from: '2026-03-01' } }, 'NOT_ENTITLED'],
    ['an unknown object', { lokationId: m.maloId(999_999), ...expecting({ bilanzkreis: BK_B }) }, 'NOT_ENTITLED'],
    ['the value that it has', expecting({ bilanzkreis: BK_A }), 'BAD_USER_INPUT'],
    ['an empty value', expecting({ bilanzkreis: null }), 'BAD_USER_INPUT'],
    ['no question at all', {}, 'BAD_USER_INPUT'],
    ['no sender', { sender: null, ...expecting({ bilanzkreis: BK_B }) }, 'BAD_USER_INPUT'],
    ['a bound that is not midnight', expecting({ bilanzkreis: BK_B }, '2026-03-01T12:00:00Z'), 'NOT_MIDNIGHT'],
  ])('%s', async (_, given, code) => {
    const lokationId = await supplied();
    const { errors } = await hub.graphql(RAISE, { input: { lokationId, sender: LF_A, ...given } });
    expect(errors![0]!.extensions.code).toBe(code);
  });

  test("a token that asks in another's name, or in the wrong role", async () => {
    const input = { lokationId: await supplied(), sender: LF_A, ...expecting({ bilanzkreis: BK_B }) };
    const codeFor = async (token: Promise<string>) =>
      (await hub.graphql(RAISE, { input }, await token)).errors![0]!.extensions.code;
    expect([await codeFor(hub.token(LF_B, 'LF')), await codeFor(hub.token(LF_A, 'MSB'))]).toEqual([
      'FORBIDDEN',
      'WRONG_ROLE',
    ]);
  });
});

describe('the Fristen of the assignment processes', () => {
  // Thursday, 30 April 2026. The next Werktag is Monday, 4 May.
  const sent = '2026-04-30T08:00';
  const [fromLf, fromNb] = [
    { sender: LF_A, recipient: NB, sent },
    { sender: NB, recipient: LF_A, sent },
  ];
  test.each([
    ['55001', (id: string) => m.anmeldung({ ...fromLf, id, date: '2026-06-01' }), '2026-05-04T11:00'],
    ['55004', (id: string) => m.abmeldung({ ...fromLf, id, date: '2026-06-01' }), '2026-05-04T06:00'],
    ['55007', (id: string) => m.abmeldungDurchNb({ ...fromNb, id, date: '2026-06-01' }), '2026-05-04T05:00'],
    ['55013 ahead', (id: string) => m.ersatzversorgung({ ...fromNb, id, date: '2026-05-01' }), '2026-04-30T15:00'],
    ['55013 back', (id: string) => m.ersatzversorgung({ ...fromNb, id, date: '2026-04-01' }), '2026-05-04T15:00'],
  ])('%s', async (_, requestFor, due) => {
    const { malo: lokationId } = freshIds();
    const request = requestFor(lokationId);
    await feed(request);
    const frist = { kind: 'ANTWORT', dueAt: `${due}:00+02:00`, overdue: true, owedBy: { id: request.recipient } };
    expect(await fristen({ lokationId, overdue: true }, request.sender)).toEqual([frist]);
    expect(await fristen({ lokationId, overdue: false })).toEqual([]);
    const owed = (owedByMe: boolean, reader: string) => fristen({ lokationId, owedByMe }, reader);
    expect([await owed(true, request.recipient), await owed(true, request.sender)]).toEqual([[frist], []]);
    expect([await owed(false, request.recipient), await owed(false, request.sender)]).toEqual([[], [frist]]);
    // Silence settles an NB's Abmeldung and its announcement to the Grundversorger.
    const personal = (needsPerson: boolean) => fristen({ lokationId, needsPerson });
    expect([await personal(true), await personal(false)]).toEqual(
      request.sender === NB ? [[], [frist]] : [[frist], []],
    );
    await feed((request.pid === '55007' ? m.zustimmung : m.ablehnung)(request, { sent: '2026-04-30T09:00' }));
    expect(await fristen({ lokationId })).toEqual([]);
  });

  test('the calendar can be asked', async () => {
    const { werktag, feiertage } = await hub.query(
      '{ werktag(after: "2026-12-23", count: 1) feiertage(year: 2027) { date name } }',
    );
    expect(werktag).toBe('2026-12-28T00:00:00+01:00');
    expect(await hub.query('{ werktag(after: "2000-01-01", count: 1) }')).toEqual({
      werktag: '2000-01-03T00:00:00+01:00',
    });
    expect(feiertage).toContainEqual({ date: '2027-11-17T00:00:00+01:00', name: 'Buß- und Bettag' });
    expect((await hub.graphql('{ werktag(after: "2026-12-23", count: 2000000000) }')).errors![0]!.extensions.code).toBe(
      'BAD_USER_INPUT',
    );
  });
});

test('ordered and informative data is read, and changes no value', async () => {
  const { malo } = freshIds();
  const supply = { id: malo, date: '2026-06-01' };
  await feed(
    m.anmeldung({ sender: LF_A, recipient: NB, sent: '2026-04-30T08:00', ...supply }),
    m.bestaetigung({ ...to(LF_A, '2026-04-30T09:00'), ...supply }),
  );
  const { vorgaenge, marktlokation } = await hub.query(
    `query ($malo: ID!) {
      vorgaenge(filter: { lokationId: $malo }) { nodes { daten { qualitaet produkte werte { stammdatum value } } } }
      marktlokation(id: $malo, at: "2026-06-01") { messstellenbetreiber { id } }
    }`,
    { malo },
  );
  const [confirmation, request] = vorgaenge.nodes.map(({ daten }: any) => daten);
  expect(request).toContainEqual({ qualitaet: 'BESTELLT', produkte: ['9991000002082'], werte: [] });
  expect(confirmation[0].qualitaet).toBe('INFORMATIV');
  expect(confirmation[0].werte).toContainEqual({ stammdatum: 'messstellenbetreiber', value: MSB });
  expect(marktlokation.messstellenbetreiber).toBeNull();
});

describe('the hub answers', () => {
  const sendFor = (parties: string[], answers?: any) =>
    Object.assign(hub.hub.settings, { sendFor: parties, clearing: answers && { answers } });
  const toUenb = (timeline: any = [['2026-01-11', { lieferant: LF_A }]]) =>
    m.bilanzierungAnUenb({ ...to(UENB), id: freshIds().malo, timeline });
  const answersTo = async (file: string | Buffer, token?: string) => (await hub.edifact(file, token), collect(hub));
  const sound = () => m.interchange([toUenb()]);

  test('nobody but its own parties, nothing in a dry run, and not what one party submits in the name of another', async () => {
    expect(await answersTo(sound())).toEqual([]);
    sendFor([UENB]);
    await hub.edifact(sound(), undefined, { dryRun: true });
    const stranger = await hub.token(LF_B, 'LF');
    expect([
      ...(await answersTo(sound(), stranger)),
      ...(await answersTo(sound().replace('UNZ+1', 'UNZ+2'), stranger)),
    ]).toEqual([]);
  });

  test('with one APERAK for each Vorgang, bundled, and as an ÜNB by E_0612', async () => {
    sendFor([UENB]);
    const [aperak, rueckmeldung, ...more] = await answersTo(edifact(toUenb(), toUenb()));
    expect(more).toEqual([]);
    expect(aperak!.text.match(/BGM\+312/g)).toHaveLength(2);
    // The ÜNB no longer aggregates what is balanced on profiles.
    expect(rueckmeldung!.text.match(/STS\+E01\+\+A18:E_0612::1'/g)).toHaveLength(2);
  });

  test('only with what it is set to', async () => {
    sendFor([UENB], []);
    expect([...(await answersTo(sound())), ...(await answersTo(sound().slice(0, -20)))]).toEqual([]);
    sendFor([UENB], ['empfangsbestaetigung']);
    expect((await answersTo(sound())).map(({ text }) => /UCI.*?'/.exec(text)![0].slice(-3))).toEqual(["+7'"]);
  });

  test('no APERAK or CONTRL, but a broken APERAK with a CONTRL; and it warns of one that matches nothing', async () => {
    sendFor([UENB]);
    const [[aperak], [contrl]] = [await answersTo(sound()), await answersTo(sound().replace('UNZ+1', 'UNZ+2'))];
    const swapped = (text: string) => text.replaceAll(UENB, '#').replaceAll(NB, UENB).replaceAll('#', NB);
    for (const { text } of [aperak!, contrl!]) {
      const { receipts } = await hub.edifact(swapped(text));
      expect(receipts).toMatchObject([{ status: 'RECORDED', problems: [{ code: 'UNMATCHED_ANSWER' }] }]);
    }
    expect(await answersTo(swapped(contrl!.text).replace('UNZ+1', 'UNZ+2'))).toEqual([]);
    expect((await answersTo(swapped(aperak!.text).replace('UNZ+1', 'UNZ+2'))).map(({ type }) => type)).toEqual([
      'CONTRL',
    ]);
  });

  const FAULTS: [string, (text: string) => string, string][] = [
    ['a wrong UNZ count', (text) => text.replace('UNZ+1', 'UNZ+2'), "+4+29+UNZ'UNT"],
    ['a wrong UNZ reference', (text) => text.replace('UNZ+1+', 'UNZ+1+X'), "+4+28+UNZ'UNT"],
    ['a file that is cut off', (text) => text.slice(0, -40), "+4+13+UNZ'UNT"],
    [
      'an unknown character set',
      (text) => text.replace('UNOC', 'UNOX').replace('BGM+E03+', 'BGM+E03+ü'),
      "+4+2+UNB'UNT",
    ],
    [
      'a wrong UNT reference',
      (text) => text.replace(/(UNT\+\d+)\+1/, '$1+2'),
      "+4'UCM+1+UTILMD:D:11A:UN:S2.1+4+28+UNT'",
    ],
    ['an old version', (text) => text.replace('S2.1', 'S1.1'), "+4'UCM+1+UTILMD:D:11A:UN:S1.1+4+12+UNH'"],
    ['a broken segment', (text) => text.replace('DTM+137', 'dtm+137'), "UTILMD:D:11A:UN:S2.1+4+12+UNH'UCS+3+15'"],
    ['a forged sender', (text) => text.replace(`NAD+MS+${NB}`, `NAD+MS+${m.NB_2}`), "UCS+4+15'UCD+12+3:1'"],
    ['no Prüfidentifikator', (text) => text.replace('RFF+Z13:55613', 'RFF+Z99:55613'), "FTX+Z02+++Prüfidentifikator'"],
    ['an unknown Prüfidentifikator', (text) => text.replace('RFF+Z13:55613', 'RFF+Z13:55999'), 'ERC+Z31'],
    ['one of a later version', (text) => text.replace('RFF+Z13:55613', 'RFF+Z13:55693'), 'ERC+Z31'],
    ['no object', (text) => text.replace('LOC+Z16', 'FTX+ACB'), "FTX+Z02+++Marktlokation'"],
    ['no sender', (text) => text.replace('NAD+MS', 'NAD+XX'), "FTX+Z02+++MP-ID Absender'"],
    ['no Nachrichtendatum', (text) => text.replace('DTM+137', 'DTM+138'), "FTX+Z02+++Nachrichtendatum'"],
    [
      'a group of no period',
      (text) => text.replace('SEQ+Z01+1', 'SEQ+Z01+7'),
      "Z02+++Daten der Marktlokation:SEQ?+Z01?+7'",
    ],
    [
      'a period that ends before it starts',
      () =>
        m.interchange([
          toUenb([
            ['2026-03-01', { lieferant: LF_A }],
            ['2026-02-01', null],
          ]),
        ]),
      "ERC+Z34'FTX+ABO+++DTM?+Z25?:202602282300???+00?:303:DTM?+Z26?:202601312300???+00?:303'",
    ],
    [
      'a wrong check digit',
      (text) => text.replace(/(LOC\+Z16\+\d{10})(\d)/, (_, id, digit) => `${id}${(Number(digit) + 1) % 10}`),
      'ERC+Z35',
    ],
    ['no Vorgangsnummer', (text) => text.replace(/IDE\+24\+\w+/, 'IDE+24'), "RFF+TN:-'"],
    ['no Vorgangsnummer, as missing', (text) => text.replace(/IDE\+24\+\w+/, 'IDE+24'), 'ERC+Z29'],
  ];

  test.each(FAULTS)('%s', async (_, spoil, expected) => {
    sendFor([UENB]);
    expect((await answersTo(spoil(sound()))).map(({ text }) => text)).toEqual([expect.stringContaining(expected)]);
  });

  const codesIn = (files: readonly File[]) => files.flatMap(({ text }) => text.match(/BGM\+312|(?<=ERC\+)\w+/g) ?? []);

  test('a forged message to the sender of its UNB alone', async () => {
    sendFor([UENB]);
    const files = await answersTo(sound().replace(`NAD+MS+${NB}`, `NAD+MS+${m.NB_2}`));
    expect(files.map(({ type, recipient }) => [type, recipient])).toEqual([['CONTRL', NB]]);
  });

  test('a request whose date is none, and owes it no other answer', async () => {
    sendFor([NB]);
    const { malo: lokationId } = freshIds();
    const request = m.anmeldung({
      sender: LF_A,
      recipient: NB,
      sent: '2026-04-30T08:00',
      id: lokationId,
      date: '2026-06-01',
    });
    const files = await answersTo(m.interchange([request]).replace('DTM+92:202605', 'DTM+92:202613'));
    expect(codesIn(files)).toEqual(['Z35']);
    expect(files[0]!.text).toContain(':DTM?+92?:202613');
    expect(await fristen({ lokationId })).toEqual([]);
  });

  test('each of more than twenty faults, and none with Z21 in a change', async () => {
    sendFor([UENB]);
    const one = toUenb();
    const strays = Array.from({ length: 30 }, (_, n) => [`SEQ+Z01+${n + 2}`, `CCI+Z19++${BK_A}`]).flat();
    const files = await answersTo(edifact({ ...one, segments: [...one.segments, ...strays] }));
    expect(codesIn(files)).toEqual(Array(30).fill('Z29'));
  });

  test('a fault in the header once for each message, however many commits it takes', async () => {
    sendFor([UENB]);
    const spoiled = (count: number) =>
      m.interchange(Array.from({ length: count }, () => toUenb())).replace('DTM+137:202601', 'DTM+137:202613');
    const files = await answersTo(spoiled(MAX_BATCH_SIZE + 1) + spoiled(2));
    expect(codesIn(files)).toEqual(['Z35', 'Z35']);
    for (const { text } of files) {
      expect(text).toContain('FTX+Z02+++Nachrichtendatum:DTM?+137?:202613');
      expect(text).not.toContain('RFF+TN');
    }
  });

  test('an unknown use case so that its number stays free, and a number that is used again not at all', async () => {
    sendFor([UENB], ['aperak']);
    const one = toUenb();
    const { receipts } = await hub.edifact(m.interchange([one]).replace('Z13:55613', 'Z13:55999'));
    expect(receipts).toMatchObject([{ status: 'REJECTED', problems: [{ code: 'UNKNOWN_PID' }] }]);
    expect(codesIn(await answersTo(edifact(one)))).toEqual(['Z31', 'BGM+312']);
    const other = m.bilanzierungAnUenb({
      ...to(UENB),
      nr: one.nr,
      id: freshIds().malo,
      timeline: [['2026-01-11', null]],
    });
    expect(await answersTo(edifact(other))).toEqual([]);
  });

  describe('with `zuordnung`', () => {
    const sent = '2026-04-30T08:00';
    const abmeldung = (sender: string, id: string, date = '2026-06-01', recipient = NB) =>
      m.abmeldung({ sender, recipient, sent, id, date });
    const checking = (party: string) => sendFor([party], ['aperak', 'zuordnung']);
    const aperaks = async (...vorgaenge: m.Vorgang[]) =>
      (await answersTo(edifact(...vorgaenge))).filter(({ type }) => type === 'APERAK');
    async function known() {
      sendFor([]);
      return supplied();
    }

    test('Z10, alike for an object that nobody has and one that only others have', async () => {
      for (const id of [freshIds().malo, await known()]) {
        checking(m.NB_2);
        const [aperak] = await aperaks(abmeldung(LF_A, id, '2026-06-01', m.NB_2));
        expect(aperak!.text).toContain(`ERC+Z10'FTX+ABO+++${id}'`);
        sendFor([m.NB_2], ['aperak']);
        expect(codesIn(await aperaks(abmeldung(LF_A, id, '2026-06-01', m.NB_2)))).toEqual(['BGM+312']);
      }
    });

    test('Z10 for a change, unless the same file has brought its object', async () => {
      checking(LF_A);
      const { malo: id } = freshIds();
      const data = m.bilanzierung({ ...to(LF_A, sent), id, timeline: [['2026-06-01', { bilanzkreis: BK_A }]] });
      const { receipts } = await hub.edifact(edifact(data), undefined, { dryRun: true });
      expect(receipts).toMatchObject([{ status: 'REJECTED', problems: [{ code: 'UNKNOWN_LOKATION' }] }]);
      expect(codesIn(await aperaks(data))).toEqual(['Z10']);
      const start = m.ersatzversorgung({ ...to(LF_A, sent), id, date: '2026-06-01', imposed: true });
      expect(codesIn(await aperaks(start, data))).toEqual(['BGM+312', 'BGM+312']);
    });

    test('Z17 for a sender that is not assigned, without naming who is, and never for an Anfrage', async () => {
      const id = await known();
      checking(NB);
      const [aperak] = await aperaks(abmeldung(LF_B, id));
      expect(aperak!.text).toContain(`ERC+Z17'FTX+ABO+++${id}:2026-06-01`);
      expect(aperak!.text).not.toContain(LF_A);
      expect(codesIn(await aperaks(abmeldung(LF_A, id), anfrage(LF_B, id)))).toEqual(['BGM+312', 'BGM+312']);
    });

    test("Z18 only to the object's own NB, so that a stranger cannot find out when a supply ends", async () => {
      const id = await known();
      await change(id, '2026-07-01', { lieferant: LF_B });
      checking(LF_A);
      const ending = (sender: string) =>
        ['2026-06-01', '2026-08-01'].map((date) => m.abmeldungDurchNb({ sender, recipient: LF_A, sent, id, date }));
      expect(codesIn(await aperaks(...ending(m.NB_2)))).toEqual(['Z17', 'Z17']);
      expect(codesIn(await aperaks(...ending(NB)))).toEqual(['BGM+312', 'Z18']);
    });

    test("Z33, alike for a number that was never used and one of another party's Vorgang", async () => {
      const asked = anfrage(LF_A, await known());
      await feed(asked);
      checking(LF_A);
      for (const answer of [bearbeitungsstand(NB, { ...asked, nr: 'NEVER' }), bearbeitungsstand(m.NB_2, asked)])
        expect((await aperaks(answer))[0]!.text).toMatch(/ERC\+Z33'FTX\+ABO\+\+\+(NEVER|V\d+)'/);
      expect(codesIn(await aperaks(bearbeitungsstand(NB, asked)))).toEqual(['BGM+312']);
    });
  });

  test('and awaits a Rückmeldung whose absence is no objection', async () => {
    const { malo: id } = freshIds();
    sendFor([LF_A], []);
    await feed(m.maloDaten({ ...to(LF_A), id, timeline: [['2026-01-11', {}]] }));
    const query = 'query ($id: ID) { fristen(filter: { lokationId: $id }) { nodes { kind silenceIsConsent } } }';
    expect((await hub.query(query, { id })).fristen.nodes).toEqual([{ kind: 'RUECKMELDUNG', silenceIsConsent: true }]);
    expect(await fristen({ lokationId: id, needsPerson: true })).toEqual([]);
  });

  test('and says what the code of an APERAK means that has no text', async () => {
    sendFor([UENB], ['aperak']);
    const one = toUenb();
    const [aperak] = await answersTo(edifact(one));
    sendFor([]);
    const bare = aperak!.text
      .replace('BGM+312+', 'BGM+313+X')
      .replace(/UNT\+(\d+)/, (_, count) => `ERC+Z10'UNT+${Number(count) + 1}`);
    await hub.edifact(bare);
    const query =
      'query ($nr: String) { vorgaenge(filter: { vorgangsnummer: $nr }) { nodes { antworten { codes { code text } } } } }';
    expect((await hub.query(query, { nr: one.nr })).vorgaenge.nodes[0].antworten[1].codes).toEqual([
      { code: 'Z10', text: 'The recipient does not know the ID of the object.' },
    ]);
  });

  describeWithShared('ahb', 'against the AHB', () => {
    test("the tables name a data group's faulty and missing segments", async () => {
      sendFor([UENB], ['aperak']);
      Object.assign(hub.hub.settings, { ahb: { tables: sharedAhbTables(), mode: 'reject' } });
      onTestFinished(() => void Object.assign(hub.hub.settings, { ahb: undefined }));
      const [aperak] = await answersTo(sound().replace('CCI+Z19++', 'CCI+Z99++').replace('CAV+E06', 'CAV+XXX'));
      expect(aperak!.text).toContain("FTX+Z02+++Bilanzkreis'");
      expect(aperak!.text).toContain("FTX+Z02+++Spannungsebene der Marktlokation:CAV?+XXX'");
      const misnumbered = sound()
        .replace('RFF+Z49::1', 'RFF+Z49::2')
        .replace(/(SEQ\+\w+)\+1/g, '$1+2');
      const { receipts } = await hub.edifact(misnumbered, undefined, { dryRun: true });
      expect(receipts[0].problems).toContainEqual(
        expect.objectContaining({ code: 'AHB_REFERENCE', severity: 'WARNING' }),
      );
    });

    test('every CONTRL and APERAK conforms, and the Rückmeldung on the Bilanzkreistreue', async () => {
      sendFor([UENB], ['contrl', 'empfangsbestaetigung', 'aperak', 'rueckmeldung']);
      const treue = sound()
        .replace('RFF+Z13:55613', 'RFF+Z13:55670')
        .replace(/STS\+7\+\+\w+/, 'STS+7++ZAM+ZW4');
      const files = [];
      for (const file of [treue, ...FAULTS.map(([, spoil]) => spoil(sound()))]) files.push(...(await answersTo(file)));
      expect(files.some(({ text }) => /A13:E_0574.*RFF\+Z13:55671/.test(text))).toBe(true);
      for (const { bytes } of files) await expectAhbConform(bytes);
    });
  });
});
