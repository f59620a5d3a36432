import type { Instant } from '../../domain/period.js';
import { warning, type Problem } from '../../domain/problem.js';
import { formatInstant, isGermanMidnight } from '../../domain/time.js';
import { component, type Segment } from '../../edifact/segment.js';

/** Zuordnungen and Verwendungszeiträume change at 00:00 German time (AHB Strom 2.1, condition UB1). */
export function atGermanMidnight(instant: Instant, dtm: Segment): Problem[] {
  if (isGermanMidnight(instant)) return [];
  const finding = `DTM+${component(dtm, 0)} is ${formatInstant(instant)} in German time, and is taken as that.`;
  const advice = 'A day begins at 23:00 UTC of the day before, and at 22:00 in summer.';
  return [warning('NOT_MIDNIGHT', `${finding} ${advice}`, dtm.position)];
}
