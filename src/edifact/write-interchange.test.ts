import { expect, test } from 'vitest';
import { writeInterchange } from './write-interchange.js';

const write = (...name: string[]) => {
  const { bytes, problems } = writeInterchange({
    sender: { id: '9900000000001', qualifier: '500' },
    recipient: { id: '9900000000002', qualifier: '500' },
    reference: 'R1',
    preparedAt: new Date('2026-07-01T00:30:00+02:00'),
    messages: [
      { reference: 'M1', type: ['UTILMD', 'D'], segments: [{ tag: 'NAD', elements: [['Z09'], [], [''], name, ['']] }] },
    ],
  });
  return { text: bytes.toString('latin1'), problems };
};

test('writes Latin-1 with its envelope, releases separators and leaves out empty ends', () => {
  expect(write('Müller?', "O'Neill", '', 'A+B:C', '')).toEqual({
    text:
      "UNA:+.? 'UNB+UNOC:3+9900000000001:500+9900000000002:500+260630:2230+R1'UNH+M1+UTILMD:D'" +
      "NAD+Z09+++M\xfcller??:O?'Neill::A?+B?:C'UNT+3+M1'UNZ+1+R1'",
    problems: [],
  });
});

test.each([
  ['Łukasz Dvořák', 'Lukasz Dvorák'],
  ['Yıldız', 'Yildiz'],
  ['O’Neill', "O?'Neill"],
  ['5 €', '5 EUR'],
  ['李', '??'],
  ['two\nlines', 'two lines'],
])('%j is transliterated, with a warning', (name, written) => {
  const { text, problems } = write(name);
  expect(text).toContain(`NAD+Z09+++${written}'UNT`);
  expect(problems).toMatchObject([{ code: 'TRANSLITERATED', severity: 'WARNING', segment: 3 }]);
});

test('warns of Latin-1 that a reader would take for UTF-8', () => {
  expect(write('MÃ¼ller').problems).toMatchObject([{ code: 'AMBIGUOUS_ENCODING' }]);
});
