import { checkLokationId, describeForms, hasFormOf, type IdCheck } from '../../domain/ids.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { searchKey } from '../../katalog/search.js';
import { STAMMDATEN, stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { SearchField, Stammdatum } from '../../katalog/stammdatum.js';
import type { CandidateQuery, Term } from '../../store/read/find-candidates.js';
import { isTermField, termValue } from '../../store/terms.js';
import { badInput } from '../errors.js';
import { filterKey } from './filter-keys.js';

/** The fields that every filter has, and that take a list. */
export const LIST_FIELDS = ['lokationIds', 'isEmpty', 'isNotEmpty'] as const;

export type Conditions = Partial<Record<SearchField, string> & Record<(typeof LIST_FIELDS)[number], readonly string[]>>;
export type Filter = { [Field in keyof Conditions]?: Conditions[Field] | null };

export const MAX_FILTER_IDS = 10_000;

export const plainId = (typed: string): string => typed.replaceAll(/\s/g, '').toUpperCase();

export const SEARCH_FIELDS: readonly SearchField[] = [...new Set(STAMMDATEN.flatMap(({ searchBy = [] }) => searchBy))];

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
  const own = new Set(stammdatenOf(objekttyp).flatMap(({ searchBy = [] }) => searchBy));
  // A MaLo has no meters, but is found by those of its MeLos.
  return objekttyp === 'MARKTLOKATION' ? [...own, 'geraetenummer'] : [...own];
}

/** The Stammdaten of an object type in which a field is searched. */
export function searchedBy(objekttyp: Objekttyp, field: SearchField): Stammdatum[] {
  return stammdatenOf(objekttyp).filter(({ searchBy }) => searchBy?.includes(field));
}

/** Refuses a field that an object type lacks, where one filter type serves them all: it would match nothing. */
export function requireFieldsOf(objekttyp: Objekttyp, filter: Filter): void {
  const own = filterFieldsOf(objekttyp);
  const foreign = SEARCH_FIELDS.find((field) => filter[field] !== undefined && !own.includes(field));
  if (foreign) throw badInput(`filter.${foreign}: a ${objekttyp} has none. It is found by ${own.join(', ')}.`);
}

/** Whether a filter may have to read the whole portfolio for one page: it has a field without an index, and no narrow one. */
export function mayReadAll(filter: Filter): boolean {
  const { lokationIds, geraetenummer, strasse, postleitzahl } = filter;
  if (lokationIds ?? geraetenummer ?? strasse ?? postleitzahl) return false;
  return Object.keys(filter).some((field) => !(RAREST_FIRST as readonly string[]).includes(field));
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

/** Refuses a condition that can never match, as an empty answer would hide the mistake. */
export function checkConditions(conditions: Conditions): void {
  const emptyList = LIST_FIELDS.find((field) => conditions[field]?.length === 0);
  if (emptyList) throw badInput(`filter.${emptyList} is an empty list. Give an item, or leave the field out.`);
  for (const field of SEARCH_FIELDS) {
    const text = conditions[field];
    if (text === undefined || (RAREST_FIRST as readonly string[]).includes(field)) continue;
    const key = filterKey(field, text);
    if (key === '') throw badInput(`filter.${field} is ${quote(text)}. Give a value, or ask with isEmpty.`);
    const { type } = STAMMDATEN.find(({ searchBy }) => searchBy?.includes(field))!;
    if (type.kind === 'enum' && !Object.hasOwn(type.values, key))
      throw badInput(`filter.${field}: ${quote(text)} is none of ${Object.keys(type.values).join(', ')}.`);
  }
}

/** A filter's IDs, each once and in order. It throws on one that no object of these types can have. */
export function readIds(given: readonly string[], objekttypen: readonly Objekttyp[], idCheck: IdCheck): string[] {
  if (given.length > MAX_FILTER_IDS)
    throw badInput(`filter.lokationIds has ${given.length} IDs, and the limit is ${MAX_FILTER_IDS}. Split the list.`);
  const ids = given.map((text, index) => {
    const id = plainId(text);
    const objekttyp = objekttypen.length === 1 ? objekttypen[0] : objekttypen.find((each) => hasFormOf(id, each));
    const problem = objekttyp && checkLokationId(id, objekttyp, idCheck);
    if (objekttyp && problem?.severity !== 'ERROR') return id;
    const otherType = OBJEKTTYPEN.some((each) => hasFormOf(id, each));
    const cause = otherType ? `${quote(id)} is no ID of a ${objekttypen.join(' or ')}.` : describeForms(id);
    throw badInput(`filter.lokationIds[${index}]: ${problem?.message ?? cause}`);
  });
  return [...new Set(ids)].sort();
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
