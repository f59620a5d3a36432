import type { Problem } from '../../domain/problem.js';

/** A period as the API writes it. */
export interface ShownPeriod {
  from: string;
  until: string | null;
}

export interface ShownDelta extends ShownPeriod {
  stammdatum: string;
  before: string | null;
  after: string | null;
}

/** An instant as the API writes it, cut to its date where that says it all. */
export const withoutMidnight = (instant: string): string => instant.replace(/(?<=^[\d-]{10})T00:00:00\+0[12]:00$/, '');

export function describePeriod({ from, until }: ShownPeriod): string {
  return `from ${withoutMidnight(from)}${until ? ` until ${withoutMidnight(until)}` : ''}`;
}

/** A problem behind the parts of its place, such as file, row and column. A part that is unset is left out. */
export function describeProblemAt(
  place: readonly unknown[],
  { severity, code, message }: Pick<Problem, 'severity' | 'code' | 'message'>,
): string {
  return `${place.filter(Boolean).join(', ')}: ${severity.toLowerCase()} ${code}: ${message}`;
}
