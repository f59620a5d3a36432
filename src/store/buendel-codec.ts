import { BUENDEL } from '../domain/edges.js';
import type { Buendel, Entry, Struktur, Tracks } from '../domain/state.js';

/** A new structure, or a run of those in the entry before. */
type Piece = Struktur | [start: number, end: number];

/** The last step that was computed to each bundle. All members of a bundle have the same steps. */
const steps = new WeakMap<Buendel, { before: Buendel; pieces: Piece[] }>();

/**
 * Each entry of the bundle after the first becomes the step from the one before. This is for the small bundles that each member's
 * state holds, and for all that release 0.1.0 stored. A structure counts as the same if it is the same object, as it is from the fold
 * and from `fromSteps`.
 */
export function toSteps(tracks: Tracks): Tracks {
  const track = tracks[BUENDEL];
  if (!track || track.length < 2) return tracks;
  const entries = track.map((entry, index) =>
    index === 0 ? entry : { ...entry, value: stepBetween(track[index - 1]!.value as Buendel, entry.value as Buendel) },
  );
  return { ...tracks, [BUENDEL]: entries };
}

/** Undoes `toSteps`, in place. */
export function fromSteps(tracks: Readonly<Record<string, Entry[]>>): Tracks {
  const track = tracks[BUENDEL] ?? [];
  for (let index = 1; index < track.length; index++) {
    const before = (track[index - 1]!.value as Buendel).strukturen;
    const strukturen: Struktur[] = [];
    for (const piece of track[index]!.value as Piece[]) {
      if (!Array.isArray(piece)) strukturen.push(piece);
      else for (let at = piece[0]; at < piece[1]; at++) strukturen.push(before[at]!);
    }
    track[index]!.value = { strukturen };
  }
  return tracks;
}

function stepBetween(before: Buendel, after: Buendel): Piece[] {
  const known = steps.get(after);
  if (known?.before === before) return known.pieces;
  const places = new Map(before.strukturen.map((struktur, place) => [struktur, place]));
  const pieces: Piece[] = [];
  for (const struktur of after.strukturen) {
    const place = places.get(struktur);
    const last = pieces.at(-1);
    if (place === undefined) pieces.push(struktur);
    else if (Array.isArray(last) && last[1] === place) last[1]++;
    else pieces.push([place, place + 1]);
  }
  steps.set(after, { before, pieces });
  return pieces;
}
