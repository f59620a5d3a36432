import type { Instant } from '../domain/period.js';
import { error, type Problem } from '../domain/problem.js';
import { DAY, HOUR, startOfGermanDay, utc } from '../domain/time.js';
import { quote } from '../edifact/problem.js';
import { component, type Segment } from '../edifact/segment.js';

/** By DE2379. The AHB has 303 in UTC; the others leave no doubt about the instant either. */
const FORMATS = new Map([
  ['303', /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)()([+-](?:0\d|1[0-4]))$/],
  ['304', /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)([+-](?:0\d|1[0-4]))$/],
  ['102', /^(\d{4})(\d\d)(\d\d)$/],
]);

/** A file has few different dates, each many times. The keys are copies: a cut-out text would keep its part of the file alive. */
const known = new Map<string, { format: string; instant: Instant }>();
const MAX_KNOWN = 10_000;

function parse(text: string, format: string): Instant | undefined {
  const match = FORMATS.get(format)?.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const reading = utc(part(1), part(2), part(3), part(4), part(5), part(6));
  if (reading === undefined) return undefined;
  return match[7] === undefined ? startOfGermanDay(reading / DAY) : reading - part(7) * HOUR;
}

/** The instant of a DTM. Where it has none, `problems` gets the reason. */
export function readDate(dtm: Segment, problems: Problem[]): Instant | undefined {
  const text = component(dtm, 0, 1);
  const format = component(dtm, 0, 2);
  const cached = known.get(text);
  if (cached?.format === format) return cached.instant;
  const instant = parse(text, format);
  if (instant !== undefined) {
    if (known.size >= MAX_KNOWN) known.clear();
    known.set([...text].join(''), { format, instant });
    return instant;
  }
  const example = `DTM+${component(dtm, 0)}:202606302200?+00:303`;
  problems.push(
    error(
      'INVALID_DATE',
      `${quote(dtm.text)} holds no date. Write it in UTC, as in ${example} for 1 July 2026.`,
      dtm.position,
    ),
  );
  return undefined;
}
