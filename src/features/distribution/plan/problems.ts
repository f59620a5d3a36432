import type { Instant, Period } from '../../../domain/period.js';
import { error, type Problem } from '../../../domain/problem.js';
import { describeInstant, describePeriod, isGermanMidnight } from '../../../domain/time.js';
import { causeOf, type Flaw } from '../../../formats/utilmd/write/sendable.js';
import { MAX_ZEITRAEUME } from '../../../katalog/pids/change-pids.js';
import type { Content } from './content.js';
import type { FlawedPeriod, PlannedPeriod } from './write-change.js';

const MAX_PROBLEMS = 20;

/** Why a Vorgang with these periods cannot be sent. `flawed` holds the flaws that lie outside the periods' own data. */
export function problemsOf(
  content: Content,
  periods: readonly PlannedPeriod[],
  flawed: readonly FlawedPeriod[],
): Problem[] {
  return [...problemsOfPeriods(content, periods), ...problemsOfFlaws([...periods, ...flawed])].slice(0, MAX_PROBLEMS);
}

/**
 * Why a Vorgang of `count` periods cannot be sent. `crooked` is the start of the first period that does not begin at
 * midnight.
 */
export function problemsOfBounds(count: number, start: Instant, crooked: Instant | undefined): Problem[] {
  const problems: Problem[] = [];
  if (count > MAX_ZEITRAEUME) {
    const message = `It would take ${count} Verwendungszeiträume from ${describeInstant(start)}, and the AHB allows ${MAX_ZEITRAEUME}. Merge some, or tell the recipient otherwise and push them as already communicated.`;
    problems.push(error('TOO_MANY_PERIODS', message));
  }
  if (crooked !== undefined) {
    const message = `A period begins at ${describeInstant(crooked)}, and the AHB allows only midnight. Push the values of that whole day.`;
    problems.push(error('NOT_MIDNIGHT', message));
  }
  return problems;
}

export function problemsOfPeriods(content: Content, periods: readonly PlannedPeriod[]): Problem[] {
  const crooked = periods.find(({ from }) => !isGermanMidnight(from));
  const problems = problemsOfBounds(periods.length, periods[0]!.from, crooked?.from);
  const directions = periods.filter(({ data }) => data).map(({ from }) => ({ from, code: content.ergaenzungAt(from) }));
  const turn = directions.find(({ code }) => code !== directions[0]!.code);
  if (turn && content.namesDirection) {
    const message = `The energierichtung changes on ${describeInstant(turn.from)}, and a Vorgang has only one. Tell the recipient otherwise, and push the earlier values as already communicated.`;
    problems.push(error('MIXED_ENERGIERICHTUNG', message));
  }
  return problems;
}

/** One problem for each distinct flaw, with the first time for which it holds. */
export function problemsOfFlaws(periods: readonly FlawedPeriod[]): Problem[] {
  const found = new Map<string, Period & { flaw: Flaw }>();
  for (const { from, until, flaws } of periods) {
    for (const flaw of flaws.map(causeOf)) {
      const key = flaw.finding?.message ?? flaw.path;
      const earlier = found.get(key);
      if (!earlier) found.set(key, { flaw, from, until });
      else if (earlier.until === from) earlier.until = until;
    }
  }
  let last: (Period & { text: string }) | undefined;
  return [...found.values()].map(({ flaw: { path, mustBe, finding }, from, until }) => {
    if (last?.from !== from || last.until !== until) last = { from, until, text: describePeriod({ from, until }) };
    if (finding) return error(finding.code, `${finding.message} Push a corrected ${path} ${last.text}.`);
    return mustBe === undefined
      ? error('MISSING_MUSS', `The AHB requires ${path}, which is missing ${last.text}. Push it.`)
      : error('NOT_ALLOWED', `By the AHB, ${path} must be ${mustBe} ${last.text}. Push that.`);
  });
}
