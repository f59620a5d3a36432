import type { Instant, Period } from './period.js';
import { formatInstant, parseInstant } from './time.js';

/** The German calendar month that is written like 2026-11; undefined for any other text. */
export function parseMonth(text: string): Period | undefined {
  const from = /^[12]\d{3}-\d\d$/.test(text) ? parseInstant(`${text}-01`) : undefined;
  if (from === undefined) return undefined;
  const next = new Date(Date.UTC(Number(text.slice(0, 4)), Number(text.slice(5))));
  return { from, until: parseInstant(next.toISOString().slice(0, 10))! };
}

export function monthOf(instant: Instant): string {
  return formatInstant(instant).slice(0, 7);
}
