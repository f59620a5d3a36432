import { sameValue } from '../domain/equal.js';
import { entriesOf, type ObjectState } from '../domain/state.js';
import { OBJEKTTYPEN, type Typ } from '../katalog/market.js';
import { searchKey, searchTexts } from '../katalog/search.js';
import { stammdatenOf } from '../katalog/stammdaten/index.js';
import type { SearchField, Stammdatum } from '../katalog/stammdatum.js';

/**
 * Each term slows ingest, so only these fields have them. `access` has the objects of the NB, the supplier and the MSB,
 * `search` has towns and customers, and the other fields are checked on the objects that a scan passes.
 */
const TERM_FIELDS = [
  'uebertragungsnetzbetreiber',
  'bilanzkreis',
  'bilanzierungsgebiet',
  'postleitzahl',
  'strasse',
  'geraetenummer',
] as const satisfies SearchField[];

export type TermField = (typeof TERM_FIELDS)[number];

export function isTermField(field: string): field is TermField {
  return (TERM_FIELDS as readonly string[]).includes(field);
}

const INDEXED = new Map<Typ, Stammdatum[]>(
  OBJEKTTYPEN.map((objekttyp) => [
    objekttyp,
    stammdatenOf(objekttyp).filter((each) => each.searchBy?.some(isTermField)),
  ]),
);

/** The most characters in a term. An index entry has a size limit, and a candidate need not be exact. */
const MAX_TERM_LENGTH = 100;

/** The form in which `term` holds a `searchKey`. Look values up in this form. */
export function termValue(key: string): string {
  return key.slice(0, MAX_TERM_LENGTH);
}

/** The terms of `after`, each once, but for those of values that `before` has too. */
export function newTermsOf(after: ObjectState<Typ>, before?: ObjectState<Typ>): [TermField, string][] {
  const terms = new Map<string, [TermField, string]>();
  for (const stammdatum of INDEXED.get(after.objekttyp) ?? []) {
    const old = before ? entriesOf(before, stammdatum.path) : [];
    for (const entry of entriesOf(after, stammdatum.path)) {
      if (old.some((other) => sameValue(entry, other))) continue;
      for (const field of stammdatum.searchBy!.filter(isTermField)) {
        for (const text of searchTexts(stammdatum, field, entry.value)) {
          const value = termValue(searchKey(field, text));
          terms.set(`${field} ${value}`, [field, value]);
        }
      }
    }
  }
  return [...terms.values()];
}
