import { hausnummerOf, keyOf, spellOutStrasse, TAG, tokensOf, wordOf } from '../../domain/search-keys.js';
import { searchKey, spellOutUmlauts } from '../../katalog/search.js';
import type { SearchField } from '../../katalog/stammdatum.js';

/** A filter may select for a mass change, so it keeps `Bauer` apart from `Baur`, which the free-text search does not. */
const wordsOf = (text: string): string[] => tokensOf(spellOutUmlauts(text.normalize().toLowerCase()));

const KEYS: Partial<Record<SearchField, (text: string) => string>> = {
  hausnummer: (text) => hausnummerOf(tokensOf(text.replace(/^\s*(?:(?:haus\W*)?nr\W*)?(?:0+(?=\d))?/i, ''))),
  ort: (text) => wordsOf(text).join(' '),
  kunde: (text) => [...new Set(wordsOf(text))].sort().join(' '),
};

/** The form that all spellings of one value share. */
export function filterKey(field: SearchField, text: string): string {
  return KEYS[field]?.(text) ?? searchKey(field, text);
}

/** Tells the texts that `wanted` finds: an equal one, or a customer's name that has all its words. */
export function finderOf(field: SearchField, wanted: string): (text: string) => boolean {
  const key = filterKey(field, wanted);
  if (field !== 'kunde') return (text) => filterKey(field, text) === key;
  const words = key.split(' ');
  return (text) => {
    const given = wordsOf(text);
    return words.every((word) => given.includes(word));
  };
}

/** A few keys narrow the candidates as well as many, and a query of the index has a size limit. */
const MAX_INDEX_KEYS = 8;

/** Keys that each match of these conditions has in the index of the free-text search. */
export function freeTextKeys({
  kunde = '',
  ort = '',
  kundennummer = '',
}: Partial<Record<SearchField, string>>): string[] {
  const number = tokensOf(kundennummer).join('');
  const words = wordsOf(`${kunde} ${ort}`).map((word) => keyOf('', wordOf([spellOutStrasse(word)])));
  return [...(number ? [keyOf(TAG.number, number)] : []), ...words].slice(0, MAX_INDEX_KEYS);
}
