import type { SearchField, Stammdatum } from './stammdatum.js';
import type { Value } from './value-type.js';

export interface SearchTerm {
  field: SearchField;
  /** The term in the normalised form in which it is compared; see `searchKey`. */
  value: string;
}

/** The terms by which an object with this value is found. */
export function searchTerms({ searchBy = [] }: Stammdatum, value: Value): SearchTerm[] {
  const items: readonly Value[] = Array.isArray(value) ? value : [value];
  return searchBy.flatMap((field) =>
    items.flatMap((item) => {
      const term = typeof item === 'object' ? (item as Readonly<Record<string, Value>>)[field] : item;
      return typeof term === 'string' ? [{ field, value: searchKey(field, term) }] : [];
    }),
  );
}

const SPELLED_OUT: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

/** Spells out the umlauts of a text in lower case. */
export function spellOutUmlauts(text: string): string {
  return text.replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter]!);
}

/** The form in which terms are compared: `Mühlen-Str.` finds `Muehlenstraße`, and `1 ESY 001` finds `1ESY001`. */
export function searchKey(field: SearchField, text: string): string {
  if (field !== 'strasse') return text.replaceAll(/\s/g, '').toUpperCase();
  return spellOutUmlauts(text.normalize().toLowerCase())
    .replaceAll(/str\b/g, 'strasse')
    .replaceAll(/[^\p{L}\p{N}]/gu, '');
}
