import { afterEach, expect, test } from 'vitest';
import { formatBound, formatDate, formatDecimal, formatPeriod, parseDate, parseDecimal } from './format.js';
import { language } from './language.js';

afterEach(() => language.set('de'));

test('dates are German time, in summer and in winter', () => {
  expect(formatDate(Date.parse('2026-06-30T22:00:00Z'))).toBe('01.07.2026');
  expect(formatBound(Date.parse('2026-06-30T21:59:59Z'))).toBe('30.06.2026 23:59:59');
  expect(formatBound(Date.parse('2026-12-31T22:00:00Z'))).toBe('31.12.2026 23:00:00');
  language.set('en');
  expect(formatPeriod(Date.parse('2026-12-31T23:00:00Z'), Infinity)).toBe('from 2027-01-01');
});

test.each([
  ['1.7.2026', '2026-07-01'],
  [' 2026-07-01 ', '2026-07-01'],
  ['30.02.2026', null],
  ['07/01/2026', null],
  ['1.11.26', '2026-11-01'],
  ['01.11.2026', '2026-11-01'],
  ['1. 11. 2026', '2026-11-01'],
  ['01112026', '2026-11-01'],
  ['29.2.28', '2028-02-29'],
  ['31.12.9999', '9999-12-31'],
  ['29.2.26', null],
  ['31.11.2026', null],
  ['1.11.202', null],
  ['1.11.0026', null],
  ['1.11.', null],
  ['011126', null],
  ['20120701', null],
  ['26-11-01', null],
  ['2026-07-01T00:00:00Z', null],
])('the date %j is %j', (text, date) => expect(parseDate(text)).toBe(date));

test('a decimal keeps every digit', () => {
  expect(formatDecimal('12345678901234567890.123')).toBe('12.345.678.901.234.567.890,123');
});

test.each([
  ['de', '3.500', '3500'],
  ['de', '3.500,25', '3500.25'],
  ['de', '3.5', null],
  ['de', '0.500', null],
  ['en', '3.500', '3.500'],
  ['en', '3,500', '3500'],
  ['en', '3,5', null],
  ['en', '1e3', null],
])('in %s, %j is the number %j', (chosen, text, decimal) => {
  language.set(chosen);
  expect(parseDecimal(text)).toBe(decimal);
});
