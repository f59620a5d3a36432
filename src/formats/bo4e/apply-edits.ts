import { isDeepStrictEqual } from 'node:util';
import { isData, type Data } from './part.js';

/** The fields that tell an item of a list from the others. */
const KEYS = ['geraetenummer', 'obisKennzahl', 'produktcode', 'zaehler'];

/** The value without its parts that are undefined, null or empty. */
export function pruned(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  const parts = Object.entries(value)
    .map(([name, part]) => [name, pruned(part)])
    .filter(([, part]) => part !== undefined);
  return parts.length === 0
    ? undefined
    : Array.isArray(value)
      ? parts.map(([, part]) => part)
      : Object.fromEntries(parts);
}

/** `base` with the changes that lead from `was` to `now`. Those two tell less than `base`, and the rest of it stays. */
export function applyEdits(base: unknown, was: unknown, now: unknown): unknown {
  if (isDeepStrictEqual(was, now)) return base;
  if (isData(base) && isData(now)) {
    const before = isData(was) ? was : {};
    const names = Object.keys({ ...base, ...now });
    return Object.fromEntries(names.map((name) => [name, applyEdits(base[name], before[name], now[name])]));
  }
  if (!Array.isArray(base) || !Array.isArray(was) || !Array.isArray(now) || !now.every(isData)) return now;
  const [unseen, earlier] = [[...base] as Data[], [...was] as Data[]];
  const bases = new Map(earlier.map((item) => [item, take(unseen, item)]));
  const matched = now.map((item) => take(earlier, item));
  // In a list that has kept its length, an item that matches none has been renamed.
  const befores = matched.map((item) => item ?? (was.length === now.length ? earlier.shift() : undefined));
  const edited = now.map((item, index) =>
    applyEdits(bases.get(befores[index]!) ?? befores[index], befores[index], item),
  );
  return [...edited, ...unseen];
}

function take(items: Data[], like: Data): Data | undefined {
  const isSame = (item: Data): boolean =>
    KEYS.every((key) => !item[key] || !like[key] || String(item[key]) === String(like[key]));
  const index = items.findIndex(isSame);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}
