import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FileCheck } from '../../src/formats/utilmd/read/ahb-check.js';
import { readFile } from '../../src/formats/utilmd/read/read-file.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { retract } from '../distribution/retract.js';
import { expectAhbConform, sharedAhbTables } from '../support/ahb.js';
import { runCli } from '../support/cli.js';
import * as m from '../support/messages/index.js';
import { BK_A, BK_B, edifact, LF_A, LF_B, LF_C, maloId, NB, UENB } from '../support/messages/index.js';
import * as mabis from '../support/messages/mabis.js';
import { BIKO, BKV, zaehlpunktId } from '../support/messages/mabis.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import {
  ask,
  askWithTable,
  day,
  file,
  HOUSEHOLD,
  METERED,
  rowsOf,
  send,
  SENT,
  state,
  type History,
} from './support.js';

let nbHub: TestHub;
let lfHub: TestHub;
let nb: string;
let lf: string;

/** Of the supplier's hub. */
const MAX_UPLOAD_BYTES = 1024 ** 2;
const monat = '2026-11';
const version = '20261201080000+00';
const profilversionen = ['H0', 'G0', 'W1'].map((code) => ({ code, version: '20260101000000+00' }));
const DATES = { 'S2.1': '2026-09-15', 'S2.2': '2026-12-15' };
const [SLS, LGS, TLS, EGS] = [1, 2, 3, 4].map(zaehlpunktId) as [string, string, string, string];
const SUMS = { SLS, LGS, TLS, EGS };

const always = (data: object): History => [['2026-01-01', data]];
const from = (date: string, data: object, before: object = { lieferant: LF_B }): History => [
  ['2026-01-01', before],
  [date, data],
];
const until = (date: string, after: object = { lieferant: LF_B }): History => from(date, after, HOUSEHOLD);
const jahresmenge = (wert: string) => ({ ...HOUSEHOLD, veranschlagteJahresmenge: { wert, einheit: 'KWH' } });
const profil = (more: object) => ({ ...HOUSEHOLD, standardprofil: { ...HOUSEHOLD.standardprofil, ...more } });
const heating = (wert: string) => ({
  ...METERED,
  prognosegrundlage: 'PROFILE',
  zeitreihentypen: ['TAGESPARAMETER_LASTPROFILSUMME'],
  tagesparameterMengen: [{ art: 'SPEZIFISCHE_ARBEIT', wert, einheit: 'KWH_PRO_KELVIN' }],
  tagesparameterProfil: { art: 'TAGESPARAMETER_LASTPROFIL', verfahren: 'SYNTHETISCH', code: 'W1' },
});
const household = always(HOUSEHOLD);

/** What the NB's hub holds, what the supplier's holds, and the answer that E_0047 gives. */
const PLANTED: [name: string, History | null, History | null, answer: string][] = [
  ['a MaLo that the NB does not know', null, household, 'A04'],
  ['a MaLo that the NB has with another supplier', always({ ...HOUSEHOLD, lieferant: LF_B }), household, 'A04'],
  ['a MaLo that the NB has shut down', until('2026-10-01', { ...HOUSEHOLD, status: 'STILLGELEGT' }), household, 'A04'],
  [
    'a MaLo that the NB has the ÜNB aggregate',
    always({ ...HOUSEHOLD, aggregationsverantwortung: 'UENB' }),
    household,
    'A04',
  ],
  ['a MaLo that the supplier does not know', household, null, 'A05'],
  ['a supply that ended before the month', household, until('2026-11-01'), 'A05'],
  ['another Bilanzkreis', household, always({ ...HOUSEHOLD, bilanzkreis: BK_B }), 'A06 bilanzkreis'],
  [
    'another Bilanzierungsgebiet',
    household,
    always({ ...HOUSEHOLD, bilanzierungsgebiet: m.eic('11YOTHER') }),
    'A06 bilanzierungsgebiet',
  ],
  [
    'another Zeitreihentyp',
    household,
    always({ ...METERED, zeitreihentypen: ['SOLAR_EINSPEISEGANG'] }),
    'A06 zeitreihentyp',
  ],
  ['a start one day later', from('2026-11-11', HOUSEHOLD), from('2026-11-10', HOUSEHOLD), 'A07 from'],
  ['an end that the NB has missed', household, until('2026-11-20'), 'A07 until'],
  ['an end that is too early', until('2026-11-15'), until('2026-11-16'), 'A07 until'],
  ['a gap', [...until('2026-11-10'), ['2026-11-20', HOUSEHOLD]], household, 'A07 zeitraum'],
  ['another Jahresmenge', always(jahresmenge('3001')), household, 'A07 veranschlagteJahresmenge'],
  [
    'a Jahresmenge that changes on another day',
    until('2026-11-10', jahresmenge('4000')),
    until('2026-11-12', jahresmenge('4000')),
    'A07 veranschlagteJahresmenge',
  ],
  ['another profile', always(profil({ code: 'G0' })), household, 'A07 standardprofil'],
  ['another Regelzone', always({ ...HOUSEHOLD, regelzone: m.eic('10YOTHER') }), household, 'A07 regelzone'],
  ['another specific energy', always(heating('7.5')), always(heating('7.25')), 'A07 tagesparameterMengen'],
  ['another balanced amount', always(METERED), always(METERED), 'A07 bilanzierteMenge'],
];
/** These look different, and are none in November. */
const AGREEING: [History, History][] = [
  [household, household],
  [household, from('2026-06-01', HOUSEHOLD)],
  [until('2026-12-01'), household],
  [until('2026-05-01', jahresmenge('2000')), until('2026-07-01', jahresmenge('2000'))],
  [until('2026-11-10', jahresmenge('4000')), until('2026-11-10', jahresmenge('4000'))],
  [always(heating('7.5')), always(heating('7.50'))],
  [always(METERED), always(METERED)],
];
const planted = (index: number) => maloId(100 + index);
const agreeing = (index: number) => maloId(200 + index);
const [PARK, TRANCHE] = [maloId(300), m.trancheId(300)];
const amounts = (ofPlanted: string) => [
  { lokationId: planted(18), kwh: ofPlanted },
  { lokationId: agreeing(6), kwh: '500.5' },
  { lokationId: TRANCHE, kwh: '90000' },
];

const clearingliste = (zaehlpunkt: string, more: object = {}) => ({
  lieferant: LF_A,
  zaehlpunkt,
  monat,
  version,
  anfrage: 'ORDERS1',
  profilversionen,
  mengen: amounts('1200.125'),
  ...more,
});
const ofSupplier = (listennummer: string, more: object = {}) => ({
  absender: NB,
  listennummer,
  profilversionen,
  mengen: amounts('1200.126'),
  ...more,
});

