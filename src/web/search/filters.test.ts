import { expect, test } from 'vitest';
import { filtersFor, lokationIdIn } from './filters.js';

test.each([
  ['4137 3559 241', '41373559241'],
  ['e1688117482', 'E1688117482'],
  ['DE00000000000DEMO0000000000000001', 'DE00000000000DEMO0000000000000001'],
  ['Elbchaussee', undefined],
])('%j names the object %j', (text, id) => expect(lokationIdIn(text)).toBe(id));

test.each([
  ['Musterweg 1a, 00001 Musterstadt', { strasse: 'Musterweg', hausnummer: '1a', postleitzahl: '00001' }],
  ['00001 Musterweg 1', { strasse: 'Musterweg', hausnummer: '1', postleitzahl: '00001' }],
  ['00001 Musterstadt', { postleitzahl: '00001' }],
  ['Hauptstr. 5', { strasse: 'Hauptstr.', hausnummer: '5' }],
  ['Straße des 17. Juni', { strasse: 'Straße des 17. Juni' }],
  ['1ESY1160123456', { geraetenummer: '1ESY1160123456' }],
  ['9900000000103', { lieferant: '9900000000103' }],
  ['11XDEMO-A------Z', { bilanzkreis: '11XDEMO-A------Z' }],
])('%j may mean %j', (text, filter) => expect(filtersFor(text)).toContainEqual(filter));

test('no text gives a filter that matches everything', () => {
  for (const text of [',', '12', '-']) expect(filtersFor(text)).toEqual([{ geraetenummer: text }]);
});
