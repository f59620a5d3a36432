import type { Objekttyp, Typ } from '../katalog/market.js';
import { BUENDEL, isGraphPath } from './edges.js';
import { equal, sameValue } from './equal.js';
import { byText, cached, sort } from './groups.js';
import { ALWAYS, type Instant } from './period.js';
import { printOf, printOfStruktur, sumOf, type Print } from './prints.js';
import { firstMismatch, type PrintedTrack } from './series.js';
import type { Buendel, Entry, Grant, ObjectState, Struktur } from './state.js';
import { coalesce, firstDifference } from './timeline.js';
import { OPERATOR, sameAccess, segmentsOf, sightIn, viewOf, type Reader, type View } from './view.js';

export interface Change {
  reader: Reader;
  /** The earliest instant at which the reader's view differs. */
  from: Instant;
  /** The paths whose value differs for the reader. */
  stammdaten: string[];
}

/**
 * What a commit changes for each party and for the operator. A new source for the same value is no change.
 *
 * For a reader with unchanged rights, only the paths that differ are compared. Without that, and the shortcuts for one
 * span in `view.ts`, the benchmark's `ingest` takes 13% more CPU time.
 */
export function changesBetween(
  before: ObjectState<Typ> | undefined,
  after: ObjectState<Typ>,
  readers: readonly Reader[] = [OPERATOR, ...keysOfBoth(before?.grants ?? {}, after.grants)],
): Change[] {
  const comparable = before && before.since === after.since && !before.graphKey === !after.graphKey;
  const touched = comparable ? differingPaths(before, after) : [];
  const otherGraph = before?.graph !== after.graph;
  const changes: Change[] = [];
  for (const reader of readers) {
    const sameRights =
      comparable &&
      equal(before.grants[reader], after.grants[reader]) &&
      equal(before.supplies?.[reader], after.supplies?.[reader]);
    if (sameRights && touched.length === 0 && !otherGraph) continue;
    const is = viewOf(after, after, reader);
    const was = before && viewOf(before, before, reader);
    if (!was && !is) continue;
    let from = (sameRights ? undefined : firstDifference(was?.access ?? [], is?.access ?? [], sameAccess)) ?? Infinity;
    let paths: Iterable<string> = touched;
    if (!sameRights || (otherGraph && !seesSameLinks(was!, is!))) paths = pathsOfBoth(was, is);
    else if (otherGraph) paths = [...touched, BUENDEL];
    const stammdaten: string[] = [];
    for (const path of paths) {
      const at = firstDifferenceUnder(path, was, is);
      if (at === undefined) continue;
      from = Math.min(from, at);
      stammdaten.push(path);
    }
    if (from !== Infinity) changes.push({ reader, from, stammdaten: sort(stammdaten, byText) });
  }
  return changes;
}

/**
 * Whether a state that holds its own bundle and edges says the same as one that shares a graph. It does not compare the
 * values of the bundle and the edges, so `changesBetween` must have found no change.
 */
export function isInlineFormOf(inline: ObjectState<Typ>, sharing: ObjectState<Typ>): boolean {
  const ownPart = ({ objekttyp, since, tracks, supplies, grants, zuordnungen }: ObjectState<Typ>): unknown[] => [
    [objekttyp, since, supplies, zuordnungen],
    Object.fromEntries(Object.entries(tracks).filter(([path]) => !isGraphPath(objekttyp as Objekttyp, path))),
    Object.fromEntries(Object.entries(grants).map(([party, own]) => [party, withoutSees(own)])),
  ];
  const { id } = inline;
  const sources = sharing.graph!.sourcesOf(id);
  return (
    equal(ownPart(inline), ownPart(sharing)) &&
    equal(inline.partialBuendel ?? [], sharing.graph!.partialBuendelOf(id)) &&
    firstDifference(inline.tracks[BUENDEL] ?? [], sources, (a, b) => a.source === b.source) === undefined
  );
}

function withoutSees(grants: readonly Grant[]): Grant[] {
  return coalesce(
    grants.map((grant) => ({ ...grant, sees: undefined })),
    (a, b) => equal(a.funktionen, b.funktionen) && a.throughTranche === b.throughTranche,
  );
}

/** Whether two graphs link an object to the same objects, on which the reader has its roles for the same time. */
function seesSameLinks(was: View<Typ>, is: View<Typ>): boolean {
  const [then, now] = [sightIn(was), sightIn(is)];
  const [left, right] = [then.graph.neighboursOf(is.lokationId), now.graph.neighboursOf(is.lokationId)];
  return (
    left.length === right.length &&
    left.every(({ from, until, id, path }, index) => {
      const other = right[index]!;
      if (from !== other.from || until !== other.until || id !== other.id || path !== other.path) return false;
      return firstDifference(then.presenceAt(id), now.presenceAt(id), () => true) === undefined;
    })
  );
}

function firstDifferenceUnder(path: string, was?: View<Typ>, is?: View<Typ>): Instant | undefined {
  const [left, right] = [was && segmentsOf(was, path), is && segmentsOf(is, path)];
  if (left || right) return firstMismatch(left ?? printedTrack(was, path), right ?? printedTrack(is, path));
  return firstDifference(was?.track(path) ?? [], is?.track(path) ?? [], sameUnder(path));
}

/** The prints of the bundles that states hold themselves. All readers who see a whole one share its value. */
const printsOfBuendel = new WeakMap<Buendel, Print>();

function printedTrack(view: View<Typ> | undefined, path: string): PrintedTrack {
  const prints = (view?.track(path) ?? []).map(({ from, until, value }) => {
    if (path !== BUENDEL) return { from, until, print: sumOf(value as string[], printOf) };
    const buendel = value as Buendel;
    return { from, until, print: cached(printsOfBuendel, buendel, () => sumOf(buendel.strukturen, printOfStruktur)) };
  });
  return [{ from: ALWAYS.from, until: ALWAYS.until, series: { prints } }];
}

function pathsOfBoth(a: View<Typ> | undefined, b: View<Typ> | undefined): Iterable<string> {
  return a && b ? new Set(a.paths.concat(b.paths)) : ((a ?? b)?.paths ?? []);
}

function keysOfBoth(a: object, b: object): string[] {
  const keys = Object.keys(a);
  for (const key of Object.keys(b)) if (!Object.hasOwn(a, key)) keys.push(key);
  return keys;
}

function differingPaths(before: ObjectState<Typ>, after: ObjectState<Typ>): string[] {
  if (before.tracks === after.tracks) return [];
  return keysOfBoth(before.tracks, after.tracks).filter(
    (path) => firstDifference(before.tracks[path] ?? [], after.tracks[path] ?? [], sameUnder(path)) !== undefined,
  );
}

function sameUnder(path: string): (a: Entry, b: Entry) => boolean {
  if (path !== BUENDEL) return sameValue;
  // The periods of a bundle share most of their structures, so each pair of them is compared once.
  const twins = new Map<Struktur, Struktur>();
  const sameStruktur = (a: Struktur, b: Struktur): boolean => {
    if (twins.get(a) !== b && equal(a, b)) twins.set(a, b);
    return twins.get(a) === b;
  };
  return (a, b) => {
    const [left, right] = [(a.value as Buendel).strukturen, (b.value as Buendel).strukturen];
    return left.length === right.length && left.every((struktur, index) => sameStruktur(struktur, right[index]!));
  };
}
