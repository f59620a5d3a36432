import type { Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import type { Objekttyp } from '../../../katalog/market.js';

declare module '../../../hub/settings.js' {
  interface HubSettings {
    /** The MaLo-Ident requests of one party in any hour, over all processes. */
    maxIdentsPerHour?: number;
    /** False: this process calls no partner's MaLo-Ident service. */
    callsPartners?: boolean;
  }
}

export const DEFAULT_MAX_IDENTS_PER_HOUR = 1_000;

export const EBD = 'E_0594';

export const MEANINGS: Readonly<Record<string, string>> = {
  A01: 'No criterion fits any MaLo.',
  A02: 'No MaLo fits two criteria, and the address alone does not single one out.',
  A03: 'Several MaLos fit two criteria, and not exactly one of them is active.',
  A04: 'Of the MaLos that fit two criteria, one has gone to another NB.',
  A05: 'Several MaLos fit two criteria, and all have gone to another NB.',
  A06: 'Several MaLos fit three criteria, and not exactly one of them is in operation.',
  A07: 'Of the MaLos that fit three criteria, one has gone to another NB.',
  A08: 'Several MaLos fit three criteria, and all have gone to another NB.',
  A09: 'The MaLo has gone to another NB.',
  A10: 'The MaLo has been shut down.',
  A13: 'The NB does not accept the Vollmacht.',
  A14: 'The NB does not know this ID.',
};

export type Energierichtung = 'VERBRAUCH' | 'ERZEUGUNG';
export type Einordnung = 'IMS' | 'KME_MME' | 'KEINE_MESSUNG';
export type Name = Partial<Record<'nachname' | 'vorname' | 'titel' | 'firma', string>>;
export type Anschrift = Partial<Record<'strasse' | 'hausnummer' | 'postleitzahl' | 'ort' | 'land', string>>;

export interface Criteria {
  at: Instant;
  energierichtung: Energierichtung;
  marktlokation?: string;
  tranchen?: string[];
  messlokationen?: string[];
  geraetenummern?: string[];
  kundennummer?: string;
  name?: Name;
  anschrift?: Anschrift;
}

export interface IdentObject {
  lokationId: string;
  objekttyp: Objekttyp;
  geraetenummern: string[];
  tranchengroesse?: string;
  zuordnungen: { rolle: Zuordnung['rolle']; marktpartnerId: MpId; from: Instant; until?: Instant }[];
}

/** What a positive answer says, from the Stichtag on. */
export interface IdentData {
  energierichtung: Energierichtung;
  messtechnischeEinordnung: Einordnung;
  prognosegrundlageWaehlbar: boolean;
  eigenschaften: { eigenschaft: 'STANDARD' | 'RUHEND' | 'KUNDENANLAGE'; from: Instant; until?: Instant }[];
  name?: Name;
  anschrift?: Anschrift;
  /** The MaLo first. */
  objects: IdentObject[];
}

/** An identified MaLo, with all that it takes to work out the same answer again. It holds no personal data. */
export interface Identified {
  lokationId: string;
  knownAt: Instant;
  energierichtung: Energierichtung;
  /** The Stammdatum whose name the asker gave. */
  named?: string;
}

export interface Refusal {
  code: string;
  /** The NB to which the MaLo has gone. */
  successor?: MpId;
}
