import { OPERATOR, type Reader, type Slice } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { searchKey, searchTerms } from '../../katalog/search.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { SearchField } from '../../katalog/stammdatum.js';
import type { CandidateQuery, Term } from '../../store/read/find-candidates.js';
import { isTermField, termValue } from '../../store/terms.js';
import { badInput } from '../errors.js';

export type Filter = Partial<Record<SearchField, string | null>>;
export type Conditions = Partial<Record<SearchField, string>>;

/** The indexed conditions, those that usually match fewest objects first. */
const RAREST_FIRST = [
  'geraetenummer',
  'strasse',
  'postleitzahl',
  'bilanzkreis',
  'lieferant',
  'reader',
  'messstellenbetreiber',
  'bilanzierungsgebiet',
  'netzbetreiber',
  'uebertragungsnetzbetreiber',
] as const;

export function filterFieldsOf(objekttyp: Objekttyp): SearchField[] {
  const own = stammdatenOf(objekttyp).flatMap(({ searchBy = [] }) => searchBy);
  // A MaLo has no meters, but is found by those of its MeLos.
  return objekttyp === 'MARKTLOKATION' ? [...own, 'geraetenummer'] : own;
}

/** A null in a filter is refused: it is mostly a value that the client failed to find, and must not widen the search. */
export function withoutNulls<Given extends object>(
  filter: Given,
): { [Field in keyof Given]: NonNullable<Given[Field]> } {
  const entries = Object.entries(filter).filter(([, value]) => value !== undefined);
  const [unset] = entries.find(([, value]) => value === null) ?? [];
  if (unset) throw badInput(`filter.${unset} is null. Give a value, or leave the field out.`);
  return Object.fromEntries(entries) as never;
}

/** Only the reader's slice is matched, so a value that is withheld matches nothing. */
export function matches({ objekttyp, values }: Slice, conditions: Conditions): boolean {
  return (Object.entries(conditions) as [SearchField, string][]).every(([field, text]) => {
    const wanted = searchKey(field, text);
    return stammdatenOf(objekttyp).some((stammdatum) => {
      const value = stammdatum.searchBy?.includes(field) ? values[stammdatum.path] : undefined;
      const terms = value === undefined ? [] : searchTerms(stammdatum, value);
      return terms.some((term) => term.field === field && term.value === wanted);
    });
  });
}

export function indexesFor(
  reader: Reader,
  conditions: Conditions,
): Pick<CandidateQuery, 'along' | 'parties' | 'terms'> {
  const entries: CandidateQuery['along'][] = [];
  for (const field of RAREST_FIRST) {
    if (field === 'reader') {
      if (reader !== OPERATOR) entries.push({ party: reader });
    } else if (conditions[field] !== undefined) {
      const key = searchKey(field, conditions[field]);
      entries.push(isTermField(field) ? { field, value: termValue(key) } : { party: key });
    }
  }
  if (!entries.some((entry) => 'party' in entry)) entries.push({ party: reader });
  const [along, ...rest] = entries;
  return {
    along: along!,
    parties: rest.flatMap((entry) => ('party' in entry ? [entry.party] : [])),
    terms: rest.filter((entry): entry is Term => 'field' in entry),
  };
}
