import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { gql, type LokationFilter } from '../hub/gql.js';
import type { Hub } from '../hub/hub-context.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { faultsOf } from './faults.js';
import { criteriaOf, isFiltered, typesFor, type Criteria, type Parameters } from './criteria.js';

/** The most hits of a text, which the console names by their IDs. Filters alone have no limit. */
export const MAX_TEXT_HITS = 1000;

const TEXT_HITS = gql(`query TextHits($text: String!, $at: Instant, $filter: LokationFilter, $first: Int) {
  search(text: $text, at: $at, filter: $filter, first: $first) { nodes { lokationId objekttyp } hasMore }
}`);

const COUNT = gql(`query CountOfType($objekttyp: Objekttyp!, $filter: LokationFilter, $at: Instant) {
  portfolioSummary(objekttyp: $objekttyp, filter: $filter, at: $at) { count }
}`);

type Found = { lokationId: string; objekttyp: Objekttyp };

/** The variables with which the hub's `search` finds the hits of criteria that have a text. */
export function searchVariables(criteria: Criteria): Omit<Criteria, 'filter'> & Partial<Criteria> {
  return { ...criteria, filter: isFiltered(criteria) ? criteria.filter : undefined };
}

export async function textHitsOf(criteria: Criteria): Promise<{ nodes: Found[]; hasMore: boolean }> {
  return (await graphql(TEXT_HITS, { ...searchVariables(criteria), first: MAX_TEXT_HITS })).search;
}

/** It throws where there are too many to name. */
export async function allTextHitsOf(criteria: Criteria): Promise<Found[]> {
  const { nodes, hasMore } = await textHitsOf(criteria);
  if (hasMore) throw new Error(tooManyHits(nodes.length));
  return nodes;
}

export function tooManyHits(most: number): string {
  return t(
    `Der Suchtext findet mehr als ${formatCount(most)} Lokationen. Grenzen Sie ihn ein, oder suchen Sie nur mit Filtern, die keine Obergrenze haben.`,
    `The text finds more than ${formatCount(most)} Lokationen. Narrow it, or search by filters alone, which have no limit.`,
  );
}

/** The hits of one type. `filter` fits that type's portfolio, and its place in a mass change's `where`. */
export interface Selection {
  objekttyp: Objekttyp;
  at?: string;
  filter: LokationFilter;
  count: number;
}

/** What selects the hits of the search with these parameters: one entry for each type that has any. */
export async function selectionsOf(parameters: Parameters, hub: Hub): Promise<Selection[]> {
  const criteria = criteriaOf(parameters);
  const { text, at, filter } = criteria;
  const [fault] = Object.values(faultsOf(criteria, hub));
  if (fault) throw new Error(fault);
  const selections: Selection[] = [];
  if (text) {
    const hits = await allTextHitsOf(criteria);
    for (const objekttyp of OBJEKTTYPEN) {
      const lokationIds = hits.filter((hit) => hit.objekttyp === objekttyp).map(({ lokationId }) => lokationId);
      selections.push({ objekttyp, at, filter: { lokationIds }, count: lokationIds.length });
    }
  } else {
    for (const objekttyp of typesFor(filter, hub)) {
      const { portfolioSummary } = await graphql(COUNT, { objekttyp, filter, at });
      selections.push({ objekttyp, at, filter, count: portfolioSummary[0]?.count ?? 0 });
    }
  }
  return selections.filter(({ count }) => count > 0);
}
