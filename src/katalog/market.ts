export const OBJEKTTYPEN = [
  'MARKTLOKATION',
  'MESSLOKATION',
  'NETZLOKATION',
  'TECHNISCHE_RESSOURCE',
  'STEUERBARE_RESSOURCE',
  'TRANCHE',
] as const;
export type Objekttyp = (typeof OBJEKTTYPEN)[number];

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

export const FORMAT_VERSIONS = ['S2.1', 'S2.2'] as const;
export type FormatVersion = (typeof FORMAT_VERSIONS)[number];
