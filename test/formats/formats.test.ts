import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { loadSeeds } from '../console/seeds.js';
import { runCli } from '../support/cli.js';
import { bilanzierung, BK_A, edifact, freshIds, LF_A, LF_B, LF_C, MSB, NB, NB_2 } from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { bo4eValidator } from './bo4e-schemas.js';

// From seeds/README.md.
const FLAT = '10000000017';
const HEAT_PUMP = '10000000033';

/** One holds the demo market and is only read. The other is loaded from CSV. */
let demo: TestHub;
let hub: TestHub;
beforeAll(async () => {
  [demo, hub] = await Promise.all([startTestHub(), startTestHub({ sendFor: [NB, MSB, LF_A] })]);
  await loadSeeds(demo);
});
afterAll(() => Promise.all([demo.close(), hub.close()]));

function get(from: TestHub, path: string, marktpartner?: string) {
  const headers = {
    authorization: `Bearer ${OPERATOR_TOKEN}`,
    ...(marktpartner && { 'x-marktpartner': marktpartner }),
  };
  return fetch(from.url + path, { headers });
}

async function rowsOf(from: TestHub, query: string, marktpartner?: string): Promise<Record<string, string>[]> {
  const response = await get(from, `/csv?${query}`, marktpartner);
  expect(response.status).toBe(200);
  return parse(await response.text(), { delimiter: ';', columns: true, bom: true });
}

const jsonOf = async (path: string, marktpartner?: string): Promise<any> =>
  (await get(demo, path, marktpartner)).json();

async function load(body: string, query = 'at=2026-07-01', token = OPERATOR_TOKEN) {
  const response = await fetch(`${hub.url}/csv?${query}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    body,
  });
  return { status: response.status, ...((await response.json()) as any) };
}

async function maloAt(id: string, at: string, fields = 'veranschlagteJahresmenge { wert }') {
  return (await hub.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`)).marktlokation;
}

const errorsOf = ({ problems }: any) => problems.filter(({ severity }: any) => severity === 'ERROR');

