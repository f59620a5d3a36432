import type { Objekttyp } from '../../katalog/market.js';
import type { MussRule, RuleValues, Setting } from '../../katalog/muss-rule.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { RuledType } from '../../katalog/stammdatum.js';
import type { Value } from '../../katalog/value-type.js';
import { cached, flatMap } from '../groups.js';
import type { Values } from '../statement.js';
import { valuesIn } from './check-values.js';

/** A value that the AHB refuses in every Vorgang that carries it. */
export interface Unsendable {
  /** Where the value stands, such as `netznutzungspositionen[0].artikelId`. */
  path: string;
  mustBe: string;
}

const DEPENDS = new Error('The rule depends on the Vorgang, or on other Stammdaten.');

/**
 * Stands in for all that a value alone does not tell, and stops the rule that reads it. So no rule needs a mark that
 * says whether it judges the value alone, which could fall out of step with it.
 */
const UNKNOWN = new Proxy({} as Setting & RuleValues, {
  get() {
    throw DEPENDS;
  },
});

/**
 * Finds what the Muss rules refuse whatever the PID, the format version and the object's other data, such as a
 * Jahresmenge with a fraction. The other flaws show only when a Vorgang is planned.
 */
export function findUnsendable(objekttyp: Objekttyp, values: Values): Unsendable[] {
  return flatMap(Object.entries(values), ([path, value]) => {
    const stammdatum = value !== null && findStammdatum(objekttyp, path);
    if (!stammdatum || stammdatum.pids.length === 0) return [];
    const { muss, type } = stammdatum;
    if (!muss.fault && !holdsFault(type)) return [];
    return flatMap(valuesIn(stammdatum, value), (entry) => judge(muss, type, entry, UNKNOWN, path));
  });
}

function judge({ when, fault }: MussRule, type: RuledType, value: Value, own: RuleValues, path: string): Unsendable[] {
  const mustBe = fault && unlessItDepends(() => fault(value, own, UNKNOWN));
  const found = mustBe ? [{ path, mustBe }] : judgeParts(type, value, path);
  // A value for which the AHB has no place is left out, and holds nothing back.
  return found.length > 0 && when && unlessItDepends(() => when(own, UNKNOWN)) === false ? [] : found;
}

function judgeParts(type: RuledType, value: Value, path: string): Unsendable[] {
  if (!holdsFault(type)) return [];
  if (type.kind === 'list')
    return (value as readonly Value[]).flatMap((item, index) => judgeParts(type.item, item, `${path}[${index}]`));
  if (type.kind !== 'record') return [];
  const record = value as Readonly<Record<string, Value>>;
  return flatMap(Object.entries(record), ([name, part]) => {
    const field = type.fields[name]!;
    return judge(field.muss, field.type, part, record, `${path}.${name}`);
  });
}

function unlessItDepends<T>(rule: () => T): T | undefined {
  try {
    return rule();
  } catch (thrown) {
    if (thrown !== DEPENDS) throw thrown;
    return undefined;
  }
}

const holding = new WeakMap<RuledType, boolean>();

/** Whether any field inside a type has a check. Most types have none, and their values need not be walked. */
function holdsFault(type: RuledType): boolean {
  return cached(holding, type, () => {
    if (type.kind === 'list') return holdsFault(type.item);
    return type.kind === 'record' && Object.values(type.fields).some((one) => one.muss.fault ?? holdsFault(one.type));
  });
}
