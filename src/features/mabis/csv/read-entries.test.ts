import { expect, test } from 'vitest';
import { maloId } from '../../../../test/support/messages/index.js';
import { CLEARINGZEILE } from '../../../katalog/mabis/listen.js';
import { readEntries } from './read-entries.js';

async function read(file: string) {
  const entries = [];
  for await (const round of readEntries(CLEARINGZEILE, () => [Buffer.from(file)], 1e6)) entries.push(...round);
  return entries;
}

test('invisible characters and line breaks in a list leave its entries as they are', async () => {
  const id = maloId(1);
  const clean = await read(`lokationId;from;until\n${id};2026-07-01;\n`);
  expect(clean).toMatchObject([{ lokationId: id, from: Date.parse('2026-06-30T22:00:00Z') }]);
  expect(await read(`"Lokation-\nID";from\u200e;until\n${id}\u200b;"1. Juli\n2026";31.12.9999 23:59:59\n`)).toEqual(
    clean,
  );
});