describe('CSV in', () => {
  test('reads what CSV out writes, and each party then sees the same in both hubs', async () => {
    const file = await (await get(demo, '/csv?at=2026-11-01')).text();
    const rows = file.trim().split('\n').length - 1;
    expect(rows).toBeGreaterThan(12);
    const dry = await load(file, 'dryRun=true');
    expect(await rowsOf(hub, 'at=2026-11-01')).toEqual([]);
    const real = await load(file, '');
    expect(real).toMatchObject({ status: 200, counts: { rows, applied: rows, duplicate: 0, rejected: 0 } });
    expect(dry).toEqual(real);
    for (const reader of [undefined, NB, LF_A, LF_B, LF_C, MSB]) {
      expect(await rowsOf(hub, 'at=2026-11-01', reader), reader).toEqual(await rowsOf(demo, 'at=2026-11-01', reader));
    }
    const { cursor } = await hub.query('{ cursor }');
    expect((await load(file, '')).counts).toEqual({ rows, applied: 0, duplicate: rows, rejected: 0 });
    expect(await hub.query('{ cursor }')).toEqual({ cursor });
  });

  test('is already communicated, so the hub writes no UTILMD until something changes', async () => {
    const { malo } = freshIds();
    const written = async () =>
      JSON.stringify(await hub.query('{ outbox { nodes { edifact } } unsentVorgaenge { nodes { __typename } } }'));
    await load(
      `lokationId;netzbetreiber;lieferant;messstellenbetreiber;haushaltskunde\n${malo};${NB};${LF_A};${MSB};ja\n`,
    );
    expect(await written()).not.toMatch(/UNB|Vorgang"/);
    const zeitscheiben = [{ from: '2026-08-01', marktlokation: { spannungsebene: 'MITTELSPANNUNG' } }];
    await hub.push({ vorgangsnummer: malo, sender: NB, lokationId: malo, zeitscheiben });
    expect(await written()).toMatch(/UNB|Vorgang"/);
  });

  test('loads the example of the manual, in which a row speaks for NB, supplier and meter operator', async () => {
    const manual = await readFile(new URL('../../docs/formats.md', import.meta.url), 'utf8');
    const file = /```csv\n(.*?)```/s.exec(manual)![1]!;
    expect(await load(file, `at=01.07.2026&netzbetreiber=${NB}`)).toMatchObject({ status: 200, problems: [] });
    const fields = `veranschlagteJahresmenge { wert } haushaltskunde messlokationen { zaehler { geraetenummer } }
      provenance { stammdatum vorgang { sender { id } push } }`;
    const { provenance, ...malo } = await maloAt('51238696781', '2026-07-01', fields);
    expect(malo).toEqual({
      veranschlagteJahresmenge: { wert: '3500.5' },
      haushaltskunde: true,
      messlokationen: [{ zaehler: [{ geraetenummer: '1DEM0000004711' }] }],
    });
    const { vorgang } = provenance.find(({ stammdatum }: any) => stammdatum === 'haushaltskunde');
    expect(vorgang.sender.id).toBe(LF_A);
    expect(JSON.parse(vorgang.push).alreadyCommunicated).toBe(true);
    expect(await maloAt('51238696781', '2026-06-30')).toBeNull();
  });

  test('names each fault by row and column, stores nothing of such a row, and loads the others', async () => {
    const [a, b, c, d] = [freshIds().malo, freshIds().malo, freshIds().malo, freshIds().malo];
    const report = await load(
      [
        'Bestand',
        'MaLo-ID;Lieferant;Spannungsebene;Haushaltskunde;Kundennummer;Notiz',
        `${a};${LF_A};Niederspannung;ja;`,
        `5,12E+10;${LF_A};;;`,
        '',
        `${b};${LF_A};Starkstrom;;`,
        `${c};${LF_A};;;${'1'.repeat(200)}`,
        `${d};;;ja;`,
        `50074561188;${LF_A};;;`,
        `${a};${LF_B};;;`,
      ].join('\r\n'),
      `at=2026-07-01&netzbetreiber=${NB}`,
    );
    expect(report).toMatchObject({ status: 422, counts: { rows: 7, applied: 1, rejected: 6 } });
    expect(report.problems.map(({ row, column, code }: any) => [row, column, code])).toEqual([
      [2, 'Notiz', 'UNKNOWN_COLUMN'],
      [4, 'MaLo-ID', 'MANGLED_BY_EXCEL'],
      [6, 'Spannungsebene', 'INVALID_VALUE'],
      [7, 'Kundennummer', 'INVALID_VALUE'],
      [8, 'lieferant', 'MISSING_VALUE'],
      [9, 'MaLo-ID', 'INVALID_ID'],
      [10, null, 'DUPLICATE_ROW'],
    ]);
    expect(report.problems[2].message).toMatch(/^spannungsebene must be one of .* but is "Starkstrom"/);
    expect(await maloAt(a, '2026-07-01', 'lieferant { id }')).toEqual({ lieferant: { id: LF_A } });
    expect(await maloAt(c, '2026-07-01')).toBeNull();
  });

  test('lets UTILMD from after the cut-off date win, and a mended row replace the first', async () => {
    const { malo } = freshIds();
    const file = (menge: number) =>
      `lokationId;netzbetreiber;lieferant;veranschlagteJahresmenge\n${malo};${NB};${LF_A};${menge}\n`;
    const mengeAt = async (at: string) => (await maloAt(malo, at)).veranschlagteJahresmenge.wert;
    await load(file(1000));
    await load(file(2000));
    expect((await load(file(1000))).counts.duplicate).toBe(1);
    expect(await mengeAt('2026-07-01')).toBe('2000');
    await load(file(1000), 'at=2026-07-01&reference=again');
    const change = { sender: NB, recipient: LF_A, sent: '2026-07-10T09:00', id: malo };
    await hub.edifact(edifact(bilanzierung({ ...change, timeline: [['2026-08-01', { jahresmenge: 3000 }]] })));
    expect([await mengeAt('2026-07-31'), await mengeAt('2026-08-01')]).toEqual(['1000', '3000']);
  });

  test("takes from a party only what is its own to state, and gives nobody another NB's object", async () => {
    const { malo } = freshIds();
    const file = `lokationId;lieferant;bilanzkreis;haushaltskunde\n${malo};${LF_A};${BK_A};ja\n`;
    const loadAs = async (id: string, rolle: 'NB' | 'LF', body = file) =>
      load(body, undefined, await hub.token(id, rolle));
    const fields = 'bilanzkreis haushaltskunde netzbetreiber { id }';
    expect(await loadAs(NB, 'NB')).toMatchObject({
      status: 200,
      problems: [{ severity: 'WARNING', column: 'haushaltskunde' }],
    });
    expect(errorsOf(await loadAs(LF_B, 'LF'))).toMatchObject([{ row: 2, code: 'WRONG_SENDER' }]);
    expect(errorsOf(await loadAs(NB_2, 'NB'))[0]).toMatchObject({ row: 2, code: 'NOT_RESPONSIBLE' });
    expect((await load(`lokationId;netzbetreiber\n${malo};${NB_2}\n`)).counts.rejected).toBe(1);
    expect(await maloAt(malo, '2026-07-01', fields)).toEqual({
      bilanzkreis: BK_A,
      haushaltskunde: null,
      netzbetreiber: { id: NB },
    });
    expect((await loadAs(LF_A, 'LF')).counts.applied).toBe(1);
    expect((await maloAt(malo, '2026-07-01', fields)).haushaltskunde).toBe(true);
    expect((await load(file, undefined, await hub.token(NB, 'NB', { readOnly: true }))).status).toBe(403);
  });

  test('reports its progress, pages through a long export, and caps one report of many faults', async () => {
    const ids = Array.from({ length: 600 }, () => freshIds().malo);
    const body = `lokationId;anschrift.postleitzahl\n${ids.map((id) => `${id};00600\n`).join('')}${'x;\n'.repeat(2500)}`;
    const query = `at=2026-07-01&netzbetreiber=${NB}`;
    const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
    const response = await fetch(`${hub.url}/csv?${query}&progress=true`, { method: 'POST', headers, body });
    const parts = (await response.text())
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const done = parts.map((part) => part.done);
    expect(done).toEqual(done.toSorted());
    expect(new Set(done).size).toBeGreaterThan(3);
    expect(parts.flatMap(({ problems }) => problems)).toHaveLength(2500);
    expect(parts.at(-1)).toMatchObject({ done: 1, counts: { rows: 3100, applied: 600, rejected: 2500 } });
    expect(await load(body, query)).toMatchObject({ unlistedProblems: 1500, counts: { duplicate: 600 } });
    const rows = await rowsOf(hub, 'at=2026-07-01&postleitzahl=00600&columns=status');
    expect(rows.map(({ lokationId }) => lokationId)).toEqual(ids);
  });

  test.each([
    ['', 422, 'As of which day'],
    ['at=2026-07-01&dryrun=true', 400, 'is no parameter of /csv'],
    ['at=2026-07-01&dryRun=1', 400, 'none of true, false'],
    ['at=2026-02-30', 400, 'not in the calendar'],
    ['at=2026-07-01T12:00:00+02:00', 400, 'not midnight'],
  ])('refuses the parameters "%s"', async (query, status, message) => {
    const answer = await load(`lokationId;netzbetreiber\n${freshIds().malo};${NB}\n`, query);
    expect(answer.status).toBe(status);
    expect((answer.errors ?? answer.problems)[0].message).toContain(message);
  });
});

describe('CSV out', () => {
  test("holds the caller's portfolio at the date, and nothing of a neighbour or successor", async () => {
    const query = 'objekttyp=marktlokation&columns=lieferant,veranschlagteJahresmenge';
    expect(await rowsOf(demo, `${query}&at=30.06.2026`, LF_A)).toMatchObject([
      {
        lokationId: FLAT,
        objekttyp: 'MARKTLOKATION',
        stichtag: '2026-06-30',
        lieferant: LF_A,
        veranschlagteJahresmenge: '2900',
      },
      { lokationId: HEAT_PUMP },
    ]);
    expect(await rowsOf(demo, `${query}&at=2026-07-01`, LF_A)).toMatchObject([{ lokationId: HEAT_PUMP }]);
    for (const path of ['/csv', '/bo4e']) {
      const text = await (await get(demo, `${path}?at=2026-07-01`, LF_A)).text();
      expect(text).toContain(HEAT_PUMP);
      for (const hidden of [FLAT, '10000000025', '10000000041', LF_B, LF_C]) expect(text).not.toContain(hidden);
      expect((await fetch(demo.url + path)).status).toBe(401);
    }
    expect(await rowsOf(demo, 'knownAt=2020-01-01')).toEqual([]);
  });

  test('turns no name into a formula', async () => {
    const { malo } = freshIds();
    const marktlokation = { anschrift: { strasse: '=HYPERLINK("x")', postleitzahl: '00666' } };
    await hub.push({
      vorgangsnummer: malo,
      sender: NB,
      lokationId: malo,
      zeitscheiben: [{ from: '2026-01-01', marktlokation }],
    });
    expect((await rowsOf(hub, 'postleitzahl=00666'))[0]!['anschrift.strasse']).toBe(`'=HYPERLINK("x")`);
  });

  test.each([
    '/csv?lieferant=',
    '/csv?columns=nothing',
    '/csv?knownAt=2999-01-01',
    '/bo4e?objekttyp=TRANCHE',
    '/bo4e?id=20000000016&at=2026-11-01',
  ])('%s is refused before anything is written', async (path) => expect((await get(demo, path)).status).toBe(400));
});

describe('BO4E out', () => {
  test('gives the same over the route and GraphQL, and ends a supply on its last day', async () => {
    const malo = await jsonOf(`/bo4e?id=${FLAT}&at=2026-06-30`, LF_A);
    expect(malo).toMatchObject({
      _typ: 'MARKTLOKATION',
      marktlokationsId: FLAT,
      netzbetreibercodenr: NB,
      energierichtung: 'AUSSP',
      lokationszuordnungen: [
        {
          gueltigkeit: { startdatum: '2026-01-01', enddatum: '2026-06-30' },
          marktlokationen: [{ marktlokationsId: FLAT }],
        },
      ],
      zusatzAttribute: [
        { name: 'gueltigkeit', wert: { startdatum: '2026-03-01', enddatum: '2026-06-30' } },
        { name: 'stammdaten', wert: { lieferant: LF_A, veranschlagteJahresmenge: { wert: '2900' } } },
      ],
    });
    const query = `{ marktlokation(id: "${FLAT}", at: "2026-06-30") { bo4e } }`;
    expect((await demo.query(query, {}, { marktpartner: LF_A })).marktlokation.bo4e).toEqual(malo);
    expect((await get(demo, `/bo4e?id=${FLAT}&at=2026-07-01`, LF_A)).status).toBe(404);
    expect(await jsonOf('/bo4e?at=2020-01-01')).toEqual([]);
  });

  describeWithShared('bo4e', 'against the schemas', (folder) => {
    test('the demo market is valid for every reader', async () => {
      const faultsOf = bo4eValidator(folder);
      const types = new Set();
      for (const reader of [undefined, LF_A, LF_C, MSB]) {
        for (const object of await jsonOf('/bo4e?at=2026-11-01', reader)) {
          expect(await faultsOf(object)).toEqual([]);
          types.add(object._typ);
        }
      }
      expect(types.size).toBe(5);
    });
  });
});

describe('the commands', () => {
  const run = (on: TestHub, args: string[], input?: string) =>
    runCli(args, { env: { HUB_URL: on.url, HUB_TOKEN: OPERATOR_TOKEN }, input });

  test('csv load names each fault, and exits with 1', async () => {
    const { malo } = freshIds();
    const args = ['csv', 'load', '-', '--at', '01.07.2026', '--netzbetreiber', NB];
    const dry = await run(hub, [...args, '--dry-run'], `MaLo-ID;status\n${malo};aktiv\n5,12E+10;aktiv\n`);
    expect(dry).toMatchObject({ code: 1, stderr: 'This was a dry run: nothing was stored.\n' });
    expect(dry.stdout).toMatch(
      /^-, row 3, column MaLo-ID: error MANGLED_BY_EXCEL: .*\n2 rows: 1 applied, 0 duplicate, 1 rejected.\n$/,
    );
    const real = await run(hub, [...args, '--json'], `MaLo-ID;status\n${malo};aktiv\n`);
    expect(real).toMatchObject({ code: 0, stdout: '{"counts":{"rows":1,"applied":1,"duplicate":0,"rejected":0}}\n' });
  });

  test('csv export and bo4e write what the routes do, and a refusal leaves no file', async () => {
    const [good, bad] = ['good.csv', 'bad.csv'].map((name) => join(inject('runDirectory'), name)) as [string, string];
    const [csv, refused, bo4e] = await Promise.all([
      run(demo, ['csv', 'export', '--at', '2026-06-30', '--as', LF_A, '--filter', 'strasse=Sonnenweg', '-o', good]),
      run(demo, ['csv', 'export', '--at', 'soon', '-o', bad]),
      run(demo, ['bo4e', FLAT, '--at', '2026-06-30']),
    ]);
    expect(csv.code).toBe(0);
    expect(await readFile(good)).toEqual(
      Buffer.from(await (await get(demo, '/csv?at=2026-06-30&strasse=Sonnenweg', LF_A)).arrayBuffer()),
    );
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('"soon" is no date') });
    await expect(stat(bad)).rejects.toThrow('ENOENT');
    expect(JSON.parse(bo4e.stdout)).toEqual(await jsonOf(`/bo4e?id=${FLAT}&at=2026-06-30`));
  });
});
