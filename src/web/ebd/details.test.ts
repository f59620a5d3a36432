import { beforeAll, expect, test } from 'vitest';
import { language } from '../text/language.js';
import { readDetails } from './details.js';

beforeAll(() => language.set('de'));

test('details are read as a clerk types them', () => {
  const draft = {
    remark: ' Text ',
    date: '1.7.26',
    vorjahresverbrauch: '3.500',
    kuendigungsfrist: '3MQ',
    tranche: '',
    keepBillingData: 'false',
  };
  expect(readDetails(draft)).toEqual({
    details: {
      remark: 'Text',
      date: '2026-07-01',
      vorjahresverbrauch: 3500,
      kuendigungsfrist: '03MQ',
      keepBillingData: false,
    },
    faults: {},
  });
});

test.each([
  ['1.7.2026 9:30', '2026-07-01T09:30:00+02:00'],
  ['29.03.2026 01:15', '2026-03-29T01:15:00+01:00'],
  ['29.03.2026, 10:00', '2026-03-29T10:00:00+02:00'],
  ['1.7.2026', '2026-07-01'],
])('an arrival of %s is German time', (receivedAt, instant) => {
  expect(readDetails({ receivedAt }).details).toEqual({ receivedAt: instant });
});

test('a text that spells no value is a fault, and is not left out silently', () => {
  const draft = { receivedAt: '1.7.2026 25:00', date: '31.11.2026', vorjahresverbrauch: '3,5', kuendigungsfrist: 'MQ' };
  const { details, faults } = readDetails(draft);
  expect([details, Object.keys(faults)]).toEqual([{}, Object.keys(draft)]);
});
