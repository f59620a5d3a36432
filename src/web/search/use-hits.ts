import { useInfiniteQuery, type UseInfiniteQueryResult } from '@tanstack/react-query';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { nextCursor } from '../hub/types.js';
import { SEARCH, type Hit } from '../parts/hits.js';
import type { Criteria } from './criteria.js';
import { MAX_TEXT_HITS, searchVariables, textHitsOf } from './selection.js';

const PAGE_SIZE = 50;

const LOKATIONEN = gql(`query Lokationen($filter: LokationFilter, $at: Instant, $first: Int, $after: String) {
  lokationen(filter: $filter, at: $at, first: $first, after: $after) { nodes { ...Hit } pageInfo { ...PageInfo } }
}`);

const COUNT = gql(`query CountOfHits($filter: LokationFilter, $at: Instant, $atMost: Int) {
  lokationen(filter: $filter, at: $at, first: 1) { totalCount(atMost: $atMost) }
}`);

/** The hits of a text, the best first, or else those of the filters, by ID. */
export function useHits(criteria: Criteria, enabled: boolean): UseInfiniteQueryResult<Hit[]> {
  return useInfiniteQuery({
    queryKey: ['search', 'hits', criteria],
    queryFn: ({ pageParam }) => pageOf(criteria, pageParam),
    initialPageParam: null as string | null,
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => (criteria.text ? pages.at(-1)!.nodes : pages.flatMap(({ nodes }) => nodes)),
    enabled,
    // The hits of an earlier visit may have changed since, or have been erased.
    gcTime: 0,
  });
}

/** The hub's `search` has no cursor, so each page of a text is a longer list that replaces the one before. */
async function pageOf(criteria: Criteria, after: string | null): Promise<{ nodes: Hit[]; next: string | null }> {
  if (!criteria.text) {
    const { lokationen } = await graphql(LOKATIONEN, {
      at: criteria.at,
      filter: criteria.filter,
      first: PAGE_SIZE,
      after,
    });
    return { nodes: lokationen.nodes, next: nextCursor(lokationen) };
  }
  const first = Math.min(Number(after ?? PAGE_SIZE), MAX_TEXT_HITS);
  const { search } = await graphql(SEARCH, { ...searchVariables(criteria), first });
  return { nodes: search.nodes, next: search.hasMore && first < MAX_TEXT_HITS ? String(first * 2) : null };
}

/** `more` says that there are further hits, which were not counted. A text's are counted up to their limit, whatever `atMost`. */
export async function countHits(criteria: Criteria, atMost?: number): Promise<{ count: number; more: boolean }> {
  if (criteria.text) {
    const { nodes, hasMore } = await textHitsOf(criteria);
    return { count: nodes.length, more: hasMore };
  }
  const { lokationen } = await graphql(COUNT, {
    at: criteria.at,
    filter: criteria.filter,
    atMost: atMost && atMost + 1,
  });
  const count = Math.min(lokationen.totalCount, atMost ?? Infinity);
  return { count, more: count < lokationen.totalCount };
}
