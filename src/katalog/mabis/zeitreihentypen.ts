import { ZEITREIHENTYP } from '../stammdaten/bilanzierung.js';

const CODES = new Map(Object.entries(ZEITREIHENTYP.values).map(([name, { code }]) => [name, code]));

/** The code of a Marktlokation's Zeitreihentyp. A code stays as it is. */
export function zeitreihentypCode(name: string): string {
  return CODES.get(name) ?? name;
}

/** How the energy of a sum's Marktlokationen is found (AHB 55065, conditions 100, 107 and 110). */
export type Basis = 'WERTE' | 'STANDARDPROFIL' | 'TAGESPARAMETER';

const GENERAL: Readonly<Record<string, Basis>> = {
  LGS: 'WERTE',
  EGS: 'WERTE',
  SLS: 'STANDARDPROFIL',
  SES: 'STANDARDPROFIL',
  TLS: 'TAGESPARAMETER',
  TES: 'TAGESPARAMETER',
};
/** The Zeitreihentyp codes of renewable sources end in the letter of their basis. */
const BY_LAST_LETTER: Readonly<Record<string, Basis>> = { L: 'WERTE', P: 'STANDARDPROFIL', T: 'TAGESPARAMETER' };
const BASES = new Map([...CODES.values()].map((code) => [code, GENERAL[code] ?? BY_LAST_LETTER[code[2]!]!]));

/** Whether a Zeitreihentyp rests on values or on a kind of profile. Undefined for a type that no Marktlokation has. */
export function basisOf(code: string | undefined): Basis | undefined {
  return BASES.get(code ?? '');
}
