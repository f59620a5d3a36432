// @module-tag both-databases
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { holdsZuordnungsermaechtigung } from '../../src/features/mabis/zuordnungsermaechtigung.js';
import { Reading } from '../../src/hub/read/reading.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { expectAhbConform } from '../support/ahb.js';
import * as m from '../support/messages/index.js';
import { BK_A, BK_B, edifact, KEINE_DATEN, LF_A, LF_B, NB, NB_2, UENB } from '../support/messages/index.js';
import * as mabis from '../support/messages/mabis.js';
import { BIKO, BKV, zaehlpunktId } from '../support/messages/mabis.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { declareComplete } from './register.js';
import { ask, day, file, HOUSEHOLD, METERED, rowsOf, send, SENT, state, type History } from './support.js';

let hub: TestHub;
beforeAll(async () => void (hub = await startTestHub()));
afterAll(() => hub.close());

const as = (marktpartner: string) => ({ marktpartner });
const codesOf = (receipts: any[]) => receipts.map((r) => [r.status, ...r.problems.map((p: any) => p.code)].join(' '));

describe('a MaBiS-Zählpunkt', () => {
  const toBiko = { sender: NB, recipient: BIKO, sent: SENT, summenzeitreihe: 'Z97' };

  async function history(id: string, reader = NB, knownAt?: string) {
    const { mabisZaehlpunkte } = await hub.query(
      `query ($id: ID, $knownAt: Instant) { mabisZaehlpunkte(filter: {zaehlpunkt: $id}, at: "2026-12-01", knownAt: $knownAt) {
        nodes { zeitstrahl { validFrom aktiv antwort { code } } } } }`,
      { id, knownAt },
      as(reader),
    );
    return mabisZaehlpunkte.nodes.flatMap((node: any) =>
      node.zeitstrahl.map((s: any) =>
        [day(s.validFrom), s.aktiv, s.antwort?.code].filter((part) => part !== undefined),
      ),
    );
  }

  test('has its Summenzeitreihe, Bilanzkreis and Bilanzierungsgebiet from its activation on', async () => {
    const id = zaehlpunktId(1);
    await send(hub, edifact(mabis.aktivierung({ ...toBiko, id, date: '2026-02-01' })), await hub.token(NB, 'NB'));
    const query = `query ($id: ID, $at: Instant) { mabisZaehlpunkte(filter: {zaehlpunkt: $id}, at: $at) { nodes {
      absender { id } empfaenger { id } summenzeitreihe verantwortlich regelzone bilanzkreis bilanzierungsgebiete
      zeitreihentyp bezugszeitraum obis validUntil } } }`;
    const biko = await hub.token(BIKO, 'BIKO');
    expect((await hub.query(query, { id, at: '2026-02-01' }, biko)).mabisZaehlpunkte.nodes).toEqual([
      {
        absender: { id: NB },
        empfaenger: { id: BIKO },
        summenzeitreihe: 'BK_SZR_A',
        verantwortlich: 'NB',
        regelzone: m.REGELZONE,
        bilanzkreis: BK_A,
        bilanzierungsgebiete: [m.BILANZIERUNGSGEBIET],
        zeitreihentyp: 'SLS',
        bezugszeitraum: 'MONAT',
        obis: ['1-1:1.29.0'],
        validUntil: null,
      },
    ]);
    expect((await hub.query(query, { id, at: '2026-01-31' }, biko)).mabisZaehlpunkte.nodes).toEqual([]);
    expect(await history(id, LF_A)).toEqual([]);
    expect((await hub.query('query ($id: ID!) { lokation(id: $id) { lokationId } }', { id })).lokation).toBeNull();
  });

  test.each([
    [2, [0, 1, 2, 3]],
    [3, [3, 2, 1, 0]],
    [4, [1, 3, 0, 2]],
  ])('is the same in any order of arrival (%i)', async (n, order) => {
    const id = zaehlpunktId(n);
    const on = mabis.aktivierung({ ...toBiko, id, date: '2026-02-01' });
    const off = mabis.deaktivierung({ ...toBiko, sent: '2026-06-01T10:00', id, date: '2026-07-01' });
    const all = [
      on,
      mabis.zaehlpunktAntwort(on, '2026-01-03T10:00', 'A12:E_0034'),
      off,
      mabis.zaehlpunktAntwort(off, '2026-06-02T10:00', 'A06:E_0035'),
    ];
    for (const index of order) await hub.edifact(edifact(all[index]!));
    expect(await history(id)).toEqual([
      ['2026-02-01', true, 'A12'],
      ['2026-07-01', false, 'A06'],
    ]);
  });

  test('a refusal voids what it answers, but not what was known before', async () => {
    const id = zaehlpunktId(5);
    const on = mabis.aktivierung({ ...toBiko, id, date: '2026-02-01' });
    const [{ recordedAt }] = await send(hub, edifact(on));
    await send(hub, edifact(mabis.zaehlpunktAntwort(on, '2026-01-03T10:00', 'A05:E_0034')));
    expect(await history(id)).toEqual([['2026-02-01', false, 'A05']]);
    expect(await history(id, NB, recordedAt)).toEqual([['2026-02-01', true]]);

    const again = mabis.aktivierung({ ...toBiko, sent: '2026-01-05T10:00', id, date: '2026-02-01' });
    const off = mabis.deaktivierung({ ...toBiko, sent: '2026-06-01T10:00', id, date: '2026-07-01' });
    await send(hub, edifact(again, off, mabis.zaehlpunktAntwort(off, '2026-06-02T10:00', 'A05:E_0035')));
    expect(await history(id)).toEqual([['2026-02-01', true]]);
  });

  test('nobody but its sender ends it, and only some roles activate one', async () => {
    const id = zaehlpunktId(6);
    await send(hub, edifact(mabis.aktivierung({ ...toBiko, id, date: '2026-02-01' })));
    const foreign = mabis.deaktivierung({ ...toBiko, sender: NB_2, id, date: '2026-03-01' });
    expect(codesOf((await hub.edifact(edifact(foreign))).receipts)).toEqual(['HELD NOT_ACTIVATED']);
    expect(await history(id, BIKO)).toEqual([['2026-02-01', true]]);
    const bySupplier = edifact(mabis.aktivierung({ ...toBiko, sender: LF_A, id, date: '2026-02-01' }));
    expect(codesOf((await hub.edifact(bySupplier, await hub.token(LF_A, 'LF'))).receipts)).toEqual([
      'REJECTED WRONG_ROLE',
    ]);
  });

  test('a faulty activation is refused with its reason', async () => {
    const good = () => mabis.aktivierung({ ...toBiko, id: zaehlpunktId(7), date: '2026-02-01' });
    const changed = (from: RegExp, to: string) => {
      const vorgang = good();
      return { ...vorgang, segments: vorgang.segments.map((each) => each.replace(from, to)).filter(Boolean) };
    };
    const { receipts } = await hub.edifact(
      edifact(
        changed(/^DTM.*/, ''),
        changed(/SUMME/, 'x'),
        changed(/^CAV\+SLS/, ''),
        changed(/11XDEMO/, 'X'.repeat(3000)),
      ),
    );
    expect(codesOf(receipts)).toEqual([
      'REJECTED MISSING_SEGMENT',
      'REJECTED INVALID_ID',
      'REJECTED MISSING_SEGMENT',
      'REJECTED INVALID_VALUE',
    ]);
    expect(receipts[2].problems[0].message).toContain('CCI+15++Z21, which gives its zeitreihentyp');
  });

  test('its parties get an event of its own kind, and stammdatenChanged does not', async () => {
    const [id, malo] = [zaehlpunktId(8), m.freshIds().malo];
    const { cursor } = await hub.query('{ cursor }', {}, as(LF_B));
    const fields = 'typ from objekt { ... on MabisZaehlpunkt { zaehlpunkt aktiv } }';
    const own = await hub.subscribe(`subscription { mabisChanged { ${fields} } }`, {}, as(LF_B));
    const others = await hub.subscribe('subscription { stammdatenChanged { lokationId } }', {}, as(LF_B));
    await send(hub, edifact(mabis.aktivierung({ sender: NB, recipient: LF_B, sent: SENT, id, date: '2026-02-01' })));
    await state(hub, malo, [['2026-02-01', { lieferant: LF_B }]]);
    const event = {
      typ: 'MABIS_ZAEHLPUNKT',
      from: '2026-02-01T00:00:00+01:00',
      objekt: { zaehlpunkt: id, aktiv: true },
    };
    expect(await own.take(1)).toEqual([event]);
    expect(await others.take(1)).toEqual([{ lokationId: malo }]);
    const polled = `query ($cursor: Cursor) { events(after: $cursor) { nodes { ... on MabisEvent { ${fields} } } } }`;
    expect((await hub.query(polled, { cursor }, as(LF_B))).events.nodes).toEqual([event, {}]);
    await Promise.all([own.close(), others.close()]);
  });
});

