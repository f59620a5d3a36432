import type { Value } from '../katalog/value-type.js';
import { cached, flatMap, groupBy } from './groups.js';
import { ALWAYS, overlaps, type Instant, type Period } from './period.js';
import { alongside, mismatches, type Printed } from './prints.js';
import type { Entry } from './state.js';
import { during, indexAt, runAround, spanAt, union, type Timeline } from './timeline.js';

/** A period in which a bundle or an edge names an object. */
export interface Named extends Period {
  id: string;
}

/** A bundle or an edge over time, which many objects may share. Its values are built only when they are asked for. */
export interface Series {
  /** The periods that have a value. Two periods that touch have different prints. */
  readonly prints: Timeline<Printed>;
  valueAt(at: Instant): Value;
  named(): readonly Named[];
}

/** A period in which one object's track, as one reader sees it, follows a series. */
export interface Segment<S = Series> extends Period {
  series: S;
}

type Prints = Series['prints'];
export type PrintedTrack = Timeline<Segment<{ prints: Prints }>>;

/** The value that was last built of each series, as all members on a page ask for the same one. */
const lastValues = new WeakMap<Series, { printed: Printed; value: Value }>();

export function valueOf(series: Series, printed: Printed): Value {
  let last = lastValues.get(series);
  if (last?.printed !== printed) lastValues.set(series, (last = { printed, value: series.valueAt(printed.from) }));
  return last.value;
}

/** The longest period around `at` in which a track stays the same, and a way to get its value if it has one. */
export function glanceAt(segments: Timeline<Segment>, at: Instant): Period & { value?: () => Value } {
  const near = flatMap(segments, (segment) => {
    const { series } = segment;
    const index = indexAt(series.prints, Math.max(segment.from, Math.min(at, segment.until - 1)));
    return series.prints
      .slice(Math.max(0, index - 1), index + 1)
      .filter((printed) => overlaps(printed, segment))
      .map((printed) => ({ ...overlapOf(printed, segment), series, printed }));
  });
  const run = runAround(near, at, (a, b) => a.printed.print === b.printed.print);
  const span = spanAt(near, at);
  return span ? { ...run, value: () => valueOf(span.series, span.printed) } : run;
}

const timesWithValue = new WeakMap<Series, Period[]>();

/** The time in which a track has a value. */
export function timeWithValue(segments: Timeline<Segment>): Period[] {
  const timeOf = (series: Series): Period[] => cached(timesWithValue, series, () => union(series.prints));
  return union(flatMap(segments, (segment) => during(timeOf(segment.series), segment)));
}

/** A track whose values are built on first use. */
export function entriesOf(segments: Timeline<Segment>, sources: Timeline<Period & { source: number }>): Entry[] {
  return flatMap(segments, (segment) => {
    const { series } = segment;
    return flatMap(during(series.prints, segment), (period) =>
      during(sources, period).map(({ from, until, source }) => lazyEntry({ from, until, source }, series)),
    );
  });
}

/** An entry whose value is built when it is first read, which copying the entry does too. */
function lazyEntry({ from, until, source }: Omit<Entry, 'value'>, series: Series): Entry {
  let value: Value | undefined;
  return {
    from,
    until,
    source,
    get value() {
      return (value ??= valueOf(series, spanAt(series.prints, from)!));
    },
  };
}

/** For each object that a track ever names, the end of the last period in which it does. */
export function lastNamed(segments: Timeline<Segment>): Map<string, Instant> {
  const ends = new Map<string, Instant>();
  for (const [series, own] of groupBy(segments, (segment) => segment.series)) {
    for (const named of series.named()) {
      const index = indexAt(own, named.until);
      const last = [own[index], own[index - 1]].find((segment) => segment && overlaps(segment, named));
      if (last) ends.set(named.id, Math.max(ends.get(named.id) ?? -Infinity, Math.min(last.until, named.until)));
    }
  }
  return ends;
}

/** The first instant at which two tracks differ. */
export function firstMismatch(left: PrintedTrack, right: PrintedTrack): Instant | undefined {
  return alongside(left, right, ALWAYS, (a, b, step) =>
    a?.series === b?.series ? undefined : firstMismatchIn(step, a?.series.prints ?? [], b?.series.prints ?? []),
  );
}

/** Up to this many periods, two series are compared anew for each member. */
const FEW = 8;
const compared = new WeakMap<Prints, WeakMap<Prints, Period[]>>();

function firstMismatchIn(period: Period, left: Prints, right: Prints): Instant | undefined {
  if (left.length <= FEW || right.length <= FEW)
    return alongside(left, right, period, (a, b, { from }) => (a?.print === b?.print ? undefined : from));
  if (!compared.has(left)) compared.set(left, new WeakMap());
  const known = compared.get(left)!;
  if (!known.has(right)) known.set(right, mismatches(left, right));
  const periods = known.get(right)!;
  const next = periods[indexAt(periods, period.from)];
  return next && next.from < period.until ? Math.max(next.from, period.from) : undefined;
}

function overlapOf(a: Period, b: Period): Period {
  return { from: Math.max(a.from, b.from), until: Math.min(a.until, b.until) };
}
