import type { Instant } from '../../domain/period.js';
import { DAY, formatInstant, germanDay, isGermanMidnight, parseInstant } from '../../domain/time.js';
import { periodOf, type Bounds } from '../hub/types.js';
import { t } from './language.js';

/** The German calendar date as 2026-07-01, whatever the browser's time zone. */
export function isoDate(instant: Instant): string {
  return new Date(germanDay(instant) * DAY).toISOString().slice(0, 10);
}

export function formatDate(instant: Instant): string {
  const iso = isoDate(instant);
  return t(iso.split('-').reverse().join('.'), iso);
}

export function formatDateTime(instant: Instant): string {
  return `${formatDate(instant)} ${formatInstant(instant).slice(11, 19)}`;
}

/** A date where that says it all. */
export function formatBound(instant: Instant): string {
  return isGermanMidnight(instant) ? formatDate(instant) : formatDateTime(instant);
}

/** `until` is the first instant that no longer belongs to it, as in UTILMD. */
export function formatPeriod(from: Instant, until: Instant): string {
  if (until === Infinity) return t(`ab ${formatBound(from)}`, `from ${formatBound(from)}`);
  return `${formatBound(from)} → ${formatBound(until)}`;
}

export function describePeriod(bounds: Bounds): string {
  const { from, until } = periodOf(bounds);
  return formatPeriod(from, until);
}

/** Reads 1.7.2026 and 2026-07-01 as the latter. Null for anything else: a date never rolls over. */
export function parseDate(text: string): string | null {
  const [, day, month, year] = /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(text.trim()) ?? [];
  const iso = day && month ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}` : text.trim();
  return iso.length === 10 && parseInstant(iso) !== undefined ? iso : null;
}

/** Works on the digits, as a float would lose some. */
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
