import type { Value } from '../katalog/value-type.js';
import { equal } from './equal.js';
import { byText, flatMap, sort } from './groups.js';
import type { Period } from './period.js';
import type { Print } from './prints.js';
import { valueOf } from './series.js';
import { coalesce, during, spanAt, stack, type Timeline } from './timeline.js';
import { segmentsOf, type View } from './view.js';

/** One Stammdatum or edge in one period. The value of a large bundle is built only when it is read. */
export interface Delta extends Period {
  stammdatum: string;
  readonly before: Value | null;
  readonly after: Value | null;
}

/** A longest period in which a reader sees one value. A value that a graph holds is compared by its print. */
export interface Run extends Period {
  print?: Print;
  value(): Value;
}

/**
 * Every period in which two views of one object differ, by path and then by time. The bounds follow from the visible
 * values alone, so neither a new source nor a change that the reader may not see cuts a period.
 */
export function deltasBetween(before: View | undefined, after: View | undefined): Delta[] {
  const paths = new Set([...(before?.paths ?? []), ...(after?.paths ?? [])]);
  return flatMap(sort([...paths], byText), (path) => deltasUnder(path, before, after));
}

export function deltasUnder(path: string, before: View | undefined, after: View | undefined): Delta[] {
  return compareRuns(path, runsOf(before, path), runsOf(after, path));
}

/** The deltas between the runs of one path before and after. They cover all of `restated`, also where nothing differs. */
export function compareRuns(path: string, left: Timeline<Run>, right: Timeline<Run>, restated: Timeline = []): Delta[] {
  const pieces = stack<Period>([...left, ...right, ...restated])
    .map(({ from, until }) => ({ from, until, was: spanAt(left, from), is: spanAt(right, from) }))
    .filter(({ from, was, is }) => spanAt(restated, from) || !sameRun(was, is));
  return coalesce(pieces, (a, b) => a.was === b.was && a.is === b.is).map(({ from, until, was, is }) => ({
    stammdatum: path,
    from,
    until,
    get before() {
      return was?.value() ?? null;
    },
    get after() {
      return is?.value() ?? null;
    },
  }));
}

export function runsOf(view: View | undefined, path: string): Run[] {
  if (!view) return [];
  const segments = segmentsOf(view, path);
  const runs: Run[] = segments
    ? flatMap(segments, ({ series, ...period }) =>
        during(series.prints, period).map((printed) => ({
          ...printed,
          value: () => valueOf(series, spanAt(series.prints, printed.from)!),
        })),
      )
    : view.track(path).map(({ from, until, value }) => ({ from, until, value: () => value }));
  return coalesce(runs, sameRun);
}

export function sameRun(a: Run | undefined, b: Run | undefined): boolean {
  if (!a || !b) return a === b;
  return a.print !== undefined && b.print !== undefined ? a.print === b.print : equal(a.value(), b.value());
}
