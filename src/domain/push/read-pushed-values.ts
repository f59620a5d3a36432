import { BUENDEL } from '../edges.js';
import type { Fields } from '../fields.js';
import type { Values } from '../statement.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import type { ListType, RecordType, Value } from '../../katalog/value-type.js';
import { isGiven, shown, type PushCheck } from './push-check.js';

/** A field of an object's input: a Stammdatum, a group of `parts`, or a list with `parts` inside its items. */
interface InputField {
  own?: Stammdatum;
  parts: Map<string, Stammdatum>;
}

type Read = Record<string, Value | null>;

const INPUTS = new Map(OBJEKTTYPEN.map((objekttyp) => [objekttyp, inputOf(objekttyp)]));

function inputOf(objekttyp: Objekttyp): { fields: Map<string, InputField>; names: string[] } {
  const fields = new Map<string, InputField>();
  for (const stammdatum of stammdatenOf(objekttyp)) {
    const [name, part] = stammdatum.path.split('.') as [string, string?];
    if (!fields.has(name)) fields.set(name, { parts: new Map() });
    if (part) fields.get(name)!.parts.set(part, stammdatum);
    else fields.get(name)!.own = stammdatum;
  }
  return { fields, names: [...fields.keys(), BUENDEL] };
}

/**
 * Turns an object's input into values by path, which is the inverse of `nest`. An absent field is not spoken of, and
 * null clears.
 */
export function readPushedValues(objekttyp: Objekttyp, input: unknown, path: string, check: PushCheck): Values {
  const { fields, names } = INPUTS.get(objekttyp)!;
  const values: Read = {};
  for (const [name, given] of Object.entries(check.fields(input, path, names) ?? {})) {
    const field = fields.get(name);
    if (!field || given === undefined) continue;
    const at = `${path}.${name}`;
    if (!field.own) Object.assign(values, readGroup(field.parts, given, at, check));
    else if (field.parts.size > 0 && given !== null) Object.assign(values, readList(field, given, at, check));
    else values[name] = readOne(field.own, given, at, check);
  }
  return values;
}

/** A Stammdatum that an object's input names, or its bundle. */
export interface Named {
  path: string;
  stammdatum: Stammdatum | undefined;
  given: unknown;
  /** The paths of the Stammdaten that it names inside the items of its list. */
  details: string[];
}

/** Takes apart an input that `readPushedValues` has accepted. */
export function namedIn(objekttyp: Objekttyp, input: Fields): Named[] {
  return Object.entries(input).flatMap(([name, given]): Named[] => {
    const { own, parts } = INPUTS.get(objekttyp)!.fields.get(name) ?? {};
    if (parts && !own) {
      return [...parts].flatMap(([part, stammdatum]) => {
        const value = given && (given as Fields)[part];
        return value === undefined ? [] : [{ path: stammdatum.path, stammdatum, given: value, details: [] }];
      });
    }
    const isNamed = (part: string): boolean => (given as Fields[] | null)?.some((item) => part in item) === true;
    const details = [...(parts ?? [])].filter(([part]) => isNamed(part)).map(([, { path }]) => path);
    return [{ path: name, stammdatum: own, given, details }];
  });
}

/** Adds one value to an object's input, which is the inverse of `namedIn`. */
export function withNamed(input: Fields, { path }: Named, value: unknown): Fields {
  const [name, part] = path.split('.') as [string, string?];
  return { ...input, [name]: part ? { ...(input[name] as Fields), [part]: value } : value };
}

function readOne(stammdatum: Stammdatum, input: unknown, path: string, check: PushCheck): Value | null {
  if (!stammdatum.perOrder || input === null) return check.value(stammdatum.type, input, path);
  const orders = new Map<string, Value | null>();
  check.list(input, path).forEach((item, index) => {
    const at = `${path}[${index}]`;
    const order = check.fields(item, at, ['empfaenger', 'bestellung', 'daten']);
    if (!order) return;
    const empfaenger = check.value({ kind: 'marktpartner' }, order.empfaenger, `${at}.empfaenger`);
    const bestellung = check.value({ kind: 'text', maxLength: 70 }, order.bestellung, `${at}.bestellung`);
    if (!empfaenger || !bestellung || order.daten === undefined) {
      return check.refuse(at, 'MISSING_VALUE', 'Give empfaenger, bestellung and daten.');
    }
    const key = `${empfaenger}/${bestellung}`;
    if (orders.has(key)) check.refuse(at, 'INVALID_VALUE', `The order ${shown(key)} is listed twice. List it once.`);
    orders.set(key, check.value(stammdatum.type, order.daten, `${at}.daten`));
  });
  return mapOf(orders);
}

function readGroup(parts: InputField['parts'], input: unknown, path: string, check: PushCheck): Read {
  const group = input === null ? null : (check.fields(input, path, [...parts.keys()]) ?? {});
  const values: Read = {};
  for (const [name, part] of parts) {
    const given = group && group[name];
    if (given !== undefined) values[part.path] = readOne(part, given, `${path}.${name}`, check);
  }
  return values;
}

function readList({ own, parts }: InputField, input: unknown, path: string, check: PushCheck): Read {
  const list = own!.type as ListType & { item: RecordType; key: string };
  const items = check.list(input, path).map((item, index) => check.fields(item, `${path}[${index}]`) ?? {});
  const withoutParts = (item: Fields): Fields =>
    Object.fromEntries(Object.entries(item).filter(([name]) => !parts.has(name)));
  const values: Read = { [own!.path]: check.value(list, items.map(withoutParts), path) };
  if (values[own!.path] === null) return values;

  for (const [name, part] of parts) {
    const byKey = new Map<string, Value | null>();
    items.forEach((item, index) => {
      if (item[name] === undefined || !isGiven(item[list.key])) return;
      const at = `${path}[${index}]`;
      const key = check.value(list.item.fields[list.key]!.type, item[list.key], `${at}.${list.key}`);
      byKey.set(String(key), check.value(part.type, item[name], `${at}.${name}`));
    });
    if (byKey.size > 0) values[part.path] = mapOf(byKey);
  }
  return values;
}

/** The fold merges such a map with the one before, and a null entry clears that entry alone. */
function mapOf(entries: Map<string, Value | null>): Value | null {
  return entries.size > 0 ? (Object.fromEntries(entries) as Value) : null;
}
