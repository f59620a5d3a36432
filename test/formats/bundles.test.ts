import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { freshIds, LF_A, LF_B, MSB, NB } from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';

let hub: TestHub;
beforeAll(async () => void (hub = await startTestHub()));
afterAll(() => hub.close());

const READ = `query ($id: ID!, $at: Instant) { it: lokation(id: $id, at: $at) { lokationsbuendel { problems { code }
  strukturen { code struktur positionen { rolle objektcode lokation { lokationId } vorgelagert { lokationId } } } } } }`;
const read = async (id: string, at = '2026-08-01') => (await hub.query(READ, { id, at })).it?.lokationsbuendel;

/** Each structure by the last digits of its code, with its members' object codes and what lies before them. */
async function codesAt(id: string, at?: string) {
  const { strukturen, problems } = await read(id, at);
  expect(problems).toEqual([]);
  const place = ({ lokation, objektcode, vorgelagert }: any) => [
    lokation.lokationId,
    [objektcode?.slice(-4), vorgelagert?.lokationId].filter(Boolean).join(' '),
  ];
  return strukturen.map(({ code, positionen }: any) => [code?.slice(-4), Object.fromEntries(positionen.map(place))]);
}

let pushes = 0;
const push = (lokationId: string, lokationsbuendel: object) =>
  hub.push({
    vorgangsnummer: `B${++pushes}`,
    sender: NB,
    lokationId,
    zeitscheiben: [{ from: '2026-07-01', marktlokation: { lokationsbuendel } }],
  });
const byRole = (struktur: string, ...members: (string | undefined)[][]) => ({
  struktur,
  mitglieder: members.map(([lokationId, rolle, vorgelagert]) => ({ lokationId, rolle, vorgelagert })),
});

describe('a push by role', () => {
  test('a house with PV and a heat pump is the Wärmepumpenkaskade of the Codeliste, 4.14', async () => {
    const [a, b, c] = [freshIds(), freshIds(), freshIds()];
    const members = [
      [a.malo, 'WAERMEPUMPE'],
      [b.malo, 'VERBRAUCH'],
      [c.malo, 'ERZEUGUNG'],
      [a.melo, 'HAUPTMESSUNG'],
      [b.melo, 'KASKADENMESSUNG'],
      [c.tr, 'TR_ERZEUGUNG'],
      [a.nelo, 'NETZANSCHLUSS'],
      [a.sr, 'STEUERUNG'],
    ];
    expect(await push(a.malo, byRole('WAERMEPUMPENKASKADE', ...members))).toMatchObject({
      status: 'APPLIED',
      problems: [],
    });
    expect(await codesAt(c.malo)).toEqual([
      [
        '0175',
        {
          [a.malo]: `1016 ${a.melo}`,
          [b.malo]: `1107 ${b.melo}`,
          [c.malo]: `1115 ${b.melo}`,
          [a.melo]: `1214 ${a.nelo}`,
          [b.melo]: `1222 ${a.melo}`,
          [c.tr]: `1157 ${b.melo}`,
          [a.nelo]: '1256',
          [a.sr]: '',
        },
      ],
    ]);
    const [{ struktur, positionen }] = (await read(a.malo)).strukturen;
    expect(struktur).toBe('WAERMEPUMPENKASKADE');
    expect(positionen.map((one: any) => [one.lokation.lokationId, one.rolle]).sort()).toEqual(members.sort());
  });

  test('each listed structure takes one member in each of its roles, and gives the roles back', async () => {
    const { it } = await hub.query(
      '{ it: lokationsbuendelstrukturen { struktur label { de en } positionen { rolle objekttyp min label { de } } } }',
    );
    expect(new Set(it.map(({ struktur }: any) => struktur)).size).toBe(15);
    const kinds = {
      MARKTLOKATION: 'malo',
      MESSLOKATION: 'melo',
      NETZLOKATION: 'nelo',
      TECHNISCHE_RESSOURCE: 'tr',
    } as any;
    for (const { struktur, positionen } of it) {
      const members: string[][] = positionen.flatMap(({ rolle, objekttyp, min }: any) =>
        Array.from({ length: min || 1 }, () => [(freshIds() as any)[kinds[objekttyp]], rolle]),
      );
      if (struktur === 'SUMMENMESSUNG') members.find(([, rolle]) => rolle === 'TR_VERBRAUCH')!.push(members[0]![0]!);
      const [malo] = members.find(([, rolle]) => rolle === 'VERBRAUCH')!;
      expect(await push(malo!, byRole(struktur, ...members)), struktur).toMatchObject({
        status: 'APPLIED',
        problems: [],
      });
      const [held] = (await read(malo!)).strukturen;
      const roles = held.positionen.map((one: any) => [one.lokation.lokationId, one.rolle]);
      expect(roles.sort()).toEqual(members.map((one) => one.slice(0, 2)).sort());
    }
  });

  const [a, b] = [freshIds(), freshIds()];
  test.each([
    ['missing', [], 'BUENDEL_WRONG_COUNT', 'mitglieder: A MeLo is missing as HAUPTMESSUNG'],
    ['surplus', [[a.melo], [b.melo]], 'BUENDEL_WRONG_COUNT', 'mitglieder[2].rolle'],
    ['of the wrong type', [[a.melo, 'VERBRAUCH']], 'BUENDEL_WRONG_OBJEKTTYP', 'mitglieder[1].rolle'],
    ['in a foreign role', [[a.melo], [b.malo, 'ERZEUGUNG']], 'BUENDEL_UNKNOWN_ROLE', 'mitglieder[2].rolle'],
  ])('a member that is %s is located, and the roles are listed', async (_, members, code, place) => {
    const { status, problems } = await push(a.malo, byRole('STANDARD', [a.malo], ...members));
    expect([status, problems]).toMatchObject(['REJECTED', [{ code, message: expect.stringContaining(place) }]]);
    expect(problems[0].message).toContain('HAUPTMESSUNG (1 MeLo), VERBRAUCH (1 MaLo)');
  });
});

