import { useQuery } from '@tanstack/react-query';
import { graphql } from './client.js';
import { gql } from './gql.js';
import { useHub } from './hub-context.js';

const ROLLE = gql(`query RolleOf($id: ID!) { marktpartner(id: $id) { rolle } }`);

/**
 * Those of the viewer's senders that may have a role. A token names its roles. For the operator, a party counts unless the
 * directory gives it another role. Undefined while that is being read.
 */
export function useSenders(rolle: 'LF' | 'NB'): readonly string[] | undefined {
  const { senders, parties } = useHub().viewer;
  const { data: rollen, isError } = useQuery({
    queryKey: ['partner', 'rollen', senders],
    queryFn: () => Promise.all(senders.map(async (id) => (await graphql(ROLLE, { id })).marktpartner?.rolle ?? null)),
    enabled: parties.length === 0,
    staleTime: 5 * 60_000,
  });
  if (parties.length > 0)
    return senders.filter((id) => parties.some((party) => party.marktpartnerId === id && party.rolle === rolle));
  if (!rollen) return isError ? senders : undefined;
  return senders.filter((_, index) => (rollen[index] ?? rolle) === rolle);
}
