import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzzOptions } from '../../../test/support/fuzz.js';
import { guard, unguard } from './formula-guard.js';
import { writeCsv, type Row } from './write-csv.js';

async function written(header: string[], ...batches: Row[][]) {
  let text = '';
  for await (const piece of writeCsv(header, batches)) text += piece;
  return text;
}

const awkward = fc.string({ unit: fc.constantFrom(...`=+-@＝'",; \t\r\na1`), maxLength: 8 });

test('a table is written as German Excel opens it', async () => {
  expect(await written(['a', 'b', 'c'], [['Müller; Co', -11.5, true]], [], [['=1+1', null, false]])).toBe(
    '\ufeffa;b;c\r\n"Müller; Co";-11,5;ja\r\n\'=1+1;;nein\r\n',
  );
  expect(await written(['a', 'b'])).toBe('\ufeffa;b\r\n');
});

test('no cell becomes a formula, whichever separator a spreadsheet splits at', async () => {
  await fc.assert(
    fc.asyncProperty(awkward, awkward, async (a, b) => {
      const text = await written(['a', 'b'], [[a, b]]);
      const cells = [...parse(text, { delimiter: ';', bom: true }).flat(), ...text.split(/[,;\t\r\n]/)];
      for (const cell of cells) expect(cell).not.toMatch(/^[\s"]*(?:[=+@＝]|-(?!\d+(?:,\d+)?$))/);
    }),
    fuzzOptions(500),
  );
});

test('the guard can be taken off again', () => {
  fc.assert(
    fc.property(awkward, (text) => unguard(guard(text)) === text),
    fuzzOptions(2000),
  );
});
