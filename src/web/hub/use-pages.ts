import { useInfiniteQuery, type UseInfiniteQueryResult } from '@tanstack/react-query';
import { graphql, type Operation } from './client.js';
import type { PageInfoFragment } from './gql.js';
import { nextCursor } from './types.js';

interface Listed<Node> {
  list: { nodes: Node[]; pageInfo: PageInfoFragment };
}

/** The type of one item in the list of an operation for `usePages`. */
export type NodeOf<Paged> = Paged extends Operation<Listed<infer Node>, never> ? Node : never;

/** Pages through an operation that takes `$after` and names its connection `list`. Invalidating `key` reloads it. */
export function usePages<Node, Variables extends { after?: string | null }>(
  key: readonly unknown[],
  operation: Operation<Listed<Node>, Variables>,
  variables: NoInfer<Variables>,
): UseInfiniteQueryResult<Node[]> {
  return useInfiniteQuery({
    queryKey: [...key, operation.toString(), variables],
    queryFn: async ({ pageParam }) => (await graphql(operation, { ...variables, after: pageParam })).list,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    // A list from an earlier visit would look current, and an empty one all clear, until the hub has answered.
    gcTime: 0,
  });
}
