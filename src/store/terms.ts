import type { ObjectState } from '../domain/state.js';
import type { Value } from '../katalog/value-type.js';

/**
 * What `term` indexes: a track, and a field of its record or of its list's items. The NB, the supplier and the MSB
 * need no terms, because `access` has their objects.
 */
export const TERM_FIELDS = {
  bilanzkreis: ['bilanzkreis'],
  bilanzierungsgebiet: ['bilanzierungsgebiet'],
  uebertragungsnetzbetreiber: ['uebertragungsnetzbetreiber'],
  postleitzahl: ['anschrift', 'postleitzahl'],
  strasse: ['anschrift', 'strasse'],
  geraetenummer: ['zaehler', 'geraetenummer'],
} as const satisfies Record<string, readonly [path: string, field?: string]>;

export type TermField = keyof typeof TERM_FIELDS;

const SOURCES = Object.entries(TERM_FIELDS) as [TermField, readonly [string, string?]][];

/** An index entry has a size limit, and a candidate need not be exact. */
const MAX_TERM_LENGTH = 100;

/** The form in which `term` holds a value. Look values up in this form. */
export function termValue(text: string): string {
  return text.trim().toLowerCase().slice(0, MAX_TERM_LENGTH);
}

/** Each term once, under a key by which two states can be compared. */
export function termsOf(state: ObjectState): Map<string, [TermField, string]> {
  const terms = new Map<string, [TermField, string]>();
  const allTracks = state.supplies ? [state.tracks, ...Object.values(state.supplies)] : [state.tracks];
  for (const [term, [path, field]] of SOURCES) {
    for (const tracks of allTracks) {
      for (const { value } of tracks[path] ?? []) {
        for (const item of Array.isArray(value) ? value : [value]) {
          const text: Value | undefined = field ? item[field] : item;
          if (typeof text !== 'string') continue;
          const indexed = termValue(text);
          terms.set(`${term} ${indexed}`, [term, indexed]);
        }
      }
    }
  }
  return terms;
}
