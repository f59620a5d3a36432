import { useInfiniteQuery, type UseInfiniteQueryResult } from '@tanstack/react-query';
import { graphql } from '../hub/client.js';
import { nextCursor, type Connection } from '../hub/types.js';

/** Settling an Anfrage changes all three lists, so they share this key. */
export const CLEARING = 'clearing';

/** `query` takes `$filter` and `$after`, and calls its connection `list`. */
export function usePages<Node>(query: string, filter: object): UseInfiniteQueryResult<Node[]> {
  return useInfiniteQuery({
    queryKey: [CLEARING, query, filter],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ list: Connection<Node> }>(query, { filter, after: pageParam })).list,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
  });
}
