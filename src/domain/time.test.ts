import { expect, test } from 'vitest';
import { formatInstant, germanDay, isGermanMidnight, parseInstant, startOfGermanDay } from './time.js';

test.each([
  ['2026-07-01', '2026-06-30T22:00:00.000Z'],
  ['2026-01-01', '2025-12-31T23:00:00.000Z'],
  // The days of 23 and 25 hours, and the days after them.
  ['2026-03-29', '2026-03-28T23:00:00.000Z'],
  ['2026-03-30', '2026-03-29T22:00:00.000Z'],
  ['2026-10-25', '2026-10-24T22:00:00.000Z'],
  ['2026-10-26', '2026-10-25T23:00:00.000Z'],
  ['2028-02-29', '2028-02-28T23:00:00.000Z'],
])('the date %s is German midnight', (date, utc) => {
  const instant = parseInstant(date)!;
  expect(new Date(instant).toISOString()).toBe(utc);
  expect(isGermanMidnight(instant)).toBe(true);
  expect(startOfGermanDay(germanDay(instant))).toBe(instant);
  expect(germanDay(instant - 1)).toBe(germanDay(instant) - 1);
});

test.each([
  ['2026-06-30T22:00:00Z', '2026-07-01T00:00:00+02:00'],
  ['2026-01-01T00:00:00.5-08:00', '2026-01-01T09:00:00.500+01:00'],
  ['2026-10-25T00:30:00Z', '2026-10-25T02:30:00+02:00'],
  ['2026-10-25T01:30:00Z', '2026-10-25T02:30:00+01:00'],
])('%s is written as %s', (given, written) => {
  expect(formatInstant(parseInstant(given)!)).toBe(written);
});

test.each([
  '2026-02-30',
  '2026-02-29',
  '2026-13-01',
  '2026-04-00',
  '01.07.2026',
  '2026-07-01T00:00',
  '2026-07-01T00:00:00',
  '2026-07-01T24:00:00Z',
  '',
])('%j is no instant', (text) => {
  expect(parseInstant(text)).toBeUndefined();
});
