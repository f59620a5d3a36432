import { writeOds } from 'hucre';
import { writeXlsx } from 'hucre/xlsx';
import { expect, test } from 'vitest';
import { openText } from '../csv/read-records.js';
import { sheetText } from './sheet-text.js';
import { NOTES_TITLE } from './write-workbook.js';

const withCell = (cell, at = '0,0', more = {}) =>
  writeXlsx({ sheets: [{ name: 'Blatt', rows: [], cells: new Map([[at, cell]]) }], ...more });
const withSheets = (...texts: string[]) =>
  writeXlsx({ sheets: texts.map((text, n) => ({ name: `Blatt ${n + 1}`, rows: text ? [[text]] : [] })) });
const csvOf = async (file: Promise<Uint8Array>, sheet?: string) => sheetText(await file, { sheet });
const shown = (value: number, numFmt: string) => ({ value, style: { numFmt } });

async function open(bytes: Uint8Array | Promise<Uint8Array>, maxBytes = 1e6) {
  const file = Buffer.from(await bytes);
  return openText(() => [file], maxBytes);
}

test.each([
  ['a date', shown(46204, 'dd.mm.yyyy'), '01.07.2026'],
  ['the last day', shown(2958465, 'dd.mm.yyyy'), '31.12.9999'],
  ['a postcode', shown(1067, '00000'), '01067'],
  ['an MP-ID', { value: 9900000000103 }, '9900000000103'],
  ['a number that has lost digits', { value: 1.23456789012346e17 }, '1.23457E+17'],
  ['a quantity with three decimals', shown(1.234, '0 "kWh"'), '1,2340'],
  ['a percentage', shown(0.5, '0%'), '50%'],
  ["a formula's result", { formula: '0.1+0.2', formulaResult: 0.1 + 0.2 }, '0,3'],
  ['an error', { value: '#N/A', type: 'error' }, '#N/A'],
  ['a text', { value: 'Müller & "Söhne"' }, 'Müller & ""Söhne""'],
])('%s keeps its value', async (_, cell, text) => expect(await csvOf(withCell(cell))).toBe(`"${text}"\n`));

test('dates may count from 1904, and cells keep their rows and columns', async () => {
  const file = withCell(shown(44742, 'dd.mm.yyyy'), '2,2', { dateSystem: '1904' });
  expect(await csvOf(file)).toBe('\n\n;;"01.07.2026"\n');
});

test('no sheet with data is passed over', async () => {
  const file = withSheets('a', '', 'b');
  await expect(csvOf(file)).rejects.toThrow(/Blatt 1.*Blatt 3.* have data/);
  expect([await csvOf(file, 'blatt 3'), await csvOf(file, '1')]).toEqual(['"b"\n', '"a"\n']);
  expect(await csvOf(withSheets('', 'a', NOTES_TITLE))).toBe('"a"\n');
});

test('what cannot be read is refused with its cause', async () => {
  const office = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  await expect(open(office)).rejects.toThrow('.xls');
  await expect(open(Buffer.concat([office, Buffer.from('EncryptedPackage', 'utf16le')]))).rejects.toThrow('encrypted');
  await expect(open(writeOds({ sheets: [{ name: 'Blatt', rows: [['a']] }] }))).rejects.toThrow('.ods');
  await expect(open((await withSheets('a')).subarray(0, 300))).rejects.toThrow('cut off');
  await expect(open(withSheets('a'.repeat(30_000)), 20_000)).rejects.toThrow('Unpacked');
  const rows = [['a', null]];
  const unsaved = writeXlsx({ sheets: [{ name: 'Blatt', rows, cells: new Map([['0,1', { formula: 'A1' }]]) }] });
  await expect(open(unsaved)).rejects.toThrow('row 1, column 2 has no result');
});
