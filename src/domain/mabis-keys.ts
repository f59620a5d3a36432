import type { MabisTyp } from '../katalog/market.js';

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

/** The fields that all messages of a list share. They tell its entries from another list's under the same number. */
export const SCOPE_FIELDS = ['art', 'monat', 'zaehlpunkt', 'version', 'bilanzkreis'] as const;

/** A hash of a list's `SCOPE_FIELDS`, short as each entry's key has it. A collision only mixes one sender's lists. */
export function scopeOf(list: Identity): string {
  const text = SCOPE_FIELDS.map((field) => list[field]).join('\n');
  // This is the hash function FNV-1a.
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** Each entry of a list has a key of its own, by which the list is read in the order of what its entries are about. */
export function entryKey(listKey: string, scope: string, subject: string, vorgangsnummer: string): string {
  return `${entriesPrefix(listKey, scope)}${escaped(subject)}:${escaped(vorgangsnummer)}`;
}

export function entriesPrefix(listKey: string, scope: string): string {
  return `${listKey}#${scope}:`;
}

function escaped(part: string): string {
  return part.replace(/[^\w-]/g, (character) => `%${character.charCodeAt(0).toString(16)};`);
}
