import { byTypeAndId, plainPosition } from '../buendel/positions.js';
import { byFirstMember } from '../edges.js';
import { equal } from '../equal.js';
import { flatMap } from '../groups.js';
import type { Buendel, Struktur } from '../state.js';

// Each MaLo of a bundle asks the same about it. Answers are kept for as long as the bundle is, or the work would be quadratic.

/** `work`, done once for each object. */
export function onceForEach<K extends object, V>(work: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    if (!results.has(key)) results.set(key, work(key));
    return results.get(key)!;
  };
}

const plainStruktur = onceForEach(({ code, positionen }: Struktur): Struktur => ({
  ...(code && { code }),
  positionen: positionen.map(plainPosition).sort(byTypeAndId),
}));

/** A bundle with no more than a message says of it, and in one order, so that equal ones are `equal`. */
export const plainBuendel = onceForEach(({ strukturen }: Buendel): Buendel => ({
  strukturen: strukturen
    .filter(({ positionen }) => positionen.length > 0)
    .map(plainStruktur)
    .sort(byFirstMember),
}));

const sortedMalos = onceForEach(({ strukturen }: Buendel): string[] =>
  flatMap(strukturen, ({ positionen }) =>
    flatMap(positionen, ({ id, objekttyp }) => (objekttyp === 'MARKTLOKATION' ? id : [])),
  ).sort(),
);

/** It searches a sorted list, as a set for each period of a large bundle would take several times the memory. */
export function hasMalo(buendel: Buendel, id: string): boolean {
  const ids = sortedMalos(buendel);
  let [low, high] = [0, ids.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ids[middle]! < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id;
}

const equalTo = onceForEach((a: Buendel) => onceForEach((b: Buendel) => equal(a, b)));

export function equalBuendel(a: Buendel, b: Buendel): boolean {
  return a === b || (a.strukturen.length === b.strukturen.length && equalTo(a)(b));
}
