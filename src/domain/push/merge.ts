import { OBJEKTTYPEN } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { ListType, RecordType, ValueType } from '../../katalog/value-type.js';
import type { Fields } from '../fields.js';
import { checkValue } from '../value-rules/check-value.js';
import { isGiven } from './push-check.js';
import type { Named } from './read-pushed-values.js';

/** The names of the records whose required fields a merge may leave out. */
export const MERGED_RECORDS: ReadonlySet<string> = new Set(
  OBJEKTTYPEN.flatMap((objekttyp) => stammdatenOf(objekttyp).flatMap(({ type }) => recordsIn(type))),
);

function recordsIn(type: ValueType): string[] {
  if (type.kind !== 'record') return [];
  return [type.name, ...Object.values(type.fields).flatMap((field) => recordsIn(field.type))];
}

/**
 * A pushed value, completed by the fields of the held one that it does not name. `kept` gets the paths of those fields.
 * A list is taken as it is given, but an item that has a key, and an order, are completed by the held one of that key.
 */
export function merged({ stammdatum, given }: Named, held: unknown, kept = new Set<string>()): unknown {
  if (!stammdatum || !isGiven(given) || !isGiven(held)) return given;
  if (!stammdatum.perOrder) return completed(stammdatum.type, given, held, '', kept);
  return (given as Fields[]).map((order) => {
    const before = (held as Fields)[`${order.empfaenger}/${String(order.bestellung).normalize()}`];
    return { ...order, daten: completed(stammdatum.type, order.daten, before, 'daten.', kept) };
  });
}

function completed(type: ValueType, given: unknown, held: unknown, prefix: string, kept: Set<string>): unknown {
  if (!isGiven(given) || !isGiven(held)) return given;
  if (type.kind === 'list' && type.key) {
    const { key, item: record } = type as ListType & { key: string; item: RecordType };
    const items = new Map((held as Fields[]).map((item) => [item[key], item]));
    return (given as Fields[]).map((item) => {
      const before = items.get(checkValue(record.fields[key]!.type, item[key], key).value);
      return completed(record, item, before, prefix, kept);
    });
  }
  if (type.kind !== 'record') return given;
  const whole = { ...(given as Fields) };
  for (const [name, field] of Object.entries(type.fields)) {
    const before = (held as Fields)[name];
    if (whole[name] !== undefined) whole[name] = completed(field.type, whole[name], before, `${prefix}${name}.`, kept);
    else if (before !== undefined) {
      whole[name] = before;
      kept.add(prefix + name);
    }
  }
  return whole;
}
