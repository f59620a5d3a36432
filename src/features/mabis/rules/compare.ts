import { exactUnits } from '../../../domain/decimal.js';
import { equal } from '../../../domain/equal.js';
import { FOREVER, overlaps, type Period } from '../../../domain/period.js';
import { cut, union } from '../../../domain/timeline.js';
import type { Clearingzeile } from '../../../katalog/mabis/listen.js';

export const ABWEICHUNGSARTEN = ['FEHLEND', 'FALSCHER_LIEFERANT', 'UEBERZAEHLIG', 'ABWEICHEND'] as const;
export type Abweichungsart = (typeof ABWEICHUNGSARTEN)[number];

/** What is wrong with one MaLo or Tranche in a Lieferantenclearingliste. */
export interface Difference {
  art: Abweichungsart;
  /**
   * The fields of a Clearingzeile that differ, and `zeitraum` for a gap or for days that are listed twice. Of a surplus
   * object, the Stammdaten that keep it out of the sum.
   */
  felder: string[];
}

/** A difference with the rows of both sides. */
export interface Abweichung extends Difference {
  lokationId: string;
  antwort: { code: string; ebd: string };
  liste: readonly Clearingzeile[];
  /** The hub's rows. For a surplus object, those that it has under other Zählpunkte. */
  hub: readonly Clearingzeile[];
}

/** What the hub and the list say of one MaLo or Tranche. */
export interface Sides {
  listed: readonly Clearingzeile[];
  /** The hub's rows for this Zählpunkt. */
  expected: readonly Clearingzeile[];
  /** The Stammdaten that keep an object without expected rows out of this sum. Unset where it is not this supplier's. */
  keptOutBy?: string[];
}

const COMPARED = [
  'marktlokation',
  'regelzone',
  'bilanzierungsgebiet',
  'bilanzkreis',
  'zeitreihentyp',
  'standardprofil',
  'tagesparameterProfil',
  'referenzprofil',
  'profilversion',
  'veranschlagteJahresmenge',
  'tagesparameterMengen',
] as const;

/**
 * Compares the list with the hub for one object, as E_0047 and its kin do. Only the days of the month count, however
 * either side cuts them. What the hub does not know, such as an amount that nobody gave it, is no difference.
 */
export function compare({ listed, expected, keptOutBy }: Sides, month: Period): Difference | undefined {
  if (listed.length === 0) return expected.length > 0 ? { art: 'FEHLEND', felder: [] } : undefined;
  if (expected.length === 0) {
    return keptOutBy ? { art: 'UEBERZAEHLIG', felder: keptOutBy } : { art: 'FALSCHER_LIEFERANT', felder: [] };
  }
  const [theirs, ours] = [within(listed, month), within(expected, month)];
  const felder = [
    ...periodFields(theirs, ours),
    ...COMPARED.filter((field) =>
      ours.some((our) => theirs.some((their) => overlaps(our, their) && differs(their.zeile, our.zeile, field))),
    ),
    ...(amountsDiffer(listed, expected) ? ['bilanzierteMenge'] : []),
  ];
  return felder.length > 0 ? { art: 'ABWEICHEND', felder } : undefined;
}

export function periodOf({ from = -FOREVER, until = FOREVER }: Clearingzeile): Period {
  return { from, until };
}

function within(zeilen: readonly Clearingzeile[], month: Period): (Period & { zeile: Clearingzeile })[] {
  return zeilen
    .map((zeile) => ({ ...periodOf(zeile), zeile }))
    .filter((span) => overlaps(span, month))
    .map((span) => cut(span, month));
}

function periodFields(theirs: readonly Period[], ours: readonly Period[]): string[] {
  const [a, b] = [union(theirs), union(ours)];
  const gapsOf = (periods: Period[]): number[] => periods.flatMap(({ from, until }) => [from, until]).slice(1, -1);
  const lengthOf = (periods: readonly Period[]): number =>
    periods.reduce((sum, { from, until }) => sum + until - from, 0);
  const twice = lengthOf(theirs) > lengthOf(a);
  return [
    ...(a[0]?.from === b[0]?.from ? [] : ['from']),
    ...(a.at(-1)?.until === b.at(-1)?.until ? [] : ['until']),
    ...(twice || !equal(gapsOf(a), gapsOf(b)) ? ['zeitraum'] : []),
  ];
}

function differs(their: Clearingzeile, our: Clearingzeile, field: (typeof COMPARED)[number]): boolean {
  if (our[field] === undefined) return false;
  if (field === 'tagesparameterMengen') {
    const sorted = ({ tagesparameterMengen = [] }: Clearingzeile) =>
      tagesparameterMengen.toSorted((a, b) => a.art.localeCompare(b.art));
    return !equal(sorted(their), sorted(our));
  }
  const value = our[field];
  // A pushed profile may lack its Verfahren.
  return typeof value === 'string'
    ? their[field] !== value
    : !their[field] || !equal({ ...(their[field] as object), ...value }, their[field]);
}

function amountsDiffer(listed: readonly Clearingzeile[], expected: readonly Clearingzeile[]): boolean {
  if (expected.some(({ bilanzierteMenge }) => bilanzierteMenge === undefined)) return false;
  return sumOf(listed) !== sumOf(expected);
}

function sumOf(zeilen: readonly Clearingzeile[]): bigint {
  return zeilen.reduce((sum, { bilanzierteMenge = '0' }) => sum + exactUnits(bilanzierteMenge), 0n);
}