beforeAll(async () => {
  [nbHub, lfHub] = await Promise.all([startTestHub(), startTestHub({ maxUploadBytes: MAX_UPLOAD_BYTES })]);
  [nb, lf] = [await nbHub.token(NB, 'NB'), await lfHub.token(LF_A, 'LF')];
  const activations = Object.entries(SUMS).map(([zeitreihentyp, id]) =>
    mabis.aktivierung({ sender: NB, recipient: LF_A, sent: SENT, id, date: '2026-01-01', zeitreihentyp }),
  );
  await Promise.all(
    [nbHub, lfHub].map(async (hub, side) => {
      await send(hub, edifact(...activations));
      for (const [index, row] of PLANTED.entries())
        if (row[side + 1]) await state(hub, planted(index), row[side + 1] as History);
      for (const [index, pair] of AGREEING.entries()) await state(hub, agreeing(index), pair[side]!);
      const park = {
        ...METERED,
        energierichtung: 'ERZEUGUNG',
        zeitreihentypen: ['EINSPEISEGANGSUMME'],
        lieferant: null,
        bilanzkreis: null,
      };
      await state(hub, PARK, always(park));
      const share = { marktlokation: PARK, lieferant: LF_A, bilanzkreis: BK_A };
      await state(hub, TRANCHE, [[side === 0 ? '2026-11-02' : '2026-11-01', share]], 'tranche');
    }),
  );
  for (const [name, zaehlpunkt] of Object.entries(SUMS)) {
    await send(
      lfHub,
      await file(
        nbHub,
        'lieferantenclearingliste.edi',
        clearingliste(zaehlpunkt, { nummer: name, proNachricht: 7 }),
        nb,
      ),
    );
  }
}, 60_000);
afterAll(() => Promise.all([nbHub.close(), lfHub.close()]));

/** Follows a connection to its end, two nodes at a time. */
async function allPages(hub: TestHub, query: string, pick: (data: any) => any, token?: string, variables: object = {}) {
  const nodes: any[] = [];
  for (let after: string | undefined; ;) {
    const page = pick(await hub.query(query, { ...variables, after }, token));
    nodes.push(...page.nodes);
    if (!page.pageInfo.hasNextPage) return nodes;
    after = page.pageInfo.endCursor;
  }
}
const PAGE = 'pageInfo { hasNextPage endCursor }';

