import type { Objekttyp } from '../katalog/market.js';
import { stammdatenOf } from '../katalog/stammdaten/index.js';
import type { Stammdatum } from '../katalog/stammdatum.js';
import type { Field, ListType, RecordType, ScalarType, Value, ValueType } from '../katalog/value-type.js';
import { sort } from './groups.js';
import type { Values } from './statement.js';
import { formatInstant } from './time.js';

/** A `Value` in which null may stand for what is cleared. */
export type Nested = string | number | boolean | null | readonly Nested[] | { readonly [field: string]: Nested };

/** A field of an object as the API nests it: one Stammdatum, a group of them, or a list with others in its items. */
export interface NestedField {
  name: string;
  description: string;
  type: ValueType;
  /** The field's value, or undefined where `values` does not speak of it. */
  pick(values: Values): Nested | undefined;
}

type Item = Readonly<Record<string, Value>>;

const fieldsByObjekttyp = new Map<Objekttyp, readonly NestedField[]>();

export function nestedFieldsOf(objekttyp: Objekttyp): readonly NestedField[] {
  let fields = fieldsByObjekttyp.get(objekttyp);
  if (!fields) {
    const all = stammdatenOf(objekttyp);
    fields = [...new Set(all.map(({ path }) => path.split('.')[0]!))].map((name) => {
      const own = all.find(({ path }) => path === name);
      const parts = all.filter(({ path }) => path.startsWith(`${name}.`));
      if (!own) return groupField(objekttyp, name, parts);
      return parts.length > 0 ? listField(own, parts) : singleField(own);
    });
    fieldsByObjekttyp.set(objekttyp, fields);
  }
  return fields;
}

/** Values by path in the shape of the object's GraphQL input type, ready for JSON: instants are RFC 3339. */
export function nest(objekttyp: Objekttyp, values: Values): Record<string, Nested> {
  const nested: Record<string, Nested> = {};
  for (const { name, type, pick } of fieldsSpokenOf(objekttyp, values)) {
    const value = pick(values);
    if (value !== undefined) nested[name] = withInstantsAsText(type, value);
  }
  return nested;
}

const placesByObjekttyp = new Map<Objekttyp, ReadonlyMap<string, number>>();

/**
 * The fields that `values` speaks of, in the catalogue's order. A Vorgang has only a dozen, so this is quicker than
 * trying all. Without this shortcut, the memos of `kindsIn` and `holdsFormat`, and the character codes for EICs and
 * times, the benchmark's `check` takes 5% more CPU time.
 */
function fieldsSpokenOf(objekttyp: Objekttyp, values: Values): NestedField[] {
  const fields = nestedFieldsOf(objekttyp);
  let places = placesByObjekttyp.get(objekttyp);
  if (!places) {
    const placeOf = (path: string): number => fields.findIndex(({ name }) => name === path.split('.')[0]);
    places = new Map(stammdatenOf(objekttyp).map(({ path }) => [path, placeOf(path)]));
    placesByObjekttyp.set(objekttyp, places);
  }
  const spoken: number[] = [];
  for (const path in values) {
    const place = places.get(path);
    if (place !== undefined && !spoken.includes(place)) spoken.push(place);
  }
  return sort(spoken, (a, b) => a - b).map((place) => fields[place]!);
}

export function withInstantsAsText(type: ValueType, value: Nested): Nested {
  return replaceKind(type, value, 'instant', (instant) => formatInstant(instant as number));
}

/** The value with each of its parts of one kind replaced. */
export function replaceKind(
  type: ValueType,
  value: Nested,
  kind: ScalarType['kind'],
  replace: (part: Nested) => Nested,
): Nested {
  if (value === null) return null;
  if (type.kind === kind) return replace(value);
  if (!holds(type, kind)) return value;
  if (type.kind === 'list') return (value as Nested[]).map((item) => replaceKind(type.item, item, kind, replace));
  const replaced: Record<string, Nested> = {};
  for (const [name, part] of Object.entries(value)) {
    // A stored value may have a field that the catalogue no longer has.
    const field = (type as RecordType).fields[name];
    if (field) replaced[name] = replaceKind(field.type, part, kind, replace);
  }
  return replaced;
}

