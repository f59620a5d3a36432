import { formatInstant } from '../../domain/time.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import type { IssuedToken, TokenInput } from '../../hub/tokens/create-token.js';
import type { TokenInfo } from '../../hub/tokens/list-tokens.js';
import { graphql } from './hub-client.js';
import { asOperator } from './operator-action.js';

const CREATE = 'mutation ($input: TokenInput!) { createToken(input: $input) { id token } }';
const COMMON = 'id scopes readOnly label createdAt expiresAt revokedAt';
const LIST = `{ tokens { ${COMMON} marktpartnerId rolle furtherParties { marktpartnerId rolle } } operatorTokens { ${COMMON} } }`;
const REVOKE = 'mutation ($id: ID!) { revokeToken(id: $id) }';

type ListedToken = Omit<TokenInfo, `${string}At`> &
  Record<'expiresAt' | 'revokedAt', string | null> & { createdAt: string };

export function createToken(input: TokenInput): Promise<IssuedToken> {
  return asOperator({
    async throughHub(address) {
      const expiresAt = typeof input.expiresAt === 'number' ? formatInstant(input.expiresAt) : null;
      const variables = { input: { ...input, expiresAt } };
      return (await graphql<{ createToken: IssuedToken }>(address, CREATE, variables)).createToken;
    },
    inDatabase: async (hub) =>
      (await import('../../hub/tokens/create-token.js')).createToken(hub, OPERATOR_CALLER, input),
    createsDatabase: true,
  });
}

export function listTokens(): Promise<TokenInfo[]> {
  const instantOf = (text: string | null): number | null => (text === null ? null : Date.parse(text));
  return asOperator({
    async throughHub(address) {
      const { tokens, operatorTokens } = await graphql<Record<'tokens' | 'operatorTokens', ListedToken[]>>(
        address,
        LIST,
      );
      const own = operatorTokens.map((token) => ({ ...token, marktpartnerId: null, rolle: null, furtherParties: [] }));
      return [...tokens, ...own].map((token) => ({
        ...token,
        createdAt: Date.parse(token.createdAt),
        expiresAt: instantOf(token.expiresAt),
        revokedAt: instantOf(token.revokedAt),
      }));
    },
    async inDatabase(hub) {
      const { listTokens: list } = await import('../../hub/tokens/list-tokens.js');
      return [...(await list(hub, OPERATOR_CALLER)), ...(await list(hub, OPERATOR_CALLER, { ofOperator: true }))];
    },
  });
}

export function revokeToken(id: string): Promise<boolean> {
  return asOperator({
    throughHub: async (address) => (await graphql<{ revokeToken: boolean }>(address, REVOKE, { id })).revokeToken,
    inDatabase: async (hub) => (await import('../../hub/tokens/revoke-token.js')).revokeToken(hub, OPERATOR_CALLER, id),
  });
}
