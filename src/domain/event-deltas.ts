import type { Value } from '../katalog/value-type.js';
import { findStammdatum } from '../katalog/stammdaten/index.js';
import { compareRuns, runsOf, sameRun, type Delta, type Run } from './deltas.js';
import { BUENDEL, isGraphPath } from './edges.js';
import { flatMap, sort } from './groups.js';
import { maskBuendel } from './mask-buendel.js';
import { FOREVER, type Instant, type Period } from './period.js';
import type { Named } from './series.js';
import type { Buendel, ObjectState } from './state.js';
import { byStart, coalesce, during, outside, stack, union, type Timeline } from './timeline.js';
import { readableTime, segmentsOf, viewOf, type Reader, type View } from './view.js';

export type EventKind = 'GAINED' | 'LOST' | 'CHANGED';

/** An object just before a commit and just after it. */
type Pair<T> = readonly [before: T | undefined, after: T | undefined];

export interface EventViews {
  /**
   * The views under the rights of their own commits. No value of these may be shown, as the reader may have lost its
   * right since.
   */
  atCommit: Pair<View>;
  /** The views under today's rights, from which all shown values come. */
  shown: Pair<View>;
}

/** The time in which the reader has a role on another object, as known today. */
export type PresenceOf = (id: string) => Timeline;

export function eventViewsOf([before, after]: Pair<ObjectState>, today: ObjectState, reader: Reader): EventViews {
  return {
    atCommit: [before && viewOf(before, before, reader), after && viewOf(after, after, reader)],
    shown: [before && viewOf(before, today, reader), after && viewOf(after, today, reader)],
  };
}

/** The kind goes by the rights at the commit, so it is the same live and in every replay. */
export function kindOf({ atCommit: [before, after] }: EventViews): EventKind {
  if (!before) return after ? 'GAINED' : 'CHANGED';
  return outside(before.access, after?.access ?? []).length > 0 ? 'LOST' : 'CHANGED';
}

/** The time in which the object is the reader's after the commit, and still is today. */
export function ownPeriodsOf({ shown: [, after] }: EventViews): Period[] {
  return union(after?.access ?? []);
}

/**
 * The deltas of one path in an event. Whenever a client reads each event, applying them leaves it with what it can query.
 *
 * The difference of the shown views is not enough for that: it misses a value that the commit took away in a time which
 * the reader has lost, and which a client may have stored before. Such a time is restated. Its bounds are those of the
 * reader's rights and of the shown values, since those of the hidden value would give its history away.
 */
export function eventDeltasUnder(
  path: string,
  { atCommit, shown }: EventViews,
  event: { from: Instant; erasure?: string },
  presenceOf: PresenceOf,
): Delta[] {
  const [before, after] = [shownRuns(shown[0], path, presenceOf), shownRuns(shown[1], path, presenceOf)];
  const affected = { from: event.from, until: FOREVER };
  // An erasure rewrites the states of all commits, so no two of them differ by it.
  if (event.erasure) return compareRuns(path, before, after, [affected]);
  const deltas = compareRuns(path, before, after);
  if (!atCommit[0]) return deltas;

  const [was, became] = [runsOf(atCommit[0], path), runsOf(atCommit[1], path)];
  // Where the commit's own value is hidden today, a later event takes that value away.
  const settled = union([...deltas, ...compareRuns(path, became, after)]);
  const missed = outside(union(compareRuns(path, was, became)), settled);
  if (missed.length === 0) return deltas;
  const candidates = compareRuns(path, before, after, during(readableTime(atCommit[0], path), affected));
  return compareRuns(path, before, after, union(candidates.filter((period) => during(missed, period).length > 0)));
}

/** The other objects that the bundle, an edge or a reference names, each with its time. Empty for any other path. */
export function namedIn(view: View | undefined, path: string): Named[] {
  if (!view) return [];
  const { objekttyp } = view;
  if (!isGraphPath(objekttyp, path) && findStammdatum(objekttyp, path)?.type.kind !== 'lokation') return [];
  const segments = segmentsOf(view, path);
  if (segments) return flatMap(segments, (segment) => flatMap(segment.series.named(), (one) => during([one], segment)));
  return flatMap(view.track(path), ({ from, until, value }) => {
    const ids =
      path === BUENDEL
        ? flatMap((value as Buendel).strukturen, ({ positionen }) => positionen.map(({ id }) => id))
        : [value as string | string[]].flat();
    return ids.map((id) => ({ from, until, id }));
  });
}

/** A view names the neighbours that the reader had at its commit. As in a query, those that it has lost since are left out. */
function shownRuns(view: View | undefined, path: string, presenceOf: PresenceOf): Run[] {
  const runs = runsOf(view, path);
  const lost = stack(flatMap(namedIn(view, path), (named) => outside([named], presenceOf(named.id))));
  if (lost.length === 0) return runs;
  const masked = flatMap(lost, (piece) => {
    const hidden = new Set(piece.spans.map(({ id }) => id));
    return flatMap(during(runs, piece), ({ from, until, value }): Run[] => {
      const left = without(hidden, path, value());
      return left === undefined ? [] : [{ from, until, value: () => left }];
    });
  });
  return coalesce(sort([...outside(runs, lost), ...masked], byStart), sameRun);
}

function without(hidden: ReadonlySet<string>, path: string, value: Value): Value | undefined {
  const has = (id: string): boolean => !hidden.has(id);
  if (path === BUENDEL) return maskBuendel(value as Buendel, { has });
  if (typeof value === 'string') return has(value) ? value : undefined;
  const left = (value as readonly string[]).filter(has);
  return left.length > 0 ? left : undefined;
}
