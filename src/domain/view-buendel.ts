import { BUENDEL, buendelOf } from './edges.js';
import { sameValue } from './equal.js';
import { cached, flatMap } from './groups.js';
import { maskBuendel } from './mask-buendel.js';
import { contains, type Instant, type Period } from './period.js';
import { glanceAt, lastNamed, timeWithValue, type Segment } from './series.js';
import type { Buendel, Entry, Struktur } from './state.js';
import { during, inside, outside, runAround, spanAt, stack, type Timeline } from './timeline.js';
import { readableTime, segmentsOf, sightIn, type View } from './view.js';

// The track of a large bundle has an entry for each day on which any member changes, and a view keeps it. Work that passes
// all members uses the functions here in its place, or it would take time and memory for each member and each of those days.

/**
 * The bundle that the reader sees, without the time in which the hub knows it only in parts, from messages to
 * suppliers. A large bundle comes as segments, and each segment's series has a value throughout it.
 */
export function completeBuendel(view: View | undefined): Timeline<Entry | (Segment & { source: number })> {
  if (!view) return [];
  const segments = segmentsOf(view, BUENDEL);
  if (!segments) return outside(view.track(BUENDEL), view.state.partialBuendel ?? []);
  const { graph } = sightIn(view);
  const complete = outside(inside(segments, timeWithValue(segments)), graph.partialBuendelOf(view.lokationId));
  return flatMap(complete, ({ series, ...period }) =>
    during(graph.sourcesOf(view.lokationId), period).map(({ from, until, source }) => ({
      from,
      until,
      source,
      series,
    })),
  );
}

/** The longest period around `at` in which what the reader sees under a path stays the same. */
export function runUnder(view: View, path: string, at: Instant): Period {
  const segments = segmentsOf(view, path);
  const { from, until } = segments ? glanceAt(segments, at) : runAround(view.track(path), at, sameValue);
  return { from, until };
}

/** The statements behind the values that the reader sees under a path, over time. */
export function sourcesUnder(view: View | undefined, path: string): Timeline<Period & { source: number }> {
  if (!view) return [];
  const segments = path === BUENDEL && segmentsOf(view, path);
  return segments ? inside(sightIn(view).graph.sourcesOf(view.lokationId), timeWithValue(segments)) : view.track(path);
}

/** Each object that the reader ever finds in the bundle or in an edge, with the end of the last period in which it does. */
export function namedUnder(view: View, path: string): Map<string, Instant> {
  const segments = segmentsOf(view, path);
  if (segments) return lastNamed(segments);
  const ends = new Map<string, Instant>();
  for (const { value, until } of view.track(path)) {
    if (path !== BUENDEL) for (const id of value as string[]) ends.set(id, until);
    else
      for (const { positionen } of (value as Buendel).strukturen) for (const { id } of positionen) ends.set(id, until);
  }
  return ends;
}

/**
 * The bundle that the reader sees, cut to some objects, and without the structures of which only a NeLo is left. It costs
 * what their own structures cost, however large the bundle is and however often the others change.
 */
export function buendelAmong(view: View | undefined, ids: ReadonlySet<string>): Entry[] {
  if (!view) return [];
  const cuts = new Map<Struktur, Struktur>();
  const cutOf = (struktur: Struktur): Struktur =>
    cached(cuts, struktur, () => ({ ...struktur, positionen: struktur.positionen.filter(({ id }) => ids.has(id)) }));
  const among = ({ from, until }: Period, source: number, buendel: Buendel | undefined): Entry[] => {
    const strukturen = (buendel?.strukturen ?? [])
      .map(cutOf)
      .filter(({ positionen }) => positionen.some(({ objekttyp }) => objekttyp !== 'NETZLOKATION'));
    return strukturen.length > 0 ? [{ from, until, source, value: { strukturen } }] : [];
  };
  if (!view.state.graphKey)
    return flatMap(view.track(BUENDEL), (entry) => among(entry, entry.source, entry.value as Buendel));

  const sight = sightIn(view);
  const { graph } = sight;
  const own = view.lokationId;
  const stints = graph.stintsOf([...ids].filter((id) => graph.data.objects.get(id) !== 'NETZLOKATION'));
  const named = new Set(ids);
  for (const { struktur } of stints)
    for (const { id, vorgelagert } of cutOf(struktur).positionen) named.add(vorgelagert ?? id);
  const toStrays = sight.linksToStrays(own);
  const bounds: Period[] = flatMap(named, (id) => [...sight.presenceAt(id), ...graph.membershipsOf(id)]);
  const memberships = inside(graph.membershipsOf(own), readableTime(view, BUENDEL));
  // Only a stray can be hidden from a party by what it misses elsewhere in the bundle.
  const limited = [...named].some((id) => graph.strays.has(id))
    ? [
        ...toStrays,
        ...sight.timeBesideHidden(own),
        ...flatMap(memberships, ({ history }) => sight.timeWithHidden(history)),
      ]
    : [];
  const sources = graph.sourcesOf(own);
  const pieces = stack<Period>([...stints, ...bounds, ...limited, ...sources]);
  return flatMap(memberships, (membership) =>
    flatMap(during(pieces, membership), (piece) => {
      const { history } = membership;
      const here = stints.filter(
        (stint) =>
          contains(stint, piece.from) && spanAt(graph.timeIn(history, stint.struktur.positionen[0]!.id), piece.from),
      );
      const whole = buendelOf(here);
      const has = (id: string): boolean => !!spanAt(sight.timeSeen(id, history, toStrays), piece.from);
      const seen = sight.isLimited(own, piece.from) ? maskBuendel(whole, { has }) : whole;
      return among(piece, spanAt(sources, piece.from)!.source, seen);
    }),
  );
}
