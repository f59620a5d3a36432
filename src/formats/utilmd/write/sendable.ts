import type { Problem } from '../../../domain/problem.js';
import type { Values } from '../../../domain/statement.js';
import { checkValues } from '../../../domain/value-rules/check-values.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { RuleValues, MussRule, Setting } from '../../../katalog/muss-rule.js';
import type { RuledType, Stammdatum } from '../../../katalog/stammdatum.js';
import type { Value } from '../../../katalog/value-type.js';
import { layoutOf, type Entry } from '../values/layout.js';
import { gapBehind, type Gap } from './gaps.js';

/** Why values cannot be sent as they are. */
export interface Flaw {
  /** Where the flawed value stands, such as `zaehler[0].typ`. */
  path: string;
  /** The object that has the flaw. Unset: the one that the Vorgang is about. */
  lokationId?: string;
  /** What the value must be. Unset: the value is missing. */
  mustBe?: string;
  /** The missing datum that decides whether this value has a place. */
  awaits?: string;
  /** The warning that the value gets on its way into a hub. */
  finding?: Problem;
}

export interface Sendable {
  /**
   * The values that the Vorgang has a place for, or may have once a gap is filled. Ordered data is one order's value
   * here, not a map by order.
   */
  values: Values;
  flaws: Flaw[];
}

/** Cuts the values of one object and period down to what the AHB lets this Vorgang say, and finds what it lacks. */
export function sendable(
  objekttyp: Objekttyp,
  setting: Setting,
  entries = layoutOf(setting.pid, setting.version, 'GUELTIG').entries,
): Sendable {
  const first = walk(objekttyp, setting, entries, []);
  // A condition may read a datum that stands later in the Vorgang, so all gaps must be known before any is blamed.
  const { values, flaws } =
    first.omits && first.gaps.length > 0 ? walk(objekttyp, setting, entries, first.gaps) : first;
  return { values, flaws };
}

/** The flaw to report. A value whose place depends on a missing datum is not at fault itself: the missing datum is. */
export function causeOf(flaw: Flaw): Flaw {
  return flaw.awaits === undefined
    ? flaw
    : { path: flaw.awaits, ...(flaw.lokationId && { lokationId: flaw.lokationId }) };
}

/** Whether a flaw lies in the value of this Stammdatum, as against its absence. */
export function liesIn({ path, mustBe }: Flaw, stammdatum: string): boolean {
  return path === stammdatum
    ? mustBe !== undefined
    : path.startsWith(stammdatum) && /[.[]/.test(path[stammdatum.length]!);
}

/**
 * Applies the Muss rules to all values once. `omits` says that a given value was left out. None is left out by a
 * condition that reads a gap among `known`.
 */
function walk(
  objekttyp: Objekttyp,
  setting: Setting,
  entries: readonly Entry[],
  known: readonly Gap[],
): Sendable & { gaps: Gap[]; omits: boolean } {
  const values: Record<string, Value | null> = {};
  const flaws: Flaw[] = [];
  const gaps: Gap[] = setting.directionUnknown ? [{ holder: setting, key: 'ergaenzung', path: 'energierichtung' }] : [];
  let omits = false;

  /**
   * Applies one rule, and returns the value to send: null where it is absent, and undefined where the AHB has no place
   * for it.
   */
  function take(
    rule: MussRule,
    own: RuleValues,
    key: string,
    path: string,
    given = own[key] ?? null,
  ): Value | null | undefined {
    if (rule.when && !rule.when(own, setting)) {
      if (given === null) return undefined;
      const gap = known.length > 0 && gapBehind(rule.when, own, setting, known);
      omits ||= !gap;
      if (!gap) return undefined;
      flaws.push({ path, mustBe: `accompanied by ${gap.path}`, awaits: gap.path });
      return given;
    }
    const value = given ?? rule.otherwise?.(own, setting) ?? null;
    if (value !== null) {
      const mustBe = rule.fault?.(value, own, setting);
      if (mustBe) flaws.push({ path, mustBe });
    } else if (!rule.optional(own, setting)) {
      flaws.push({ path });
      gaps.push({ holder: own, key, path });
    }
    return value;
  }

  function cut(type: RuledType, value: Value, name: string, path: string, names: ReadonlySet<string>): Value {
    if (type.kind === 'list')
      return (value as readonly Value[]).map((item, index) => cut(type.item, item, name, `${path}[${index}]`, names));
    if (type.kind !== 'record') return value;
    const kept: Record<string, Value> = {};
    for (const [key, field] of Object.entries(type.fields)) {
      const given = (value as RuleValues)[key];
      // The bounds of a Differenz-Netznutzung have no segment: they travel as periods.
      if (field.type.kind === 'instant' && given) kept[key] = given;
      if (!names.has(`${name}.${key}`)) continue;
      const taken = take(field.muss, value as RuleValues, key, `${path}.${key}`);
      if (taken !== undefined && taken !== null)
        kept[key] = cut(field.type, taken, `${name}.${key}`, `${path}.${key}`, names);
    }
    return kept;
  }

  for (const entry of entries) {
    const { path, type, within, muss } = entry.stammdatum;
    if (entry.stammdatum.objekttyp !== objekttyp) continue;
    const given = setting.values[path];
    if (within) {
      const pairs = ((setting.values[within] ?? []) as readonly RuleValues[]).flatMap((item, index) => {
        const key = item.geraetenummer as string;
        const own = given && Object.hasOwn(given as RuleValues, key) ? (given as RuleValues)[key] : undefined;
        const taken = take(muss, item, path, path.replace('.', `[${index}].`), own ?? null);
        return taken === undefined || taken === null ? [] : [[key, taken]];
      });
      values[path] = pairs.length > 0 ? Object.fromEntries(pairs) : null;
    } else {
      const before = flaws.length;
      const taken = take(muss, setting.values, path, path);
      if (taken === undefined) continue;
      const kept = taken === null ? null : cut(type, taken, path, path, namesOf(entry));
      values[path] = kept;
      if (kept !== null && flaws.length === before) flaws.push(...doubtsIn(entry.stammdatum, kept));
    }
  }
  return { values, flaws, gaps, omits };
}

/** The warnings on a value, as flaws. The hub takes a doubtful value in so as to lose nothing, but a partner would refuse it. */
function doubtsIn({ objekttyp, path, perOrder }: Stammdatum, value: Value): Flaw[] {
  return checkValues(objekttyp, { [path]: perOrder ? { order: value } : value }).map((finding) =>
    doubted(path, finding),
  );
}

export function doubted(path: string, finding: Problem): Flaw {
  return { path, mustBe: 'well-formed', finding };
}

const namesByEntry = new WeakMap<Entry, ReadonlySet<string>>();

/** The fields that have a segment in this PID and version, with the records that hold them. */
function namesOf(entry: Entry): ReadonlySet<string> {
  let names = namesByEntry.get(entry);
  if (!names) {
    const paths = entry.patterns.flatMap(({ holes }) => holes.map(({ name }) => name.split('.')));
    names = new Set(paths.flatMap((parts) => parts.map((_, index) => parts.slice(0, index + 1).join('.'))));
    namesByEntry.set(entry, names);
  }
  return names;
}