describe('a table by role', () => {
  const HEADER = 'Marktlokation;Messlokation;Struktur;Rolle;Bündel;Netzlokation;TR-ID;gültig ab';
  async function load(rows: (string | undefined)[][], at = '2026-07-01', header = HEADER) {
    const response = await fetch(`${hub.url}/csv?at=${at}&netzbetreiber=${NB}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${OPERATOR_TOKEN}` },
      body: [header, ...rows.map((cells) => cells.join(';')), ''].join('\n'),
    });
    const { counts, problems }: any = await response.json();
    const found = problems.map((one: any) => `${one.row} ${one.column} ${one.code}`);
    return [counts.applied, counts.duplicate, counts.rejected, ...found];
  }

  test('rows in any order give their MeLos and TRs the roles that go with their own', async () => {
    const [a, b, c, d] = [freshIds(), freshIds(), freshIds(), freshIds()];
    const rows = [
      [c.malo, a.melo, '', 'PV', 'Haus 1', '', c.tr],
      [d.malo, d.melo, '9992 00000 002 6'],
      [b.malo, b.melo, 'Wärmepumpenkaskade', 'Haushalt', 'Haus 1'],
      [a.malo, a.melo, 'Wärmepumpenkaskade', 'Wärmepumpe', 'Haus 1'],
    ];
    expect(await load(rows)).toEqual([4, 0, 0]);
    const house = {
      [a.malo]: `1016 ${a.melo}`,
      [b.malo]: `1107 ${b.melo}`,
      [c.malo]: `1115 ${b.melo}`,
      [a.melo]: '1214',
      [b.melo]: `1222 ${a.melo}`,
      [c.tr]: `1157 ${b.melo}`,
    };
    expect(await codesAt(a.malo)).toEqual([['0175', house]]);
    expect(await codesAt(d.malo)).toEqual([['0026', { [d.malo]: `1016 ${d.melo}`, [d.melo]: '1032' }]]);
    expect(await load(rows.toReversed())).toEqual([0, 4, 0]);
  });

  test('a block grows by a flat, and a flat by PV, and all others stay', async () => {
    const { nelo } = freshIds();
    const flats = Array.from({ length: 8 }, () => freshIds());
    const rowOf = ({ malo, melo }: (typeof flats)[0]) => [malo, melo, 'Standard', '', '', nelo];
    expect([await load(flats.map(rowOf)), await load(flats.map(rowOf))]).toEqual([
      [8, 0, 0],
      [0, 8, 0],
    ]);
    const [more, pv, first] = [freshIds(), freshIds(), flats[0]!];
    expect(await load([rowOf(more)], '2026-08-01')).toEqual([1, 0, 0]);
    expect([(await codesAt(nelo, '2026-07-15')).length, (await codesAt(first.malo)).length]).toEqual([8, 9]);

    const changed = [first, pv].map(({ malo }, n) => [
      malo,
      first.melo,
      'Überschusseinspeisung',
      n ? 'Erzeugung' : 'Verbrauch',
    ]);
    expect((await load(changed, '2026-08-01')).slice(2)).toEqual([0]);
    const all = await codesAt(more.malo);
    expect(all.filter(([, members]: any) => nelo in members)).toHaveLength(9);
    expect(all.find(([code]: any) => code === '0042')[1]).toMatchObject({ [pv.malo]: `1066 ${first.melo}` });
  });

  test('the MaLos behind one meter or NeLo each have their own supplier', async () => {
    const [a, pv, b, c] = [freshIds(), freshIds(), freshIds(), freshIds()];
    const rows = [
      [a.malo, a.melo, 'Überschusseinspeisung', 'Haushalt', '', LF_A],
      [pv.malo, a.melo, 'Überschusseinspeisung', 'PV', '', LF_B],
      [b.malo, b.melo, 'Standard', '', b.nelo, LF_A],
      [c.malo, c.melo, 'Standard', '', b.nelo, LF_B],
    ];
    expect(await load(rows, undefined, 'MaLo;MeLo;Struktur;Rolle;NeLo;Lieferant')).toEqual([4, 0, 0]);
    for (const row of rows) {
      const { it } = await hub.query(`{ it: marktlokation(id: "${row[0]}", at: "2026-08-01") { lieferant { id } } }`);
      expect(it.lieferant.id).toBe(row[5]);
    }
  });

  test('more than 1,000 rows may name one NeLo', async () => {
    const { nelo } = freshIds();
    const rows = Array.from({ length: 1001 }, () => [freshIds().malo, nelo, NB]);
    // Without a structure, each row is judged and none is folded, which would take seconds.
    const report = await load(rows, undefined, 'MaLo;NeLo;Netzbetreiber');
    expect(report.slice(0, 4)).toEqual([0, 0, 1001, expect.stringMatching(/^2 .* BUNDLE_NEEDED/)]);
  });

  test('a member that ends before the others ends the structure, and not their meter', async () => {
    const [a, pv] = [freshIds(), freshIds()];
    const rows = [
      [pv.malo, a.melo, 'Überschusseinspeisung', 'PV', '01.01.2029', MSB],
      [a.malo, a.melo, 'Überschusseinspeisung', 'Haushalt', '', MSB],
    ];
    const report = await load(rows, undefined, 'MaLo;MeLo;Struktur;Rolle;until;MSB');
    expect(report).toEqual([2, 0, 0, '2 Struktur BUENDEL_ENDS_EARLY']);
    const { it } = await hub.query(
      `{ it: messlokation(id: "${a.melo}", at: "2030-01-01") { messstellenbetreiber { id } } }`,
    );
    expect(it.messstellenbetreiber.id).toBe(MSB);
  });

  test.each([
    ['MaLo;MeLo;Bündel', 'null Bündel BUENDEL_NO_STRUCTURE'],
    ['MaLo;MeLo;Bündel;Struktur', '2 Bündel BUENDEL_NO_STRUCTURE'],
  ])('a key that joins nothing is warned of under %s', async (header, warning) => {
    const rows = [freshIds(), freshIds()].map(({ malo, melo }) => [malo, melo, 'Haus 2']);
    expect(await load(rows, undefined, header)).toEqual([2, 0, 0, warning]);
  });

  test('a wrong check digit is reported once, in its column', async () => {
    expect(await load([['60000002001', freshIds().melo, 'Standard']])).toEqual([0, 0, 1, '2 Marktlokation INVALID_ID']);
  });

  test('one more sub-meter joins the structure behind its NeLo', async () => {
    const [main, a, b] = [freshIds(), freshIds(), freshIds()];
    const rowOf = ({ malo, melo }: typeof a, rolle: string) => [malo, melo, 'Untermessung', rolle, '', main.nelo];
    expect(await load([rowOf(a, 'Unterverbrauch'), rowOf(main, 'Verbrauch')])).toEqual([2, 0, 0]);
    expect(await load([rowOf(b, 'Unterverbrauch')])).toEqual([1, 0, 0]);
    const members = {
      [main.malo]: `1016 ${main.melo}`,
      [a.malo]: `1107 ${a.melo}`,
      [b.malo]: `1107 ${b.melo}`,
      [b.melo]: `1082 ${main.melo}`,
    };
    expect(await codesAt(a.malo)).toMatchObject([['0068', members]]);
  });

  test.each([
    ['a wrong role', (row: string[]) => row.with(3, 'Wärmepumpe'), '3 Rolle BUENDEL_UNKNOWN_ROLE'],
    ['a wrong date', (row: string[]) => [...row, '', '', '32.01.2026'], '3 gültig ab INVALID_DATE'],
    ['a wrong ID', (row: string[]) => [...row, 'E1'], expect.stringMatching(/^3 .* INVALID_ID/)],
  ])('with %s, no row of that bundle is loaded', async (_, spoil, problem) => {
    const [a, b, c] = [freshIds(), freshIds(), freshIds()];
    const rowOf = (malo: string, rolle: string) => [malo, a.melo, 'Überschusseinspeisung', rolle, 'H'];
    const report = await load([rowOf(a.malo, 'Verbrauch'), spoil(rowOf(b.malo, 'PV')), [c.malo, c.melo, 'Standard']]);
    expect(report).toEqual([1, 0, 2, '2 null BUENDEL_NOT_LOADED', problem]);
    for (const id of [a.malo, a.melo]) expect((await hub.query(READ, { id })).it).toBeNull();
  });
});

test('the journal gives the same again', async () => {
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ examples: [] });
});
