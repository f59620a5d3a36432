import { useQuery } from '@tanstack/react-query';
import { graphql } from './client.js';
import { gql } from './gql.js';
import { useHub } from './hub-context.js';

const ROLLE = gql(`query RolleOf($id: ID!) { marktpartner(id: $id) { rolle } }`);

/**
 * Those of the viewer's senders that may have a role. A token names its role. For the operator, a party counts unless the
 * directory gives it another role. Undefined while that is being read.
 */
export function useSenders(rolle: 'LF' | 'NB'): readonly string[] | undefined {
  const { senders, rolle: own } = useHub().viewer;
  const { data: rollen, isError } = useQuery({
    queryKey: ['partner', 'rollen', senders],
    queryFn: () => Promise.all(senders.map(async (id) => (await graphql(ROLLE, { id })).marktpartner?.rolle ?? null)),
    enabled: own === null,
    staleTime: 5 * 60_000,
  });
  if (own !== null) return own === rolle ? senders : [];
  if (!rollen) return isError ? senders : undefined;
  return senders.filter((_, index) => (rollen[index] ?? rolle) === rolle);
}
