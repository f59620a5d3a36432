import { equal } from '../../domain/equal.js';
import { isFields, type Fields } from '../../domain/fields.js';
import { checkValue } from '../../domain/value-rules/check-value.js';
import type { ListType, RecordType, ValueType } from '../../katalog/value-type.js';
import { cleanCell, oneLine } from './clean-cell.js';

/** The value that results where cells say `given` and the hub has `held`. What the cells leave empty stays. */
export function merged(type: ValueType, held: unknown, given: unknown): unknown {
  if (given === undefined || isSame(type, held, given)) return held;
  if (type.kind !== 'record' || !isFields(held) || !isFields(given)) return given;
  const both: Fields = { ...held };
  for (const [name, part] of Object.entries(given)) {
    both[name] = Object.hasOwn(type.fields, name) ? merged(type.fields[name]!.type, held[name], part) : part;
  }
  // Some fields exclude each other, as the day of a Termin and its weeks do.
  return type.check?.(both as never) && !type.check(given as never) ? given : both;
}

/**
 * The whole list, where a row has columns for some of its items. `places` are their numbers in the headings, from 0. An
 * item is the held one with its key, or else the one in its place.
 */
export function mergedItems(type: ListType, held: unknown, given: Fields[], places: readonly number[]): Fields[] {
  const before = (held ?? []) as readonly Fields[];
  const byKey = given.map((item) => before.findIndex((other) => type.key && other[type.key] === item[type.key]));
  const items = [...before];
  given.forEach((item, index) => {
    const place = places[index]!;
    const own = byKey[index]! >= 0 ? byKey[index]! : byKey.includes(place) ? -1 : place;
    if (before[own]) items[own] = merged(type.item, before[own], item) as Fields;
    else items.push(item);
  });
  return items;
}

/** The part of `given` that says something else than `held`. Undefined where there is none. */
export function differing(type: ValueType, held: unknown, given: unknown): unknown {
  if (isSame(type, held, given)) return undefined;
  if (type.kind !== 'record' || !isFields(held) || !isFields(given)) return given;
  const parts = Object.entries(given)
    .map(([name, part]) => [name, differing((type as RecordType).fields[name]!.type, held[name], part)])
    .filter(([, part]) => part !== undefined);
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}

/** How many cells it takes to say a value. */
export function countCells(value: unknown): number {
  if (!isFields(value)) return value === undefined ? 0 : 1;
  return Object.values(value).reduce((sum: number, part) => sum + countCells(part), 0);
}

/** Whether a cell says what the hub holds, even where UTILMD brought a value that a push would refuse or respell. */
function isSame(type: ValueType, held: unknown, given: unknown): boolean {
  if (held === undefined || held === null) return false;
  const shown = asInCell(held);
  return equal(shown, asInCell(given)) || equal(shown, asInCell(checkValue(type, given, '', 'warn').value));
}

/** A value without the differences that a cell cannot show. */
function asInCell(value: unknown): unknown {
  if (typeof value === 'string') return oneLine(cleanCell(value));
  if (Array.isArray(value)) return value.map(asInCell);
  if (!isFields(value)) return value ?? undefined;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, asInCell(part)]));
}
