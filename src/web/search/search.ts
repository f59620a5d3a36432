import { graphql } from '../hub/client.js';
import { gql, type LokationenQueryVariables, type PageInfoFragment } from '../hub/gql.js';
import { nextCursor } from '../hub/types.js';
import { filtersFor, lokationIdIn, type Filter } from './filters.js';
import { findById, type Hit } from './hits.js';

/** A filter that has more hits to give, and the cursor of its next page. */
export interface PendingFilter {
  filter: Filter;
  after?: string;
}

export interface Search {
  text: string;
  at: string;
}

export type { Hit };

export function filtersOf({ text }: Search): Filter[] {
  return text ? filtersFor(text) : [{}];
}

/** The first page of hits, or with `pending` the next. A search without a text finds the whole portfolio. */
export async function searchPage(
  search: Search,
  pending: readonly PendingFilter[] | null,
): Promise<{ hits: Hit[]; pending: PendingFilter[] }> {
  const id = pending ? undefined : lokationIdIn(search.text);
  const named = id && (await findById(id, search.at));
  if (named) return { hits: [named], pending: [] };

  const asked: readonly PendingFilter[] = pending ?? filtersOf(search).map((filter) => ({ filter }));
  const pages = await Promise.all(asked.map((each) => pageOf(search, each)));
  return {
    hits: pages.flatMap(({ nodes }) => nodes),
    pending: asked.flatMap(({ filter }, index) => {
      const after = nextCursor(pages[index]!);
      return after ? { filter, after } : [];
    }),
  };
}

const LOKATIONEN = gql(`query Lokationen($filter: LokationFilter, $at: Instant, $first: Int, $after: String) {
  lokationen(filter: $filter, at: $at, first: $first, after: $after) { nodes { ...Hit } pageInfo { ...PageInfo } }
}`);

/** One page of a filter's hits. The hub filters by street only, so pages are read until one has the house number. */
async function pageOf(search: Search, pending: PendingFilter): Promise<{ nodes: Hit[]; pageInfo: PageInfoFragment }> {
  const { hausnummer, ...filter } = pending.filter;
  const variables: LokationenQueryVariables = {
    filter,
    at: search.at,
    first: hausnummer ? 1000 : 50,
    after: pending.after,
  };
  const { lokationen } = await graphql(LOKATIONEN, variables);
  if (!hausnummer) return lokationen;
  const plain = (text: unknown): string => String(text).replaceAll(' ', '').toLowerCase();
  const nodes = lokationen.nodes.filter(({ anschrift }: Hit) => plain(anschrift?.hausnummer) === plain(hausnummer));
  const after = nextCursor(lokationen);
  return nodes.length === 0 && after ? pageOf(search, { ...pending, after }) : { ...lokationen, nodes };
}
