import { ALWAYS, FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import { isGermanMidnight } from '../../../domain/time.js';
import { during, spanAt, stack } from '../../../domain/timeline.js';
import { equalBuendel } from '../../../domain/told/plain-buendel.js';
import { MAX_ZEITRAEUME } from '../../../katalog/pids/change-pids.js';
import type { Content } from './content.js';
import { BUENDEL_KEY } from './data-keys.js';
import { problemsOfBounds } from './problems.js';
import type { Span } from './truth.js';
import type { PlannedPeriod } from './write-change.js';

/**
 * Refuses a Vorgang about a large bundle that would take too many periods from `start` on. It counts the periods
 * without making them, as there may be one for each day on which a flat has joined. It gives undefined for any other
 * Vorgang.
 */
export function overlong(
  content: Content,
  owed: readonly Span[],
  start: Instant,
): { periods: PlannedPeriod[]; problems: Problem[] } | undefined {
  if (!owed[0]?.course || turnsAfter(content, start)) return undefined;
  const pieces = during(stack<Period>([ALWAYS, ...owed]), { from: start, until: FOREVER });
  const periods = pieces.map(({ from, until }): PlannedPeriod => {
    const course = spanAt(owed, from)?.course!.asSent;
    return { from, until, course, data: course ? { [BUENDEL_KEY]: course.at(from) } : null, flaws: [] };
  });
  let count = 0;
  let crooked: Instant | undefined;
  periods.forEach((period, index) => {
    const { from, course } = period;
    const before = periods[index - 1]?.course;
    const goesOn = before && course && equalBuendel(before.at(from - 1), course.at(from));
    count += (goesOn ? 0 : 1) + (course?.changesIn(period) ?? 0);
    crooked ??= goesOn || isGermanMidnight(from) ? course?.crookedChangeIn(period) : from;
  });
  return count > MAX_ZEITRAEUME ? { periods, problems: problemsOfBounds(count, start, crooked) } : undefined;
}

/** Whether the MaLo changes its direction, which may part two periods that have the same bundle. */
function turnsAfter(content: Content, start: Instant): boolean {
  const { subject, sender } = content.route;
  const turnsAt = (at: Instant): boolean =>
    start < at && at < FOREVER && content.ergaenzungAt(at) !== content.ergaenzungAt(start);
  return content.truth
    .track(subject.id, sender, 'energierichtung')
    .some(({ from, until }) => [from, until].some(turnsAt));
}
