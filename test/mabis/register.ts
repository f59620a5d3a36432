import type { As, clientOf } from '../support/server.js';

export async function declareComplete(
  hub: ReturnType<typeof clientOf>,
  netzbetreiber: string,
  complete = true,
  as?: As,
) {
  const mutation = `mutation ($netzbetreiber: ID!, $complete: Boolean!) {
    it: declareZuordnungsermaechtigungenComplete(netzbetreiber: $netzbetreiber, complete: $complete) }`;
  const { data, errors } = await hub.graphql(mutation, { netzbetreiber, complete }, as);
  return errors?.[0]?.extensions.code ?? data.it;
}