describe('a Zuordnungsermächtigung', () => {
  const bilanzkreis = m.eic('11XDEMO-ZE');
  const leave = { sender: BKV, recipient: NB, sent: SENT, lieferant: LF_A, bilanzkreis };
  const [covered, otherType, otherSupplier] = [m.freshIds().malo, m.freshIds().malo, m.freshIds().malo];

  beforeAll(async () => {
    const ends = { ...leave, sent: '2026-10-05T10:00', date: '2026-11-21', ends: true };
    const both = edifact(
      mabis.zuordnungsermaechtigung({ ...leave, date: '2026-02-01' }),
      mabis.zuordnungsermaechtigung(ends),
    );
    await send(hub, both, await hub.token(BKV, 'BKV'));
    await state(hub, covered, [['2026-02-01', { ...HOUSEHOLD, bilanzkreis }]]);
    await state(hub, otherType, [['2026-11-10', { ...METERED, bilanzkreis }]]);
    await state(hub, otherSupplier, [['2026-02-01', { ...HOUSEHOLD, bilanzkreis, lieferant: LF_B }]]);
  });

  test('is read by its BKV, its NB and its supplier alone', async () => {
    const query =
      '{ zuordnungsermaechtigungen(at: "2026-03-01") { nodes { lieferant { id } zeitreihentyp aktiv validUntil } } }';
    const node = {
      lieferant: { id: LF_A },
      zeitreihentyp: 'SLS',
      aktiv: true,
      validUntil: '2026-11-21T00:00:00+01:00',
    };
    for (const party of [BKV, NB, LF_A, LF_B, BIKO]) {
      const { nodes } = (await hub.query(query, {}, as(party))).zuordnungsermaechtigungen;
      expect(nodes, party).toEqual([BKV, NB, LF_A].includes(party) ? [node] : []);
    }
  });

  test('is sent by a BKV alone', async () => {
    const own = edifact(mabis.zuordnungsermaechtigung({ ...leave, sender: LF_B, lieferant: LF_B, date: '2026-02-01' }));
    expect(codesOf((await hub.edifact(own, await hub.token(LF_B, 'LF'))).receipts)).toEqual(['REJECTED WRONG_ROLE']);
  });

  test('what is balanced without one is reported, with its days', async () => {
    const report = async (monat: string, party: string) => {
      const query = `query ($monat: String!, $bilanzkreis: String) {
        ohneZuordnungsermaechtigung(monat: $monat, bilanzkreis: $bilanzkreis) { nodes { lokationId from until } } }`;
      const { nodes } = (await hub.query(query, { monat, bilanzkreis }, as(party))).ohneZuordnungsermaechtigung;
      return nodes.map((node: any) => [node.lokationId, day(node.from), day(node.until)]);
    };
    const november = [
      [covered, '2026-11-21', '2026-12-01'],
      [otherType, '2026-11-10', '2026-12-01'],
      [otherSupplier, '2026-11-01', '2026-12-01'],
    ];
    expect(await report('2026-10', NB)).toEqual([[otherSupplier, '2026-10-01', '2026-11-01']]);
    expect(await report('2026-11', NB)).toEqual(november);
    expect(await report('2026-11', LF_A)).toEqual(november.slice(0, 2));
    expect(await report('2026-11', UENB)).toEqual([]);
    const csv = await file(hub, 'ohne-zuordnungsermaechtigung.csv', { monat: '2026-11', bilanzkreis });
    expect(rowsOf(csv).map((row) => [row.lokationId, row.from, row.until])).toEqual(november);
  });

  test('a decision tree learns yes, no, or that the hub cannot tell', async () => {
    const holds = (more: object) =>
      holdsZuordnungsermaechtigung(new Reading(hub.hub, '*'), {
        netzbetreiber: NB,
        lieferant: LF_A,
        bilanzkreis,
        zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
        at: m.epoch('2026-11-20'),
        ...more,
      });
    expect(await holds({})).toBe(true);
    expect(await holds({ lieferant: LF_B })).toBeUndefined();
    await declareComplete(hub, NB);
    expect(await holds({ at: m.epoch('2026-11-21') })).toBe(false);
    expect(await holds({ zeitreihentypen: ['SLS', 'TLS'] })).toBe(false);
    expect(await holds({ bilanzierungsgebiet: m.eic('11YOTHER') })).toBe(false);
    expect(await holds({ netzbetreiber: NB_2 })).toBeUndefined();
  });

  const given = (name: string) => ({
    bilanzkreisverantwortlicher: BKV,
    lieferant: LF_B,
    bilanzkreis: m.eic(name),
    bilanzierungsgebiet: m.BILANZIERUNGSGEBIET,
    zeitreihentyp: 'SLS',
  });
  const push = async (input: object[], token?: string) => {
    const mutation = `mutation ($input: [ZuordnungsermaechtigungInput!]!) { it: pushZuordnungsermaechtigungen(input: $input) {
      applied problems { code message } changeSet { id } receipts { status deliveries { sendable } } } }`;
    const { data, errors } = await hub.graphql(mutation, { input }, token);
    return errors?.[0]?.extensions.code ?? data.it;
  };
  const history = async (name: string, party = NB) => {
    const query = `query ($bilanzkreis: ID) { it: zuordnungsermaechtigungen(at: "2026-12-01", filter: { bilanzkreis: $bilanzkreis }) {
      nodes { zeitreihentyp zeitstrahl { validFrom aktiv } } } }`;
    const { nodes } = (await hub.query(query, { bilanzkreis: m.eic(name) }, as(party))).it;
    return nodes.map(({ zeitreihentyp, zeitstrahl }: any) =>
      [zeitreihentyp, ...zeitstrahl.map((one: any) => (one.aktiv ? '+' : '-') + day(one.validFrom))].join(' '),
    );
  };

  test('is pushed by its NB or BKV, merged by date with messages, and retracted', async () => {
    const [nb, one] = [await hub.token(NB, 'NB'), { ...given('11XPUSHED'), from: '2026-01-01' }];
    expect(await push([{ ...one, netzbetreiber: NB }], await hub.token(LF_B, 'LF'))).toBe('FORBIDDEN');
    expect(await push([one, { ...one, netzbetreiber: NB_2 }], nb)).toMatchObject({
      applied: 0,
      problems: [{ code: 'WRONG_SENDER', message: expect.stringContaining('input[1]: netzbetreiber') }],
    });
    expect(await push([{ ...one, until: '2026-03-01' }], nb)).toMatchObject({ applied: 1, problems: [] });
    const ends = { ...leave, lieferant: LF_B, bilanzkreis: one.bilanzkreis, date: '2026-09-01', ends: true };
    await send(hub, edifact(mabis.zuordnungsermaechtigung(ends)));
    for (const party of [NB, BKV, LF_B])
      expect(await history('11XPUSHED', party)).toEqual(['SLS +2026-01-01 -2026-03-01']);
    expect(await history('11XPUSHED', LF_A)).toEqual([]);

    const { changeSet } = await push([{ ...one, netzbetreiber: NB }], await hub.token(BKV, 'BKV'));
    expect(await history('11XPUSHED')).toEqual(['SLS +2026-01-01 -2026-09-01']);
    expect((await push([{ ...one, until: '2026-03-01' }], nb)).problems).toMatchObject([{ code: 'CHANGED_SINCE' }]);
    await hub.query(`mutation { retract(input: { changeSetId: "${changeSet.id}", reason: "Too long" }) { applied } }`);
    expect(await history('11XPUSHED')).toEqual(['SLS +2026-01-01 -2026-03-01']);
  });

  test('is loaded from a table, whole or not at all', async () => {
    const row = (rest: string, lieferant = LF_B) =>
      [BKV, lieferant, m.eic('11XTABLE'), m.BILANZIERUNGSGEBIET, rest].join(';');
    const good = [row('SLS;01.07.2026;'), row('SLS, LGS;01.01.2026;31.03.2026'), row('LGS;01.04.2026;31.12.9999')];
    const load = async (rows: string[], more = '&bis=last-day') => {
      const body = ['BKV;Lieferant;Bilanzkreis;Bilanzierungsgebiet;Zeitreihentyp;Gültig ab;Gültig bis', ...rows, ''];
      const response = await fetch(`${hub.url}/zuordnungsermaechtigungen?netzbetreiber=${NB}${more}`, {
        method: 'POST',
        headers: { authorization: `Bearer ${OPERATOR_TOKEN}` },
        body: body.join('\r\n'),
      });
      const { counts, problems }: any = await response.json();
      const found = problems.map((one: any) => `${one.row} ${one.column} ${one.code}`);
      return [response.status, counts.applied, counts.duplicate, ...found];
    };
    expect(await load(good, '')).toEqual([422, 0, 0, '3 Gültig bis AMBIGUOUS_END']);
    const bad = [
      row('XY;01.01.2026;'),
      row('TLS;;'),
      row('TLS;32.01.2026;'),
      row('TLS;01.01.2026;', '99'),
      row('SLS;01.08.2026;'),
    ];
    expect((await load([...good, ...bad])).slice(1)).toEqual([
      0,
      0,
      '5 Zeitreihentyp INVALID_VALUE',
      '6 Gültig ab MISSING_VALUE',
      '7 Gültig ab INVALID_DATE',
      expect.stringMatching(/^8 Lieferant INVALID/),
      '9 Gültig ab INVALID_PERIOD',
    ]);
    expect(await load(good, '&bis=last-day&dryRun=true')).toEqual([200, 3, 0]);
    expect(await history('11XTABLE')).toEqual([]);
    expect([await load(good), await load(good)]).toEqual([
      [200, 3, 0],
      [200, 0, 3],
    ]);
    expect(await history('11XTABLE')).toEqual(['LGS +2026-01-01', 'SLS +2026-01-01 -2026-04-01 +2026-07-01']);
  });
});

