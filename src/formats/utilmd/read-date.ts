import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { DAY, HOUR, startOfGermanDay, utc } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';

/** The date formats that are read, by their code in DE2379. The AHB asks for 303, but the others are as unambiguous. */
const FORMATS = new Map([
  ['303', /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)()([+-](?:0\d|1[0-4]))$/],
  ['304', /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)([+-](?:0\d|1[0-4]))$/],
  ['102', /^(\d{4})(\d\d)(\d\d)$/],
]);

function parse(text: string, format: string): Instant | undefined {
  const match = FORMATS.get(format)?.exec(text);
  if (!match) return undefined;
  const part = (index: number): number => Number(match[index] ?? 0);
  const wallClock = utc(part(1), part(2), part(3), part(4), part(5), part(6));
  if (wallClock === undefined) return undefined;
  return match[7] === undefined ? startOfGermanDay(wallClock / DAY) : wallClock - part(7) * HOUR;
}

/** The instant of a DTM. Where it has none, `problems` gets the reason. */
export function readDate(dtm: Segment, problems: Problem[]): Instant | undefined {
  const instant = parse(component(dtm, 0, 1), component(dtm, 0, 2));
  if (instant !== undefined) return instant;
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
