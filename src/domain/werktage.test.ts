import { expect, test } from 'vitest';
import { describeInstant, formatInstant, germanDay, parseInstant, startOfGermanDay } from './time.js';
import { addWerktage, atGermanHour, dueAfter, holidaysIn, isWerktag, werktageBetween } from './werktage.js';

const day = (date: string) => germanDay(parseInstant(date)!);
const date = (number: number) => describeInstant(startOfGermanDay(number));

test("2026 has every state's holidays, and 24 and 31 December", () => {
  expect([...holidaysIn(2026).keys()].map((each) => date(each).slice(5)).join(' ')).toBe(
    '01-01 01-06 03-08 04-03 04-06 05-01 05-14 05-25 06-04 08-15 09-20 10-03 10-31 11-01 11-18 12-24 12-25 12-26 12-31',
  );
});

test.each(['2008-03-21', '2019-04-19', '2027-03-26', '2038-04-23', '2049-04-16'])('%s is Karfreitag', (friday) => {
  expect(holidaysIn(Number(friday.slice(0, 4))).get(day(friday))).toBe('Karfreitag');
});

test.each([
  ['2023-11-22', false, 'Buß- und Bettag at its latest'],
  ['2022-11-16', false, 'Buß- und Bettag at its earliest'],
  ['2025-08-08', true, 'a holiday of one city'],
  ['2018-03-08', true, 'before Berlin made it a holiday'],
  ['2025-05-08', false, "Berlin's, once"],
  ['2026-05-08', true, 'a year later'],
  ['2026-07-04', false, 'a Saturday'],
  ['2026-07-05', false, 'a Sunday'],
])('%s is a Werktag: %s (%s)', (given, expected) => expect(isWerktag(day(given))).toBe(expected));

test('Werktage are counted over Christmas, in both directions', () => {
  expect(date(addWerktage(day('2026-12-23'), 2))).toBe('2026-12-29');
  expect(date(addWerktage(day('2027-01-04'), -1))).toBe('2026-12-30');
  expect(werktageBetween(day('2026-12-23'), day('2027-01-04'))).toBe(4);
  expect(werktageBetween(day('2027-01-04'), day('2026-12-23'))).toBe(-4);
});

test('the last Werktag before Monday, 6 October 2025 is the Thursday, as in the Anwendungshilfe 1.7', () => {
  expect(date(addWerktage(day('2025-10-06'), -1))).toBe('2025-10-02');
});

test('a Frist starts on the German day, and ends by the German clock', () => {
  expect(formatInstant(dueAfter(parseInstant('2026-10-22T22:30:00Z')!, 1, 11))).toBe('2026-10-26T11:00:00+01:00');
  expect(formatInstant(dueAfter(parseInstant('2026-10-22T21:30:00Z')!, 1))).toBe('2026-10-24T00:00:00+02:00');
  expect(formatInstant(atGermanHour(day('2026-03-29'), 12))).toBe('2026-03-29T12:00:00+02:00');
});
