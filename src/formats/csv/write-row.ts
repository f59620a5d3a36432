import type { Nested } from '../../domain/nest.js';
import type { ValueType } from '../../katalog/value-type.js';
import type { Column } from './columns.js';
import { decimalCell, type Cell } from './write-csv.js';

/** The cell of a column, from an object as `nest` gives it. */
export function cellOf({ path, type, einheit }: Column, object: Nested): Cell {
  let value: Nested | undefined = object;
  for (const step of path) value = (value as Record<string, Nested> | null | undefined)?.[step];
  if (value === undefined || value === null) return undefined;
  return write(type, einheit ? (value as Record<string, Nested>).wert! : value);
}

function write(type: ValueType, value: Nested): Cell {
  if (type.kind === 'decimal') return decimalCell(value as string);
  if (type.kind !== 'list') return value as Cell;
  const items = value as readonly Nested[];
  const isPlain = items.every((item) => typeof item === 'string' && /^[^[|\s](?:[^|]*[^|\s])?$/.test(item));
  return isPlain ? items.join('|') : JSON.stringify(inOrder(type, value));
}

/** Equal values give equal cells, however they came. A null says only that a Zähler lacks a detail, and is left out. */
function inOrder(type: ValueType, value: Nested | undefined): unknown {
  if (value === null || value === undefined) return undefined;
  if (type.kind === 'list') return (value as readonly Nested[]).map((item) => inOrder(type.item, item));
  if (type.kind !== 'record') return value;
  const record = value as Record<string, Nested>;
  return Object.fromEntries(
    Object.entries(type.fields).map(([name, field]) => [name, inOrder(field.type, record[name])]),
  );
}
