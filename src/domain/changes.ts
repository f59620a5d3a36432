import type { Typ } from '../katalog/market.js';
import { BUENDEL } from './edges.js';
import { equal, sameValue } from './equal.js';
import { byText, sort } from './groups.js';
import type { Instant } from './period.js';
import type { Buendel, Entry, ObjectState, Struktur } from './state.js';
import { firstDifference } from './timeline.js';
import { OPERATOR, sameAccess, viewOf, type Reader, type View } from './view.js';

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
export function changesBetween(before: ObjectState<Typ> | undefined, after: ObjectState<Typ>): Change[] {
  const readers = [OPERATOR, ...keysOfBoth(before?.grants ?? {}, after.grants)];
  const touched = before && differingPaths(before, after);
  const changes: Change[] = [];
  for (const reader of readers) {
    const sameRights =
      before &&
      before.since === after.since &&
      equal(before.grants[reader], after.grants[reader]) &&
      equal(before.supplies?.[reader], after.supplies?.[reader]);
    if (sameRights && touched!.length === 0) continue;
    const is = viewOf(after, after, reader);
    const was = before && viewOf(before, before, reader);
    let from = (sameRights ? undefined : firstDifference(was?.access ?? [], is?.access ?? [], sameAccess)) ?? Infinity;
    const stammdaten: string[] = [];
    for (const path of sameRights ? touched! : pathsOfBoth(was, is)) {
      const at = firstDifference(was?.track(path) ?? [], is?.track(path) ?? [], sameUnder(path));
      if (at === undefined) continue;
      from = Math.min(from, at);
      stammdaten.push(path);
    }
    if (from !== Infinity) changes.push({ reader, from, stammdaten: sort(stammdaten, byText) });
  }
  return changes;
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
