import type { Values } from '../../domain/statement.js';
import type { Objekttyp } from '../../katalog/market.js';
import { MUSS_RULES } from '../../katalog/muss.js';
import type { Fields, Rule, Setting } from '../../katalog/muss/rule.js';
import type { Value, ValueType } from '../../katalog/value-type.js';
import { layoutOf, type Entry } from '../values/layout.js';

/** Why values cannot be sent as they are. */
export interface Flaw {
  /** Such as `zaehler[0].typ`. */
  path: string;
  /** What it must be. Unset: it is missing. */
  mustBe?: string;
}

export interface Sendable {
  /** What the Vorgang has a place for. An entry of an order stands for itself here. */
  values: Values;
  flaws: Flaw[];
}

const placed = new WeakMap<Entry, ReadonlySet<string>>();

/** Cuts the values of one object and period down to what the AHB lets this Vorgang say, and finds what it lacks. */
export function sendable(
  objekttyp: Objekttyp,
  setting: Setting,
  entries = layoutOf(setting.pid, setting.version, 'GUELTIG').entries,
): Sendable {
  const values: Record<string, Value | null> = {};
  const flaws: Flaw[] = [];

  function take(rule: Rule | undefined, own: Fields, given: Value | null | undefined, path: string): Value | undefined {
    if (rule?.when && !rule.when(own, setting)) return undefined;
    if (given === null || given === undefined) {
      if (!rule?.optional?.(own, setting)) flaws.push({ path });
      return undefined;
    }
    const mustBe = rule?.fault?.(given, own, setting);
    if (mustBe) flaws.push({ path, mustBe });
    return given;
  }

  function cut(type: ValueType, value: Value, name: string, path: string, names: ReadonlySet<string>): Value {
    if (type.kind === 'list')
      return (value as readonly Value[]).map((item, index) => cut(type.item, item, name, `${path}[${index}]`, names));
    if (type.kind !== 'record') return value;
    const kept: Record<string, Value> = {};
    for (const [key, field] of Object.entries(type.fields)) {
      const given = (value as Fields)[key];
      // The bounds of a Differenz-Netznutzung have no segment: they travel as periods.
      if (field.type.kind === 'instant' && given) kept[key] = given;
      if (!names.has(`${name}.${key}`)) continue;
      const taken = take(MUSS_RULES[`${type.name}.${key}`], value as Fields, given, `${path}.${key}`);
      if (taken !== undefined) kept[key] = cut(field.type, taken, `${name}.${key}`, `${path}.${key}`, names);
    }
    return kept;
  }

  for (const entry of entries) {
    const { path, type, within } = entry.stammdatum;
    if (entry.stammdatum.objekttyp !== objekttyp) continue;
    const rule = MUSS_RULES[`${objekttyp} ${path}`] ?? MUSS_RULES[path];
    const given = setting.values[path];
    if (within) {
      const pairs = ((setting.values[within] ?? []) as readonly Fields[]).flatMap((item, index) => {
        const key = item.geraetenummer as string;
        const own = given && Object.hasOwn(given as Fields, key) ? (given as Fields)[key] : undefined;
        const taken = take(rule, item, own, path.replace('.', `[${index}].`));
        return taken === undefined ? [] : [[key, taken]];
      });
      values[path] = pairs.length > 0 ? Object.fromEntries(pairs) : null;
    } else if (!rule?.when || rule.when(setting.values, setting)) {
      const taken = take(rule, setting.values, given, path);
      values[path] = taken === undefined ? null : cut(type, taken, path, path, namesOf(entry));
    }
  }
  return { values, flaws };
}

/** The fields that have a segment in this PID and version, with the records that hold them. */
function namesOf(entry: Entry): ReadonlySet<string> {
  let names = placed.get(entry);
  if (!names) {
    const paths = entry.patterns.flatMap(({ holes }) => holes.map(({ name }) => name.split('.')));
    names = new Set(paths.flatMap((parts) => parts.map((_, index) => parts.slice(0, index + 1).join('.'))));
    placed.set(entry, names);
  }
  return names;
}
