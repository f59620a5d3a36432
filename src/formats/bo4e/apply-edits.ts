import { isDeepStrictEqual } from 'node:util';
import { isFields, type Fields } from '../../domain/fields.js';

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

/** `base` with the changes that lead from `was` to `now`. Those two may lack fields of `base`, which then stay as they are. */
export function applyEdits(base: unknown, was: unknown, now: unknown): unknown {
  if (isDeepStrictEqual(was, now)) return base;
  if (isFields(base) && isFields(now)) {
    const before = isFields(was) ? was : {};
    const names = Object.keys({ ...base, ...now });
    return Object.fromEntries(names.map((name) => [name, applyEdits(base[name], before[name], now[name])]));
  }
  if (!Array.isArray(base) || !Array.isArray(was) || !Array.isArray(now) || !now.every(isFields)) return now;
  const [unseen, earlier] = [[...base] as Fields[], [...was] as Fields[]];
  const bases = new Map(earlier.map((item) => [item, take(unseen, item)]));
  const matched = now.map((item) => take(earlier, item));
  // In a list that has kept its length, an item that matches none has been renamed.
  const befores = matched.map((item) => item ?? (was.length === now.length ? earlier.shift() : undefined));
  const edited = now.map((item, index) =>
    applyEdits(bases.get(befores[index]!) ?? befores[index], befores[index], item),
  );
  return [...edited, ...unseen];
}

function take(items: Fields[], like: Fields): Fields | undefined {
  const isSame = (item: Fields): boolean =>
    KEYS.every((key) => !item[key] || !like[key] || String(item[key]) === String(like[key]));
  const index = items.findIndex(isSame);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}
