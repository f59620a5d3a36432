import type { ObjectState } from '../domain/state.js';
import { OBJEKTTYPEN } from '../katalog/market.js';
import { searchTerms } from '../katalog/search.js';
import { stammdatenOf } from '../katalog/stammdaten.js';
import type { SearchField } from '../katalog/stammdatum.js';

/** The NB, the supplier and the MSB need no terms, because `access` has their objects. */
const IN_ACCESS = ['netzbetreiber', 'lieferant', 'messstellenbetreiber'] as const satisfies SearchField[];

export type TermField = Exclude<SearchField, (typeof IN_ACCESS)[number]>;

export function isTermField(field: string): field is TermField {
  return !(IN_ACCESS as readonly string[]).includes(field);
}

const INDEXED = new Map(
  OBJEKTTYPEN.map((objekttyp) => [
    objekttyp,
    stammdatenOf(objekttyp).filter((each) => each.searchBy?.some(isTermField)),
  ]),
);

/** An index entry has a size limit, and a candidate need not be exact. */
const MAX_TERM_LENGTH = 100;

/** The form in which `term` holds a `searchKey`. Look values up in this form. */
export function termValue(key: string): string {
  return key.slice(0, MAX_TERM_LENGTH);
}

/** Each term once, under a key by which two states can be compared. */
export function termsOf(state: ObjectState): Map<string, [TermField, string]> {
  const terms = new Map<string, [TermField, string]>();
  const allTracks = state.supplies ? [state.tracks, ...Object.values(state.supplies)] : [state.tracks];
  for (const stammdatum of INDEXED.get(state.objekttyp)!) {
    for (const tracks of allTracks) {
      for (const entry of tracks[stammdatum.path] ?? []) {
        for (const { field, value } of searchTerms(stammdatum, entry.value)) {
          if (isTermField(field)) terms.set(`${field} ${termValue(value)}`, [field, termValue(value)]);
        }
      }
    }
  }
  return terms;
}
