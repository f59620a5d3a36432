/** Epoch milliseconds. */
export type Instant = number;

/** An open end. It is finite so that it survives JSON, where it takes five characters. */
export const FOREVER: Instant = 1e21;

/** A half-open period: `from` belongs to it, `until` does not. */
export interface Period {
  from: Instant;
  until: Instant;
}

export const ALWAYS: Period = { from: -FOREVER, until: FOREVER };

export function contains(period: Period, at: Instant): boolean {
  return period.from <= at && at < period.until;
}

export function overlaps(a: Period, b: Period): boolean {
  return a.from < b.until && b.from < a.until;
}