const area = `CCI+Z20++${m.BILANZIERUNGSGEBIET}`;
const profiles = (recipient: string, monat: string, sent: string, profiltyp: string) =>
  mabis.liste(
    { sender: NB, recipient, sent, pid: '55073', bgm: 'Z18', monat },
    ['RFF+Z13:55073'],
    [
      [
        'FTX+Z01+++Ohne Nacht:speicher',
        'SEQ+Z21',
        `CCI+Z07++${profiltyp}`,
        'CCI+Z02++E01',
        'CAV+H0',
        'CCI+Z06++Z35',
        area,
      ],
      [
        [
          'SEQ+Z08',
          'PIA+Z01+:Z05',
          'QTY+Z11:50',
          'QTY+Z12:30',
          'QTY+Z13:15',
          'QTY+Z14:5',
          'QTY+Z15:17',
          'CCI+Z07++Z51',
        ],
        [
          'CCI+++Z12',
          'CAV+S1',
          'CCI+Z03++E01',
          'CAV+W1',
          'CCI+Z06++Z36',
          'CCI+Z11++Z62',
          'CCI+Z99++1234:ZT1:293',
          area,
        ],
      ],
    ],
  );

test('a Profildefinition is linked from the MaLos that use it, for those who were sent it', async () => {
  const [ofA, ofB] = [m.freshIds().malo, m.freshIds().malo];
  const tagesparameterProfil = { art: 'TAGESPARAMETER_LASTPROFIL', code: 'W1' };
  await state(hub, ofA, [['2026-01-01', { ...HOUSEHOLD, tagesparameterProfil }]]);
  await state(hub, ofB, [['2026-01-01', { ...HOUSEHOLD, lieferant: LF_B }]]);
  await send(hub, profiles(LF_A, '2026-11', '2026-10-02T10:00', 'Z49') + profiles(LF_A, '2026-02', SENT, 'Z48'));
  const linked = async (id: string, at: string, party: string, fields = 'code profiltyp') => {
    const query = `query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { profildefinitionen { ${fields} } } }`;
    return (await hub.query(query, { id, at }, as(party))).marktlokation.profildefinitionen;
  };
  const heating = { code: 'W1', profiltyp: 'HEIZWAERMESPEICHER' };
  expect(await linked(ofA, '2026-01-31', LF_A)).toEqual([]);
  expect(await linked(ofA, '2026-10-31', LF_A)).toEqual([{ code: 'H0', profiltyp: 'HAUSHALT' }, heating]);
  expect(await linked(ofA, '2026-11-01', LF_A)).toEqual([{ code: 'H0', profiltyp: 'BANDLAST' }, heating]);
  expect(await linked(ofB, '2026-11-01', NB)).toEqual([{ code: 'H0', profiltyp: 'BANDLAST' }]);
  expect(await linked(ofB, '2026-11-01', LF_B)).toEqual([]);
  const details =
    'profilschar anteilB bezugstemperatur begrenzungskonstante normierungsfaktor tagesparameterQuelle { kennung }';
  expect((await linked(ofA, '2026-11-01', LF_A, details))[1]).toEqual({
    profilschar: 'S1',
    anteilB: '30',
    bezugstemperatur: '17',
    begrenzungskonstante: 'K_1',
    normierungsfaktor: 'KWH_300_PRO_KELVIN',
    tagesparameterQuelle: { kennung: '1234' },
  });
});

