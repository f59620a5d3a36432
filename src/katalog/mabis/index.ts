import type { MabisTyp, Marktrolle } from '../market.js';
import type { RecordType, ValueOf } from '../value-type.js';
import { LISTE } from './listen.js';
import { BILANZKREISTREUE, ERMAECHTIGUNG, PROFILDEFINITION, ZAEHLPUNKT } from './objects.js';

/** The fields of each kind of MaBiS object. Each is a track, and all parties to the object read all of them. */
export const MABIS_RECORDS = {
  MABIS_ZAEHLPUNKT: ZAEHLPUNKT,
  ZUORDNUNGSERMAECHTIGUNG: ERMAECHTIGUNG,
  PROFILDEFINITION,
  BILANZKREISTREUE,
  MABIS_LISTE: LISTE,
} as const satisfies Record<MabisTyp, RecordType>;

export type MabisValues<T extends MabisTyp> = ValueOf<(typeof MABIS_RECORDS)[T]>;

/** The roles that send each use case of MaBiS. */
export const MABIS_SENDERS: ReadonlyMap<string, readonly Marktrolle[]> = new Map([
  ['55062', ['NB', 'UENB', 'BIKO']],
  ['55063', ['NB', 'UENB', 'BIKO']],
  ['55064', ['NB', 'BIKO']],
  ['55065', ['NB', 'UENB']],
  ['55066', ['LF']],
  ['55067', ['NB', 'UENB']],
  ['55069', ['BIKO']],
  ['55070', ['BIKO']],
  ['55071', ['BKV']],
  ['55072', ['BKV']],
  ['55073', ['NB']],
]);

/** The one code of each decision tree of a 55064 that consents (EBD 4.3). All others refuse. */
export const ZAEHLPUNKT_CONSENTS: ReadonlyMap<string, string> = new Map([
  ['E_0009', 'A05'],
  ['E_0010', 'A06'],
  ['E_0011', 'A13'],
  ['E_0012', 'A06'],
  ['E_0015', 'A11'],
  ['E_0018', 'A06'],
  ['E_0020', 'A12'],
  ['E_0024', 'A12'],
  ['E_0027', 'A10'],
  ['E_0028', 'A06'],
  ['E_0034', 'A12'],
  ['E_0035', 'A06'],
]);
