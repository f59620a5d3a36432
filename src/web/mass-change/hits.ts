import { useQuery } from '@tanstack/react-query';
import type { Objekttyp } from '../../katalog/market.js';
import { ZUORDNUNG_PATHS } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { gql, type LokationFilter, type SelectionInput, type SummaryField } from '../hub/gql.js';
import type { Hub } from '../hub/hub-context.js';
import type { Selection } from '../search/selection.js';
import { isoDate } from '../text/format.js';
import type { Subject } from './form.js';

/** The field of `where` that holds the filter of each type. */
const FILTER_FIELDS = {
  MARKTLOKATION: 'marktlokationen',
  MESSLOKATION: 'messlokationen',
  NETZLOKATION: 'netzlokationen',
  TECHNISCHE_RESSOURCE: 'technischeRessourcen',
  STEUERBARE_RESSOURCE: 'steuerbareRessourcen',
  TRANCHE: 'tranchen',
} as const satisfies Record<Objekttyp, keyof SelectionInput>;

/** Today is named, as midnight may pass between a preview and its sending. */
export function hitsSubject(
  { objekttyp, at = isoDate(Date.now()), filter, count }: Selection,
  { catalogue }: Hub,
): Subject {
  return { kind: catalogue.get(objekttyp)!, where: { at, [FILTER_FIELDS[objekttyp]]: filter }, count };
}

/** Those of a subject's objects that have these IDs. */
export function narrowed(subject: Subject, lokationIds: readonly string[]): Subject {
  const field = FILTER_FIELDS[subject.kind.objekttyp];
  return { ...subject, where: { ...subject.where, [field]: { ...subject.where[field], lokationIds } } };
}

const HOLDERS =
  gql(`query Holders($objekttyp: Objekttyp!, $filter: LokationFilter, $at: Instant, $field: SummaryField!) {
  portfolioSummary(objekttyp: $objekttyp, filter: $filter, at: $at, groupBy: [$field]) { keys { value } count }
}`);

/** The party that has this role at most of the hits, where their type names it. */
export function useLikelySender({ kind, where }: Subject, rolle: string | undefined): string | undefined {
  const { objekttyp, stammdaten } = kind;
  const field = ZUORDNUNG_PATHS[rolle ?? ''] as SummaryField;
  const variables = { objekttyp, filter: where[FILTER_FIELDS[objekttyp]] as LokationFilter, at: where.at, field };
  const { data: groups } = useQuery({
    queryKey: ['holders', variables],
    queryFn: async () => (await graphql(HOLDERS, variables)).portfolioSummary,
    enabled: stammdaten.some(({ path }) => path === field),
    staleTime: 'static',
    gcTime: 0,
  });
  return groups?.toSorted((a, b) => b.count - a.count).flatMap(({ keys }) => keys[0]!.value ?? [])[0];
}
