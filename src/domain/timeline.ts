import { flatMap, sort } from './groups.js';
import { overlaps, type Instant, type Period } from './period.js';

// Most timelines have one span, and most Vorgänge one role. Without the shortcuts for those cases, here and in the
// fold, the benchmark's `ingest` takes 13% more CPU time.

/** Spans in order of time that do not overlap. Gaps are allowed. */
export type Timeline<T extends Period = Period> = readonly T[];

/** The index of the first span that ends after `at`. */
export function indexAt(timeline: Timeline, at: Instant): number {
  let low = 0;
  let high = timeline.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeline[middle]!.until <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function spanAt<T extends Period>(timeline: Timeline<T>, at: Instant): T | undefined {
  const span = timeline[indexAt(timeline, at)];
  return span && span.from <= at ? span : undefined;
}

/** The part of a span that lies in a period with which it overlaps. */
export function cut<T extends Period>(span: T, { from, until }: Period): T {
  if (from <= span.from && span.until <= until) return span;
  return moved(span, Math.max(span.from, from), Math.min(span.until, until));
}

/** A copy of a span with other bounds. Spans have many shapes, on which a spread is five times slower. */
function moved<T extends Period>(span: T, from: Instant, until: Instant): T {
  const copy = Object.assign({}, span);
  copy.from = from;
  copy.until = until;
  return copy;
}

export function during<T extends Period>(timeline: Timeline<T>, period: Period): T[] {
  if (period.from >= period.until) return [];
  if (timeline.length === 1) return overlaps(timeline[0]!, period) ? [cut(timeline[0]!, period)] : [];
  const spans: T[] = [];
  for (let index = indexAt(timeline, period.from); index < timeline.length; index++) {
    const span = timeline[index]!;
    if (span.from >= period.until) break;
    spans.push(cut(span, period));
  }
  return spans;
}

/** What of `timeline` lies inside `periods`. */
export function inside<T extends Period>(timeline: Timeline<T>, periods: Timeline): T[] {
  return periods.length === 1 ? during(timeline, periods[0]!) : flatMap(periods, (period) => during(timeline, period));
}

/** What of `timeline` lies outside `periods`. */
export function outside<T extends Period>(timeline: Timeline<T>, periods: Timeline): T[] {
  const rest: T[] = [];
  for (const span of timeline) {
    let from = span.from;
    for (let index = indexAt(periods, from); from < span.until; index++) {
      const period = periods[index];
      const until = period ? Math.min(period.from, span.until) : span.until;
      if (from < until) rest.push(cut(span, { from, until }));
      from = period ? period.until : span.until;
    }
  }
  return rest;
}

/** Whether each of the periods lies within one span of the timeline. */
export function covers(timeline: Timeline, periods: Timeline): boolean {
  return periods.every(({ from, until }) => (spanAt(timeline, from)?.until ?? from) >= until);
}

/** Lays spans over each other, so that at each instant the last one that covers it holds. */
export function overlay<T extends Period>(layers: Iterable<T>): T[] {
  const timeline: T[] = [];
  for (const layer of layers) if (layer.from < layer.until) replace(timeline, layer, [layer]);
  return timeline;
}

/** Like `overlay`, but each layer is combined with whatever lies under it. */
export function overlayWith<L extends Period, T extends Period>(
  layers: Iterable<L>,
  combine: (below: T | undefined, layer: L) => T,
): T[] {
  const timeline: T[] = [];
  for (const layer of layers) {
    const below = during(timeline, layer);
    const combined = [
      ...below.map((span) => moved(combine(span, layer), span.from, span.until)),
      ...outside([layer], below).map(({ from, until }) => moved(combine(undefined, layer), from, until)),
    ];
    if (combined.length > 0) replace(timeline, layer, sort(combined, byStart));
  }
  return timeline;
}

function replace<T extends Period>(timeline: T[], period: Period, spans: T[]): void {
  const first = indexAt(timeline, period.from);
  if (first === timeline.length) return void timeline.push(...spans);
  let end = first;
  while (end < timeline.length && timeline[end]!.from < period.until) end++;
  if (end > first) {
    const head = timeline[first]!;
    const tail = timeline[end - 1]!;
    if (head.from < period.from) spans.unshift(moved(head, head.from, period.from));
    if (tail.until > period.until) spans.push(moved(tail, period.until, tail.until));
  }
  timeline.splice(first, end - first, ...spans);
}

/** Joins neighbours that touch and are the same. The joined span keeps the other fields of the first. */
export function coalesce<T extends Period>(timeline: Timeline<T>, same: (a: T, b: T) => boolean): T[] {
  if (timeline.length === 1) return [timeline[0]!];
  const joined: T[] = [];
  for (const span of timeline) {
    const last = joined.at(-1);
    if (last && last.until === span.from && same(last, span))
      joined[joined.length - 1] = moved(last, last.from, span.until);
    else joined.push(span);
  }
  return joined;
}

/** All the time that any of the periods covers. */
export function union(periods: readonly Period[]): Period[] {
  const covered: Period[] = [];
  for (const { from, until } of periods.length > 1 ? sort([...periods], byStart) : periods) {
    const last = covered.at(-1);
    if (last && from <= last.until) last.until = Math.max(last.until, until);
    else covered.push({ from, until });
  }
  return covered;
}

/** Cuts spans that may overlap at all their bounds, and gives each covered piece the spans that cover it. */
export function stack<T extends Period>(spans: readonly T[]): (Period & { spans: T[] })[] {
  const first = spans[0];
  if (
    first &&
    first.from < first.until &&
    spans.every(({ from, until }) => from === first.from && until === first.until)
  ) {
    return [{ from: first.from, until: first.until, spans: [...spans] }];
  }
  const bounds = new Set<Instant>();
  for (const { from, until } of spans) bounds.add(from).add(until);
  const sorted = sort([...bounds], (a, b) => a - b);
  const pieces = sorted.slice(1).map((until, index) => ({ from: sorted[index]!, until, spans: [] as T[] }));
  for (const span of spans) {
    for (let index = indexAt(pieces, span.from); index < pieces.length && pieces[index]!.from < span.until; index++) {
      pieces[index]!.spans.push(span);
    }
  }
  return pieces.filter((piece) => piece.spans.length > 0);
}

/** The first instant at which two timelines differ, however each is cut into spans. */
export function firstDifference<T extends Period>(
  left: Timeline<T>,
  right: Timeline<T>,
  same: (a: T, b: T) => boolean,
): Instant | undefined {
  let at = -Infinity;
  for (let l = 0, r = 0; l < left.length || r < right.length;) {
    const a = left[l];
    const b = right[r];
    const startA = a ? Math.max(a.from, at) : Infinity;
    const startB = b ? Math.max(b.from, at) : Infinity;
    if (!a || !b || startA !== startB || !same(a, b)) return Math.min(startA, startB);
    at = Math.min(a.until, b.until);
    if (a.until === at) l++;
    if (b.until === at) r++;
  }
  return undefined;
}

/** The longest period around `at` in which a timeline stays the same, or stays empty. */
export function runAround<T extends Period>(timeline: Timeline<T>, at: Instant, same: (a: T, b: T) => boolean): Period {
  const index = indexAt(timeline, at);
  const span = timeline[index];
  if (!span || span.from > at) return { from: timeline[index - 1]?.until ?? -Infinity, until: span?.from ?? Infinity };
  let { from, until } = span;
  for (let i = index - 1; timeline[i]?.until === from && same(timeline[i]!, span); i--) from = timeline[i]!.from;
  for (let i = index + 1; timeline[i]?.from === until && same(timeline[i]!, span); i++) until = timeline[i]!.until;
  return { from, until };
}

export function byStart(a: Period, b: Period): number {
  return a.from - b.from;
}
