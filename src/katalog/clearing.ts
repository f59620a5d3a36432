import type { Marktrolle } from './market.js';

/** A Berechtigter objects either unasked (BGM+Z88), or in its Rückmeldung to a change (BGM+E03). */
export type AnfrageKind = 'ANFRAGE' | 'RUECKMELDUNG';
export type AnfrageStatus = 'OPEN' | 'CHANGED' | 'UNCHANGED' | 'BOUNCED' | 'RETRACTED';

type Trees = Readonly<Record<AnfrageKind, string>>;
const trees = (RUECKMELDUNG: string, ANFRAGE: string): Trees => ({ RUECKMELDUNG, ANFRAGE });

/** The decision trees that settle an objection to Stammdaten, by the Verantwortlicher's role and then the Berechtigter's. */
const OF_STAMMDATEN: Partial<Record<Marktrolle, Partial<Record<Marktrolle, Trees>>>> = {
  NB: { LF: trees('E_0626', 'E_0573'), MSB: trees('E_0627', 'E_0576'), UENB: trees('E_0628', 'E_0577') },
  LF: { NB: trees('E_0629', 'E_0588'), MSB: trees('E_0630', 'E_0589') },
  MSB: {
    NB: trees('E_0632', 'E_0586'),
    LF: trees('E_0633', 'E_0585'),
    MSB: trees('E_0634', 'E_0584'),
    UENB: trees('E_0635', 'E_0587'),
  },
};

/** The decision trees that settle an objection to Abrechnungsdaten, by change PID. */
const OF_ABRECHNUNGSDATEN: Readonly<Record<string, Trees>> = {
  '55218': trees('E_0620', 'E_0595'),
  '55126': trees('E_0619', 'E_0595'),
  '55672': trees('E_0619', 'E_0595'),
  '55613': trees('E_0618', 'E_0613'),
  '55674': trees('E_0618', 'E_0613'),
};

export const BILANZKREISTREUE = '55670';
export const BEARBEITUNGSSTAND = '21047';

export function isAbrechnungsdaten(changePid: string): boolean {
  return changePid in OF_ABRECHNUNGSDATEN;
}

/** The EBD by which the Verantwortlicher settles. Undefined between roles that have no Datenclearing. */
export function settlingTree(
  change: { pid: string; sender: Marktrolle },
  berechtigter: Marktrolle,
  kind: AnfrageKind,
): string | undefined {
  if (change.pid === BILANZKREISTREUE) return 'E_0616';
  return (OF_ABRECHNUNGSDATEN[change.pid] ?? OF_STAMMDATEN[change.sender]?.[berechtigter])?.[kind];
}

/** The code by which a Berechtigter takes a period over without remark. */
export function acceptanceIn(ebd: string): string {
  return ebd === 'E_0612' ? 'A16' : ebd === 'E_0574' ? 'A13' : 'A01';
}

/** What decides the answer code of a Bearbeitungsstand. */
interface SettlingFacts {
  kind: AnfrageKind;
  /** The Verantwortlicher changes its own data. */
  changes: boolean;
  /** The Anfrage has expected data, or expects none for some period. */
  expects: boolean;
  /** What the Berechtigter has in its system is what it should have. */
  copyAgrees: boolean;
}

/** The answer code by E_0626 or E_0573, on which the other trees are based, and whether data will follow. */
export function outcomeOf({ kind, changes, expects, copyAgrees }: SettlingFacts): {
  code: string;
  dataFollows: boolean;
} {
  if (kind === 'RUECKMELDUNG') return { code: changes ? 'A01' : 'A02', dataFollows: changes };
  const [nothingExpected, changed, refused] = copyAgrees ? ['A01', 'A02', 'A03'] : ['A04', 'A05', 'A06'];
  return { code: changes ? changed : expects ? refused : nothingExpected, dataFollows: changes || !copyAgrees };
}

/** Whether an answer code says that the Verantwortlicher changes its own data, and does not only send it again. */
export function isChange(kind: AnfrageKind, code: string): boolean {
  return kind === 'RUECKMELDUNG' ? code === 'A01' : code === 'A02' || code === 'A05';
}

/** The Rückmeldungen whose Transaktionsgrund says whether the MaLo consumes, produces or has Tranchen. */
export const WITH_ERGAENZUNG: ReadonlySet<string> = new Set(
  '55137 55622 55634 55645 55655 55665 55671 55673 55675'.split(' '),
);

/** A 55616 has the address of any MaLo, but its Rückmeldung only that of a consuming one. */
export function hasPlaceInAnswer(change: { pid: string }, ergaenzung: string | undefined, path: string): boolean {
  return change.pid !== '55616' || path !== 'anschrift' || ergaenzung === 'ZW4';
}

/**
 * The critical Stammdaten, without which the ÜNB cannot put a MaLo or Tranche into a Summenzeitreihe (Anwendungshilfe
 * LFW24 1.7, §3.3.2).
 */
const CRITICAL = new Set([
  'netzbetreiber',
  'spannungsebene',
  'umspannung',
  'bilanzierungsgebiet',
  'zeitreihentypen',
  'zeitreihentypUenb',
  'energierichtung',
  'prognosegrundlage',
  'lieferant',
  'bilanzkreis',
  'aggregationsverantwortung',
]);
const CRITICAL_ON_PROFILES = new Set(['standardprofil', 'veranschlagteJahresmenge']);

export function isCritical(objekttyp: string, path: string, prognosegrundlage: unknown): boolean {
  if (objekttyp !== 'MARKTLOKATION' && objekttyp !== 'TRANCHE') return false;
  return CRITICAL.has(path) || (CRITICAL_ON_PROFILES.has(path) && prognosegrundlage !== 'WERTE');
}
