import { BUENDEL } from '../../domain/edges.js';
import { nestedFieldsOf } from '../../domain/nest.js';
import { OBJEKTTYPEN, ROLLE_OF, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { spellOutUmlauts } from '../../katalog/search.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { ValueType } from '../../katalog/value-type.js';

/** The column that names who states the Stammdaten of a role. */
export const SENDER_COLUMNS = { NB: 'netzbetreiber', LF: 'lieferant', MSB: 'messstellenbetreiber' } as const;
export const SENDER_NAMES: readonly string[] = Object.values(SENDER_COLUMNS);
export type SenderRolle = keyof typeof SENDER_COLUMNS & Marktrolle;

/** On the row of a MaLo, short for a bundle of it and these MeLos. */
export const MELOS_COLUMN = 'messlokationen';

/** An end that may be the last day or the first day after, which the user has to say. `until` is always the latter. */
export const END_COLUMN = 'bis';

const ROW_COLUMNS = ['lokationId', 'objekttyp', 'stichtag', 'from', 'until', END_COLUMN];
/** The columns that are read by rules of their own, and not as a plain Stammdatum. */
export const OWN_COLUMNS = [...ROW_COLUMNS, ...Object.values(SENDER_COLUMNS), BUENDEL, MELOS_COLUMN];

/** Where a cell's value lies in an object's GraphQL input. */
export interface Column {
  name: string;
  /** A number is the index of a list's item. */
  path: readonly (string | number)[];
  type: ValueType;
  /** The role that is responsible for the value. */
  rolle: SenderRolle;
  /** The unit of a quantity that has just one, and whose cell is therefore a bare number. */
  einheit?: string;
}

type Columns = ReadonlyMap<string, Column>;

const COLUMNS = new Map(OBJEKTTYPEN.map((objekttyp) => [objekttyp, derive(objekttyp)]));
const BY_KEY = new Map(
  [...COLUMNS].map(([objekttyp, all]) => [
    objekttyp,
    new Map([...all].map(([name, each]) => [spellingKey(name), each])),
  ]),
);
const MAX_ITEM = 99;

/** The columns of an object type by name: one for each single value, and one for each list. */
export function columnsOf(objekttyp: Objekttyp): Columns {
  return COLUMNS.get(objekttyp)!;
}

/** The heading of a table of these types. The parties come first, also where they are no Stammdaten of the type. */
export function headingsOf(objekttypen: readonly Objekttyp[]): string[] {
  const columns = objekttypen.flatMap((objekttyp) => [...columnsOf(objekttyp).values()]);
  const senders = Object.entries(SENDER_COLUMNS).filter(([rolle]) => columns.some((each) => each.rolle === rolle));
  const bundled = objekttypen.some((objekttyp) => objekttyp !== 'TRANCHE');
  const names = [...senders.map(([, name]) => name), ...columns.map(({ name }) => name), ...(bundled ? [BUENDEL] : [])];
  return [...new Set(['lokationId', 'objekttyp', 'stichtag', ...names])];
}

/** A key that all spellings of a name share: in any case, with or without umlauts, blanks, dots and dashes. */
export function spellingKey(name: string): string {
  return spellOutUmlauts(name.normalize().toLowerCase()).replace(/[\s._\-\p{Cf}]/gu, '');
}

/**
 * The column that a heading names. Beside those of `columnsOf`, it may be a field of a list's item:
 * `zaehler.2.geraetenummer`, or `zaehler.geraetenummer` for the first.
 */
export function findColumn(objekttyp: Objekttyp, heading: string): Column | undefined {
  const key = spellingKey(heading);
  const columns = BY_KEY.get(objekttyp)!;
  const whole = columns.get(key) ?? columns.get(key.replace(/wert$/, ''));
  if (whole && (whole.einheit || columns.has(key))) return whole;
  for (const [list, { name, path, type, rolle }] of columns) {
    if (type.kind !== 'list' || type.item.kind !== 'record' || !key.startsWith(list)) continue;
    const [, digits, field] = /^(\d*)(.*)$/s.exec(key.slice(list.length))!;
    const item = Number(digits || 1);
    if (item < 1 || item > MAX_ITEM) continue;
    const found = flatten([], type.item, rolle).find((column) => spellingKey(column.name) === field);
    if (found) return { ...found, name: `${name}.${item}.${found.name}`, path: [...path, item - 1, ...found.path] };
  }
  return undefined;
}

function derive(objekttyp: Objekttyp): Columns {
  const columns = nestedFieldsOf(objekttyp).flatMap(({ name, type }) => {
    // All Stammdaten of one field have the same Verantwortlicher.
    const { verantwortlich } = stammdatenOf(objekttyp).find(({ path }) => path.split('.')[0] === name)!;
    return flatten([name], type, ROLLE_OF[verantwortlich[0]!] as SenderRolle);
  });
  return new Map(columns.map((column) => [column.name, column]));
}

function flatten(path: readonly string[], type: ValueType, rolle: SenderRolle): Column[] {
  const name = path.join('.');
  if (type.kind !== 'record') return [{ name, path, type, rolle }];
  const { wert, einheit, ...others } = type.fields;
  const units = einheit?.type.kind === 'enum' ? einheit.type.allowed : undefined;
  if (wert && units?.length === 1 && Object.keys(others).length === 0) {
    return [{ name, path, type: wert.type, rolle, einheit: units[0] }];
  }
  return Object.entries(type.fields).flatMap(([field, part]) => flatten([...path, field], part.type, rolle));
}
