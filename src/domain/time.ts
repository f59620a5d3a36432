import { LRUCache } from 'lru-cache';
import { FOREVER, type Instant, type Period } from './period.js';

export const MINUTE = 60_000;
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

const berlin = new Intl.DateTimeFormat('en', { timeZone: 'Europe/Berlin', timeZoneName: 'longOffset' });
/**
 * Germany's offset from UTC in milliseconds, by the hour since 1970. Asking `Intl` each time, the benchmark's `check`
 * takes 10% more CPU time.
 */
const offsets = new LRUCache<number, number>({ max: 50_000 });

/** Germany changes its clocks on the hour, so one look-up serves an hour. */
function offsetAt(instant: Instant): number {
  const hour = Math.floor(instant / HOUR);
  let offset = offsets.get(hour);
  if (offset === undefined) {
    // Before 1893 the zone is Berlin's local mean time, which RFC 3339 cannot write; we read it as CET.
    offset = Number(/GMT\+(\d\d):00$/.exec(berlin.format(hour * HOUR))?.[1] ?? 1) * HOUR;
    offsets.set(hour, offset);
  }
  return offset;
}

/** The German calendar day of an instant, counted from 1970-01-01. */
export function germanDay(instant: Instant): number {
  return Math.floor((instant + offsetAt(instant)) / DAY);
}

/** 00:00 German time on a day as `germanDay` counts it. */
export function startOfGermanDay(day: number): Instant {
  return day * DAY - offsetAt(day * DAY - 2 * HOUR);
}

/** 00:00 German time so many days after the day of an instant. Such days have 23 to 25 hours. */
export function addDays(instant: Instant, days: number): Instant {
  return startOfGermanDay(germanDay(instant) + days);
}

export function startOfMinute(instant: Instant): Instant {
  return instant - (instant % MINUTE);
}

export function isGermanMidnight(instant: Instant): boolean {
  return (instant + offsetAt(instant)) % DAY === 0;
}

/** The first instant of 31 December 9999 in any zone, of which UTC+14 is the earliest. */
const LAST_DAY = Date.UTC(9999, 11, 31) - 14 * HOUR;

/** Systems that cannot leave an end empty write 31 December 9999 for it, with whatever time of day and zone. */
export function isOpenEnd(instant: Instant): boolean {
  return instant >= LAST_DAY;
}

/** The `until` for a given end: FOREVER where there is none, or where it stands for an open end. */
export function periodEnd(given: Instant | null | undefined): Instant {
  return given === null || given === undefined || isOpenEnd(given) ? FOREVER : given;
}

/** The instant of a UTC reading, or undefined where the calendar has no such date or the clock no such time. */
export function utc(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): Instant | undefined {
  if (!(year >= 100 && month >= 1 && month <= 12 && day >= 1 && hour < 24 && minute < 60 && second < 60)) return;
  if (day > 28 && Date.UTC(year, month - 1, day) >= Date.UTC(year, month, 1)) return;
  return Date.UTC(year, month - 1, day, hour, minute, second);
}

export const INSTANT_FORMS = 'a date (2026-07-01) or RFC 3339 with an offset (2026-07-01T00:00:00+02:00)';

const INSTANT = /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d)))?$/i;

/** Reads one of `INSTANT_FORMS`; undefined for anything else. */
export function parseInstant(text: string): Instant | undefined {
  const match = INSTANT.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const reading = utc(part(1), part(2), part(3), part(4), part(5), part(6));
  if (reading === undefined) return undefined;
  if (match[4] === undefined) return startOfGermanDay(reading / DAY);
  const milliseconds = Number((match[7] ?? '').padEnd(3, '0').slice(0, 3));
  return reading + milliseconds - (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10)) * 60_000;
}

/** RFC 3339 in German time, with milliseconds where they are not zero. */
export function formatInstant(instant: Instant): string {
  const offset = offsetAt(instant);
  return `${new Date(instant + offset).toISOString().slice(0, -1).replace('.000', '')}+0${offset / HOUR}:00`;
}

/** An instant as a message names it: German midnight as its date, any other instant in RFC 3339. */
export function describeInstant(instant: Instant): string {
  const text = formatInstant(instant);
  return isGermanMidnight(instant) ? text.slice(0, 10) : text;
}

export function describePeriod({ from, until }: Period): string {
  return `from ${describeInstant(from)}${until === FOREVER ? ' on' : ` until ${describeInstant(until)}`}`;
}
