import { assertInputObjectType, assertObjectType, getNamedType } from 'graphql';
import type { Objekttyp } from '../../katalog/market.js';
import type { LokationFilter } from '../hub/gql.js';
import type { Hub } from '../hub/hub-context.js';
import { formatIsoDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';

/** The filters that take one value. Each is the parameter of that name in the search's address. */
export const FILTERS = [
  'lieferant',
  'netzbetreiber',
  'messstellenbetreiber',
  'uebertragungsnetzbetreiber',
  'bilanzkreis',
  'bilanzierungsgebiet',
  'postleitzahl',
  'ort',
  'status',
  'energierichtung',
] as const;

export type FilterName = (typeof FILTERS)[number];

export const PARTNER_FILTERS: readonly FilterName[] = FILTERS.slice(0, 4);
export const EIC_FILTERS: readonly FilterName[] = ['bilanzkreis', 'bilanzierungsgebiet'];

export type Parameters = Readonly<Record<string, string | undefined>>;

/** What the parameters of the search's address ask for. */
export interface Criteria {
  text: string;
  /** The Stichtag. Unset, it is now. */
  at?: string;
  filter: Pick<LokationFilter, FilterName> & { isEmpty?: string[] };
}

export function criteriaOf({ q = '', at, isEmpty, ...parameters }: Parameters): Criteria {
  const given = FILTERS.map((name) => [name, parameters[name]?.trim()]).filter(([, value]) => value);
  return {
    text: q.trim(),
    at: at ? (parseDate(at) ?? at) : undefined,
    filter: { ...Object.fromEntries(given), ...(isEmpty && { isEmpty: isEmpty.split(',') }) },
  };
}

export function isFiltered({ filter }: Criteria): boolean {
  return Object.keys(filter).length > 0;
}

/** The types of object that have all that a filter asks about. */
export function typesFor(
  { isEmpty = [], ...values }: Criteria['filter'],
  { schema, catalogue }: Pick<Hub, 'schema' | 'catalogue'>,
): Objekttyp[] {
  const fitting = [...catalogue.values()].filter(({ field }) => {
    const type = getNamedType(schema.getQueryType()!.getFields()[field]!.type);
    const filters = assertInputObjectType(schema.getType(`${type.name}Filter`)).getFields();
    const fields = assertObjectType(type).getFields();
    return (
      Object.keys(values).every((name) => name in filters) && isEmpty.every((path) => path.split('.')[0]! in fields)
    );
  });
  return fitting.map(({ objekttyp }) => objekttyp);
}

export function pathOfFilter(name: FilterName): string {
  return name === 'postleitzahl' || name === 'ort' ? `anschrift.${name}` : name;
}

export function labelOfFilter(name: FilterName): string {
  return labelOf(pathOfFilter(name)).split(' · ').at(-1)!;
}

/** A search in words, such as `„Musterweg“ · Status: Aktiv`. */
export function describeSearch(parameters: Parameters): string {
  const { text, at, filter } = criteriaOf(parameters);
  const shown = (name: FilterName): string =>
    name === 'status' || name === 'energierichtung' ? labelOf(filter[name]!) : String(filter[name]);
  return [
    text && t(`„${text}“`, `"${text}"`),
    ...FILTERS.map((name) => filter[name] && `${labelOfFilter(name)}: ${shown(name)}`),
    ...(filter.isEmpty ?? []).map((path) => `${t('ohne', 'without')} ${labelOf(path)}`),
    at && `Stichtag ${parseDate(at) ? formatIsoDate(at) : at}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
