import { equal } from '../../../domain/equal.js';
import { extended, flatMap } from '../../../domain/groups.js';
import type { Instant } from '../../../domain/period.js';
import type { Buendel } from '../../../domain/state.js';
import type { Values } from '../../../domain/statement.js';
import { LazyBuendel } from '../../../domain/told/plain-buendel.js';
import { toLatin1 } from '../../../edifact/transliterate.js';
import { writeValues, type WriteOptions } from '../../../formats/utilmd/values/write-values.js';
import { liesIn, sendable, type Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { Ergaenzung } from '../../../katalog/muss-rule.js';
import type { Value } from '../../../katalog/value-type.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { asSent } from './course.js';
import type { Route } from './route.js';
import { BUENDEL_KEY, equalAt, keyOf, splitKey } from './data-keys.js';
import type { Truth } from './truth.js';

export type Data = Readonly<Record<string, Value | null>>;

export interface Cut {
  data: Data;
  flaws: Flaw[];
}

/**
 * Whether a value that is flawed on either side differs between the two. Comparing segments cannot tell, as a flawed
 * value may yield none.
 */
export function differsInFlawed(ours: Cut, theirs: Cut, key: string): boolean {
  const isFlawed = [...ours.flaws, ...theirs.flaws].some((flaw) => liesIn(flaw, splitKey(key).path));
  return isFlawed && !equalAt(key, ours.data, theirs.data);
}

/** The keys under which two data sets differ. A value that is absent equals one that is null. */
export function unequalKeys(a: Data, b: Data): string[] {
  const keys: string[] = [];
  for (const key in a) if (!equalAt(key, a, b)) keys.push(key);
  for (const key in b) if (!(key in a) && (b[key] ?? null) !== null) keys.push(key);
  return keys;
}

/** Turns values into what a Vorgang of one route can say, in one format version. It cuts, compares and writes them. */
export class Content {
  /** The types of the objects in a Vorgang of this route. */
  private readonly objekttypen: readonly Objekttyp[];

  constructor(
    readonly route: Route,
    readonly truth: Truth,
    readonly version: FormatVersion,
  ) {
    const { use, subject } = route;
    this.objekttypen =
      use.objekttypen[0] === subject.objekttyp ? [subject.objekttyp] : [use.objekttypen[0]!, subject.objekttyp];
  }

  get inTranche(): boolean {
    return this.objekttypen.length > 1;
  }

  /** Whether the Vorgang's STS+7 has an Ergänzung. */
  get namesDirection(): boolean {
    return this.route.use.namesDirection.includes(this.version);
  }

  ergaenzungAt(at: Instant): Ergaenzung {
    return this.knownErgaenzungAt(at) ?? 'ZW4';
  }

  private knownErgaenzungAt(at: Instant): Ergaenzung | undefined {
    const { use, subject, sender } = this.route;
    if (this.inTranche) return 'ZW5';
    if (use.pid === '55672' || use.pid === '55674') return 'ZW3';
    if (use.pid === '55110' || subject.objekttyp !== 'MARKTLOKATION') return 'ZW4';
    const richtung = this.truth.valueAt(subject.id, sender, 'energierichtung', at);
    return richtung === undefined ? undefined : richtung === 'ERZEUGUNG' ? 'ZW3' : 'ZW4';
  }

  /** Cuts a period's data down to what the AHB lets the Vorgang say, and finds what they lack. */
  cut(data: Data, at: Instant): Cut {
    const { use } = this.route;
    if (use.kind === 'buendel') {
      const buendel = data[BUENDEL_KEY] as Buendel | undefined;
      const hasMembers = buendel instanceof LazyBuendel || buendel?.strukturen.length;
      if (!hasMembers) return { data: {}, flaws: [{ path: 'lokationsbuendel' }] };
      return { data: { [BUENDEL_KEY]: asSent(buendel!) }, flaws: [] };
    }
    const kept: Record<string, Value | null> = {};
    const directionUnknown = !this.knownErgaenzungAt(at);
    const common = { pid: use.pid, version: this.version, ergaenzung: this.ergaenzungAt(at), directionUnknown };
    const flaws = flatMap(this.objekttypen, (objekttyp) => {
      const found = sendable(objekttyp, extended(common, { values: valuesOf(data, objekttyp) }));
      for (const path in found.values) kept[keyOf({ objekttyp, path })] = found.values[path]!;
      if (objekttyp === this.route.subject.objekttyp) return found.flaws;
      return found.flaws.map((flaw) => ({ ...flaw, lokationId: this.truth.marktlokationOf(this.route) }));
    });
    return { data: kept, flaws };
  }

  /** Whether a recipient could not tell two results of `cut` apart: a name that Latin-1 lacks arrives transliterated. */
  same(a: Data, b: Data): boolean {
    if (this.route.use.kind === 'buendel') return equalAt(BUENDEL_KEY, a, b);
    if (equal(a, b)) return true;
    const written = (data: Data): string => toLatin1(JSON.stringify(this.write(new Map([['1', data]]))));
    return written(a) === written(b);
  }

  /** Writes the segments of the Vorgang's values. `byPeriod` holds results of `cut`, by Zeitraum-ID. */
  write(
    byPeriod: ReadonlyMap<string, Data>,
    more: Pick<WriteOptions, 'periods' | 'netzbetreiber'> = {},
  ): ReturnType<typeof writeValues> {
    const { use, recipient, order } = this.route;
    const stored = (values: Values): Values =>
      order === undefined
        ? values
        : Object.fromEntries(
            Object.entries(values).map(([path, value]) => [path, value && { [`${recipient}/${order}`]: value }]),
          );
    const values = new Map(
      this.objekttypen.map((objekttyp) => [
        objekttyp,
        new Map([...byPeriod].map(([id, data]) => [id, stored(valuesOf(data, objekttyp))])),
      ]),
    );
    return writeValues(values, {
      pid: use.pid,
      version: this.version,
      recipient,
      order,
      zeitraumIds: [...byPeriod.keys()],
      ...more,
    });
  }
}

function valuesOf(data: Data, objekttyp: Objekttyp): Values {
  const values: Record<string, Value | null> = {};
  for (const key in data) {
    const parts = splitKey(key);
    if (parts.objekttyp === objekttyp) values[parts.path] = data[key]!;
  }
  return values;
}
