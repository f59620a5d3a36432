import { expect, test } from 'vitest';
import { ListTooLong, writeList, type ListHead } from './write-list.js';

const head: ListHead = {
  art: 'KORREKTURLISTE',
  absender: '9900000000103',
  empfaenger: '9900000000011',
  listennummer: 'K1',
  monat: '2026-11',
  nachrichtendatum: Date.UTC(2026, 11, 10),
};
const entry = { marktlokation: '10000000017' };

async function segmentsOf(...written: Parameters<typeof writeList>) {
  const chunks: Buffer[] = [];
  for await (const chunk of writeList(...written)) chunks.push(chunk);
  return Buffer.concat(chunks).toString('latin1').split("'");
}
const starting = (segments: string[], start: string) => segments.filter((each) => each.startsWith(start));

test('a split list names its first interchange in each UNH, and marks its first and last message (MIG S2.1, UNH)', async () => {
  const segments = await segmentsOf(head, [[entry, entry, entry], [], [entry, entry]], 2);
  const first = starting(segments, 'UNB')[0]!.split('+').at(-1);
  expect(starting(segments, 'UNH').map((unh) => unh.split('+').slice(3))).toEqual([
    [first, '1:C'],
    [first, '2'],
    [first, '3:F'],
  ]);
  expect(
    starting(segments, 'IDE')
      .map((ide) => ide.slice(4))
      .join(' '),
  ).toBe('Z01+K1 24+K1-1 24+K1-2 Z01+K1 24+K1-3 24+K1-4 Z01+K1 24+K1-5');
});

test('a list that just fills one message is not split', async () => {
  expect(starting(await segmentsOf(head, [[entry, entry]], 2), 'UNH').map((unh) => unh.split('+').length)).toEqual([3]);
});

test('a list takes at most 99 messages, and some kinds only one', async () => {
  expect(starting(await segmentsOf(head, [Array(99).fill(entry)], 1), 'UNH')).toHaveLength(99);
  await expect(segmentsOf(head, [Array(100).fill(entry)], 1)).rejects.toThrow(ListTooLong);
  await expect(segmentsOf({ ...head, art: 'CLEARINGLISTE_DZR' }, [[{}, {}]], 1)).rejects.toThrow(ListTooLong);
});