/** Its Tranchen have the suppliers. */
const GENERATING = {
  ...METERED,
  messstellenbetreiber: m.MSB,
  energierichtung: 'ERZEUGUNG',
  zeitreihentypen: ['EINSPEISEGANGSUMME'],
  lieferant: null,
  bilanzkreis: null,
};

describe('Bilanzkreistreue (Anwendungshilfe 1.7, §3.4)', () => {
  const toUenb = { sender: NB, recipient: UENB };
  async function timeline(id: string, party = UENB) {
    const query = `query ($id: ID) { bilanzkreistreue(filter: {marktlokation: $id}, at: "2026-12-01") {
      nodes { zeitstrahl { validFrom aktiv bilanzkreis antworten { code } } } } }`;
    const [node] = (await hub.query(query, { id }, as(party))).bilanzkreistreue.nodes;
    return node?.zeitstrahl.map((s: any) => [
      day(s.validFrom),
      s.aktiv && s.bilanzkreis,
      s.antworten?.map(({ code }: any) => code).join(),
    ]);
  }

  test('begins, changes and ends by 55670 alone, and each period has its answer', async () => {
    const id = m.freshIds().malo;
    const [a, b] = [{ lieferant: LF_A }, { lieferant: LF_B, bilanzkreis: BK_B }];
    const begins = mabis.bilanzkreistreue({
      ...toUenb,
      id,
      sent: '2025-06-20T13:50',
      timeline: [
        ['2025-06-21', KEINE_DATEN],
        ['2025-07-01', a],
      ],
    });
    const changes = mabis.bilanzkreistreue({
      ...toUenb,
      id,
      sent: '2025-09-03T13:50',
      timeline: [
        ['2025-09-04', a],
        ['2025-10-01', b],
      ],
    });
    const ends = mabis.bilanzkreistreue({
      ...toUenb,
      id,
      sent: '2025-10-03T13:50',
      timeline: [
        ['2025-10-04', b],
        ['2025-12-10', KEINE_DATEN],
      ],
    });
    await send(
      hub,
      edifact(ends, begins, changes, mabis.bilanzkreistreueAntwort(ends, '2025-10-03T16:50', 'A04 A05', 'A13')),
    );
    expect(await timeline(id)).toEqual([
      ['2025-06-21', false, undefined],
      ['2025-07-01', BK_A, undefined],
      ['2025-10-01', BK_B, undefined],
      ['2025-10-04', BK_B, 'A04,A05'],
      ['2025-12-10', false, 'A13'],
    ]);
    expect(await timeline(id, LF_A)).toBeUndefined();
    expect((await hub.query('query ($id: ID!) { lokation(id: $id) { lokationId } }', { id })).lokation).toBeNull();
  });

  test('is independent of the Abrechnungsdaten, and shows where it departs from them', async () => {
    const id = m.freshIds().malo;
    await state(hub, id, [
      ['2026-01-01', METERED],
      ['2026-09-01', HOUSEHOLD],
    ]);
    const told = [
      ['2026-01-01', { lieferant: LF_A }],
      ['2026-06-01', { lieferant: LF_A, bilanzkreis: BK_B }],
    ] as const;
    await send(hub, edifact(mabis.bilanzkreistreue({ ...toUenb, id, sent: '2026-12-01T10:00', timeline: told })));
    const seen = async (at: string, party = NB) => {
      const query =
        'query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { bilanzkreis bilanzkreistreue { abweichungen } } }';
      const { bilanzkreis, bilanzkreistreue } = (await hub.query(query, { id, at }, as(party))).marktlokation;
      return [bilanzkreis, bilanzkreistreue?.abweichungen];
    };
    expect(await seen('2026-05-31')).toEqual([BK_A, []]);
    expect(await seen('2026-06-01')).toEqual([BK_A, ['bilanzkreis']]);
    expect(await seen('2026-09-01')).toEqual([BK_A, ['aktiv']]);
    expect(await seen('2026-06-01', LF_A)).toEqual([BK_A, undefined]);
  });

  test('a 55670 is written from the data of the MaLo, and not without them', async () => {
    const id = m.freshIds().malo;
    await state(hub, id, [
      ['2026-01-01', HOUSEHOLD],
      ['2026-03-01', METERED],
      ['2026-09-01', HOUSEHOLD],
    ]);
    const request = { marktlokation: id, from: '2026-02-01' };
    expect(await ask(hub, 'bilanzkreistreue.edi', request)).toMatchObject({
      code: 'DATA_MISSING',
      message: expect.stringContaining('needs messstellenbetreiber'),
    });
    await state(hub, id, [['2026-01-01', { messstellenbetreiber: m.MSB }]]);
    await send(hub, await file(hub, 'bilanzkreistreue.edi', request));
    Object.assign(hub.hub.settings, { testInterchanges: 'accept' });
    const ofTestSystem = await file(hub, 'bilanzkreistreue.edi', request);
    Object.assign(hub.hub.settings, { testInterchanges: 'reject' });
    expect(codesOf((await hub.edifact(ofTestSystem)).receipts)).toEqual(['REJECTED TEST_INTERCHANGE']);
    expect(await timeline(id)).toEqual([
      ['2026-02-01', false, undefined],
      ['2026-03-01', BK_A, undefined],
      ['2026-09-01', false, undefined],
    ]);
  });

  const write = (marktlokation: string, from = '2026-02-01') =>
    ask(hub, 'bilanzkreistreue.edi', { marktlokation, from });
  const refusal = (malo: string, needs: string) => ({
    status: 400,
    code: 'DATA_MISSING',
    message: expect.stringContaining(`A 55670 for ${malo} needs ${needs}. `),
  });

  test.each(['prognosegrundlage', 'uebertragungsnetzbetreiber'])(
    'a time in which the hub lacks the %s is not told as "Keine Daten"',
    async (field) => {
      const id = m.freshIds().malo;
      const metered = { ...METERED, messstellenbetreiber: m.MSB };
      await state(hub, id, [
        ['2026-01-01', metered],
        ['2026-06-01', { ...metered, [field]: null }],
      ]);
      expect(await write(id)).toMatchObject(refusal(id, `${field} from 2026-06-01 on`));
    },
  );

  // AHB 55670: all Tranchen that exist in its periods are named (718), and each has a Lieferant and a Bilanzkreis (Muss).
  describe('of a MaLo in Tranchen', () => {
    const [a, b] = [
      { lieferant: LF_A, bilanzkreis: BK_A },
      { lieferant: LF_B, bilanzkreis: BK_B },
    ];
    const nobody = { lieferant: null };
    const always = (data: object): History => [['2026-01-01', data]];
    const changing = (data: object, date: string, after: object): History => [...always(data), [date, after]];

    async function park(own: History, ...histories: History[]) {
      const { malo } = m.freshIds();
      const tranchen = histories.map(() => m.freshIds().tranche);
      const withData = (history: History, data: object): History =>
        history.map(([from, more]) => [from, { ...data, ...more }]);
      await state(hub, malo, withData(own, GENERATING));
      for (const [i, history] of histories.entries()) {
        await state(hub, tranchen[i]!, withData(history, { marktlokation: malo }), 'tranche');
      }
      return [malo, ...tranchen] as [string, ...string[]];
    }
    const named = ({ bytes }: { bytes: Buffer }) => bytes.toString().match(/(?<=LOC\+Z21\+)\d+/g) ?? [];

    test('is refused while one has no supplier, and has all of them afterwards', async () => {
      const late: History = [...changing(a, '2026-04-01', nobody), ['2026-06-01', b]];
      const [malo, ...tranchen] = await park(always({}), always(a), always(b), late);
      expect(await write(malo)).toMatchObject(
        refusal(malo, `lieferant of the Tranche ${tranchen[2]} from 2026-04-01 until 2026-06-01`),
      );
      expect(named(await write(malo, '2026-06-01'))).toEqual(tranchen.toSorted());
    });

    test('names each Tranche that lacks something, even where none has a supplier', async () => {
      const [malo, first, second] = await park(always({}), always({ lieferant: LF_A }), always({}));
      expect(await write(malo)).toMatchObject(
        refusal(
          malo,
          `lieferant of the Tranche ${second} from 2026-02-01 on, bilanzkreis of the Tranche ${first} from 2026-02-01 on`,
        ),
      );
      const [idle, ...tranchen] = await park(always({}), always({}), always({}));
      const needs = tranchen.toSorted().map((id) => `lieferant of the Tranche ${id} from 2026-02-01 on`);
      expect(await write(idle)).toMatchObject(refusal(idle, needs.join(', ')));
    });

    test('needs no supplier for one that is stillgelegt, nor while the MaLo is not balanced on Werte', async () => {
      const ended = changing(a, '2026-04-01', { ...nobody, status: 'STILLGELEGT' });
      const [malo, ...tranchen] = await park(always({}), always(a), always(b), ended);
      expect(named(await write(malo))).toEqual(tranchen.toSorted());
      expect(named(await write(malo, '2026-04-01'))).toEqual(tranchen.slice(0, 2).toSorted());
      for (const after of [{ prognosegrundlage: 'PROFILE' }, { status: 'STILLGELEGT' }]) {
        const [id, ...both] = await park(
          changing({}, '2026-04-01', after),
          always(a),
          changing(b, '2026-04-01', nobody),
        );
        expect(named(await write(id))).toEqual(both.toSorted());
      }
    });

    test('is whole again once it has the supplier, but not while a Tranche has one too', async () => {
      const [malo, , second] = await park(
        changing({}, '2026-04-01', a),
        changing(a, '2026-04-01', nobody),
        changing(b, '2026-06-01', nobody),
      );
      expect(await write(malo, '2026-04-01')).toMatchObject(
        refusal(malo, `no lieferant of its own beside that of the Tranche ${second} from 2026-04-01 until 2026-06-01`),
      );
      expect((await write(malo, '2026-06-01')).bytes.toString()).toContain("STS+7++ZAM+ZW3'");
    });

    test('departs from what was told once it has a further Tranche, with a supplier or without', async () => {
      const [malo] = await park(always({}), always(a), always(b));
      await send(hub, (await write(malo)).bytes);
      await state(hub, m.freshIds().tranche, [['2026-06-01', { marktlokation: malo }]], 'tranche');
      const query =
        'query ($malo: ID!, $at: Instant) { marktlokation(id: $malo, at: $at) { bilanzkreistreue { abweichungen } } }';
      const on = async (at: string) =>
        (await hub.query(query, { malo, at })).marktlokation.bilanzkreistreue.abweichungen;
      expect([await on('2026-05-31'), await on('2026-06-01')]).toEqual([[], ['tranchen']]);
    });
  });
});

