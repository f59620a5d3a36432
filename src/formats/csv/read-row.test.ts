import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { sampleValues } from '../../../test/formats/samples.js';
import { maloId, meloId, NB, neloId, srId, trancheId, trId } from '../../../test/support/messages/index.js';
import { nest, nestedFieldsOf, withInstantsAsText } from '../../domain/nest.js';
import { OBJEKTTYPEN, ROLLE_OF } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import { columnsOf, findColumn } from './columns.js';
import { openMappedTable } from './mapped-table.js';
import { readMapping } from './mapping.js';
import { Unreadable } from './problem.js';
import { openText } from './read-records.js';
import { readRow } from './read-row.js';
import { writeCsv } from './write-csv.js';
import { cellOf } from './write-row.js';

/** The rows without their numbers, or the problems. */
async function read(file: string | Buffer, mapping = ''): Promise<any[]> {
  try {
    const table = await openMappedTable(
      await openText(() => [Buffer.from(file)], 1e7),
      await readMapping(Buffer.from(mapping)),
    );
    const rows = [];
    for await (const record of table.records()) {
      const row = readRow(table, record);
      rows.push(...(Array.isArray(row) ? row : [{ ...row, row: undefined }]));
    }
    return rows;
  } catch (cause) {
    if (cause instanceof Unreadable) return [cause.problem];
    throw cause;
  }
}

const HEADER = 'lokationId;stichtag;netzbetreiber;veranschlagteJahresmenge;anschrift.strasse;haushaltskunde';
const ROW = `51238696781;2026-07-01;${NB};3500.5;Straße „Am Œuvre“;true`;
const CLEAN = `${HEADER}\n${ROW}\n`;
const MEANT = {
  lokationId: '51238696781',
  objekttyp: 'MARKTLOKATION',
  stichtag: Date.parse('2026-06-30T22:00:00Z'),
  senders: { NB },
  isExported: false,
  itemPlaces: {},
  fields: {
    NB: {
      netzbetreiber: NB,
      veranschlagteJahresmenge: { wert: '3500.5', einheit: 'KWH' },
      anschrift: { strasse: 'Straße „Am Œuvre“' },
    },
    LF: { haushaltskunde: true },
  },
};

