import { spellingKey } from './columns.js';

const LEVELS = {
  NIEDERSPANNUNG: ['NS', 'NSP', '0,4 kV', '400 V'],
  MITTELSPANNUNG: ['MS', 'MSP'],
  HOCHSPANNUNG: ['HS', 'HSP'],
  // HSS, HS and HÖS are told apart, but not HOS, which may have lost its umlaut or be a Hochspannung.
  HOECHSTSPANNUNG: ['HöS', 'HSS'],
};

/** What Germans write for the values of an enum, by the enum's name. A word with two readings in its enum is not here. */
const WORDS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  Spannungsebene: LEVELS,
  Umspannung: {
    MITTEL_ZU_NIEDERSPANNUNG: ['MS/NS'],
    HOCH_ZU_MITTELSPANNUNG: ['HS/MS'],
    HOECHST_ZU_HOCHSPANNUNG: ['HöS/HS'],
  },
  Energierichtung: {
    VERBRAUCH: ['Entnahme', 'Bezug', 'Ausspeisung', 'verbrauchend'],
    ERZEUGUNG: ['Einspeisung', 'erzeugend'],
  },
  Prognosegrundlage: { PROFILE: ['SLP', 'SEP', 'TLP', 'TEP', 'Profil'], WERTE: ['RLM', 'Lastgang'] },
  Prognosedetail: { SLP_SEP: ['SLP', 'SEP', 'SLP/SEP'], TLP_TEP: ['TLP', 'TEP', 'TLP/TEP'] },
  Profilart: {
    STANDARDLASTPROFIL: ['SLP'],
    STANDARDEINSPEISEPROFIL: ['SEP'],
    TAGESPARAMETER_LASTPROFIL: ['TLP'],
    TAGESPARAMETER_EINSPEISEPROFIL: ['TEP'],
  },
  Aggregationsverantwortung: { NB: ['VNB', 'Netzbetreiber'], UENB: ['Übertragungsnetzbetreiber'] },
  MesstechnischeEinordnung: { IMS: ['iMSys', 'intelligentes Messsystem'], KME_MME: ['kME', 'mME', 'kME/mME'] },
  MsbArt: { GRUNDZUSTAENDIG: ['gMSB'], WETTBEWERBLICH: ['wMSB'] },
  Zaehlertyp: { DREHSTROMZAEHLER: ['Drehstrom'], WECHSELSTROMZAEHLER: ['Wechselstrom'] },
  Tarifanzahl: { EINTARIF: ['ET', 'Eintarifzähler'], ZWEITARIF: ['DT', 'Doppeltarif', 'Zweitarifzähler', 'HT/NT'] },
  Zaehlerrichtung: { EINRICHTUNGSZAEHLER: ['Einrichtung'], ZWEIRICHTUNGSZAEHLER: ['Zweirichtung'] },
  Befestigungsart: { DREIPUNKTAUFHAENGUNG: ['Dreipunkt', '3-Punkt'] },
  Vertragspartei: { LIEFERANT: ['LF'] },
};

const NAMES = new Map<string, string>(
  Object.entries(WORDS).flatMap(([type, values]) =>
    Object.entries(values).flatMap(([name, words]) =>
      words.map((word) => [`${type} ${spellingKey(word)}`, name] as const),
    ),
  ),
);

/** The codes of the BDEW's standard load profiles of 1999 and 2025. Any other code may be that of another kind of profile. */
export const BDEW_LOAD_PROFILE = /^(?:H0|G[0-6]|L[0-2]|[HGLPS]25)$/;

export function valueMeantBy(enumName: string, text: string): string | undefined {
  return NAMES.get(`${enumName} ${spellingKey(text)}`);
}
