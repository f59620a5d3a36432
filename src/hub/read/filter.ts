import { OPERATOR, type Reader, type Slice } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten.js';
import type { Value } from '../../katalog/value-type.js';
import type { CandidateQuery, Term } from '../../store/read/find-candidates.js';
import { TERM_FIELDS, termValue, type TermField } from '../../store/terms.js';
import { HubError } from '../errors.js';

/** What a portfolio can be filtered by: a Stammdatum, and a field of its record or of its list's items. */
const SOURCES = {
  netzbetreiber: ['netzbetreiber'],
  lieferant: ['lieferant'],
  messstellenbetreiber: ['messstellenbetreiber'],
  ...TERM_FIELDS,
  hausnummer: ['anschrift', 'hausnummer'],
} as const;

export type FilterField = keyof typeof SOURCES;
export type Filter = Partial<Record<FilterField, string | null>>;
export type Conditions = Partial<Record<FilterField, string>>;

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

export function filterFieldsOf(objekttyp: Objekttyp): FilterField[] {
  return (Object.keys(SOURCES) as FilterField[]).filter(
    (field) => findStammdatum(objekttyp, SOURCES[field][0]) || isMeterOfMarktlokation(objekttyp, field),
  );
}

/** A MaLo has no meters, but is found by those of its MeLos. */
export function isMeterOfMarktlokation(objekttyp: Objekttyp, field: FilterField): boolean {
  return objekttyp === 'MARKTLOKATION' && field === 'geraetenummer';
}

/** A null is refused, as it is mostly a value that the client failed to find, and must not widen the search. */
export function withoutNulls<Given extends object>(
  filter: Given,
): { [Field in keyof Given]: NonNullable<Given[Field]> } {
  const entries = Object.entries(filter).filter(([, value]) => value !== undefined);
  const [unset] = entries.find(([, value]) => value === null) ?? [];
  if (unset) throw new HubError('BAD_USER_INPUT', `filter.${unset} is null. Give a value, or leave the field out.`);
  return Object.fromEntries(entries) as never;
}

/** It looks at the reader's slice alone, so a value that is withheld matches nothing. */
export function matches({ values }: Slice, conditions: Conditions): boolean {
  return Object.entries(conditions).every(([name, wanted]) => {
    const [path, field] = SOURCES[name as FilterField] as readonly [string, string?];
    return [values[path] ?? []].flat().some((item) => {
      const text = field ? (item as Record<string, Value>)[field] : item;
      return typeof text === 'string' && text.trim().toLowerCase() === wanted.trim().toLowerCase();
    });
  });
}

export function indexesFor(
  reader: Reader,
  conditions: Conditions,
): Pick<CandidateQuery, 'along' | 'parties' | 'terms'> {
  const entries: CandidateQuery['along'][] = [];
  for (const field of RAREST_FIRST) {
    const value = field === 'reader' ? (reader === OPERATOR ? undefined : reader) : conditions[field];
    if (value === undefined) continue;
    entries.push(
      field in TERM_FIELDS ? { field: field as TermField, value: termValue(value) } : { party: value.trim() },
    );
  }
  if (!entries.some((entry) => 'party' in entry)) entries.push({ party: reader });
  const [along, ...rest] = entries;
  return {
    along: along!,
    parties: rest.flatMap((entry) => ('party' in entry ? [entry.party] : [])),
    terms: rest.filter((entry): entry is Term => 'field' in entry),
  };
}
