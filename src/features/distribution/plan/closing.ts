import type { Instant } from '../../../domain/period.js';
import { addDays } from '../../../domain/time.js';
import { coalesce } from '../../../domain/timeline.js';
import { BILLING_TO_UENB, type Route } from './route.js';
import type { Truth } from './truth.js';

/** The instant from which a Vorgang may mark a Stilllegung with ZZB (AHB Strom 2.1, condition 313). */
const STILLLEGUNG_TOLD_FROM = Date.UTC(2026, 2, 31, 22);

/** Finds the day of a MaLo's Stilllegung, and from when it can be told. Only the Abrechnungsdaten to the ÜNB tell of it. */
export function closingOn(route: Route, truth: Truth): { from: Instant; toldFrom: Instant } | undefined {
  if (!BILLING_TO_UENB.includes(route.use.pid)) return undefined;
  const status = truth.track(truth.marktlokationOf(route), route.sender, 'status');
  const last = coalesce(status, (a, b) => a.value === b.value).at(-1);
  if (last?.value !== 'STILLGELEGT') return undefined;
  if (route.use.pid === '55613') return { from: last.from, toldFrom: STILLLEGUNG_TOLD_FROM };
  // In a 55674, ZZB takes the place of the Ergänzung that a Tranche and every period with data need.
  if (route.subject.objekttyp !== 'MARKTLOKATION') return undefined;
  return { from: last.from, toldFrom: Math.max(STILLLEGUNG_TOLD_FROM, addDays(last.from, -1)) };
}
