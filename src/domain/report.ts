import type { Objekttyp } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';
import { equal, sameValue } from './equal.js';
import type { Period } from './period.js';
import type { Statement, Values } from './statement.js';
import { coalesce, during, outside, type Timeline } from './timeline.js';

/** One period of what a Berechtigter expects, or has in its system. */
export interface ReportedPeriod extends Period {
  /**
   * The values by type of object, as a Vorgang has one of each. Null for "Keine Daten". A Berechtigter sends only what
   * the clearing needs, so a Stammdatum that is left out says nothing.
   */
  values: ReadonlyMap<Objekttyp, Values> | null;
}

export interface Report {
  erwartet: Timeline<ReportedPeriod>;
  imSystem: Timeline<ReportedPeriod>;
}

/** A value that a Berechtigter wants in place of the one that it has. */
export interface Demand extends Period {
  objekttyp: Objekttyp;
  path: string;
  value: Value;
}

/** What a Stammdatenänderung says, in the shape of a report. */
export function periodsStatedBy({ claims }: Pick<Statement, 'claims'>): ReportedPeriod[] {
  const byStart = new Map<number, Period & { values: Map<Objekttyp, Values> | null }>();
  for (const claim of claims) {
    if (claim.kind !== 'values') continue;
    for (const { from, until, values } of claim.zeitscheiben) {
      if (!byStart.has(from)) byStart.set(from, { from, until, values: values && new Map() });
      if (values) byStart.get(from)!.values?.set(claim.lokation.objekttyp, values);
    }
  }
  return [...byStart.values()];
}

/**
 * Where the expected data differs from `held`, the Berechtigter's copy. Expected data comes as whole sets, and a value
 * that merely repeats the copy asks for nothing, even if the Verantwortlicher has changed it since.
 */
export function demandsOf(erwartet: Timeline<ReportedPeriod>, held: Timeline<ReportedPeriod>): Demand[] {
  const byStammdatum = new Map<string, Demand[]>();
  for (const period of erwartet) {
    const copies = during(held, period);
    for (const [objekttyp, values] of period.values ?? []) {
      for (const [path, value] of Object.entries(values)) {
        if (value === null) continue;
        const same = copies.filter((copy) => equal(copy.values?.get(objekttyp)?.[path], value));
        const key = `${objekttyp} ${path}`;
        const wanted = outside([{ from: period.from, until: period.until, objekttyp, path, value }], same);
        byStammdatum.set(key, [...(byStammdatum.get(key) ?? []), ...wanted]);
      }
    }
  }
  return [...byStammdatum.values()].flatMap((demands) => coalesce(demands, sameValue));
}
