import { BUENDEL } from '../../domain/edges.js';
import { isFields, type Fields } from '../../domain/fields.js';
import { nestedFieldsOf } from '../../domain/nest.js';
import type { Values } from '../../domain/statement.js';
import type { SenderRolle } from '../../formats/csv/columns.js';
import { mergedItems } from '../../formats/csv/merge-cells.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { OBJEKTTYPEN, ROLLE_OF, type Objekttyp } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import type { ListType, RecordType, ValueType } from '../../katalog/value-type.js';

/** What a push can change by itself: a Stammdatum with those inside its items, or the bundle. */
export interface Datum {
  path: string;
  rolle: SenderRolle;
  /** The catalogue's entry, which the bundle lacks. */
  stammdatum?: Stammdatum;
  /** The datum's type in the object's GraphQL input. */
  type: ValueType;
  /** The fields of a list's items that are Stammdaten of their own. */
  details: readonly string[];
  /** Takes the datum from an object's values, in the form of the GraphQL input. */
  pick(values: Values): unknown;
}

/** What the cells of a row say, by datum. */
export type Stated = ReadonlyMap<Datum, unknown>;

/** A bundle is compared and replaced whole, as a single value is. */
export const BUENDEL_DATUM: Datum = {
  path: BUENDEL,
  rolle: 'NB',
  type: { kind: 'text' },
  details: [],
  pick: (values) => values[BUENDEL],
};

const DATA = new Map(OBJEKTTYPEN.map((objekttyp) => [objekttyp, dataOf(objekttyp)]));

function dataOf(objekttyp: Objekttyp): Datum[] {
  const all = stammdatenOf(objekttyp);
  return all
    .filter(({ within }) => !within)
    .map((stammdatum) => {
      const { path, verantwortlich } = stammdatum;
      const [name, part] = path.split('.') as [string, string?];
      const field = nestedFieldsOf(objekttyp).find((each) => each.name === name)!;
      return {
        path,
        rolle: ROLLE_OF[verantwortlich[0]!] as SenderRolle,
        stammdatum,
        type: part ? (field.type as RecordType).fields[part]!.type : field.type,
        details: all.filter(({ within }) => within === path).map((detail) => detail.path.slice(path.length + 1)),
        pick: (values) => (part ? (field.pick(values) as Fields | undefined)?.[part] : field.pick(values)),
      };
    });
}

export function statedIn(row: ReadRow): Stated {
  const fields = { ...row.fields, NB: statedByNb(row) };
  const stated = new Map<Datum, unknown>();
  for (const datum of DATA.get(row.objekttyp)!) {
    const own = fields[datum.rolle];
    const given = own && datum.path.split('.').reduce((parent: unknown, name) => (parent as Fields)?.[name], own);
    if (given !== undefined) stated.set(datum, given);
  }
  if (row.buendel !== undefined) stated.set(BUENDEL_DATUM, row.buendel);
  return stated;
}

function statedByNb({ fields, buendel }: ReadRow): Fields {
  // The column netzbetreiber names the sender. As a value it would be a handover, which the operator can force.
  const { netzbetreiber: _, ...stated } = fields.NB ?? {};
  if (stated.kundenanlage) {
    // The supplier and the status RUHEND follow from the Kundenanlage, and must end with it.
    delete stated.lieferant;
    if (stated.status === 'RUHEND') delete stated.status;
  }
  const saysNothing = Object.keys(stated).length === 0 && !fields.LF && !fields.MSB && buendel === undefined;
  return saysNothing ? { status: 'AKTIV' } : stated;
}

/** Nests data as the fields of an object's GraphQL input: the inverse of `statedIn`. */
export function fieldsOf(data: Iterable<readonly [Datum, unknown]>): Fields {
  const fields: Fields = {};
  for (const [{ path }, value] of data) {
    const [name, part] = path.split('.') as [string, string?];
    fields[name] = part ? { ...(fields[name] as Fields), [part]: value } : value;
  }
  return fields;
}

/** Completes a row's list with the held items and details of which the row says nothing. Other values pass as is. */
export function wholeList({ path, type, details }: Datum, row: ReadRow, held: unknown, given: unknown): unknown {
  if (type.kind !== 'list' || !Array.isArray(given) || !given.every(isFields)) return given;
  const places = row.itemPlaces[path];
  if (places) return mergedItems(type, held, given, places);
  if (details.length === 0) return given;
  return given.map((item) => {
    const before = heldItem(type, held, item);
    return { ...Object.fromEntries(details.map((name) => [name, before?.[name] ?? undefined])), ...item };
  });
}

/** A list without the details that stay as they are, and the paths of which a push of it then speaks. */
export function withChangedDetails(datum: Datum, held: unknown, value: unknown): { value: unknown; paths: string[] } {
  const paths = new Set([datum.path]);
  if (datum.details.length === 0 || !Array.isArray(value) || !value.every(isFields))
    return { value, paths: [...paths] };
  const items = value.map((item) => {
    const before = heldItem(datum.type as ListType, held, item);
    const changed = { ...item };
    for (const name of datum.details) {
      if ((item[name] ?? null) === (before?.[name] ?? null)) delete changed[name];
      else paths.add(`${datum.path}.${name}`);
    }
    return changed;
  });
  return { value: items, paths: [...paths] };
}

function heldItem({ key }: ListType, held: unknown, item: Fields): Fields | undefined {
  return (held as Fields[] | undefined)?.find((other) => other[key!] === item[key!]);
}

/** The paths of the Zuordnungen with whose change the value of a datum lapses. */
export function zuordnungPathsOf({ rolle, stammdatum }: Datum): string[] {
  return [...(stammdatum?.perSupply ? ['lieferant'] : []), ...(rolle === 'MSB' ? ['messstellenbetreiber'] : [])];
}