describeWithShared('ahb', 'against the AHB', () => {
  test.each(['2026-09-01T10:00', '2026-12-01T10:00'])('the messages of these tests, sent on %s', async (sent) => {
    const on = mabis.aktivierung({ sender: NB, recipient: BIKO, sent, id: zaehlpunktId(9), date: '2026-02-01' });
    const leave = { sender: BKV, recipient: NB, sent, lieferant: LF_A, date: '2026-02-01' };
    const treue = mabis.bilanzkreistreue({
      sender: NB,
      recipient: UENB,
      sent,
      id: m.maloId(1),
      timeline: [['2026-02-01', { lieferant: LF_A }]],
    });
    await expectAhbConform(
      edifact(
        on,
        mabis.zaehlpunktAntwort(on, sent, 'A12:E_0034'),
        mabis.deaktivierung({ ...on, nr: undefined, id: zaehlpunktId(9), date: '2026-03-01' }),
        mabis.zuordnungsermaechtigung(leave),
        mabis.zuordnungsermaechtigung({ ...leave, ends: true }),
        treue,
        mabis.bilanzkreistreueAntwort(treue, sent, 'A13'),
      ),
    );
    await expectAhbConform(profiles(LF_A, '2026-11', sent, 'Z48'));
  });

  test.each(['2026-09-01', '2026-12-01'])('a 55670 that the hub writes on %s', async (nachrichtendatum) => {
    const [ends, park, first, second] = [m.freshIds(), m.freshIds(), m.freshIds(), m.freshIds()];
    const metered = { ...METERED, messstellenbetreiber: m.MSB };
    await state(hub, ends.malo, [
      ['2026-01-01', metered],
      ['2026-08-01', { ...metered, status: 'STILLGELEGT' }],
    ]);
    await state(hub, park.malo, [['2026-01-01', GENERATING]]);
    await state(
      hub,
      first.tranche,
      [['2026-01-01', { marktlokation: park.malo, lieferant: LF_A, bilanzkreis: BK_A }]],
      'tranche',
    );
    await state(
      hub,
      second.tranche,
      [['2026-01-01', { marktlokation: park.malo, lieferant: LF_B, bilanzkreis: BK_B }]],
      'tranche',
    );
    for (const [marktlokation, from, reason] of [
      [ends.malo, '2026-02-01', 'ZAM+ZW4'],
      [ends.malo, '2026-08-01', 'ZAM+ZZB'],
      [park.malo, '2026-02-01', 'ZAM+ZW5'],
    ]) {
      const written = await file(hub, 'bilanzkreistreue.edi', { marktlokation, from, nachrichtendatum });
      expect(written.toString()).toContain(`STS+7++${reason}'`);
      await expectAhbConform(written);
      await send(hub, written);
    }
    const query =
      'query ($id: ID!) { marktlokation(id: $id) { bilanzkreistreue { abweichungen tranchen { bilanzkreis } } } }';
    expect((await hub.query(query, { id: park.malo })).marktlokation.bilanzkreistreue).toEqual({
      abweichungen: [],
      tranchen: [{ bilanzkreis: BK_A }, { bilanzkreis: BK_B }],
    });
  });
});

test('the journal folds to the same objects again', async () => {
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ examples: [] });
});
