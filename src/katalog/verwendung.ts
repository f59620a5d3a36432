import { checked, codes, derivable, list, record, text } from './declare.js';
import type { Spelling, ValueOf } from './value-type.js';

const ZWECK = codes('Verwendungszweck', {
  NETZNUTZUNGSABRECHNUNG: 'Z84',
  BILANZKREISABRECHNUNG: 'Z85',
  MEHRMINDERMENGENABRECHNUNG: 'Z86',
  ENDKUNDENABRECHNUNG: 'Z47',
  HERKUNFTSNACHWEISREGISTER: 'Z92',
  AUSGEGLICHENHEIT_VON_BILANZKREISEN: 'ZB5',
  BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG: 'ZD1',
  KEINER: 'ZE1',
  SELBSTVERBRAUCH: ['V13', 'From S2.2 on.'],
  KEINE_DATENLIEFERUNG: ['V15', 'From S2.2 on: the role gets no values of this series.'],
});
type Zweck = ValueOf<typeof ZWECK>;

/**
 * The Codeliste der Verwendungszwecke 1.0, with the purposes that each code stands for. Our source has only the first
 * purpose of a code that has several. V07, V08, V11 and V17 are completed by the one combination that S2.1 allows the
 * role and object that use the code, which we know second-hand. V02 to V06 add to the Netznutzungsabrechnung, and
 * several combinations fit each.
 */
export const ZWECKE_BY_CODE: ReadonlyMap<string, readonly Zweck[] | undefined> = new Map(
  Object.entries<readonly Zweck[] | undefined>({
    V01: ['NETZNUTZUNGSABRECHNUNG'],
    V02: undefined,
    V03: undefined,
    V04: undefined,
    V05: undefined,
    V06: undefined,
    V07: ['BILANZKREISABRECHNUNG', 'ENDKUNDENABRECHNUNG'],
    V08: ['BILANZKREISABRECHNUNG', 'HERKUNFTSNACHWEISREGISTER'],
    V09: ['HERKUNFTSNACHWEISREGISTER'],
    V10: ['ENDKUNDENABRECHNUNG'],
    V11: ['BILANZKREISABRECHNUNG', 'AUSGEGLICHENHEIT_VON_BILANZKREISEN'],
    V12: ['BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG'],
    V13: ['SELBSTVERBRAUCH'],
    V14: ['KEINER'],
    V15: ['KEINE_DATENLIEFERUNG'],
    V16: ['AUSGEGLICHENHEIT_VON_BILANZKREISEN'],
    V17: ['ENDKUNDENABRECHNUNG', 'BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG'],
    V18: ['BILANZKREISABRECHNUNG'],
    V33: ['ENDKUNDENABRECHNUNG'],
  }),
);

const CODE_SPELLING: Spelling = {
  form: 'a code of the Codeliste der Verwendungszwecke, V01 to V18 or V33',
  example: 'V01',
  normalise(typed) {
    const code = typed.trim().toUpperCase();
    return ZWECKE_BY_CODE.has(code) ? code : undefined;
  },
};

export interface Verwendung {
  zwecke?: readonly Zweck[];
  code?: string;
}

/** The purposes of a Verwendung as they were stated, or else those of its code. */
export function zweckeOf({ zwecke, code = '' }: Verwendung): readonly Zweck[] | undefined {
  return zwecke ?? ZWECKE_BY_CODE.get(code);
}

/** The code of a Verwendung as it was stated, or else the only one that stands for exactly its purposes. */
export function codeOf({ zwecke = [], code }: Verwendung): string | undefined {
  if (code !== undefined) return code;
  const fitting = [...ZWECKE_BY_CODE].filter(
    ([, meant]) => meant?.length === zwecke.length && meant.every((zweck) => zwecke.includes(zweck)),
  );
  return fitting.length === 1 ? fitting[0]![0] : undefined;
}

export const VERWENDUNG = record(
  'Verwendung',
  'What a role uses the values for. S2.1 names the purposes one by one; S2.2 gives one code for all of them. Where only one of the two is stated, the hub derives the other if that is unambiguous.',
  {
    zwecke: derivable(['Zwecke', 'Purposes'], list(ZWECK), 'They are not derived from V02 to V06.', zweckeOf),
    code: checked(
      derivable(
        ['Code', 'Code'],
        { ...text(3), spelling: CODE_SPELLING },
        'From the Codeliste der Verwendungszwecke, such as V01.',
        codeOf,
      ),
      (code) => (ZWECKE_BY_CODE.has(code as string) ? undefined : CODE_SPELLING.form),
    ),
  },
);
