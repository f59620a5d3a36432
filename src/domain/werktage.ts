import type { Instant } from './period.js';
import { DAY, germanDay, HOUR, startOfGermanDay } from './time.js';

// The BDEW's calendar (WiM Strom Teil 1, "WT"): a holiday of any one state counts everywhere, and so do 24 and
// 31 December. Days are numbered as `germanDay` counts them.

const FIXED: readonly [month: number, day: number, name: string, since?: number][] = [
  [1, 1, 'Neujahr'],
  [1, 6, 'Heilige Drei Könige'],
  [3, 8, 'Internationaler Frauentag', 2019],
  [5, 1, 'Tag der Arbeit'],
  [8, 15, 'Mariä Himmelfahrt'],
  [9, 20, 'Weltkindertag', 2019],
  [10, 3, 'Tag der Deutschen Einheit'],
  [10, 31, 'Reformationstag'],
  [11, 1, 'Allerheiligen'],
  [12, 24, 'Heiligabend'],
  [12, 25, '1. Weihnachtstag'],
  [12, 26, '2. Weihnachtstag'],
  [12, 31, 'Silvester'],
];

const AFTER_EASTER: readonly [days: number, name: string][] = [
  [-2, 'Karfreitag'],
  [1, 'Ostermontag'],
  [39, 'Christi Himmelfahrt'],
  [50, 'Pfingstmontag'],
  [60, 'Fronleichnam'],
];

const ONCE: readonly [year: number, month: number, day: number, name: string][] = [
  [2020, 5, 8, 'Tag der Befreiung'],
  [2025, 5, 8, 'Tag der Befreiung'],
  [2025, 6, 6, 'Sonderfeiertag des BDEW'],
];

const SATURDAY = 6;
const WEDNESDAY = 3;

const dayOf = (year: number, month: number, day: number): number => Date.UTC(year, month - 1, day) / DAY;

/** Sunday is 0. */
const weekdayOf = (day: number): number => (((day + 4) % 7) + 7) % 7;

const years = new Map<number, ReadonlyMap<number, string>>();

/** The names of a year's holidays, by day. */
export function holidaysIn(year: number): ReadonlyMap<number, string> {
  let holidays = years.get(year);
  if (!holidays) {
    const easter = easterSunday(year);
    const november22 = dayOf(year, 11, 22);
    const fixed = FIXED.filter(([, , , since = year]) => since <= year);
    const once = ONCE.filter(([only]) => only === year);
    const all: (readonly [number, string])[] = [
      ...fixed.map(([month, day, name]) => [dayOf(year, month, day), name] as const),
      ...AFTER_EASTER.map(([days, name]) => [easter + days, name] as const),
      [november22 - ((weekdayOf(november22) + 7 - WEDNESDAY) % 7), 'Buß- und Bettag'],
      ...once.map(([, month, day, name]) => [dayOf(year, month, day), name] as const),
    ];
    years.set(year, (holidays = new Map(all.sort(([a], [b]) => a - b))));
  }
  return holidays;
}

export function isSaturday(day: number): boolean {
  return weekdayOf(day) === SATURDAY;
}

export function isWerktag(day: number): boolean {
  return weekdayOf(day) % SATURDAY !== 0 && !holidaysIn(new Date(day * DAY).getUTCFullYear()).has(day);
}

/** The n-th Werktag after a day, or before it where `count` is negative. The day itself never counts. */
export function addWerktage(day: number, count: number): number {
  let reached = day;
  for (let left = Math.abs(count); left > 0;) if (isWerktag((reached += Math.sign(count)))) left--;
  return reached;
}

/** The Werktage after `from` up to and including `to`; negative where `to` is the earlier. */
export function werktageBetween(from: number, to: number): number {
  if (to < from) return 0 - werktageBetween(to, from);
  let count = 0;
  for (let day = from + 1; day <= to; day++) if (isWerktag(day)) count++;
  return count;
}

/** A German time of day from 03:00 on, when any change of the clocks is over. 24 is the end of the day. */
export function atGermanHour(day: number, hour: number): Instant {
  return startOfGermanDay(day + 1) - (24 - hour) * HOUR;
}

/** "Spätester ÜZ ist `hour` Uhr des n-ten WT nach dem ÜT"; without an hour, the end of that Werktag. */
export function dueAfter(sent: Instant, werktage: number, hour = 24): Instant {
  return atGermanHour(addWerktage(germanDay(sent), werktage), hour);
}

/** Gauss's formula in Lichtenberg's form. */
function easterSunday(year: number): number {
  const century = Math.floor(year / 100);
  const leapsDropped = Math.floor((3 * century + 3) / 4);
  const cycle = year % 19;
  const seed = (19 * cycle + 15 + leapsDropped - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = dayOf(year, 3, 21 + seed - Math.floor((seed + Math.floor(cycle / 11)) / 29));
  return fullMoon + 7 - weekdayOf(fullMoon);
}
