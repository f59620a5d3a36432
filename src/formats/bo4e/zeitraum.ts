import { FOREVER, type Period } from '../../domain/period.js';
import { formatInstant, isGermanMidnight } from '../../domain/time.js';
import { shape, type Bo4e } from './shape.js';

/**
 * Our periods end before `until`. In BO4E the end date belongs to the period and the end time does not, so one that ends
 * at midnight names the day before, and no time.
 */
export function zeitraum({ from, until }: Period): Bo4e {
  const date = (instant: number): string => formatInstant(instant).slice(0, 10);
  const time = (instant: number): string | undefined =>
    isGermanMidnight(instant) ? undefined : formatInstant(instant).slice(11);
  return shape('ZEITRAUM', {
    ...(from > -FOREVER && { startdatum: date(from), startuhrzeit: time(from) }),
    ...(until < FOREVER && { enddatum: date(until - 1), enduhrzeit: time(until) }),
  });
}
