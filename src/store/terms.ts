import { sameValue } from '../domain/equal.js';
import type { Entry, ObjectState } from '../domain/state.js';
import { OBJEKTTYPEN, type Typ } from '../katalog/market.js';
import { searchTerms } from '../katalog/search.js';
import { stammdatenOf } from '../katalog/stammdaten/index.js';
import type { SearchField, Stammdatum } from '../katalog/stammdatum.js';

/** The NB, the supplier and the MSB need no terms, because `access` has their objects. */
const IN_ACCESS = ['netzbetreiber', 'lieferant', 'messstellenbetreiber'] as const satisfies SearchField[];

export type TermField = Exclude<SearchField, (typeof IN_ACCESS)[number]>;

export function isTermField(field: string): field is TermField {
  return !(IN_ACCESS as readonly string[]).includes(field);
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
      for (const { field, value } of searchTerms(stammdatum, entry.value)) {
        if (isTermField(field)) terms.set(`${field} ${termValue(value)}`, [field, termValue(value)]);
      }
    }
  }
  return [...terms.values()];
}

function entriesOf({ tracks, supplies }: ObjectState<Typ>, path: string): readonly Entry[] {
  const shared = tracks[path] ?? [];
  return supplies ? shared.concat(...Object.values(supplies).map((own) => own[path] ?? [])) : shared;
}
