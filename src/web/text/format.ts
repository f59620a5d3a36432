import type { Instant, Period } from '../../domain/period.js';
import { DAY, formatInstant, germanDay, isGermanMidnight, parseInstant } from '../../domain/time.js';
import { locale, t } from './language.js';

/** The German calendar date as 2026-07-01, whatever the browser's time zone. */
export function isoDate(instant: Instant): string {
  return new Date(germanDay(instant) * DAY).toISOString().slice(0, 10);
}

export function formatDate(instant: Instant): string {
  return formatIsoDate(isoDate(instant));
}

export function formatIsoDate(iso: string): string {
  return t(iso.split('-').reverse().join('.'), iso);
}

/** A month such as 2026-11, by its name. */
export function formatMonth(month: string): string {
  return new Date(`${month}-01`).toLocaleString(locale(), { month: 'long', year: 'numeric', timeZone: 'UTC' });
}

export function formatDateTime(instant: Instant): string {
  return `${formatDate(instant)} ${formatInstant(instant).slice(11, 19)}`;
}

/** An instant as its date, with the time of day unless that is German midnight. */
export function formatBound(instant: Instant): string {
  return isGermanMidnight(instant) ? formatDate(instant) : formatDateTime(instant);
}

/** A period in words. `until` is the first instant that no longer belongs to the period, as in UTILMD. */
export function formatPeriod(from: Instant, until: Instant): string {
  if (until === Infinity) return t(`ab ${formatBound(from)}`, `from ${formatBound(from)}`);
  return `${formatBound(from)} → ${formatBound(until)}`;
}

/** A period as the API gives it: RFC 3339 text, and null for an open end. */
export interface Bounds {
  from: string;
  until: string | null;
}

export function periodOf({ from, until }: Bounds): Period {
  return { from: Date.parse(from), until: until === null ? Infinity : Date.parse(until) };
}

export function describePeriod(bounds: Bounds): string {
  const { from, until } = periodOf(bounds);
  return formatPeriod(from, until);
}

const DOTTED = /^(?<day>\d\d?)\. ?(?<month>\d\d?)\. ?(?<year>\d\d|\d{4})$/;
const DATE_FORMS = [
  DOTTED,
  /^(?<day>\d\d)(?<month>\d\d)(?<year>\d{4})$/,
  /^(?<year>\d{4})-(?<month>\d\d?)-(?<day>\d\d?)$/,
];

/**
 * Turns 1.7.26, 01.07.2026 and 01072026 into 2026-07-01. Null for anything else: a date never rolls over, and
 * 07/01/2026 is ambiguous. A year before 1900 is a slip, or the month and day of 20120701.
 */
export function parseDate(text: string): string | null {
  const { day, month, year } = DATE_FORMS.map((form) => form.exec(text.trim())?.groups).find(Boolean) ?? {};
  if (!day || !month || !year) return null;
  const iso = `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return iso >= '1900' && parseInstant(iso) !== undefined ? iso : null;
}

/** What a field says of a text that `parseDate` cannot read. */
export function noDate(text: string): string {
  if (DOTTED.test(text.trim())) return t('Diesen Tag gibt es nicht.', 'There is no such day.');
  return t('Bitte ein Datum wie 01.07.2026.', 'Enter a date such as 2026-07-01.');
}

/** A Decimal as the chosen language writes it. The digits stay text, as a float would lose some. */
export function formatDecimal(decimal: string): string {
  const [whole = '', fraction] = decimal.split('.');
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, t('.', ','));
  return fraction ? `${grouped}${t(',', '.')}${fraction}` : grouped;
}

/** A number as the chosen language writes it, as a Decimal: in German 3.500 is 3500, and 3.5 is refused. */
export function parseDecimal(text: string): string | null {
  const [group, mark] = t('.,', ',.');
  const form = new RegExp(`^(-?(?:\\d+|[1-9]\\d{0,2}(?:[${group}]\\d{3})+))(?:[${mark}](\\d+))?$`);
  const [, whole, fraction] = form.exec(text.trim()) ?? [];
  if (whole === undefined) return null;
  return whole.replaceAll(group!, '') + (fraction ? `.${fraction}` : '');
}

export function formatCount(count: number): string {
  return formatDecimal(String(count));
}