describe('twenty differences between the hubs of an NB and a supplier', () => {
  const expected = Object.fromEntries([
    ...PLANTED.map((row, index) => [planted(index), row[3]]),
    [TRANCHE, 'A07 from'],
  ]);

  test('are exactly those of the report', async () => {
    const found: Record<string, string> = {};
    for (const name of Object.keys(SUMS)) {
      const query = `query ($absender: ID!, $listennummer: String!, $mengen: [BilanzierteMengeInput!], $profilversionen: [ProfilversionInput!], $after: String) {
        abgleich(absender: $absender, listennummer: $listennummer, mengen: $mengen, profilversionen: $profilversionen) {
          abweichungen(first: 2, after: $after) { nodes { lokationId felder antwort { code } } ${PAGE} } } }`;
      for (const node of await allPages(lfHub, query, (data) => data.abgleich.abweichungen, lf, ofSupplier(name))) {
        expect(found).not.toHaveProperty(node.lokationId);
        found[node.lokationId] = [node.antwort.code, ...node.felder].join(' ');
      }
    }
    expect(Object.keys(expected)).toHaveLength(20);
    expect(found).toEqual(expected);
    const totals = `{ abgleich(absender: "${NB}", listennummer: "SLS") { summe { uebereinstimmend fehlend falscherLieferant ueberzaehlig abweichend } } }`;
    expect((await lfHub.query(totals, {}, lf)).abgleich.summe).toEqual({
      uebereinstimmend: 5,
      fehlend: 4,
      falscherLieferant: 2,
      ueberzaehlig: 3,
      abweichend: 8,
    });
  });

  test("and of the Korrekturlisten, as the NB's hub reads them", async () => {
    const entries: any[] = [];
    for (const name of Object.keys(SUMS)) {
      await send(
        nbHub,
        await file(lfHub, 'korrekturliste.edi', ofSupplier(name, { nummer: `K${name}`, proNachricht: 5 }), lf),
      );
      const list = `mabisListe(absender: "${LF_A}", listennummer: "K${name}")`;
      expect((await nbHub.query(`{ l: ${list} { art bezug version vollstaendig } }`, {}, nb)).l).toEqual({
        art: 'KORREKTURLISTE',
        bezug: name,
        version,
        vollstaendig: true,
      });
      const fields =
        'lokationId from until bezug antwort { code ebd } bilanzierteMenge veranschlagteJahresmenge { wert }';
      const query = `query ($after: String) { l: ${list} { clearingzeilen(first: 2, after: $after) { nodes { ${fields} } ${PAGE} } } }`;
      entries.push(...(await allPages(nbHub, query, (data) => data.l.clearingzeilen, nb)));
    }
    const answers = new Set(entries.map(({ lokationId, antwort }) => `${lokationId} ${antwort.code} ${antwort.ebd}`));
    expect(answers).toEqual(
      new Set(Object.entries<string>(expected).map(([id, answer]) => `${id} ${answer.slice(0, 3)} E_0047`)),
    );
    // Each is sent back as the supplier expected it, and only what was listed refers to an entry.
    const of = (index: number) => entries.filter(({ lokationId }) => lokationId === planted(index));
    expect(of(10).map((entry) => day(entry.until))).toEqual(['2026-11-20']);
    expect(
      of(14)
        .map((entry) => [day(entry.from), entry.veranschlagteJahresmenge.wert])
        .sort(),
    ).toEqual([
      ['2026-01-01', '3000'],
      ['2026-11-12', '4000'],
    ]);
    expect(of(18)[0].bilanzierteMenge).toBe('1200.126');
    for (const { antwort, bezug } of entries) expect(bezug === null).toBe(antwort.code === 'A04');
  });

  test('and of the CSV', async () => {
    const rows = rowsOf(await file(lfHub, 'abgleich.csv', ofSupplier('TLS', { abonnement: true }), lf));
    expect(
      rows.map((row) => [row.lokationId, row.code, row.ebd, row.quelle, row['tagesparameterMengen.wert']]),
    ).toEqual([
      [planted(17), 'A07', 'E_0049', 'liste', '7,5'],
      [planted(17), 'A07', 'E_0049', 'hub', '7,25'],
    ]);
  });

  test('an amount that the supplier does not give is not compared, and then there is nothing to correct', async () => {
    expect(await ask(lfHub, 'korrekturliste.edi', { absender: NB, listennummer: 'LGS' }, lf)).toMatchObject({
      status: 400,
      code: 'NO_DIFFERENCES',
    });
  });

  test.each([
    [{ monat: '2026-10' }, 'A01:E_0047'],
    [{ zaehlpunkt: LGS }, 'A02:E_0047'],
    [{ version: 'other' }, 'A03:E_0047'],
    [{ version: 'other', abonnement: true }, 'A02:E_0049'],
  ])('with %o the whole list is refused by %s', async (asked, answer) => {
    const written = async () => (await file(lfHub, 'korrekturliste.edi', ofSupplier('SLS', asked), lf)).toString();
    const text = await written();
    Object.assign(lfHub.hub.settings, { testInterchanges: 'accept' });
    const ofTestSystem = await written();
    Object.assign(lfHub.hub.settings, { testInterchanges: 'reject' });
    expect([text, ofTestSystem].map((one) => /UNB[^']*/.exec(one)![0].split('+')[11])).toEqual([undefined, '1']);
    expect(text).toContain(`STS+E01++${answer}'`);
    expect(text).not.toContain('IDE+24');
  });

  test('nobody else sees the list or its report', async () => {
    const { data, errors } = await lfHub.graphql(
      `{ mabisListen { nodes { art } } mabisListe(absender: "${NB}", listennummer: "SLS") { art } }`,
      {},
      { marktpartner: LF_B },
    );
    expect([data, errors]).toEqual([{ mabisListen: { nodes: [] }, mabisListe: null }, undefined]);
    const other = await lfHub.token(LF_B, 'LF');
    for (const name of ['liste.csv', 'abgleich.csv', 'korrekturliste.edi']) {
      expect(await ask(lfHub, name, { absender: NB, listennummer: 'SLS' }, other)).toMatchObject({ status: 404 });
    }
    const own = `{ lieferantenclearingliste(lieferant: "${LF_A}", monat: "${monat}") { nodes { lokationId } } }`;
    expect((await nbHub.query(own, {}, { marktpartner: LF_B })).lieferantenclearingliste.nodes).toEqual([]);
  });
});

describe('a list that the hub builds', () => {
  const query = `query ($lieferant: ID!, $knownAt: Instant, $after: String) {
    lieferantenclearingliste(lieferant: $lieferant, monat: "2026-11", knownAt: $knownAt, first: 2, after: $after) {
      nodes { lokationId from until bilanzkreis } ${PAGE} } }`;
  const rows = async (knownAt?: string) =>
    (await allPages(nbHub, query, (data) => data.lieferantenclearingliste, nb, { lieferant: LF_C, knownAt })).map(
      (node) => [node.lokationId, day(node.from), day(node.until), node.bilanzkreis],
    );

  test('has the real dates of each assignment, and is the same as known at an earlier time', async () => {
    const [own, moved, resting, punkt] = [{ ...HOUSEHOLD, lieferant: LF_C }, maloId(401), maloId(402), zaehlpunktId(5)];
    await send(
      nbHub,
      edifact(mabis.aktivierung({ sender: NB, recipient: LF_C, sent: SENT, id: punkt, date: '2026-01-01' })),
    );
    await state(nbHub, maloId(400), [
      ['2026-03-01', own],
      ['2027-02-01', { lieferant: LF_B }],
    ]);
    await state(nbHub, resting, always({ kundenanlage: maloId(400) }));
    const knownAt = await state(nbHub, moved, [
      ['2026-01-01', own],
      ['2026-11-16', { ...own, bilanzkreis: BK_B }],
    ]);
    const then = [
      [maloId(400), '2026-03-01', '2027-02-01', BK_A],
      [moved, '2026-01-01', '2026-11-16', BK_A],
      [moved, '2026-11-16', null, BK_B],
    ];
    expect(await rows()).toEqual(then);
    const request = clearingliste(punkt, { lieferant: LF_C, nummer: 'OLD', nachrichtendatum: '2026-12-10' });
    const sent = await file(nbHub, 'lieferantenclearingliste.edi', request, nb);

    await state(nbHub, moved, [['2026-10-01', { lieferant: LF_B }]]);
    expect(await rows()).toEqual(then.slice(0, 1));
    expect(await rows(knownAt)).toEqual(then);
    expect(await file(nbHub, 'lieferantenclearingliste.edi', request, nb)).not.toEqual(sent);
    expect(await file(nbHub, 'lieferantenclearingliste.edi', { ...request, knownAt }, nb)).toEqual(sent);
    const csv = await file(nbHub, 'lieferantenclearingliste.csv', { lieferant: LF_C, monat, knownAt }, nb);
    expect(rowsOf(csv).map((row) => [row.lokationId, row.from, row.until || null, row.bilanzkreis])).toEqual(then);
  });

  test('has a MaLo with an SLP and a TLP in both sums, and takes an amount for each row of a metered one', async () => {
    const [lieferant, both, metered] = ['9900000000134', maloId(410), maloId(411)];
    const zeitreihentypen = ['STANDARDLASTPROFILSUMME', 'TAGESPARAMETER_LASTPROFILSUMME'];
    const { tagesparameterMengen, tagesparameterProfil } = heating('7');
    await state(
      nbHub,
      both,
      always({ ...HOUSEHOLD, tagesparameterMengen, tagesparameterProfil, zeitreihentypen, lieferant }),
    );
    await state(
      nbHub,
      metered,
      from('2026-11-16', { ...METERED, lieferant, bilanzkreis: BK_B }, { ...METERED, lieferant }),
    );
    const rows = async (...mengen: object[]) =>
      rowsOf(await file(nbHub, 'lieferantenclearingliste.csv', { lieferant, monat, mengen }, nb)).map((row) =>
        [row.zeitreihentyp, row['standardprofil.code'], row['tagesparameterProfil.code'], row.bilanzierteMenge].join(),
      );
    const ofRows = [
      { lokationId: metered, from: '2026-11-01', kwh: '1' },
      { lokationId: metered, from: '2026-11-16', kwh: '2' },
    ];
    expect(await rows(...ofRows)).toEqual(['SLS,H0,,', 'TLS,,W1,', 'LGS,,,1', 'LGS,,,2']);
    expect((await rows({ ...ofRows[1], kwh: 2.5 })).slice(2)).toEqual(['LGS,,,', 'LGS,,,2,5']);

    // The month's amount must not go into the sums of both Bilanzkreise, and none may be passed over.
    const zaehlpunkt = zaehlpunktId(7);
    const sum = { sender: NB, recipient: lieferant, sent: SENT, date: '2026-01-01', zeitreihentyp: 'LGS' };
    await send(nbHub, edifact(mabis.aktivierung({ ...sum, id: zaehlpunkt })));
    const unclear = [
      [{ lokationId: metered, kwh: '3' }],
      [{ ...ofRows[0], from: '2026-11-02' }],
      [ofRows[0], { ...ofRows[0], kwh: '9' }],
    ];
    for (const mengen of unclear) {
      const request = clearingliste(zaehlpunkt, { lieferant, mengen });
      expect((await ask(nbHub, 'lieferantenclearingliste.edi', request, nb)).message).toContain(
        `mengen: ${metered} is balanced in this month from 2026-11-01 and from 2026-11-16.`,
      );
    }
  });

  test('is cut at German midnight in a month in which the clocks change', async () => {
    const [lieferant, zaehlpunkt] = ['9900000000141', zaehlpunktId(8)];
    const own = { ...HOUSEHOLD, lieferant };
    const sum = { sender: NB, recipient: lieferant, sent: SENT, date: '2026-01-01' };
    await send(nbHub, edifact(mabis.aktivierung({ ...sum, id: zaehlpunkt })));
    await state(nbHub, maloId(420), from('2026-10-01', { lieferant: LF_B }, own));
    await state(nbHub, maloId(421), [...from('2026-10-25', own), ['2026-10-26', { lieferant: LF_B }]]);
    await state(nbHub, maloId(422), from('2026-11-01', own));
    const request = clearingliste(zaehlpunkt, { lieferant, monat: '2026-10' });
    const text = (await file(nbHub, 'lieferantenclearingliste.edi', request, nb)).toString();
    expect(text.match(/(?:DTM\+15[89]:|LOC\+Z16\+)\d+/g)).toEqual([
      'DTM+158:202610242200',
      'DTM+159:202610252300',
      `LOC+Z16+${maloId(421)}`,
    ]);
  });

  test('comes the same from the command line', async () => {
    const env = { HUB_URL: nbHub.url, HUB_TOKEN: nb };
    const fields = {
      lieferant: LF_A,
      zaehlpunkt: TLS,
      monat,
      version,
      anfrage: 'A',
      nummer: 'CLI',
      nachrichtendatum: '2026-12-10',
      proNachricht: 1,
    };
    const args = ['mabis', 'lieferantenclearingliste.edi', ...Object.entries(fields).map((field) => field.join('='))];
    expect(await runCli(args, { env })).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining('needs profilversion'),
    });
    const directory = await mkdtemp(join(tmpdir(), 'mabis-'));
    onTestFinished(() => rm(directory, { recursive: true }));
    await writeFile(join(directory, 'eingaben.json'), `\ufeff${JSON.stringify({ profilversionen })}`, 'utf16le');
    const { stdout } = await runCli([...args, '--request', 'eingaben.json'], { env, cwd: directory });
    expect(stdout).toBe(
      (await file(nbHub, 'lieferantenclearingliste.edi', { ...fields, profilversionen }, nb)).toString(),
    );
  }, 60_000);

  test('invents no amount and no version', async () => {
    const without = (zaehlpunkt: string, field: string) =>
      ask(nbHub, 'lieferantenclearingliste.edi', clearingliste(zaehlpunkt, { [field]: undefined }), nb);
    expect(await without(LGS, 'mengen')).toMatchObject({
      code: 'DATA_MISSING',
      message: expect.stringContaining(
        `2 of 2 entries cannot be written: ${planted(18)} from 2026-01-01 needs bilanzierteMenge`,
      ),
    });
    expect((await without(TLS, 'profilversionen')).message).toContain('needs profilversion of W1');
    expect(await without(SLS, 'version')).toMatchObject({
      code: 'BAD_REQUEST',
      message: expect.stringMatching(/^version: /),
    });
  });

  test.each([
    [{ monat: '2026-13' }, 'BAD_USER_INPUT'],
    [{ monat: '2025-12' }, 'NOT_FOUND'],
    [{ knownAt: '2999-01-01' }, 'BAD_USER_INPUT'],
    [{ mengen: [{ lokationId: PARK, kwh: '-1' }] }, 'BAD_REQUEST'],
    [{ mengen: [{ lokationId: PARK, kwh: 0.1 + 0.2 }] }, 'BAD_REQUEST'],
    [{ mengen: [{ lokationId: '4711', kwh: '1' }] }, 'BAD_REQUEST'],
    [{ profilversionen: [...profilversionen, { code: 'H0', version: '2' }] }, 'BAD_USER_INPUT'],
    [{ lieferand: LF_A }, 'BAD_REQUEST'],
  ])('with %o is refused as %s', async (wrong, code) => {
    expect((await ask(nbHub, 'lieferantenclearingliste.edi', clearingliste(SLS, wrong), nb)).code).toBe(code);
  });

  test("of an ÜNB has what that aggregates, and is answered by the ÜNB's tree", async () => {
    const id = zaehlpunktId(6);
    const activation = mabis.aktivierung({
      sender: UENB,
      recipient: LF_A,
      sent: SENT,
      id,
      date: '2026-01-01',
      summenzeitreihe: 'ZA3',
      verantwortlich: 'ZA9',
    });
    await Promise.all([nbHub, lfHub].map((hub) => send(hub, edifact(activation))));
    await send(lfHub, await file(nbHub, 'lieferantenclearingliste.edi', clearingliste(id, { nummer: 'U1' })));
    const rows = rowsOf(await file(lfHub, 'abgleich.csv', { absender: UENB, listennummer: 'U1' }, lf));
    expect(new Set(rows.map((row) => `${row.lokationId} ${row.code} ${row.ebd} ${row.felder}`))).toEqual(
      new Set([`${planted(3)} A06 E_0014 aggregationsverantwortung`]),
    );

    // AHB 55066, condition 6: E_0047 never goes to an ÜNB.
    const unknown = { sender: UENB, recipient: LF_A, sent: SENT, nr: 'U2', monat, zaehlpunkt: zaehlpunktId(99) };
    await send(lfHub, mabis.lieferantenclearingliste(unknown, []));
    const refusal = await file(lfHub, 'korrekturliste.edi', { absender: UENB, listennummer: 'U2' }, lf);
    expect(refusal.toString()).toContain("STS+E01++A02:E_0014'");
  });

  test('is written by an ÜNB from what a 55613 carries, which is no Regelzone, and is then in no sum of the NB', async () => {
    const [lieferant, id, ofUenb, ofNb] = ['9900000000158', maloId(430), zaehlpunktId(30), zaehlpunktId(31)];
    const { regelzone: _zone, zeitreihentypen: _types, aggregationsverantwortung: _who, ...told } = HOUSEHOLD;
    await state(
      nbHub,
      id,
      always({ ...told, lieferant, prognosegrundlage: 'WERTE', zeitreihentypUenb: 'LASTGANGSUMME' }),
    );
    const sum = { recipient: lieferant, sent: SENT, date: '2026-01-01', zeitreihentyp: 'LGS' };
    await send(nbHub, edifact(mabis.aktivierung({ ...sum, sender: UENB, id: ofUenb, summenzeitreihe: 'ZA3' })));
    await send(nbHub, edifact(mabis.aktivierung({ ...sum, sender: NB, id: ofNb })));
    const more = { lieferant, mengen: [{ lokationId: id, kwh: '5' }] };
    const written = (zaehlpunkt: string, token: string) =>
      file(nbHub, 'lieferantenclearingliste.edi', clearingliste(zaehlpunkt, more), token).then(String);
    expect(await written(ofUenb, await nbHub.token(UENB, 'UENB'))).toContain(
      `RFF+Z18:${id}'QTY+Z07:5:KWH'CCI+Z18++${m.REGELZONE}'`,
    );
    expect(await written(ofNb, nb)).not.toContain(id);
  });

  test('is written for its sender alone, as others see only a part', async () => {
    const refused = { status: 403, code: 'FORBIDDEN' };
    const [supplier, bkv] = [await nbHub.token(LF_A, 'LF'), await nbHub.token(BKV, 'BKV')];
    expect(await ask(nbHub, 'lieferantenclearingliste.edi', clearingliste(SLS), supplier)).toMatchObject(refused);
    expect(await ask(nbHub, 'bilanzkreiszuordnungsliste.edi', zuordnungsliste(), bkv)).toMatchObject(refused);
    expect(await ask(nbHub, 'bilanzkreistreue.edi', { marktlokation: agreeing(6) }, supplier)).toMatchObject(refused);
    expect(await ask(lfHub, 'korrekturliste.edi', ofSupplier('SLS'), await lfHub.token(NB, 'NB'))).toMatchObject(
      refused,
    );
  });
});

describe('a list in several messages', () => {
  const part = (nr: string, teil: string, ...ids: string[]) =>
    mabis.lieferantenclearingliste(
      { sender: NB, recipient: LF_A, sent: '2026-12-10T10:00', nr, teil, monat, zaehlpunkt: SLS },
      ids.map((id) => mabis.clearingzeile({ id, from: '2026-01-01' })),
    );
  const stands = async (nr: string, knownAt?: string) => {
    const query = `query ($knownAt: Instant) { l: mabisListe(absender: "${NB}", listennummer: "${nr}", knownAt: $knownAt) { vollstaendig teile umfang angenommen } }`;
    return (await lfHub.query(query, { knownAt }, lf)).l;
  };
  const report = (listennummer: string) => ask(lfHub, 'abgleich.csv', { absender: NB, listennummer }, lf);

  test('counts only when the last of them has come, in whatever order', async () => {
    await send(lfHub, part('T1', '3:F', agreeing(2)));
    const [{ recordedAt }] = await send(lfHub, part('T1', '1:C', agreeing(1), agreeing(0)));
    const incomplete = { vollstaendig: false, teile: [1, 3], umfang: null, angenommen: 3 };
    expect(await stands('T1')).toEqual(incomplete);
    expect(await report('T1')).toMatchObject({
      code: 'LIST_INCOMPLETE',
      message: expect.stringContaining('has read 1, 3'),
    });
    expect((await ask(lfHub, 'liste.csv', { absender: NB, listennummer: 'T1' }, lf)).code).toBe('LIST_INCOMPLETE');

    await send(lfHub, part('T1', '2', agreeing(0)));
    expect(await stands('T1')).toEqual({ vollstaendig: true, teile: [1, 2, 3], umfang: 4, angenommen: 4 });
    expect(await stands('T1', recordedAt)).toEqual(incomplete);
    const twice = rowsOf((await report('T1')).bytes).filter(({ lokationId }) => lokationId === agreeing(0));
    expect(twice.map(({ felder, quelle }) => `${felder} ${quelle}`)).toEqual([
      'zeitraum liste',
      'zeitraum liste',
      'zeitraum hub',
    ]);
    const again = await lfHub.edifact(part('T1', '2', agreeing(0)));
    expect(again.receipts.map(({ status }) => status)).toEqual(['DUPLICATE', 'DUPLICATE']);
  });

  test('and only when none of its entries was rejected', async () => {
    const { receipts } = await lfHub.edifact(part('T2', '1:F', '12345', agreeing(0)));
    expect(receipts.map(({ status }) => status)).toEqual(['RECORDED', 'REJECTED', 'RECORDED']);
    expect((await report('T2')).message).toContain('hold 2 entries, and the hub has accepted 1');
    await send(lfHub, part('T2', '1:F', agreeing(1), agreeing(0)));
    expect(await stands('T2')).toMatchObject({ vollstaendig: true, angenommen: 2 });
  });

  test('nor while one is retracted, but it reads as it did before that', async () => {
    const text = part('R1', '1:F', agreeing(0), agreeing(1));
    const [, { vorgangsnummer, recordedAt }] = await send(lfHub, text);
    const entries = async (knownAt?: string) => {
      const query = `query ($knownAt: Instant) { l: mabisListe(absender: "${NB}", listennummer: "R1", knownAt: $knownAt) { clearingzeilen { nodes { __typename } } } }`;
      return (await lfHub.query(query, { knownAt }, lf)).l.clearingzeilen.nodes.length;
    };
    await retract(lfHub, [{ sender: NB, vorgangsnummer }]);
    expect(await stands('R1')).toMatchObject({ vollstaendig: false, angenommen: 1 });
    expect(await entries(recordedAt)).toBe(2);
    await send(lfHub, text);
    expect(await stands('R1')).toMatchObject({ vollstaendig: true, angenommen: 2 });
    expect([await entries(), await entries(recordedAt)]).toEqual([2, 2]);
  });

  test('an object whose entries lie on both sides of a round of a thousand is judged once', async () => {
    const strangers = Array.from({ length: 1001 }, (_, n) => maloId(5000 + n));
    await send(lfHub, part('T4', '1:F', strangers.at(-1)!, ...strangers.toReversed()));
    const query = `{ abgleich(absender: "${NB}", listennummer: "T4") { summe { falscherLieferant } } }`;
    expect((await lfHub.query(query, {}, lf)).abgleich.summe.falscherLieferant).toBe(1001);
  });

  test('a message of another month neither completes a list nor spoils one', async () => {
    const ofOctober = (text: string) => text.replace('DTM+157:202611', 'DTM+157:202610');
    await send(lfHub, part('T5', '1:C', agreeing(0)));
    const { receipts } = await lfHub.edifact(ofOctober(part('T5', '2:F', agreeing(1))));
    expect(receipts[0].problems).toMatchObject([{ code: 'LIST_PARTS_DIFFER' }]);
    expect(await stands('T5')).toMatchObject({ vollstaendig: false, teile: [1] });

    await send(lfHub, part('T6', '1:F', agreeing(0)));
    const reused = await lfHub.edifact(ofOctober(part('T6', '1:F', agreeing(0), agreeing(1))));
    expect(reused.receipts.map(({ status }) => status)).toEqual(['REJECTED', 'REJECTED', 'RECORDED']);
    expect(await stands('T6')).toMatchObject({ vollstaendig: true, angenommen: 1 });
  });

  test('another version under the same number changes nothing of the list', async () => {
    await send(lfHub, part('T8', '1:F', agreeing(0)));
    const next = part('T8', '1:F', agreeing(0), agreeing(1)).replace('AUU:20261201', 'AUU:20261205');
    const { receipts } = await lfHub.edifact(next);
    expect(receipts.map(({ status }) => status)).toEqual(['REJECTED', 'REJECTED', 'RECORDED']);
    expect(await stands('T8')).toEqual({ vollstaendig: true, teile: [1], umfang: 1, angenommen: 1 });
  });

  test('a message that comes again with other Vorgangsnummern is not counted twice', async () => {
    const first = part('T9', '1:F', agreeing(0));
    await send(lfHub, first);
    await send(lfHub, first.replace('IDE+24+T9', 'IDE+24+AGAIN'));
    expect((await report('T9')).message).toContain('accepted 2. A message came again with other Vorgangsnummern');
  });

  test("a MaLo of the supplier in another NB's grid is surplus, and not another supplier's (E_0047, steps 5 and 6)", async () => {
    const lokationId = maloId(440);
    const zeitscheiben = [{ from: '2026-01-01', marktlokation: { ...HOUSEHOLD, bilanzkreis: BK_B } }];
    await lfHub.push({ sender: '9900000000998', vorgangsnummer: 'OTHER', lokationId, zeitscheiben });
    await send(lfHub, part('T10', '1:F', lokationId));
    const rows = rowsOf((await report('T10')).bytes).filter((row) => row.lokationId === lokationId);
    expect(rows.map(({ code, felder, quelle }) => `${code} ${felder} ${quelle}`)).toEqual([
      'A06 netzbetreiber | bilanzkreis liste',
      'A06 netzbetreiber | bilanzkreis hub',
    ]);
  });

  test('a dry run leaves no list', async () => {
    const { receipts } = await lfHub.edifact(part('T7', '1:F', agreeing(0)), undefined, { dryRun: true });
    expect(receipts.map(({ status }) => status)).toEqual(['RECORDED', 'RECORDED']);
    expect(await stands('T7')).toBeNull();
  });

  test('a list without entries is complete, and lacks everything', async () => {
    await send(lfHub, part('T3', '1:F'));
    expect(new Set(rowsOf((await report('T3')).bytes).map(({ art }) => art))).toEqual(new Set(['FEHLEND']));
  });
});

const zuordnungsliste = (more: object = {}) => ({
  absender: NB,
  empfaenger: BKV,
  bilanzkreis: m.BK_C,
  monat,
  anfrage: 'ORDERS2',
  ...more,
});

test('the Bilanzkreiszuordnungsliste pairs the sums of the suppliers with that of the Bilanzkreis', async () => {
  const [ofA, ofB, ended, total] = [10, 11, 12, 13].map(zaehlpunktId) as [string, string, string, string];
  const sum = { sender: NB, sent: SENT, date: '2026-01-01', bilanzkreis: m.BK_C };
  const sums = [
    [ofA, LF_A],
    [ofB, LF_B],
    [ended, LF_C],
  ].map(([id, recipient]) => mabis.aktivierung({ ...sum, id: id!, recipient: recipient! }));
  const [{ recordedAt }] = await send(nbHub, edifact(...sums));
  await send(nbHub, edifact(mabis.deaktivierung({ ...sum, id: ended, recipient: LF_C, date: '2026-11-01' })));
  expect((await ask(nbHub, 'bilanzkreiszuordnungsliste.edi', zuordnungsliste(), nb)).message).toContain(
    'for the sum of its Bilanzkreis',
  );
  await send(nbHub, edifact(mabis.aktivierung({ ...sum, id: total, recipient: BIKO, summenzeitreihe: 'Z97' })));

  const fields = 'nodes { zaehlpunkt zaehlpunkte lieferant { id } zeitreihentyp obis }';
  const nodes = [
    [ofA, LF_A],
    [ofB, LF_B],
  ].map(([zaehlpunkt, id]) => ({
    zaehlpunkt,
    zaehlpunkte: [zaehlpunkt, total],
    lieferant: { id },
    zeitreihentyp: 'SLS',
    obis: ['1-1:1.29.0'],
  }));
  const built = `query ($knownAt: Instant, $after: String) { l: bilanzkreiszuordnungsliste(bilanzkreis: "${m.BK_C}", monat: "${monat}", knownAt: $knownAt, first: 1, after: $after) { ${fields} ${PAGE} } }`;
  expect(await allPages(nbHub, built, ({ l }) => l, nb)).toEqual(nodes);
  expect(await allPages(nbHub, built, ({ l }) => l, nb, { knownAt: recordedAt })).toHaveLength(3);
  const csv = await file(nbHub, 'bilanzkreiszuordnungsliste.csv', { bilanzkreis: m.BK_C, monat }, nb);
  expect(rowsOf(csv).map(({ lieferant }) => lieferant)).toEqual([LF_A, LF_B]);

  await send(lfHub, await file(nbHub, 'bilanzkreiszuordnungsliste.edi', zuordnungsliste({ nummer: 'B1' }), nb));
  const received = `{ mabisListen(filter: {art: BILANZKREISZUORDNUNGSLISTE}) { nodes { bilanzkreis zuordnungszeilen { ${fields} } } } }`;
  expect((await lfHub.query(received, {}, await lfHub.token(BKV, 'BKV'))).mabisListen.nodes).toEqual([
    { bilanzkreis: m.BK_C, zuordnungszeilen: { nodes } },
  ]);
});

const MENGEN = 'mengen.produkt;mengen.produktart;mengen.kwh;mengen.from;mengen.until';
const DZR = [
  `zaehlpunkt;summenzeitreihe.version;summenzeitreihe.zeitreihentyp;summenzeitreihe.datenstatus;${MENGEN}`,
  `${SLS};${version};SLS;ABRECHNUNGSDATEN;1-1:1.29.0;OBIS;1000,5;01.11.2026;01.12.2026`,
  `${LGS};${version};NZR;ABGERECHNETE_DATEN;1-1:1.29.0 | 1-1:2.29.0;OBIS | OBIS;7 | 8;2026-11-01 | 2026-11-01;2026-12-01 | 2026-12-01`,
].join('\n');
const BAS = [
  `zaehlpunkt;summenzeitreihe.version;summenzeitreihe.zeitreihentyp;summenzeitreihe.datenstatus;ueberfuehrungszeitreihe.version;ueberfuehrungszeitreihe.zeitreihentyp;bilanzkreisAn;bilanzkreisVon;bilanzierungsgebiet;${MENGEN}`,
  `${SLS};${version};SLS;ABRECHNUNGSDATEN;;;;;;1-1:1.29.0;OBIS;1000,5;2026-11-01;2026-12-01`,
  `;;;;${version};SO1;${BK_A};${BK_B};${m.BILANZIERUNGSGEBIET};1-1:2.29.0;OBIS;42;2026-11-01;2026-12-01`,
].join('\n');
const given = (art: string, csv: string, more: object = {}) => {
  const empfaenger = art === 'CLEARINGLISTE_BAS' ? BKV : NB;
  return {
    art,
    absender: BIKO,
    empfaenger,
    monat,
    zaehlpunkt: zaehlpunktId(20),
    version,
    anfrage: 'ORDERS3',
    csv,
    ...more,
  };
};

describe('a list from a table', () => {
  test.each([
    ['CLEARINGLISTE_DZR', DZR, NB, [['1000.5'], ['7', '8']]],
    ['CLEARINGLISTE_BAS', BAS, BKV, [['42'], ['1000.5']]],
  ])(
    'a %s is written by the BIKO, read by its recipient, and comes back as the same table',
    async (art, csv, recipient, kwh) => {
      const biko = await nbHub.token(BIKO, 'BIKO');
      await send(nbHub, await file(nbHub, 'clearingliste.edi', given(art, csv, { nummer: art }), biko), biko);
      const query = `{ l: mabisListe(absender: "${BIKO}", listennummer: "${art}") { clearingzeilen { nodes { lokationId } } zeitreihenzeilen { nodes { mengen { kwh } } } } }`;
      const { l } = await nbHub.query(query, {}, { marktpartner: recipient });
      expect(l.clearingzeilen).toBeNull();
      expect(l.zeitreihenzeilen.nodes.map(({ mengen }: any) => mengen.map((menge: any) => menge.kwh))).toEqual(kwh);

      const table = await file(nbHub, 'liste.csv', { absender: BIKO, listennummer: art });
      await send(nbHub, await file(nbHub, 'clearingliste.edi', given(art, table.toString(), { nummer: `${art}2` })));
      const withoutNumbers = (bytes: Buffer) => rowsOf(bytes).map((row) => ({ ...row, vorgangsnummer: '' }));
      expect(withoutNumbers(await file(nbHub, 'liste.csv', { absender: BIKO, listennummer: `${art}2` }))).toEqual(
        withoutNumbers(table),
      );
    },
  );

  test('a Lieferantenclearingliste that came as CSV reconciles as the one that came as UTILMD', async () => {
    const csv = await file(
      nbHub,
      'lieferantenclearingliste.csv',
      { lieferant: LF_A, zaehlpunkt: SLS, monat, profilversionen },
      nb,
    );
    const request = given('LIEFERANTENCLEARINGLISTE', csv.toString(), {
      absender: NB,
      empfaenger: LF_A,
      zaehlpunkt: SLS,
      nummer: 'CSV',
    });
    await send(lfHub, await file(lfHub, 'clearingliste.edi', request));
    expect(await file(lfHub, 'abgleich.csv', ofSupplier('CSV'))).toEqual(
      await file(lfHub, 'abgleich.csv', ofSupplier('SLS')),
    );
  });

  test.each([
    ['commas and decimal points', DZR.replace('1000,5', '1000.5').replaceAll(';', ',')],
    ['a title, empty rows and an empty column', `DZR November;;\n\n${DZR.replaceAll('\n', ';\r\n;;;\r\n')};\r\n`],
    [
      'other spellings',
      DZR.replace('zaehlpunkt', ' Zählpunkt').replace('ABRECHNUNGSDATEN', 'Z01').replace('1000,5', '1.000,50'),
    ],
  ])('one with %s gives the same file', async (_, csv) => {
    const fixed = { nummer: 'SAME', nachrichtendatum: '2026-12-10' };
    expect(await file(nbHub, 'clearingliste.edi', given('CLEARINGLISTE_DZR', csv, fixed))).toEqual(
      await file(nbHub, 'clearingliste.edi', given('CLEARINGLISTE_DZR', DZR, fixed)),
    );
  });

  test.each([
    // AHB 55065, conditions 110 and 937.
    [';KWH;;;;;', ';KWH;;;;12;', 'needs no bilanzierteMenge'],
    [';3000;', ';3,000;', '"3,000" may be 3000, or 3 and a fraction'],
    [BK_A, BK_A.replace('X', 'Y'), 'column bilanzkreis: '],
    [';H0;', ';Н0;', 'has characters that no code has'],
  ])('a Lieferantenclearingliste with %s as %s is refused', async (right, wrong, words) => {
    const asked = { lieferant: LF_A, zaehlpunkt: SLS, monat, profilversionen };
    const csv = (await file(nbHub, 'lieferantenclearingliste.csv', asked)).toString().replace(right, wrong);
    expect((await ask(nbHub, 'clearingliste.edi', given('LIEFERANTENCLEARINGLISTE', csv))).message).toContain(words);
  });

  test.each([
    [DZR.replace('1000,5', '1.000'), 'csv, row 2, column mengen.kwh: "1.000" may be 1000, or 1 and a fraction'],
    [DZR.replace(version, '2,02612E+13'), 'row 2, column summenzeitreihe.version: "2,02612E+13" is a long number'],
    [DZR.replace('7 | 8', ' | 8'), 'csv, row 3: '],
    [`${DZR};9`, 'csv, row 3: "9" stands under no heading'],
    [DZR.replace('zaehlpunkt', 'zp'), 'csv, row 1: "zp" is none of the columns'],
    [DZR.replace('\n', '\n\n').replace('ABGERECHNETE_DATEN', 'FERTIG'), 'csv, row 4: '],
    [DZR.replace('ABRECHNUNGSDATEN', ''), 'needs a datenstatus for SLS'],
    [`${DZR};"`, 'csv, row 3: The file ends inside a cell'],
    [BAS, 'only a BAS has Überführungszeitreihen'],
  ])('a faulty one is refused (%#)', async (csv, words) => {
    const request = given('CLEARINGLISTE_DZR', csv);
    const answer = await ask(nbHub, 'clearingliste.edi', request);
    expect(answer).toMatchObject({ status: 400, message: expect.stringContaining(words) });
    expect(await askWithTable(nbHub, request)).toEqual(answer);
  });
});

describe('a table as the body', () => {
  const dzr = given('CLEARINGLISTE_DZR', DZR, { nummer: 'BODY', nachrichtendatum: '2026-12-10T08:00:00+01:00' });
  const german = DZR.replace('zaehlpunkt', 'Zählpunkt');

  test.each([
    ['UTF-8', Buffer.from(german)],
    ['Windows-1252', Buffer.from(german, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${german}`, 'utf16le')],
    ['gzip', gzipSync(german)],
  ])('in %s gives the same file as in JSON', async (_, csv) => {
    const { bytes } = await askWithTable(nbHub, { ...dzr, csv }, { type: 'text/csv; header=present' });
    expect(bytes.toString()).toBe((await file(nbHub, 'clearingliste.edi', dzr)).toString());
  });

  test('that lies on disk is written whole, or for a fault in its last row not at all', async () => {
    const place = `2026-01-01;${m.REGELZONE};${BK_A};${m.BILANZIERUNGSGEBIET};LGS`;
    const ids = Array.from({ length: 3500 }, (_, n) => maloId(n));
    const header = 'lokationId;from;regelzone;bilanzkreis;bilanzierungsgebiet;zeitreihentyp;bilanzierteMenge';
    const csv = [header, ...ids.map((id) => `${id};${place};1`)].join('\n');
    const request = given('LIEFERANTENCLEARINGLISTE', csv, { proNachricht: 1200 });
    const written = (await askWithTable(nbHub, request)).bytes.toString();
    expect(written.match(/(?<=LOC\+Z16\+)\d+/g)).toEqual(ids);
    expect(written.match(/UNH\+/g)).toHaveLength(3);
    expect(await askWithTable(nbHub, { ...request, csv: `${csv}x` })).toMatchObject({
      status: 400,
      message: expect.stringContaining('csv, row 3501, column bilanzierteMenge: '),
    });
  });

  test.each([
    [{ nummr: 'A' }, {}, 400, '"nummr" is no parameter of /mabis/clearingliste.edi'],
    [{ proNachricht: 'many' }, {}, 400, 'proNachricht: '],
    [{ csv: '' }, {}, 400, 'csv: The file is empty.'],
    [{ csv: gzipSync(DZR).subarray(0, -9) }, {}, 400, 'csv: The file is a gzip that is damaged or cut off.'],
    [{}, { type: 'application/x-www-form-urlencoded' }, 415, 'with "Content-Type: text/csv"'],
    [{}, { name: 'liste.csv' }, 415, 'Only clearingliste.edi takes a table.'],
  ])('is refused where it is sent wrongly (%#)', async (wrong, how, status, words) => {
    expect(await askWithTable(nbHub, { ...dzr, ...wrong }, how)).toMatchObject({
      status,
      message: expect.stringContaining(words),
    });
  });

  test('is held to the limit of an upload, packed or unpacked', async () => {
    const csv = DZR + '\n'.repeat(MAX_UPLOAD_BYTES);
    for (const body of [csv, gzipSync(csv)]) {
      expect(await askWithTable(lfHub, { ...dzr, csv: body })).toMatchObject({
        status: 413,
        code: 'FILE_TOO_LARGE',
        message: expect.stringContaining('raise HUB_MAX_UPLOAD_BYTES'),
      });
    }
  });

  test('is sent by the command, also from a pipe', async () => {
    const { csv, ...fields } = dzr;
    const args = ['mabis', 'clearingliste.edi', ...Object.entries(fields).map((field) => field.join('='))];
    const env = { HUB_URL: nbHub.url, HUB_TOKEN: nb };
    const { stdout } = await runCli([...args, '--csv', '-'], { env, input: gzipSync(csv) });
    expect(stdout).toBe((await file(nbHub, 'clearingliste.edi', dzr)).toString());
  }, 60_000);
});

describeWithShared('ahb', 'everything written passes the AHB check', () => {
  const ROLLEN: Record<string, any> = { ...m.ROLLEN, [BKV]: 'BKV', [BIKO]: 'BIKO' };
  test.each(Object.entries(DATES))('in %s', async (formatVersion, nachrichtendatum) => {
    const dated = { nachrichtendatum, proNachricht: 6 };
    const written = [
      ...Object.entries(SUMS).flatMap(([name, zaehlpunkt]) => [
        file(nbHub, 'lieferantenclearingliste.edi', clearingliste(zaehlpunkt, dated), nb),
        file(lfHub, 'korrekturliste.edi', ofSupplier(name, dated), lf),
      ]),
      file(lfHub, 'korrekturliste.edi', ofSupplier('SLS', { ...dated, abonnement: true }), lf),
      file(lfHub, 'korrekturliste.edi', ofSupplier('SLS', { ...dated, version: 'other' }), lf),
      file(lfHub, 'korrekturliste.edi', { absender: NB, listennummer: 'T3', ...dated }, lf),
      file(lfHub, 'korrekturliste.edi', { absender: UENB, listennummer: 'U1', ...dated }, lf),
      file(nbHub, 'bilanzkreiszuordnungsliste.edi', zuordnungsliste(dated), nb),
      file(nbHub, 'bilanzkreiszuordnungsliste.edi', zuordnungsliste({ ...dated, bilanzkreis: BK_B }), nb),
      file(nbHub, 'clearingliste.edi', given('CLEARINGLISTE_DZR', DZR, dated)),
      file(nbHub, 'clearingliste.edi', given('CLEARINGLISTE_BAS', BAS, dated)),
    ];
    for (const bytes of await Promise.all(written)) {
      expect(bytes.toString()).toContain(`UTILMD:D:11A:UN:${formatVersion}`);
      await expectAhbConform(bytes, { rolleOf: (party) => ROLLEN[party] });
      // A hub that receives it checks one Vorgang at a time.
      const ahb = new FileCheck({ tables: sharedAhbTables(), mode: 'reject' });
      for await (const { vorgaenge } of readFile(bytes, { idCheck: 'strict', now: Date.now(), ahb })) {
        expect(vorgaenge.flatMap(({ problems }) => problems)).toEqual([]);
      }
    }
  });
});

test('the journals fold to the same lists again', async () => {
  for (const { hub } of [nbHub, lfHub]) expect(await rebuild(hub, { verify: true })).toMatchObject({ examples: [] });
});
