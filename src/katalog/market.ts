export const OBJEKTTYPEN = [
  'MARKTLOKATION',
  'MESSLOKATION',
  'NETZLOKATION',
  'TECHNISCHE_RESSOURCE',
  'STEUERBARE_RESSOURCE',
  'TRANCHE',
] as const;
export type Objekttyp = (typeof OBJEKTTYPEN)[number];

export const SHORT_NAMES: Readonly<Record<Objekttyp, string>> = {
  MARKTLOKATION: 'MaLo',
  MESSLOKATION: 'MeLo',
  NETZLOKATION: 'NeLo',
  TECHNISCHE_RESSOURCE: 'TR',
  STEUERBARE_RESSOURCE: 'SR',
  TRANCHE: 'Tranche',
};

/** The objects of balancing. They share the journal, the states and the feed with the Lokationen, but are none. */
export const MABIS_TYPEN = [
  'MABIS_ZAEHLPUNKT',
  'ZUORDNUNGSERMAECHTIGUNG',
  'PROFILDEFINITION',
  'BILANZKREISTREUE',
  'MABIS_LISTE',
] as const;
export type MabisTyp = (typeof MABIS_TYPEN)[number];

/** Every type of object that the hub keeps a state of. The store names each by its place here, so add new ones at the end. */
export const TYPEN = [...OBJEKTTYPEN, ...MABIS_TYPEN] as const;
export type Typ = Objekttyp | MabisTyp;

export function isObjekttyp(typ: Typ): typ is Objekttyp {
  return (OBJEKTTYPEN as readonly Typ[]).includes(typ);
}

export const MARKTROLLEN = ['NB', 'LF', 'MSB', 'UENB', 'BKV', 'BIKO'] as const;
export type Marktrolle = (typeof MARKTROLLEN)[number];

/** What a party is to one object at one instant: the columns of the V/B table (UTILMD AHB Strom 2.1, §5.4.6). */
export const FUNKTIONEN = ['NB', 'LF_VERBRAUCHEND', 'LF_ERZEUGEND', 'MSB', 'WEITERER_MSB', 'UENB'] as const;
export type Funktion = (typeof FUNKTIONEN)[number];

export const ROLLE_OF: Readonly<Record<Funktion, Marktrolle>> = {
  NB: 'NB',
  LF_VERBRAUCHEND: 'LF',
  LF_ERZEUGEND: 'LF',
  MSB: 'MSB',
  WEITERER_MSB: 'MSB',
  UENB: 'UENB',
};
