import { useInfiniteQuery, type UseInfiniteQueryResult } from '@tanstack/react-query';
import { graphql } from './client.js';
import { nextCursor, type Connection } from './types.js';

/** `query` takes `$after`, and calls its connection `list`. Whoever invalidates `key` reloads it. */
export function usePages<Node>(
  key: readonly unknown[],
  query: string,
  variables: object = {},
  options: { staleTime?: number } = {},
): UseInfiniteQueryResult<Node[]> {
  return useInfiniteQuery({
    queryKey: [...key, query, variables],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ list: Connection<Node> }>(query, { ...variables, after: pageParam })).list,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    ...options,
  });
}
