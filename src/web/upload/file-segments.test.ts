import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { segmentsAt } from './file-segments.js';

const text = "UNA:+.? 'UNB+UNOC:3'\r\nUNH+1'NAD+Z09+++Müller:O?'Neill'UNZ+1'";

test.each([
  ['Latin-1', Buffer.from(text, 'latin1')],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['gzip', gzipSync(Buffer.from(text, 'latin1'))],
])('segments are counted from the UNB in %s', async (_, bytes) => {
  expect([...(await segmentsAt(new Blob([bytes]), new Set([1, 3, 9])))]).toEqual([
    [1, "UNB+UNOC:3'"],
    [3, "NAD+Z09+++Müller:O?'Neill'"],
  ]);
});
