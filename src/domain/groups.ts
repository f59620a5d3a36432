export function addTo<K, V>(groups: Map<K, V[]>, key: K, item: V): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The value under a key of a `Map` or `WeakMap`, which is made on first use. */
export function cached<K, V>(
  known: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => NoInfer<V>,
): V {
  let value = known.get(key);
  if (value === undefined) known.set(key, (value = make()));
  return value;
}

/**
 * `Array.prototype.flatMap` takes most of a microsecond on two items, and one fold calls it dozens of times. With the
 * built-in `flatMap` and `sort`, the benchmark's `ingest` takes 6% more CPU time.
 */
export function flatMap<T, U>(items: Iterable<T>, expand: (item: T) => U | readonly U[]): U[] {
  const all: U[] = [];
  for (const item of items) {
    const parts = expand(item);
    if (!Array.isArray(parts)) all.push(parts as U);
    else for (const part of parts) all.push(part);
  }
  return all;
}

/**
 * `{ ...base, ...more }`, which Node 20 takes thirty times as long for where `more` adds a field. With spreads here and
 * for `Object.assign` in the fold and the reader, the benchmark's `check` takes 16% more CPU time, and `ingest` 5%.
 */
export function extended<T extends object, U extends object>(base: T, more: U): Omit<T, keyof U> & U {
  return Object.assign({}, base, more);
}

/** Up to this many items, insertion sort beats `Array.prototype.sort`, which first allocates a kilobyte. */
const FEW = 24;

/** Sorts in place, and stably. */
export function sort<T>(items: T[], compare: (a: T, b: T) => number): T[] {
  if (items.length > FEW) return items.sort(compare);
  for (let index = 1; index < items.length; index++) {
    const item = items[index]!;
    let place = index;
    for (; place > 0 && compare(items[place - 1]!, item) > 0; place--) items[place] = items[place - 1]!;
    items[place] = item;
  }
  return items;
}

export function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function groupBy<K, V>(items: Iterable<V>, keyOf: (item: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** Splits items into those that hang together by sharing a key, directly or through others. Each part keeps their order. */
export function connectedParts<T>(items: readonly T[], keysOf: (item: T) => Iterable<string>): T[][] {
  if (items.length === 1) return [[...items]];
  const parents = items.map((_, index) => index);
  const root = (index: number): number => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]!]!;
    return index;
  };
  const firstWith = new Map<string, number>();
  items.forEach((item, index) => {
    for (const key of keysOf(item)) {
      const first = firstWith.get(key);
      if (first === undefined) firstWith.set(key, index);
      else parents[root(index)] = root(first);
    }
  });
  const parts = new Map<number, T[]>();
  items.forEach((item, index) => addTo(parts, root(index), item));
  return [...parts.values()];
}
