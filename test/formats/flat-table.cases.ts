import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeMapping } from '../../src/formats/mapping/write-mapping.js';
import { runCli } from '../support/cli.js';
import { BK_A, freshIds, LF_A, LF_B, MSB, NB, NB_2 } from '../support/messages/index.js';
import { OPERATOR_TOKEN, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';

/** Tables as old systems export them, on a hub that sends for the NB, the MSB and supplier A. */
export function flatTables(hubOf: () => TestHub) {
  const PARTIES = `netzbetreiber=${NB}&messstellenbetreiber=${MSB}&readiness=false`;
  const BUNDLE = 'lokationsbuendel { strukturen { code positionen { objektcode } } }';

  async function load(rows: string[], query = PARTIES, mapping?: string, token = OPERATOR_TOKEN) {
    const form = new FormData();
    form.set('file', new Blob([rows.join('\n')]));
    form.set('mapping', mapping ?? '');
    const body = mapping === undefined ? rows.join('\n') : form;
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(`${hubOf().url}/csv?${query}`, { method: 'POST', headers, body });
    return { status: response.status, ...((await response.json()) as any) };
  }
  const maloAt = async (id: string, fields: string, at = '2026-07-01') =>
    (await hubOf().query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`)).marktlokation;
  const placesOf = ({ problems }: any) => problems.map(({ row, column, code }: any) => [row, column, code]);

  describe('a flat table', () => {
    test('gives a MaLo, its MeLo and their bundle, and ends with the readiness', async () => {
      const { malo, melo } = freshIds();
      const rows = [
        'Marktlokation;Messlokation;Lieferant;MSB;Spannungsebene;Lastprofil;Jahresverbrauch (kWh);Straße;Hausnr.;PLZ;Ort;MeLo Hausnr.;Zählernummer;OBIS;gültig ab;gültig bis',
        `${malo};${melo};${LF_A};${MSB};NS;H0;2400;Erlenweg;1;00001;Musterstadt;1a;Z1;1-1:1.8.0;20260101;99991231`,
      ];
      const report = await load(rows, `netzbetreiber=${NB}`);
      expect(report).toMatchObject({ status: 200, counts: { applied: 1 }, problems: [] });
      expect(report.readiness.map(({ sender }: any) => sender).sort()).toEqual([NB, LF_A, MSB].sort());
      const place = 'messstellenbetreiber { id } spannungsebene anschrift { strasse hausnummer }';
      const meters = 'zaehler { geraetenummer } zaehlwerke { obisKennzahl zaehler }';
      expect(
        await maloAt(malo, `${place} standardprofil { art code } ${BUNDLE} messlokationen { ${place} ${meters} }`),
      ).toEqual({
        messstellenbetreiber: { id: MSB },
        spannungsebene: 'NIEDERSPANNUNG',
        anschrift: { strasse: 'Erlenweg', hausnummer: '1' },
        standardprofil: { art: 'STANDARDLASTPROFIL', code: 'H0' },
        lokationsbuendel: {
          strukturen: [
            { code: '9992000000026', positionen: [{ objektcode: '9992000001016' }, { objektcode: '9992000001032' }] },
          ],
        },
        messlokationen: [
          {
            messstellenbetreiber: { id: MSB },
            spannungsebene: null,
            anschrift: { strasse: 'Erlenweg', hausnummer: '1a' },
            zaehler: [{ geraetenummer: 'Z1' }],
            zaehlwerke: [{ obisKennzahl: '1-1:1.8.0', zaehler: 'Z1' }],
          },
        ],
      });
      const again = await load(rows, '', undefined, await hubOf().token(NB, 'NB'));
      expect(again).toMatchObject({ counts: { duplicate: 1 }, readiness: [{ sender: NB }] });
      expect((await load(rows)).readiness).toBeUndefined();
    });

    test('adds up the rows of one MaLo, and names those that do not add up', async () => {
      const [a, b, c, d, e] = [freshIds(), freshIds(), freshIds(), freshIds(), freshIds()];
      const rows = [
        'MaLo;MeLo;Lieferant;Zählernummer;OBIS',
        `${a.malo};${a.melo};${LF_A};A1;1-1:1.8.1`,
        `${b.malo};${b.melo};${LF_A};B1;`,
        `${a.malo};${a.melo};${LF_A};A1;1-1:1.8.2`,
        `${a.malo};${a.melo};;A2;`,
        `${b.malo};${e.melo};${LF_A};B2;`,
        `${c.malo};${c.melo};${LF_A};C1;`,
        `${c.malo};${c.melo};${LF_B};C1;`,
        `${d.malo};${d.melo};${LF_A};D1;`,
        `${e.malo};${d.melo};${LF_A};D1;`,
      ];
      const report = await load(rows, `${PARTIES}&at=2026-01-01`);
      expect(report.counts).toEqual({ rows: 9, applied: 5, duplicate: 0, rejected: 4 });
      expect(report.problems.filter(({ severity }: any) => severity === 'ERROR')).toMatchObject([
        { row: 7, code: 'DUPLICATE_ROW', message: expect.stringMatching(/Rows 7 and 8 .* differ in lieferant/) },
        { row: 9, code: 'BUNDLE_NEEDED', message: expect.stringContaining('Row 10') },
        { row: 10, code: 'BUNDLE_NEEDED' },
      ]);
      expect(
        (await maloAt(a.malo, 'messlokationen { zaehler { geraetenummer } zaehlwerke { obisKennzahl } }'))
          .messlokationen,
      ).toEqual([
        {
          zaehler: [{ geraetenummer: 'A1' }, { geraetenummer: 'A2' }],
          zaehlwerke: [{ obisKennzahl: '1-1:1.8.1' }, { obisKennzahl: '1-1:1.8.2' }],
        },
      ]);
      expect((await maloAt(b.malo, BUNDLE)).lokationsbuendel.strukturen).toMatchObject([
        { code: '9992000000109', positionen: [{}, {}, {}] },
      ]);
      expect((await load(rows, `${PARTIES}&at=2026-01-01`)).counts).toMatchObject({ applied: 0, duplicate: 5 });
      const taken = await load(['MaLo;MeLo', `${e.malo};${a.melo}`], `${PARTIES}&at=2026-01-01`);
      expect(taken.problems).toMatchObject([{ code: 'BUNDLE_NEEDED', message: expect.stringContaining(a.malo) }]);
    });

    test('asks what "gültig bis" means, and then gives each supplier its days', async () => {
      const { malo, melo } = freshIds();
      const rows = (end: string) => [
        'Marktlokation;Messlokation;Lieferant;Nachname;Zählernummer;gültig ab;gültig bis',
        `${malo};${melo};${LF_B};Neu;NEU1;01.04.2026;`,
        `${malo};${melo};${LF_A};Alt;ALT1;01.01.2026;${end}`,
      ];
      expect(placesOf(await load(rows('31.03.2026')))).toEqual([[3, 'gültig bis', 'AMBIGUOUS_END']]);
      const overlapping = await load(rows('01.04.2026'), `${PARTIES}&bis=last-day`);
      expect(overlapping).toMatchObject({ counts: { rejected: 2 }, problems: [{ code: 'DUPLICATE_ROW' }, {}] });
      expect((await load(rows('31.03.2026'), `${PARTIES}&bis=last-day`)).problems).toEqual([]);
      const fields = 'lieferant { id } kundeDesLieferanten { nachname } messlokationen { zaehler { geraetenummer } }';
      for (const [at, id, nachname, geraetenummer] of [
        ['2026-03-31', LF_A, 'Alt', 'ALT1'],
        ['2026-04-01', LF_B, 'Neu', 'NEU1'],
      ])
        expect(await maloAt(malo, fields, at)).toEqual({
          lieferant: { id },
          kundeDesLieferanten: { nachname },
          messlokationen: [{ zaehler: [{ geraetenummer }] }],
        });
      expect((await load(rows('01.04.2026'), PARTIES, '[options]\nbis = day-after')).counts.duplicate).toBe(2);
    });

    test('stores a row whole or not at all, and with allOrNothing the table', async () => {
      const [a, b] = [freshIds(), freshIds()];
      await load(['MeLo-ID;Netzbetreiber', `${b.melo};${NB_2}`], 'at=2026-01-01&readiness=false');
      const rows = ['MaLo;MeLo;Ort', `${a.malo};${a.melo};Musterstadt`, `${b.malo};${b.melo};Musterstadt`];
      const query = `${PARTIES}&at=2026-01-01`;
      expect(await load(rows, `${query}&allOrNothing=true`)).toMatchObject({ refused: true, counts: { applied: 0 } });
      expect(await maloAt(a.malo, 'status')).toBeNull();
      expect((await load(rows, query)).counts).toMatchObject({ applied: 1, rejected: 1 });
      expect([await maloAt(a.malo, 'lokationId'), await maloAt(b.malo, 'lokationId')]).toEqual([
        { lokationId: a.malo },
        null,
      ]);
    });

    test('previews the changes of its first rows, and none of a row that would not be stored', async () => {
      const [a, b] = [freshIds(), freshIds()];
      const query = `${PARTIES}&at=2026-03-01&preview=true`;
      await load(['MeLo-ID;Netzbetreiber', `${b.melo};${NB_2}`], 'at=2026-01-01&readiness=false');
      await load(['MaLo;Spannungsebene', `${a.malo};NS`], `${PARTIES}&at=2026-01-01`);
      const flat = ['MaLo;MeLo;Spannungsebene', `${a.malo};;MS`, `${b.malo};${b.melo};MS`];
      const delta = { stammdatum: 'spannungsebene', before: 'NIEDERSPANNUNG', after: 'MITTELSPANNUNG', until: null };
      const change = { row: 2, lokationId: a.malo, deltas: [{ ...delta, from: '2026-03-01T00:00:00+01:00' }] };
      expect(await load(flat, query)).toMatchObject({ counts: { rejected: 1 }, changes: [change], moreChanges: false });
      expect((await load(flat.slice(0, 2), `${query}&send=true`)).changes).toMatchObject([change]);
      expect((await load(flat, `${query}&allOrNothing=true`)).changes).toEqual([]);
      expect(await maloAt(a.malo, 'spannungsebene')).toEqual({ spannungsebene: 'NIEDERSPANNUNG' });

      const long = await load(
        ['MaLo;Spannungsebene', ...Array.from({ length: 101 }, () => `${freshIds().malo};NS`)],
        query,
      );
      expect([long.counts.applied, long.changes.length, long.moreChanges]).toEqual([101, 100, true]);
    });

    test('previews who is told, and nobody of a table that is refused', async () => {
      const { malo } = freshIds();
      const header = 'MaLo;NB;Lieferant;Jahresverbrauchsprognose';
      await load([header, `${malo};${NB};${LF_A};1000`], 'at=2026-01-01&readiness=false');
      const rows = [header, `${malo};${NB};${LF_A};2000`];
      const query = 'at=2026-03-01&preview=true&send=true';
      expect((await load(rows, query)).deliveries).toContainEqual(
        expect.objectContaining({ lokationId: malo, recipient: { id: LF_A }, pruefidentifikator: '55126' }),
      );
      expect((await load([...rows, `123;${NB};;1`], query)).deliveries).toEqual([]);
    });

    test('warns in its dry run of a Jahresmenge that no message can carry, and loads it all the same', async () => {
      const [a, b] = [freshIds(), freshIds()];
      const rows = ['MaLo;Lieferant;Jahresverbrauch', `${a.malo};${LF_A};3500`, `${b.malo};${LF_A};3500,5`];
      for (const dryRun of [true, false]) {
        const report = await load(rows, `${PARTIES}&at=2026-01-01&dryRun=${dryRun}`);
        expect(report).toMatchObject({ status: 200, counts: { applied: 2 } });
        expect(placesOf(report)).toEqual([[3, 'Jahresverbrauch', 'NOT_ALLOWED']]);
        expect(report.problems[0].message).toContain('must be a whole number of kWh');
      }
    });

    test("previews nothing of another supplier's MaLo to one whose table claims it", async () => {
      const { malo } = freshIds();
      const header = 'MaLo;NB;Lieferant;Jahresverbrauchsprognose;Nachname';
      await load([header, `${malo};${NB};${LF_B};777777;Geheim`], 'at=2026-01-01&readiness=false');
      const token = await hubOf().token(LF_A, 'LF', { scopes: ['READ', 'PUSH', 'INGEST_RECEIVED'] });
      const report = await load([header, `${malo};${NB};${LF_A};;`], 'at=2026-03-01&preview=true', undefined, token);
      expect(report.changes).toMatchObject([{ lokationId: malo }]);
      expect(JSON.stringify(report)).not.toMatch(new RegExp(`777777|Geheim|${LF_B}`));
    });

    test('says what it leaves out for want of an MSB, and at a generating MaLo', async () => {
      const { malo, melo } = freshIds();
      const rows = [
        'MaLo;MeLo;Lieferant;Lieferrichtung;Nachname;Ort;Zählernummer',
        `${malo};${melo};${LF_A};Einspeisung;Sonne;Musterstadt;Z1`,
      ];
      const report = await load(rows, `netzbetreiber=${NB}&at=2026-01-01&readiness=false`);
      expect([report.status, ...placesOf(report)]).toEqual([
        200,
        [null, 'kundeDesLieferanten', 'NOT_RESPONSIBLE'],
        [null, 'zaehler', 'MISSING_VALUE'],
      ]);
      expect((await maloAt(malo, BUNDLE)).lokationsbuendel.strukturen[0].code).toBe('9992000000034');
    });

    test("loads a supplier's own portfolio with INGEST_RECEIVED", async () => {
      const { malo, melo } = freshIds();
      const [nb, msb] = ['9900000077001', '9900000077002'];
      const token = await hubOf().token(LF_A, 'LF', { scopes: ['READ', 'PUSH', 'INGEST_RECEIVED'] });
      const rows = ['MaLo;MeLo;NB;MSB;Lieferant;Zählernummer', `${malo};${melo};${nb};${msb};${LF_A};L1`];
      expect(await load(rows, 'at=2026-01-01&readiness=false', undefined, token)).toMatchObject({
        counts: { applied: 1 },
        problems: [],
      });
      expect(await maloAt(malo, 'messlokationen { zaehler { geraetenummer } }')).toEqual({
        messlokationen: [{ zaehler: [{ geraetenummer: 'L1' }] }],
      });
    });
  });

  describe('a mapping', () => {
    const tableOf = (...all: ReturnType<typeof freshIds>[]) => [
      'OBJ;EXT_UI;ANLAGE;PARTEI;BKR;SPEBENE;CITY1;GERAET;START;BIS',
      ...all.map(
        ({ malo, melo }, n) =>
          `${malo};${melo};40${n};${[LF_A, LF_B][n]};${BK_A};07;Musterstadt;${n ? '' : 'M1'};20260101;20261231`,
      ),
    ];

    test('is guessed from a heading of the hub behind a prefix', async () => {
      const rows = ['MaLo;VS_PLZ;ADR.Ort', `${freshIds().malo};00001;Musterstadt`];
      const { proposal } = await load(rows, `${PARTIES}&dryRun=true`);
      expect(proposal.columns.slice(1)).toMatchObject([
        { column: 'PLZ', guess: true },
        { column: 'Ort', guess: true },
      ]);
    });

    test('is proposed alone with samples and codes, and says the same once it is written from that', async () => {
      const rows = ['OBJ;EBENE;Art;Notiz', `${freshIds().malo};NS;PV;a`, `${freshIds().malo};07;Bezug;b`];
      const given = [
        '[columns]\nOBJ = MaLo-ID\nEBENE = Spannungsebene\nArt = energierichtung + zeitreihentypen\nNotiz = -',
        '[values EBENE]\n07 = MS\n[values energierichtung]\nPV = ERZEUGUNG\n[values zeitreihentypen]\nPV = SOP\nBezug = SLS',
        '[constants]\nMeLo Straße = "Weg = 1"\n[options]\nbis = last-day',
      ].join('\n');
      const { proposal, counts } = await load(rows, 'propose=true', given);
      expect(counts.rows).toBe(0);
      expect(proposal.columns[1]).toMatchObject({
        samples: ['NS', '07'],
        targets: [
          {
            kind: 'enum',
            codes: [
              { cell: 'NS', value: 'NIEDERSPANNUNG' },
              { cell: '07', value: null },
            ],
            translations: [{ cell: '07', value: 'MS' }],
          },
        ],
      });
      expect((await load(rows, 'propose=true', writeMapping(proposal))).proposal).toEqual(proposal);
    });

    test('may name each column that GET /csv/columns offers, and no two are the same', async () => {
      const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
      const columns = (await (await fetch(`${hubOf().url}/csv/columns`, { headers })).json()) as any[];
      const names = columns.map(({ name }) => name);
      expect(names).toEqual(expect.arrayContaining(['MeLo-ID', 'gültig bis', 'Straße', 'MeLo Straße']));
      const { proposal } = await load(
        [names.map((_, n) => `C${n}`).join(';'), '1;2'],
        'propose=true',
        ['[columns]', ...names.map((name, n) => `C${n} = ${name}`)].join('\n'),
      );
      expect(proposal.columns.map(({ targets }: any) => targets[0].label)).toEqual(columns.map(({ label }) => label));
      expect(new Set(columns.map(({ label }) => label.de)).size).toBe(columns.length);
    });

    test('is proposed by the command, and its guesses take effect only once they are confirmed', async () => {
      const [a, b] = [freshIds(), freshIds()];
      const directory = await mkdtemp(join(tmpdir(), 'mapping-'));
      const [table, mapping] = [join(directory, 'export.csv'), join(directory, 'export.mapping')];
      await writeFile(table, tableOf(a, b).join('\r\n'));
      const env = { HUB_URL: hubOf().url, HUB_TOKEN: OPERATOR_TOKEN };
      const run = (...args: string[]) => runCli(['csv', 'load', table, '--netzbetreiber', NB, ...args], { env });
      const drafted = await run('--propose', mapping, '--json');
      expect(drafted).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Wrote /) });
      const { proposal } = JSON.parse(drafted.stdout);
      expect(proposal.columns.map(({ column, guess, untranslated }: any) => [column, guess, ...untranslated])).toEqual([
        ['MaLo-ID', true],
        ['MeLo-ID', false],
        [null, false],
        ['Lieferant', true],
        ['Bilanzkreis', true],
        ['Spannungsebene', false, '07'],
        ['Ort', false],
        ['Zählernummer', false],
        ['gültig ab', true],
        ['bis', false],
      ]);
      const proposed = await readFile(mapping, 'utf8');
      expect(await load(tableOf(a, b), PARTIES, proposed)).toMatchObject({ status: 422, counts: { applied: 0 } });

      const confirmed = proposed
        .replace(/#\? bis = day-after.*/, '')
        .replaceAll('\n#? ', '\n')
        .replace('...', 'NS');
      await writeFile(
        mapping,
        `${confirmed}[Konstanten]\nMSB = ${MSB}\nLand = DE\nMeLo Spannungsebene = MS\nZählertyp = mME\n`,
      );
      const loaded = await run('--mapping', mapping);
      await rm(directory, { recursive: true });
      expect(loaded).toMatchObject({ code: 0, stdout: '2 rows: 2 applied, 0 duplicate, 0 rejected.\n' });
      expect(loaded.stderr).toContain(`Readiness of ${NB}`);
      const fields = 'bilanzkreis spannungsebene anschrift { land } messlokationen { spannungsebene zaehler { typ } }';
      expect(await maloAt(a.malo, fields, '2026-12-31')).toEqual({
        bilanzkreis: BK_A,
        spannungsebene: 'NIEDERSPANNUNG',
        anschrift: { land: 'DE' },
        messlokationen: [{ spannungsebene: 'MITTELSPANNUNG', zaehler: [{ typ: 'MODERNE_MESSEINRICHTUNG' }] }],
      });
    });

    test.each([
      ['OBJ = MaLo', /Line 1 .*\[columns\]/],
      ['[columns]\nOBJ MaLo', /Line 2 .*NAME = VALUE/],
      ['[columns]\nOBJ = Marktlokaton', /Line 2 .*Perhaps marktlokation/],
      ['[columns]\nOBJ = MaLo\nobj = -', /Line 3 .*in line 2 too/],
      ['[columns]\nOBJ = MaLo\nSPEBNE = Spannungsebene', /Line 3 .*Perhaps "SPEBENE"/],
      [
        '[columns]\nOBJ = MaLo\nSPEBENE = Spannungsebene\n[values SPEBENE]\n07 = Starkstrom',
        /Line 5 .*one of HOECHSTSPANNUNG/,
      ],
      ['[columns]\nOBJ = MaLo\n[constants]\nLieferant = Stadtwerke', /Line 4 .*no MP-ID/],
      ['[options]\nbis = ja', /Line 2 .*last-day or day-after/],
    ])('names the line of the fault in %j', async (mapping, message) => {
      const { problems } = await load([`OBJ;SPEBENE`, `${freshIds().malo};07`], `${PARTIES}&at=2026-01-01`, mapping);
      expect(problems).toMatchObject([{ code: 'INVALID_MAPPING', message: expect.stringMatching(message) }]);
    });

    test('has a limit', async () => {
      expect((await load(['MaLo;Ort'], PARTIES, '#'.repeat(256 * 1024 + 1))).status).toBe(413);
    });
  });

  describeWithShared('faults/inputs', 'the exports of other systems', (inputs) => {
    const rowsOf = async (name: string) => [await readFile(join(inputs, `export-with-${name}-headings.csv`), 'utf8')];

    test('load: the German one as it is, and the other with its proposal confirmed', async () => {
      const query = `${PARTIES}&dryRun=true`;
      const loaded = { counts: { rows: 5, applied: 5 }, problems: [] };
      expect(await load(await rowsOf('german'), query)).toMatchObject(loaded);
      const { proposal } = await load(await rowsOf('system'), query);
      expect(await load(await rowsOf('system'), query, proposal.text.replaceAll('\n#? ', '\n'))).toMatchObject(loaded);
    });
  });
}
