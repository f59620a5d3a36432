import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { writeWorkbook } from '../../src/formats/xlsx/write-workbook.js';
import { loadSeeds } from '../console/seeds.js';
import { runCli } from '../support/cli.js';
import { fuzzOptions } from '../support/fuzz.js';
import {
  ADDRESS,
  bestaetigung,
  kundenDaten,
  UENB,
  bilanzierung,
  BK_A,
  edifact,
  freshIds,
  LF_A,
  LF_B,
  LF_C,
  MSB,
  NB,
  NB_2,
} from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { bo4eValidator } from './bo4e-schemas.js';
import { flatTables } from './flat-table.cases.js';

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

async function load(body: string, query = 'at=2026-07-01', token = OPERATOR_TOKEN, into = hub) {
  const response = await fetch(`${into.url}/csv?readiness=false&${query}`, {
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
    expect(real).toMatchObject({ counts: dry.counts, problems: dry.problems, changeSetId: expect.any(String) });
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
      veranschlagteJahresmenge: { wert: '3500' },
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

  test('lets UTILMD from after the cut-off date win, and the right table mend a wrong one, however often', async () => {
    const { malo } = freshIds();
    const file = (menge: number) =>
      `lokationId;netzbetreiber;lieferant;veranschlagteJahresmenge\n${malo};${NB};${LF_A};${menge}\n`;
    const mengeAt = async (at: string) => (await maloAt(malo, at)).veranschlagteJahresmenge.wert;
    await load(file(1000));
    await load(file(2000));
    for (const menge of [1000, 2000, 1000]) {
      expect((await load(file(menge))).counts.applied).toBe(1);
      expect((await load(file(menge))).counts.duplicate).toBe(1);
      expect(await mengeAt('2026-07-01')).toBe(String(menge));
    }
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

flatTables(() => hub);

describe('a table that comes back', () => {
  type Cells = Record<string, string>;
  const fileOf = (...rows: Cells[]) => stringify(rows, { header: true, delimiter: ';' });
  const newest = (on: TestHub) => on.query('{ cursor vorgaenge(first: 1) { nodes { vorgangsnummer } } }');
  const month = (n: number) => `2026-${String(n).padStart(2, '0')}-01`;
  let postcodes = 70_000;

  /** A MaLo of supplier A from January, which an export finds by its postcode. */
  async function supplied(sent = '2025-12-01T09:00') {
    const { malo: id } = freshIds();
    const anschrift = { ...ADDRESS, postleitzahl: String(++postcodes), land: 'DE' };
    let count = 0;
    const push = (from: string, marktlokation: object, at = sent) =>
      hub.push({
        vorgangsnummer: `${id}-${++count}`,
        sender: NB,
        lokationId: id,
        nachrichtendatum: `${at}:00Z`,
        zeitscheiben: [{ from, marktlokation }],
      });
    async function supply(lf: string, date: string, at: string, jahresmenge: number, starts = true) {
      const toLf = { sender: NB, recipient: lf, sent: at, id };
      if (starts) await hub.edifact(edifact(bestaetigung({ ...toLf, date })));
      await hub.edifact(edifact(bilanzierung({ ...toLf, timeline: [[date, { jahresmenge }]] })));
      const kunde = { nachname: `Kunde ${jahresmenge}`, vorname: 'Erika' };
      await hub.edifact(edifact(kundenDaten({ ...toLf, sender: lf, recipient: NB, timeline: [[date, { kunde }]] })));
    }
    await supply(LF_A, month(1), sent, 3000);
    await push(month(1), { anschrift });
    const exported = async (at: string, reader?: string) =>
      (await rowsOf(hub, `at=${at}&objekttyp=MARKTLOKATION&postleitzahl=${anschrift.postleitzahl}`, reader))[0]!;
    return { id, anschrift, push, supply, exported };
  }

  test('changes nothing if nobody has edited it: for each type, role and date', async () => {
    const before = await newest(demo);
    const roles = { [NB]: 'NB', [LF_A]: 'LF', [LF_B]: 'LF', [LF_C]: 'LF', [MSB]: 'MSB', [UENB]: 'UENB' } as const;
    const types = new Set<string>();
    for (const [reader, rolle] of [[], ...Object.entries(roles)]) {
      const token = reader ? await demo.token(reader, rolle!) : OPERATOR_TOKEN;
      for (const at of ['2026-01-01', '2026-06-30', '2026-11-01']) {
        const rows = await rowsOf(demo, `at=${at}`, reader);
        if (rows.length === 0) continue;
        for (const { objekttyp } of rows) types.add(objekttyp!);
        expect(await load(fileOf(...rows), '', token, demo), `${reader} ${at}`).toMatchObject({
          counts: { duplicate: rows.length },
          problems: [],
        });
      }
    }
    expect(types.size).toBe(6);
    expect(await newest(demo)).toEqual(before);
  });

  test.each([
    ['MARKTLOKATION', 'anschrift.ortsteil', 'Nord', NB, 'NB'],
    ['MARKTLOKATION', 'obisDaten.lf', '[{"obisKennzahl":"1-1:1.9.0"}]', MSB, 'MSB'],
    ['MESSLOKATION', 'anschrift.zusatz', 'Keller', MSB, 'MSB'],
    ['NETZLOKATION', 'steuerkanal', 'ja', MSB, 'MSB'],
    ['TECHNISCHE_RESSOURCE', 'nennleistungAufnahme', '12,5', NB, 'NB'],
    ['STEUERBARE_RESSOURCE', 'steuerkanal', 'GESTUFT', MSB, 'MSB'],
    ['TRANCHE', 'bilanzkreis', BK_A, NB, 'NB'],
  ] as const)('changes one cell of a %s, %s, and no other', async (objekttyp, column, value, reader, rolle) => {
    await load(await (await get(demo, '/csv?at=2026-11-01')).text(), '');
    const ids = (await rowsOf(demo, 'at=2026-11-01')).map(({ lokationId }) => lokationId);
    const all = async (as?: string) =>
      (await rowsOf(hub, `at=2026-11-01&objekttyp=${objekttyp}`, as)).filter((row) => ids.includes(row.lokationId));
    const [before, own] = [await all(), await all(reader)];
    expect(own[0]![column]).not.toBe(value);
    own[0]![column] = before[0]![column] = value;
    const report = await load(fileOf(...own), '', await hub.token(reader, rolle));
    expect(report).toMatchObject({ status: 200, counts: { applied: 1 } });
    expect(await all()).toEqual(before);
  });

  test('changes the edited datum until its next change, whenever switches and planned changes arrive', async () => {
    const EDITS = {
      veranschlagteJahresmenge: ['777', 'NB'],
      'anschrift.strasse': ['Neuer Weg', 'NB'],
      'kundeDesLieferanten.nachname': ['Neumann', 'LF'],
    } as const;
    const history = fc.record({
      events: fc.uniqueArray(
        fc.record({ from: fc.integer({ min: 2, max: 6 }), kind: fc.constantFrom('switch', 'menge', 'move') }),
        { selector: ({ from }) => from, minLength: 1, maxLength: 3 },
      ),
      /** How many of them arrive before the export, and how many more before the load. */
      arrivals: fc.tuple(fc.nat(3), fc.nat(2)),
      sentIn: fc.constantFrom('2025-12', '2026-09'),
      at: fc.integer({ min: 1, max: 4 }),
      column: fc.constantFrom(...(Object.keys(EDITS) as (keyof typeof EDITS)[])),
      byOperator: fc.boolean(),
    });
    const property = fc.asyncProperty(history, async ({ events, arrivals, sentIn, at, column, byOperator }) => {
      // The twin gets the same messages, and no table.
      const [malo, twin] = [await supplied(`${sentIn}-01T09:00`), await supplied(`${sentIn}-01T09:00`)];
      const waiting = events.toSorted((a, b) => a.from - b.from);
      let supplier = LF_A;
      async function arrive(count: number) {
        for (const { from, kind } of waiting.splice(0, count)) {
          const sent = `${sentIn}-1${from}T09:00`;
          if (kind === 'switch') supplier = supplier === LF_A ? LF_B : LF_A;
          for (const { push, supply, anschrift } of [malo, twin]) {
            if (kind === 'move') await push(month(from), { anschrift: { ...anschrift, strasse: `Weg ${from}` } }, sent);
            else await supply(supplier, month(from), sent, from * 100, kind === 'switch');
          }
        }
      }
      await arrive(arrivals[0]);
      const [value, rolle] = EDITS[column];
      const reader = byOperator ? undefined : rolle === 'NB' ? NB : (await malo.exported(month(at))).lieferant!;
      const token = reader ? await hub.token(reader, rolle) : OPERATOR_TOKEN;
      const row = await malo.exported(month(at), reader);
      // An edit of a value that a message replaces meanwhile has no one right result.
      const isEdited = waiting.every(({ from }) => from > at);
      await arrive(arrivals[1]);
      const before = await newest(hub);
      await load(fileOf(row), '', token);
      expect((await newest(hub)).cursor).toEqual(before.cursor);
      if (isEdited) {
        const report = await load(fileOf({ ...row, [column]: value }), '', token);
        expect(report).toMatchObject({ counts: { applied: 1 }, problems: [] });
      }
      await arrive(Infinity);

      let holds = isEdited;
      for (let n = 1; n <= 6; n++) {
        const own = { lokationId: malo.id, 'anschrift.postleitzahl': malo.anschrift.postleitzahl };
        const expected: Cells = { ...(await twin.exported(month(n))), ...own };
        if (n >= at && (holds &&= expected[column] === row[column])) expected[column] = value;
        expect(await malo.exported(month(n)), month(n)).toEqual(expected);
      }
    });
    await fc.assert(property, fuzzOptions(5));
  }, 300_000);

  test('tells a supplier of an edit that contradicts what it was sent', async () => {
    const { id, exported } = await supplied();
    const row = await exported('2026-02-01');
    await load(fileOf({ ...row, veranschlagteJahresmenge: '777', paketId: 'P1' }), '');
    const journal = () => hub.query(`{ vorgaenge(filter: { lokationId: "${id}" }) { nodes { push segments } } }`);
    const { vorgaenge } = await journal();
    const pushes = vorgaenge.nodes
      .map(({ push }: any) => JSON.parse(push))
      .filter((push: any) => push?.vorgangsnummer.startsWith('CSV-'));
    expect(pushes.map((push: any) => [push.alreadyCommunicated, push.zeitscheiben[0].marktlokation])).toEqual(
      expect.arrayContaining([
        [false, { veranschlagteJahresmenge: { wert: '777', einheit: 'KWH' } }],
        [true, { paketId: 'P1' }],
      ]),
    );
    await expect.poll(async () => JSON.stringify(await journal()), { timeout: 30_000 }).toContain('QTY+31:777:KWH');
  });

  test('does not mark as told that a supplier has lost its MaLo to a Kundenanlage', async () => {
    const [{ id, exported }, kundenanlage] = [await supplied(), await supplied()];
    await load(fileOf({ ...(await exported('2026-02-01')), kundenanlage: kundenanlage.id }), '');
    const { provenance } = await maloAt(id, '2026-02-01', 'provenance { stammdatum vorgang { push } }');
    const { vorgang } = provenance.find(({ stammdatum }: any) => stammdatum === 'kundenanlage');
    expect(JSON.parse(vorgang.push).alreadyCommunicated).toBe(false);
  });

  test('changes a bundle that is edited in one of its rows, until the next one', async () => {
    const { id, exported } = await supplied();
    const melos = [freshIds().melo, freshIds().melo, freshIds().melo];
    const bundled = (stichtag: string, melo: string) => ({
      lokationId: id,
      stichtag,
      netzbetreiber: NB,
      messlokationen: melo,
    });
    await load(fileOf(bundled(month(1), melos[0]!), bundled(month(4), melos[1]!)), '');
    const row = await exported(month(2));
    await load(fileOf({ ...row, lokationsbuendel: row.lokationsbuendel!.replace(melos[0]!, melos[2]!) }), '');
    const seen = await Promise.all([1, 2, 4].map((n) => maloAt(id, month(n), 'messlokationen { id: lokationId }')));
    expect(seen.map(({ messlokationen }) => messlokationen)).toEqual([0, 2, 1].map((n) => [{ id: melos[n] }]));
  });

  test('keeps the edits of an old and a new NB to their own periods', async () => {
    const { exported, push, anschrift } = await supplied();
    await push(month(2), { anschrift: { ...anschrift, strasse: 'Später' } });
    await push(month(3), { netzbetreiber: NB_2 });
    const [first, last] = [await exported(month(1), NB), await exported(month(4), NB_2)];
    const edit = async (row: Cells, strasse: string, nb: string) =>
      (await load(fileOf({ ...row, 'anschrift.strasse': strasse }), '', await hub.token(nb, 'NB'))).problems;
    expect([await edit(last, 'Neu', NB_2), await edit(first, 'Alt', NB)]).toEqual([[], []]);
    const rows = await Promise.all([1, 2, 3, 4].map((n) => exported(month(n))));
    expect(rows.map((row) => row['anschrift.strasse'])).toEqual(['Alt', 'Später', 'Später', 'Neu']);
  });

  test('brings no erased name back when a file is sent again', async () => {
    const { malo } = freshIds();
    const file = fileOf({
      lokationId: malo,
      netzbetreiber: NB,
      lieferant: LF_A,
      haushaltskunde: 'ja',
      'kundeDesLieferanten.nachname': 'Vergessen',
    });
    await load(file);
    await hub.query(
      `mutation { erasePersonalData(input: { lokationId: "${malo}", from: "2026-07-01", reference: "DS-1" }) { erased { stammdatum } } }`,
    );
    expect((await load(file)).counts.duplicate).toBe(1);
    expect(await maloAt(malo, '2026-07-01', 'kundeDesLieferanten { nachname }')).toEqual({ kundeDesLieferanten: null });
  });

  test('brings no erased name back from an export, edited or not, and says so', async () => {
    const { id, exported, supply } = await supplied();
    await supply(LF_B, month(3), '2026-02-10T09:00', 500);
    const [row, own] = [await exported(month(2)), await exported(month(2), LF_A)];
    const name = 'kundeDesLieferanten.nachname';
    expect([row[name], own[name]]).toEqual(['Kunde 3000', 'Kunde 3000']);
    await hub.query(
      `mutation { erasePersonalData(input: { lokationId: "${id}", from: "${month(1)}", until: "${month(3)}" }) { id } }`,
    );
    const warned = [{ code: 'ERASED_SINCE', row: 2, message: expect.stringContaining('kundeDesLieferanten') }];
    for (const report of [await load(fileOf(row), ''), await load(fileOf(own), '', await hub.token(LF_A, 'LF'))])
      expect(report).toMatchObject({ counts: { duplicate: 1 }, problems: warned });
    expect((await load(fileOf({ ...row, lieferant: LF_C }), 'reference=again')).problems).toMatchObject(warned);
    expect(await exported(month(2))).toMatchObject({ lieferant: LF_C, [name]: '' });

    expect((await load(fileOf({ ...(await exported(month(4))), [name]: 'Nachmieter' }), '')).problems).toEqual([]);
    expect((await exported(month(4)))[name]).toBe('Nachmieter');
  });

  test('leaves alone what a message has replaced since the export, and says so', async () => {
    const { exported, supply } = await supplied();
    const row = await exported('2026-02-01');
    await supply(LF_B, '2026-01-15', '2026-01-10T09:00', 500);
    const switched = await exported('2026-02-01');
    const report = await load(fileOf({ ...row, 'anschrift.strasse': 'Neuer Weg' }), '');
    expect(report.problems).toMatchObject([{ code: 'CHANGED_SINCE', message: expect.stringContaining('lieferant') }]);
    expect(await exported('2026-02-01')).toEqual({ ...switched, 'anschrift.strasse': 'Neuer Weg' });
    await load(fileOf(row), 'reference=back');
    expect(await exported('2026-02-01')).toEqual(row);
  });

  test('takes a table again after its retraction, whole or mended', async () => {
    const { exported } = await supplied();
    const row = await exported(month(2));
    const wrong = { ...row, 'anschrift.strasse': 'Neuer Weg', veranschlagteJahresmenge: '9' };
    for (const table of [wrong, wrong, { ...wrong, veranschlagteJahresmenge: '900' }]) {
      const { problems, changeSetId } = await load(fileOf(table), '');
      expect([problems, await exported(month(2))]).toEqual([[], table]);
      await hub.query(`mutation { retract(input: { changeSetId: "${changeSetId}", reason: "Wrong" }) { applied } }`);
      expect(await exported(month(2))).toEqual(row);
    }
  });

  test('says how to go back to an earlier value, and that way changes nothing else', async () => {
    const { exported, supply } = await supplied();
    await supply(LF_A, month(1), '2026-01-10T09:00', 500, false);
    const row = await exported(month(2));
    const file = fileOf({ ...row, veranschlagteJahresmenge: '3000', 'kundeDesLieferanten.nachname': 'Kunde 3000' });
    expect((await load(file, '')).problems).toMatchObject([
      { code: 'CHANGED_SINCE', message: expect.stringMatching(/new export.*"reference".*old export/) },
    ]);
    expect(await exported(month(2))).toEqual(row);
    await load(fileOf({ ...row, veranschlagteJahresmenge: '3000' }), 'reference=back');
    expect(await exported(month(2))).toEqual({ ...row, veranschlagteJahresmenge: '3000' });
  });

  test("does not date a former supplier's push by the messages of its successor", async () => {
    const { id, supply } = await supplied();
    await supply(LF_B, month(3), '2026-02-10T09:00', 500);
    const row = { lokationId: id, objekttyp: 'MARKTLOKATION', stichtag: month(4), haushaltskunde: 'nein' };
    const token = await hub.token(LF_A, 'LF');
    for (const lieferant of ['', LF_B])
      expect((await load(fileOf({ ...row, lieferant }), '', token)).counts.rejected).toBe(1);
    const query = `{ vorgaenge(filter: { lokationId: "${id}" }) { nodes { status nachrichtendatum } } }`;
    const { nodes } = (await hub.query(query, {}, { marktpartner: LF_A })).vorgaenge;
    expect(nodes.map(({ status }: any) => status)).toContain('REJECTED');
    expect(JSON.stringify(nodes)).not.toContain('2026-02-10');
  });

  test('changes an edited supplier until the next switch, and the export brings the first one back', async () => {
    const { exported, supply } = await supplied();
    await supply(LF_B, '2026-01-15', '2026-01-10T09:00', 500);
    const [row, later] = [await exported('2026-01-01'), await exported('2026-01-15')];
    for (const lieferant of [LF_C, LF_A]) {
      expect((await load(fileOf({ ...row, lieferant }), '')).problems).toEqual([]);
      expect([await exported('2026-01-14'), await exported('2026-01-15')]).toEqual([
        { ...row, lieferant, stichtag: '2026-01-14' },
        later,
      ]);
    }
  });

  test('takes a cell back that UTILMD brought and a table could not', async () => {
    const { id, exported } = await supplied();
    const anschrift = { ...ADDRESS, hausnummer: '1-Mar', postleitzahl: '123', strasse: 'Muster\u00adweg ' };
    const change = { sender: LF_A, recipient: NB, sent: '2026-01-05T09:00', id };
    await hub.edifact(edifact(kundenDaten({ ...change, timeline: [['2026-01-06', { anschrift }]] })));
    const row = await exported('2026-02-01');
    expect(Object.values(row)).toContain('1-Mar');
    expect(await load(fileOf(row), '')).toMatchObject({ counts: { duplicate: 1 }, problems: [] });
  });

  test('keeps what the empty cells of a record or a list leave out', async () => {
    const { malo, melo } = freshIds();
    const parties = { netzbetreiber: NB, messstellenbetreiber: MSB };
    const zaehler = [
      { geraetenummer: 'Z1', typ: 'DREHSTROMZAEHLER', fernschaltung: true },
      { geraetenummer: 'Z2', typ: 'DREHSTROMZAEHLER', fernschaltung: false },
    ];
    const address = Object.fromEntries(Object.entries(ADDRESS).map(([name, value]) => [`anschrift.${name}`, value]));
    await load(fileOf({ lokationId: malo, ...parties, ...address }));
    await load(fileOf({ lokationId: melo, ...parties, zaehler: JSON.stringify(zaehler) }));
    for (const cells of [
      { lokationId: malo, 'anschrift.strasse': 'Neuer Weg', 'anschrift.ort': '' },
      { lokationId: melo, 'zaehler.typ': '', 'zaehler.2.typ': 'MAXIMUMZAEHLER' },
      { lokationId: melo, 'zaehler.geraetenummer': 'Z2', 'zaehler.fernschaltung': 'ja' },
    ] as Cells[]) {
      expect(errorsOf(await load(fileOf({ ...cells, ...parties })))).toEqual([]);
    }
    expect(await maloAt(malo, '2026-07-01', 'anschrift { strasse hausnummer postleitzahl ort }')).toEqual({
      anschrift: { ...ADDRESS, strasse: 'Neuer Weg' },
    });
    const query = `{ messlokation(id: "${melo}", at: "2026-07-01") { zaehler { geraetenummer typ fernschaltung } } }`;
    expect((await hub.query(query)).messlokation.zaehler).toEqual([
      zaehler[0],
      { geraetenummer: 'Z2', typ: 'MAXIMUMZAEHLER', fernschaltung: true },
    ]);
  });

  test('reads several rows of one object as its history, in any order', async () => {
    const { malo } = freshIds();
    const file = (...rows: string[]) =>
      [
        'lokationId;stichtag;lieferant;veranschlagteJahresmenge;anschrift.strasse;anschrift.ort',
        ...rows.map((row) => `${malo};${row}`),
        '',
      ].join('\n');
    const query = `netzbetreiber=${NB}`;
    const fields = 'lieferant { id } veranschlagteJahresmenge { wert } anschrift { strasse ort }';
    const seen = async (at: string) => JSON.stringify(await maloAt(malo, at, fields)).match(/(?<=:")[^"]+/g);
    const first = file(`2026-03-01;${LF_B};200;Weg 2;`, `2026-01-01;${LF_A};100;Weg 1;Ort`);
    expect((await load(first, query)).problems).toEqual([]);
    expect((await load(first, query)).counts.duplicate).toBe(2);
    expect((await load(file(`2026-06-01;${LF_B};200;;`, `2026-04-01;${LF_B};300;;`), query)).problems).toEqual([]);
    expect(await Promise.all([2, 3, 5, 6].map((n) => seen(month(n))))).toEqual([
      [LF_A, '100', 'Weg 1', 'Ort'],
      [LF_B, '200', 'Weg 2', 'Ort'],
      [LF_B, '300', 'Weg 2', 'Ort'],
      [LF_B, '200', 'Weg 2', 'Ort'],
    ]);
  });

  test('reads invisible characters, line breaks, an end in 9999 and a country as a clean row', async () => {
    const { malo } = freshIds();
    const header = '"MaLo-\nID";Lie\u00adferant\u200e;until;anschrift.postleitzahl;anschrift.land;anschrift.zusatz\n';
    const row = `${malo}\u200b;\u2060${LF_A};31.12.9999 23:59:59;12345;Deutschland;"Keller \r\nlinks"\n`;
    const query = `at=2026-07-01&netzbetreiber=${NB}`;
    expect(await load(header + row, query)).toMatchObject({ counts: { applied: 1 }, problems: [] });
    expect(await maloAt(malo, '2026-07-01', 'validUntil lieferant { id } anschrift { land zusatz }')).toEqual({
      validUntil: null,
      lieferant: { id: LF_A },
      anschrift: { land: 'DE', zusatz: 'Keller links' },
    });
    expect((await load(header + row, query)).counts.duplicate).toBe(1);
    expect(errorsOf(await load(header + row.replace('12345', '123'), query))).toMatchObject([
      { row: 2, column: 'anschrift.postleitzahl', code: 'INVALID_VALUE' },
    ]);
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

test('the template loads once it is filled in, as a workbook and as CSV alike', async () => {
  const post = async (body: Buffer | string, query = ''): Promise<any> => {
    const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
    return (await fetch(`${hub.url}/csv?${query}`, { method: 'POST', headers, body })).json();
  };
  const blank = Buffer.from(await (await get(hub, '/csv/template')).arrayBuffer());
  expect((await post(blank)).problems).toMatchObject([{ code: 'NO_ROWS' }]);

  const { malo, melo } = freshIds();
  const header = await (await get(hub, '/csv/template?format=csv')).text();
  const cells = [
    `${malo};${melo};01.01.2026;${NB};Verbrauch;${LF_A};${UENB};${MSB};grundzuständig;Vertrag`,
    `10YDE-EON------1;${BK_A};11YDEMO-NETZ---1;SLS;Niederspannung;kME/mME;3500;NB;Profile;SLP/SEP`.replaceAll('/', '_'),
    'Standardlastprofil;synthetisch;H0;Musterweg;1;01067;Musterstadt;DE;12;31;2027;12;Lieferant;Lieferant;Marktkommunikation',
    `1-02-0-002;nein;0;keine;0;${NB};an der Marktlokation;nein;${MSB};grundzuständig;Vertrag;${MSB};Regelbetrieb;ja;1DEM0000004711`,
  ].join(';');
  const rows = [header.trim().split(';'), cells.split(';')];
  const loaded = await post(await writeWorkbook([{ name: 'Bestand', columns: [], rows }]));
  expect(loaded.problems.filter(({ severity }: any) => severity === 'ERROR')).toEqual([]);
  expect(loaded.counts).toMatchObject({ rows: 1, applied: 1 });
  expect((await post(`${header}${cells}\n`)).counts).toMatchObject({ rows: 1, duplicate: 1 });
});

describe('BO4E in', () => {
  const AT = '2026-11-01';
  const post = async (into: TestHub, body: unknown, query: string): Promise<any> => {
    const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    return (await fetch(`${into.url}/bo4e?readiness=false&${query}`, { method: 'POST', headers, body: text })).json();
  };
  const without = (objects: unknown, ...names: string[]) =>
    JSON.parse(JSON.stringify(objects), (key, value) =>
      names.includes(key) || names.includes(value?.name) ? undefined : value,
    );
  const errorsOf = ({ problems }: any) => problems.filter(({ severity }: any) => severity === 'ERROR');

  test('an export comes back the same, with our attributes and without, and an edit wins', async () => {
    const exported = await jsonOf(`/bo4e?at=${AT}`);
    const empty = await startTestHub();
    try {
      const again = async () => (await get(empty, `/bo4e?at=${AT}`)).json();
      const foreign = without(exported, 'zusatzAttribute');
      const first = await post(
        empty,
        foreign,
        `at=${AT}&netzbetreiber=9900000000011&lieferant=9900000000103&messstellenbetreiber=9900000000202`,
      );
      expect(errorsOf(first)).toEqual([]);
      const carried = ['zusatzAttribute', 'gueltigkeit', 'vorgelagerteMesslokationId'];
      expect(without(await again(), ...carried)).toEqual(without(exported, ...carried));
      await empty.query(
        'mutation ($id: ID!) { retract(input: { changeSetId: $id, reason: "Probe" }) { __typename } }',
        {
          id: first.changeSetId,
        },
      );

      expect(errorsOf(await post(empty, exported, `at=${AT}`))).toEqual([]);
      expect(without(await again(), 'gueltigkeit')).toEqual(without(exported, 'gueltigkeit'));
      expect(await post(demo, exported, 'dryRun=true')).toMatchObject({
        counts: { applied: 0, rejected: 0 },
        problems: [],
      });

      const flat = exported.find(({ marktlokationsId }: any) => marktlokationsId === FLAT);
      const edited = {
        ...flat,
        lokationsadresse: { ...flat.lokationsadresse, hausnummer: '99' },
        gasqualitaet: 'H_GAS',
      };
      const lines = [edited, { ...flat, lokationsadresse: { ort: [] } }].map((each) => JSON.stringify(each)).join('\n');
      expect(await post(empty, lines, `at=${AT}`)).toMatchObject({
        counts: { rows: 2, applied: 1, rejected: 1 },
        problems: [
          { row: 1, column: 'gasqualitaet', code: 'NOT_READ' },
          { row: 2, column: 'lokationsadresse.ort', code: 'INVALID_VALUE' },
        ],
      });
      expect(await (await get(empty, `/bo4e?id=${FLAT}&at=${AT}`)).json()).toMatchObject({
        lokationsadresse: { hausnummer: '99' },
      });
    } finally {
      await empty.close();
    }
  });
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
    const { counts, changeSetId } = JSON.parse(real.stdout);
    expect([real.code, counts]).toEqual([0, { rows: 1, applied: 1, duplicate: 0, rejected: 0 }]);
    expect((await hub.query(`{ changeSet(id: "${changeSetId}") { kind } }`)).changeSet).toEqual({ kind: 'TABLE' });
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
