import { LIST_KINDS, type Liste } from '../../katalog/mabis/listen.js';
import type { MabisTyp } from '../../katalog/market.js';

/**
 * A MaBiS object is one party's word to others, so its sender is part of its key: nobody can speak in another's object,
 * or take one by being first. No key has the form of a Lokation's ID. The parts come in the order in which reads know them.
 */
const KEYS = {
  MABIS_ZAEHLPUNKT: ['zp', 'zaehlpunkt', 'absender', 'empfaenger'],
  ZUORDNUNGSERMAECHTIGUNG: [
    'ze',
    'netzbetreiber',
    'lieferant',
    'bilanzkreis',
    'bilanzierungsgebiet',
    'zeitreihentyp',
    'bilanzkreisverantwortlicher',
  ],
  PROFILDEFINITION: ['profil', 'netzbetreiber', 'code'],
  BILANZKREISTREUE: ['treue', 'marktlokation', 'netzbetreiber', 'uebertragungsnetzbetreiber'],
  MABIS_LISTE: ['liste', 'absender', 'listennummer', 'empfaenger'],
} as const satisfies Record<MabisTyp, readonly string[]>;

export type Identity = Readonly<Partial<Record<string, unknown>>>;

/** The key of an object or, where only its first parts are given, the beginning that all such keys share. */
export function mabisKey(typ: MabisTyp, identity: Identity): string {
  const [prefix, ...fields] = KEYS[typ];
  let key = `${prefix}:`;
  for (const field of fields) {
    const part = identity[field];
    if (typeof part !== 'string') break;
    key += `${escaped(part)}:`;
  }
  return key;
}

/** The fields that name an object. */
export function identityFieldsOf(typ: MabisTyp): readonly string[] {
  return KEYS[typ].slice(1);
}

/** It keeps the entries of a list apart from those of another for which its number was used again. */
export type ListScope = Pick<Liste, 'art' | 'monat'>;

/** Each entry of a list has a key of its own, by which the list is read in the order of what its entries are about. */
export function entryKey(listKey: string, scope: ListScope, subject: string, vorgangsnummer: string): string {
  return `${entriesPrefix(listKey, scope)}${escaped(subject)}:${escaped(vorgangsnummer)}`;
}

export function entriesPrefix(listKey: string, { art, monat }: ListScope): string {
  return `${listKey}#${LIST_KINDS[art].pid}:${monat}:`;
}

function escaped(part: string): string {
  return part.replace(/[^\w-]/g, (character) => `%${character.charCodeAt(0).toString(16)};`);
}
