import { checkBuendel } from '../../domain/buendel/check-buendel.js';
import { positionsOf } from '../../domain/buendel/positions.js';
import { BUENDEL } from '../../domain/edges.js';
import type { Problem } from '../../domain/problem.js';
import type { Buendel } from '../../domain/state.js';
import type { VisibleSlice } from './reading.js';

export interface VisibleBuendel {
  strukturen: {
    code?: string;
    positionen: { member: VisibleSlice; objektcode?: string; vorgelagert?: VisibleSlice }[];
  }[];
  problems(): Problem[];
}

/** The bundle of an object, cut to the members that the reader sees. Its problems are judged on that part alone. */
export async function readBuendel({ reading, knownAt, slice }: VisibleSlice): Promise<VisibleBuendel | undefined> {
  const stated = slice.values[BUENDEL] as Buendel | undefined;
  if (!stated) return undefined;
  const ids = new Set<string>();
  for (const { id, vorgelagert } of positionsOf(stated)) {
    ids.add(id).add(vorgelagert ?? id);
  }
  const visibleSlices = await Promise.all([...ids].map((id) => reading.follow(id, slice.at, knownAt)));
  const seen = new Map(visibleSlices.filter((one) => one !== undefined).map((one) => [one.slice.lokationId, one]));

  const strukturen = stated.strukturen
    .map(({ code, positionen }) => ({
      code,
      positionen: positionen
        .filter(({ id }) => seen.has(id))
        .map(({ vorgelagert, ...position }) => (seen.has(vorgelagert!) ? { ...position, vorgelagert } : position)),
    }))
    .filter(({ positionen }) => positionen.length > 0);
  return {
    strukturen: strukturen.map(({ code, positionen }) => ({
      code,
      positionen: positionen.map((position) => ({
        member: seen.get(position.id)!,
        objektcode: position.objektcode,
        vorgelagert: 'vorgelagert' in position ? seen.get(position.vorgelagert!) : undefined,
      })),
    })),
    problems: () =>
      checkBuendel(
        { strukturen },
        {
          complete: slice.buendelComplete && seen.size === ids.size,
          energierichtungOf: (id) => seen.get(id)?.slice.values.energierichtung as string | undefined,
        },
      ),
  };
}
