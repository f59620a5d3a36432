import { equal } from '../../domain/equal.js';
import { contains, type Instant } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import type { Kind } from '../hub/catalogue.js';
import type { Slice } from '../hub/types.js';
import { valueAt } from '../hub/values.js';
import { isoDate, parseDate } from '../text/format.js';

/** The object that a form is about. One that is to be created has no slices. */
export interface Subject {
  id: string;
  kind: Kind;
  /** Their values include `funktionen`, the reader's roles. */
  slices: readonly Slice[];
}

/** The start of a typed date. NaN for any other text, which lies in no period. */
export function startOf(date: string): Instant {
  return parseInstant(parseDate(date) ?? '') ?? NaN;
}

export function sliceAt({ slices }: Subject, date: string): Slice | undefined {
  const start = startOf(date);
  return slices.find((slice) => contains(slice, start));
}

/** The date with which a form starts: the address's, or else today, or the first day of a role that is still to come. */
export function firstDate({ slices }: Pick<Subject, 'slices'>, given: string | undefined): string {
  const now = Date.now();
  return isoDate(parseInstant(given ?? '') ?? Math.max(now, slices.find(({ until }) => until > now)?.from ?? now));
}

/** The slice with which a Stammdatum first has another value than on `from`. What belongs to a later supply does not count. */
export function nextChange(subject: Subject, path: string, from: string, until = ''): Slice | undefined {
  const [start, end] = [startOf(from), startOf(until) || Infinity];
  const held = sliceAt(subject, from)?.values ?? {};
  const perSupply = subject.kind.stammdaten.find((one) => one.path === path)?.perSupply;
  return subject.slices.find(
    ({ from: begins, values }) =>
      begins > start &&
      begins < end &&
      (!perSupply || equal(values.lieferant, held.lieferant)) &&
      !equal(valueAt(values, path), valueAt(held, path)),
  );
}