const kindsByType = new WeakMap<ValueType, ReadonlySet<ValueType['kind']>>();

/** Whether a type is of that kind, or has a part that is. */
function holds(type: ValueType, kind: ValueType['kind']): boolean {
  return kindsIn(type).has(kind);
}

function kindsIn(type: ValueType): ReadonlySet<ValueType['kind']> {
  let kinds = kindsByType.get(type);
  if (!kinds) {
    const parts = type.kind === 'list' ? [type.item] : [];
    if (type.kind === 'record') parts.push(...Object.values(type.fields).map((field) => field.type));
    kindsByType.set(type, (kinds = new Set([type.kind, ...parts.flatMap((part) => [...kindsIn(part)])])));
  }
  return kinds;
}

function singleField(stammdatum: Stammdatum): NestedField {
  const { path, description, type, perOrder } = stammdatum;
  const name = path.slice(path.indexOf('.') + 1);
  if (!perOrder) return { name, description, type, pick: (values) => values[path] };
  const fields: Record<string, Field> = {
    empfaenger: { type: { kind: 'marktpartner' }, required: true, description: 'The party that placed the order.' },
    bestellung: { type: { kind: 'text' }, required: true, description: 'The reference of the order.' },
    daten: { type, required: true, description: 'What holds for this order.' },
  };
  const item: RecordType = { kind: 'record', name: `${typeName(stammdatum.objekttyp, path)}Eintrag`, fields };
  return {
    name,
    description,
    type: { kind: 'list', item },
    pick: (values) =>
      values[path] &&
      Object.entries(values[path]).map(([key, daten]) => {
        const slash = key.indexOf('/');
        return { empfaenger: key.slice(0, slash), bestellung: key.slice(slash + 1), daten };
      }),
  };
}

function groupField(objekttyp: Objekttyp, name: string, members: readonly Stammdatum[]): NestedField {
  const parts = members.map(singleField);
  const description = `${parts.map((part) => `\`${part.name}\``).join(', ')}: each is a Stammdatum with its own rights.`;
  return {
    name,
    description,
    type: { kind: 'record', name: typeName(objekttyp, name), fields: fieldsOf(parts) },
    pick(values) {
      let group: Record<string, Nested> | undefined;
      for (const part of parts) {
        const value = part.pick(values);
        if (value !== undefined) (group ??= {})[part.name] = value;
      }
      return group;
    },
  };
}

function listField({ path, description, type }: Stammdatum, within: readonly Stammdatum[]): NestedField {
  const list = type as ListType & { item: RecordType; key: string };
  const parts = within.map(singleField);
  return {
    name: path,
    description,
    type: { ...list, item: { ...list.item, fields: { ...list.item.fields, ...fieldsOf(parts) } } },
    pick(values) {
      const items = values[path] as readonly Item[] | null | undefined;
      return (
        items &&
        items.map((item) => {
          const whole: Record<string, Nested> = Object.assign({}, item);
          const key = String(item[list.key]);
          for (const part of parts) {
            const byKey = part.pick(values) as Item | null | undefined;
            if (byKey !== undefined) whole[part.name] = byKey && Object.hasOwn(byKey, key) ? byKey[key]! : null;
          }
          return whole;
        })
      );
    },
  };
}

function fieldsOf(parts: readonly NestedField[]): Record<string, Field> {
  return Object.fromEntries(parts.map(({ name, type, description }) => [name, { type, description }]));
}

/** `typeName('TECHNISCHE_RESSOURCE', 'obisDaten.lf')` is TechnischeRessourceObisDatenLf. */
export function typeName(objekttyp: Objekttyp, path = ''): string {
  const words = [...objekttyp.toLowerCase().split('_'), ...path.split('.')];
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}