test.each<[string, string | Buffer]>([
  ['clean', CLEAN],
  ['commas', CLEAN.replaceAll(';', ',')],
  ['tabs, in UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(';', '\t')}`, 'utf16le')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['a BOM and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['CR alone', CLEAN.replaceAll('\n', '\r')],
  ['gzip', gzipSync(CLEAN)],
  ['a decimal comma', CLEAN.replace('3500.5', '3500,50')],
  ['thousands', CLEAN.replace('3500.5', '3.500,5')],
  ['a German date', CLEAN.replace('2026-07-01', '01.07.2026')],
  ['a short one with midnight', CLEAN.replace('2026-07-01', '1.7.2026 00:00')],
  ['a date without marks', CLEAN.replace('2026-07-01', '20260701')],
  ['the name of a month', CLEAN.replace('2026-07-01', '1. Juli 2026')],
  ['an exponent that loses no digit', CLEAN.replace('3500.5', '3,5005E+03').replace(NB, '9,900000000011E+12')],
  ['a column of notes', `${HEADER};Bemerkung\n${ROW};geprüft\n`],
  ['a title', `sep=;\nBestand, Stand "Juli";;;;;\n;;;;;\n${CLEAN}`],
  ['capitals', `${HEADER.toUpperCase()}\n${ROW.replace('true', 'WAHR')}`],
  ['German headings', CLEAN.replace('lokationId', 'MaLo-ID').replace('anschrift.strasse', 'Anschrift Straße')],
  ['empty rows and Ctrl-Z', `\n${HEADER}\n;;;;;\n\n${ROW}\n;;;;;\n\x1a`],
  ['empty columns', `;${HEADER};;\n;${ROW};;\n`],
  ['blanks and quotes', `${HEADER}\n"${ROW.replaceAll(';', '" ; "')}"\n`],
  [
    'invisible characters',
    CLEAN.replace('781', '781\u200b').replace(NB, `\u202a${NB}\u202c`).replace('stich', 'stich\u00ad'),
  ],
  [
    'line breaks in cells',
    CLEAN.replace(/Straße (.*);/, '"Straße\r\n$1\n";').replace('netzbetreiber', '"Netz-\nbetreiber"'),
  ],
  ...[
    '31.12.9999',
    '31.12.9999 23:59:59',
    '9999-12-31T23:59:59Z',
    '12/31/9999',
    '31. Dez. 9999',
    '99991231',
    '2958465',
  ].map((end): [string, string] => [`an end on ${end}`, `${HEADER};until\n${ROW};${end}\n`]),
  ['a repeated header', `${CLEAN}${HEADER}\n`],
  ['IDs kept as text', CLEAN.replace('51238696781', '"=""51238696781"""').replace(NB, `'${NB}`)],
  ['IDs formatted as numbers', CLEAN.replace('51238696781', '51.238.696.781').replace(NB, `${NB},00`)],
])('a file with %s says the same', async (_, file) => {
  expect(await read(file)).toEqual([MEANT]);
});

test.each([
  ['lokationId', '5,12E+10', 'MANGLED_BY_EXCEL', 'scientific notation'],
  ['lieferant', '9,9E+12', 'MANGLED_BY_EXCEL', 'scientific notation'],
  ['kundennummer', '1.23457E+11', 'MANGLED_BY_EXCEL', 'scientific notation'],
  ['veranschlagteJahresmenge', '3,50E+03', 'MANGLED_BY_EXCEL', 'scientific notation'],
  ['anschrift.postleitzahl', '1067', 'MANGLED_BY_EXCEL', 'leading zero'],
  ['anschrift.hausnummer', '01. Mrz', 'MANGLED_BY_EXCEL', 'is a date'],
  ['anschrift.hausnummer', '7.0', 'MANGLED_BY_EXCEL', 'like an amount'],
  ['anschrift.postleitzahl', '12,345', 'MANGLED_BY_EXCEL', 'like an amount'],
  ['kundennummer', '4711,00', 'MANGLED_BY_EXCEL', 'like an amount'],
  ['zaehler.geraetenummer', '47110001.0', 'MANGLED_BY_EXCEL', 'like an amount'],
  ['zaehler.geraetenummer', '47,110,001', 'MANGLED_BY_EXCEL', 'like an amount'],
  ['bilanzkreis', '#NV', 'MANGLED_BY_EXCEL', 'error of Excel'],
  ['anschrift.ort', 'MÃ¼nchen', 'WRONG_ENCODING', 'garbled'],
  ['anschrift.ort', 'K”ln', 'WRONG_ENCODING', 'garbled'],
  ['from', '46204', 'INVALID_DATE', "Excel's number of a day"],
  ['from', '07/01/2026', 'INVALID_DATE', 'day or the month first'],
  ['from', '01.07.26', 'INVALID_DATE', 'century'],
  ['from', '30.02.2026', 'INVALID_DATE', 'calendar'],
  ['veranschlagteJahresmenge', '3.500', 'AMBIGUOUS_NUMBER', 'may be 3500'],
  ['veranschlagteJahresmenge', '3,500', 'AMBIGUOUS_NUMBER', 'may be 3500'],
  ['veranschlagteJahresmenge', '3500 kWh', 'INVALID_VALUE', 'without a unit'],
  ['haushaltskunde', 'vielleicht', 'INVALID_VALUE', 'neither ja nor nein'],
  ['netznutzungspositionen', '1-01-1-001', 'INVALID_VALUE', 'no JSON'],
  ['zaehler.geraetenummer', '1', 'UNKNOWN_FIELD', 'A MARKTLOKATION has no'],
])('%s as %s is refused by name', async (column, cell, code, cause) => {
  const [header, row] = column === 'lokationId' ? ['status', 'AKTIV'] : ['lokationId', '51238696781'];
  expect(await read(`Titel\n\n${header};${column}\n${row};${cell}\n`)).toEqual([
    { row: 4, column, code, severity: 'ERROR', message: expect.stringContaining(cause) },
  ]);
});

test.each<[string, string | Buffer, object]>([
  ['nothing', '', { code: 'NOT_CSV' }],
  ['half a workbook', 'PK\x03\x04\x14\0', { code: 'BROKEN_WORKBOOK', message: expect.stringContaining('cut off') }],
  ['EDIFACT', "UNA:+.? 'UNB+UNOC:3", { code: 'NOT_CSV', message: expect.stringContaining('/edifact') }],
  ['no header', ROW, { code: 'NO_HEADER' }],
  ['a mistyped heading', 'lokationId;bilanzkeis;Ort', { code: 'UNKNOWN_COLUMN', row: 1, column: 'bilanzkeis' }],
  ['an end that may include its day', 'lokationId;Gültig bis\n1;\n2;31.12.2026', { code: 'AMBIGUOUS_END', row: 3 }],
  [
    'a slip in a German heading',
    'lokationId;Zählernumer',
    { message: expect.stringContaining('perhaps Zählernummer') },
  ],
  ['a heading twice', 'lokationId;Status;status', { code: 'DUPLICATE_COLUMN' }],
  ['a list and its item', 'lokationId;zaehler;zaehler.typ', { code: 'DUPLICATE_COLUMN' }],
  ['an open quotation mark', `${CLEAN}"${ROW}\n${ROW}\n`, { code: 'BROKEN_CSV', row: 3 }],
  ['its end cut off', `${CLEAN}${ROW.slice(0, 39)}`, { code: 'BROKEN_CSV', row: 3 }],
  ['a cell too many', CLEAN.replace('3500.5', '3500;5'), { code: 'TOO_MANY_CELLS', row: 2 }],
  ['too much once unpacked', gzipSync(CLEAN.padEnd(1e7 + 1, '\n')), { code: 'FILE_TOO_LARGE' }],
])('a file with %s gives nothing but its problem', async (_, file, problem) => {
  expect(await read(file)).toMatchObject([problem]);
});

test('3.500 is read by the mark that other numbers show, or that the user states', async () => {
  const werte = async (cells: string[], mapping?: string) => {
    const rows = await read(
      `lokationId;veranschlagteJahresmenge\n${cells.map((c) => `51238696781;${c}\n`).join('')}`,
      mapping,
    );
    return rows.map((row) => row.code ?? row.fields.NB.veranschlagteJahresmenge.wert);
  };
  expect(await werte(['3.500', '11,5'])).toEqual(['3500', '11.5']);
  expect(await werte(['3.500', '3,500', '11.5'])).toEqual(['3.5', '3500', '11.5']);
  expect(await werte(['3,500'], '[options]\ndecimal = point')).toEqual(['3500']);
  expect(await werte(['3,500', '1,5', '1.5'])).toEqual(['AMBIGUOUS_NUMBER', '1.5', '1.5']);
  expect(await werte(['3.500', '1.5'], '[options]\ndecimal = comma')).toEqual(['3500', 'INVALID_VALUE']);
});

test("a comma between semicolons is the decimal mark of a power, and of an export's Jahresmenge", async () => {
  const [plant] = await read(`lokationId;nennleistungAbgabe\n${trId(1)};9,720\n`);
  expect(plant.fields.NB.nennleistungAbgabe.wert).toBe('9.72');
  const [exported] = await read(
    'lokationId;objekttyp;stichtag;veranschlagteJahresmenge\n51238696781;MARKTLOKATION;2026-07-01;3,125\n',
  );
  expect(exported.fields.NB.veranschlagteJahresmenge.wert).toBe('3.125');
});

test('a list has columns for its items, an enum its UTILMD code, and an address abroad four digits', async () => {
  const header =
    'MeLo-ID;Zähler Gerätenummer;zaehler.2.geraetenummer;zaehler.2.fernschaltung;spannungsebene;Notiz;anschrift.postleitzahl;anschrift.land';
  const file = `${header}\n${meloId(1)};A;B;nein;e06;x;6991;AT\n${meloId(2)};;B;;Höchstspannung\n`;
  expect((await read(file, '[columns]\nnotiz = -')).map(({ fields }) => fields.MSB)).toEqual([
    {
      zaehler: [{ geraetenummer: 'A' }, { geraetenummer: 'B', fernschaltung: false }],
      spannungsebene: 'NIEDERSPANNUNG',
      anschrift: { postleitzahl: '6991', land: 'AT' },
    },
    { zaehler: [{ geraetenummer: 'B' }], spannungsebene: 'HOECHSTSPANNUNG' },
  ]);
});

test('an umlaut in two code points, as a Mac writes it, is one', async () => {
  expect((await read('lokationId;anschrift.ort\n51238696781;Ko\u0308ln\n'))[0].fields.NB.anschrift.ort).toBe(
    'K\u00f6ln',
  );
});

test('an umlaut at the border of two pieces is still UTF-8', async () => {
  for (const shift of [0, 1]) {
    const name = 'x'.repeat(shift) + 'ü'.repeat(40_000);
    expect((await read(`lokationId;anschrift.ort\n51238696781;${name}\n`))[0].fields.NB.anschrift.ort).toBe(name);
  }
});

describe.each(OBJEKTTYPEN)('the columns of a %s', (objekttyp) => {
  const columns = [...columnsOf(objekttyp).values()];
  const id = [maloId, meloId, neloId, trId, srId, trancheId][OBJEKTTYPEN.indexOf(objekttyp)]!(1);

  test('differ in any spelling, and each has one responsible role', () => {
    for (const column of columns) expect(findColumn(objekttyp, column.name.toUpperCase())).toBe(column);
    for (const { path, verantwortlich } of stammdatenOf(objekttyp)) {
      const { rolle } = columns.find((column) => column.path[0] === path.split('.')[0])!;
      expect([...new Set(verantwortlich.map((funktion) => ROLLE_OF[funktion]))], path).toEqual([rolle]);
    }
  });

  test('carry every Stammdatum out and in again', async () => {
    const objects = [0, 1, 2, 3, 4].map((n) => nest(objekttyp, sampleValues(objekttyp, n)));
    const rows = objects.map((object) => [id, objekttyp, ...columns.map((column) => cellOf(column, object))]);
    let file = '';
    for await (const text of writeCsv(['lokationId', 'objekttyp', ...columns.map(({ name }) => name)], [rows]))
      file += text;
    const back = (await read(file)).map((row) => {
      const all = Object.assign({}, ...Object.values(row.fields ?? { row }));
      const fields = nestedFieldsOf(objekttyp).filter(({ name }) => name in all);
      return {
        ...all,
        ...Object.fromEntries(fields.map(({ name, type }) => [name, withInstantsAsText(type, all[name])])),
      };
    });
    expect(back).toEqual(objects);
  });
});
