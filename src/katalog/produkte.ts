/** A product that a supplier may put into a Produktpaket (Codeliste der Konfigurationen, §6.1). */
export interface Produktart {
  code: string;
  /** The product's Produkteigenschaften by their codes, under the names that the Stammdaten use for them. */
  eigenschaften?: Readonly<Record<string, string>>;
}

/** The codes of a Produktpaket's priority, the highest first. */
export const PRIORITIES = ['Z75', 'Z76', 'Z77', 'Z78', 'Z79'];

/** A product by the last digits of its code. All product codes begin with 9991 00000. */
function produkt(code: number, eigenschaften?: Record<string, number>): Produktart {
  const full = (end: number): string => `999100000${end}`;
  const named = Object.entries(eigenschaften ?? {}).map(([name, end]) => [full(end), name]);
  return { code: full(code), ...(eigenschaften && { eigenschaften: Object.fromEntries(named) }) };
}

export const PRODUKTE = {
  BILANZKREIS: produkt(2082),
  TRANCHENGROESSE: produkt(2090, { PROZENTUAL: 3014, AUFTEILUNGSFAKTOR: 3022 }),
  VERAEUSSERUNGSFORM: produkt(2404, {
    AUSFALLVERGUETUNG: 2412,
    MARKTPRAEMIE: 2420,
    KWKG_VERGUETUNG: 2438,
    OHNE_GESETZLICHE_VERGUETUNG: 2446,
  }),
  MESSTECHNISCHE_EINORDNUNG: produkt(2008, { IMS: 2107, KME_MME: 2115, KEINE_MESSUNG: 2123 }),
  VERBRAUCHSART: produkt(2727, {
    KRAFT_LICHT: 2785,
    WAERME_KAELTE: 2793,
    E_MOBILITAET: 2800,
    STRASSENBELEUCHTUNG: 2818,
  }),
  WAERMENUTZUNG: produkt(2735, {
    SPEICHERHEIZUNG: 2834,
    WAERMEPUMPE: 2842,
    DIREKTHEIZUNG: 2850,
    WAERMEPUMPE_WAERME_UND_KAELTE: 2868,
    WAERMEPUMPE_KAELTE: 2876,
    WAERMEPUMPE_WAERME: 2884,
  }),
  E_MOBILITAET: produkt(2743, { WALLBOX: 2892, LADESAEULE: 2909, LADEPARK: 2917 }),
  STEUERBARE_RESSOURCE: produkt(2751, { VORHANDEN: 2925 }),
  KUNDENANLAGE: produkt(2777, { KUNDENANLAGE: 2941, KEINE_KUNDENANLAGE: 3020 }),
  JAHRESVERBRAUCHSPROGNOSE_MAX: produkt(3254),
  JAHRESVERBRAUCHSPROGNOSE_MIN: produkt(3262),
  AUSSCHLUSS_MESSTECHNISCHE_EINORDNUNG: produkt(3270, { IMS: 3288, KME_MME: 3296, KEINE_MESSUNG: 3303 }),
  AUSSCHLUSS_VERBRAUCHSART: produkt(3311, {
    KRAFT_LICHT: 3329,
    WAERME_KAELTE: 3337,
    E_MOBILITAET: 3345,
    STRASSENBELEUCHTUNG: 3353,
  }),
  AUSSCHLUSS_WAERMENUTZUNG: produkt(3361, {
    SPEICHERHEIZUNG: 3379,
    WAERMEPUMPE: 3387,
    DIREKTHEIZUNG: 3395,
    WAERMEPUMPE_WAERME_UND_KAELTE: 3402,
    WAERMEPUMPE_KAELTE: 3410,
    WAERMEPUMPE_WAERME: 3428,
  }),
  AUSSCHLUSS_E_MOBILITAET: produkt(3436, { WALLBOX: 3444, LADESAEULE: 3452, LADEPARK: 3460 }),
  AUSSCHLUSS_STEUERBARE_RESSOURCE: produkt(3478, { VORHANDEN: 3486 }),
  AUSSCHLUSS_KUNDENANLAGE: produkt(3494, { KUNDENANLAGE: 3501, KEINE_KUNDENANLAGE: 3519 }),
  NETZORIENTIERTE_STEUERUNG: produkt(2016, { MODUL_1: 2131, MODUL_2: 2149, MODUL_1_UND_3: 2157 }),
  PREISSYSTEM: produkt(2024, {
    JAHRESLEISTUNGSPREIS: 2165,
    MONATSLEISTUNGSPREIS: 2173,
    GRUND_UND_ARBEITSPREIS: 2181,
    TAGESLEISTUNGSPREIS: 2199,
  }),
  KONZESSIONSABGABE: produkt(2032, { TARIFKUNDE: 2959, SONDERVERTRAGSKUNDE: 2967, SCHWACHLAST: 2206, BEFREIT: 2975 }),
  NETZNUTZUNGSVERTRAG: produkt(2040, { KUNDE: 2222, LIEFERANT: 2230 }),
  ZAHLER_DER_NETZNUTZUNG: produkt(2058, { KUNDE: 2248, LIEFERANT: 2256 }),
  VERGUETUNGSEMPFAENGER: produkt(2066, { KUNDE: 2264, LIEFERANT: 2272 }),
  PROGNOSEGRUNDLAGE: produkt(2074, { PROFILE: 2280, WERTE: 2298 }),
  JAHRESVERBRAUCHSPROGNOSE: produkt(2397),
  RUHENDE_MARKTLOKATION: produkt(2769, { BILDUNG_NACH_ENWG: 2933, BILDUNG_NACH_EEG: 3212, INTEGRATION: 3204 }),
} as const satisfies Record<string, Produktart>;

export type ProduktName = keyof typeof PRODUKTE;

const BY_CODE = new Map(Object.entries(PRODUKTE).map(([name, { code }]) => [code, name as ProduktName]));

export function produktNamed(code: string): ProduktName | undefined {
  return BY_CODE.get(code);
}

const ONLY_GENERATING: readonly ProduktName[] = ['TRANCHENGROESSE', 'VERAEUSSERUNGSFORM', 'VERGUETUNGSEMPFAENGER'];
const ALSO_GENERATING = /MESSTECHNISCHE_EINORDNUNG|PROGNOSE/;

/** Whether a product may be asked for a generating MaLo, or else for a consuming one. */
export function fitsMalo(name: ProduktName, generates: boolean): boolean {
  return ONLY_GENERATING.includes(name) ? generates : !generates || ALSO_GENERATING.test(name);
}
