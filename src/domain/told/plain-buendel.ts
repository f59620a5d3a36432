import type { LRUCache } from 'lru-cache';
import { byTypeAndId, plainPosition, positionsOf } from '../buendel/positions.js';
import { byFirstMember } from '../edges.js';
import { equal } from '../equal.js';
import { cached, flatMap, groupBy } from '../groups.js';
import { printOf, sumOf, sumOver, type Print, type Printed } from '../prints.js';
import type { Named } from '../series.js';
import type { Buendel, Struktur } from '../state.js';
import { union, type Timeline } from '../timeline.js';

// Each MaLo of a bundle asks the same about it. Answers are kept for as long as the bundle is, or the work would be quadratic.

/** Wraps `work` so that it runs only once for each object. */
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

/**
 * Whether a MaLo is in a bundle. It searches a sorted list, as a set for each period of a large bundle would take
 * several times the memory.
 */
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

/**
 * A large bundle on one of its days. Most comparisons need only its prints, so it is built when it is read, and kept only
 * while `built` has room.
 */
export class LazyBuendel implements Buendel {
  declare readonly strukturen: Buendel['strukturen'];
  readonly #outline: Print;
  readonly #print: Print;
  readonly #built: LRUCache<LazyBuendel, Buendel>;

  /** Bundles with the same `print` are equal. */
  constructor(outline: Print, print: Print, build: () => Buendel, built: LRUCache<LazyBuendel, Buendel>) {
    [this.#outline, this.#print, this.#built] = [outline, print, built];
    // `strukturen` is the only own property, so that `equal` and JSON take this for a plain bundle.
    const get = (): Buendel['strukturen'] => cached<LazyBuendel, Buendel>(built, this, build).strukturen;
    Object.defineProperty(this, 'strukturen', { enumerable: true, get });
  }

  get outline(): Print {
    return this.#outline;
  }

  get print(): Print {
    return this.#print;
  }

  /** Gives the bundle that `change` makes of this one, without building either. `change` must keep the members. */
  derive(change: (buendel: Buendel) => Buendel): LazyBuendel {
    return new LazyBuendel(this.#outline, this.#print + printOf(change.name), () => change(this), this.#built);
  }
}

/** The print of a bundle's members, whatever their places. */
export const outlineOf = onceForEach((buendel: Buendel): Print =>
  buendel instanceof LazyBuendel
    ? buendel.outline
    : sumOf([...new Set(positionsOf(buendel).map(({ id }) => id))], printOf),
);

/** The outline of a bundle over time, from the periods of its members. `outlineOf` gives the same for one instant. */
export function outlinesOf(members: readonly Named[]): Timeline<Printed> {
  return sumOver(
    flatMap(
      groupBy(members, ({ id }) => id),
      ([id, own]) => union(own).map(({ from, until }) => ({ from, until, print: printOf(id) })),
    ),
  );
}

const equalTo = onceForEach((a: Buendel) => onceForEach((b: Buendel) => equal(a, b)));

export function equalBuendel(a: Buendel, b: Buendel): boolean {
  if (a === b) return true;
  if (a instanceof LazyBuendel && b instanceof LazyBuendel && a.print === b.print) return true;
  if ((a instanceof LazyBuendel || b instanceof LazyBuendel) && outlineOf(a) !== outlineOf(b)) return false;
  return a.strukturen.length === b.strukturen.length && equalTo(a)(b);
}
