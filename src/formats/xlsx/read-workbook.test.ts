import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openText } from '../csv/read-records.js';
import { sheetAsCsv } from './read-workbook.js';
import { NOTES_TITLE, zipped } from './write-workbook.js';

const row = (cells: string, r = 1) => `<row r="${r}">${cells}</row>`;
const inline = (text: string) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;

function workbook(sheets: string[], properties = '') {
  const numbered = sheets.map((rows, index) => ({ rows, n: index + 1 }));
  return zipped({
    'xl/workbook.xml': `<workbook>${properties}<sheets>${numbered.map(({ n }) => `<sheet name="Blatt ${n}" r:id="s${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="x/styles" Target="styles.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="/xl/texts.xml"/>${numbered.map(({ n }) => `<Relationship Id="s${n}" Type="x/worksheet" Target="${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="0 &quot;kWh&quot;"/></numFmts><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="9"/></cellXfs></styleSheet>',
    'xl/texts.xml': '<sst><si><r><t>Müller </t></r><r><t>&amp; "Söhne"</t></r><rPh><t>x</t></rPh></si></sst>',
    ...Object.fromEntries(
      numbered.map(({ rows, n }) => [`xl/${n}.xml`, `<worksheet><sheetData>${rows}</sheetData></worksheet>`]),
    ),
  });
}

async function csvOf(file: Promise<Buffer>, sheet?: string, maxBytes = 1e6) {
  const chunks = (async function* () {
    yield await file;
  })();
  return gunzipSync(await sheetAsCsv(chunks, maxBytes, { sheet }))
    .toString()
    .slice(1);
}

test.each([
  ['a date', '<c s="1"><v>46204</v></c>', '01.07.2026'],
  ['the last day', '<c s="1"><v>2958465</v></c>', '31.12.9999'],
  ['a postcode', '<c s="2"><v>1067</v></c>', '01067'],
  ['an MP-ID', '<c><v>9.900000000103E12</v></c>', '9900000000103'],
  ['a number that has lost digits', '<c><v>1.23456789012346E17</v></c>', '1.23457E+17'],
  ['a quantity with three decimals', '<c s="3"><v>1.234</v></c>', '1,2340'],
  ['a percentage', '<c s="4"><v>0.5</v></c>', '50%'],
  ["a formula's result", '<c><f>0.1+0.2</f><v>0.30000000000000004</v></c>', '0,3'],
  ['an error', '<c t="e"><v>#N/A</v></c>', '#N/A'],
  ['a shared text', '<c t="s"><v>0</v></c>', 'Müller & ""Söhne""'],
])('%s keeps its value', async (_, cell, text) => expect(await csvOf(workbook([row(cell)]))).toBe(`"${text}"\n`));

test('dates may count from 1904, and cells keep their rows and columns', async () => {
  const file = workbook([row('<c r="C3" s="1"><v>44742</v></c>', 3)], '<workbookPr date1904="1"/>');
  expect(await csvOf(file)).toBe('\n\n;;"01.07.2026"\n');
});

test('no sheet with data is passed over', async () => {
  const file = workbook([row(inline('a')), '', row(inline('b'))]);
  await expect(csvOf(file)).rejects.toThrow(/Blatt 1.*Blatt 3.* have data/);
  expect([await csvOf(file, 'blatt 3'), await csvOf(file, '1')]).toEqual(['"b"\n', '"a"\n']);
  expect(await csvOf(workbook(['', row(inline('a')), row(inline(NOTES_TITLE))]))).toBe('"a"\n');
});

test('what cannot be read is refused with its cause', async () => {
  const open = async (bytes: Buffer | Promise<Buffer>) => {
    const file = await bytes;
    return openText(() => [file], 1e6);
  };
  const office = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  await expect(open(office)).rejects.toThrow('.xls');
  await expect(open(Buffer.concat([office, Buffer.from('EncryptedPackage', 'utf16le')]))).rejects.toThrow('encrypted');
  await expect(open(zipped({ 'content.xml': '<a/>' }))).rejects.toThrow('.ods');
  await expect(open((await workbook([''])).subarray(0, 300))).rejects.toThrow('cut off');
  await expect(open(workbook([row('<c r="A1"><f>B1</f><v/></c>')]))).rejects.toThrow('A1 has no result');
  await expect(open(workbook([' '.repeat(2e6)]))).rejects.toThrow('Unpacked');
});
