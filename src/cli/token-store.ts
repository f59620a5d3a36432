import { formatInstant } from '../domain/time.js';
import { OPERATOR_CALLER } from '../hub/caller.js';
import type { IssuedToken, TokenInput } from '../hub/tokens/create-token.js';
import type { TokenInfo } from '../hub/tokens/list-tokens.js';
import { graphql, type HubAddress } from './hub-client.js';
import { namesRunningHub, readHubAddress, readHubOptions } from './settings.js';

export interface TokenStore {
  create(input: TokenInput): Promise<IssuedToken>;
  list(): Promise<TokenInfo[]>;
  revoke(id: string): Promise<boolean>;
}

/** With HUB_TOKEN or HUB_URL the running hub is asked, which is the only way while it has the embedded database open. */
export async function openTokenStore(): Promise<TokenStore> {
  return namesRunningHub() ? throughHub(readHubAddress()) : inDatabase();
}

async function inDatabase(): Promise<TokenStore> {
  const options = readHubOptions();
  const [{ withHub }, { createToken }, { listTokens }, { revokeToken }] = await Promise.all([
    import('./open-hub.js'),
    import('../hub/tokens/create-token.js'),
    import('../hub/tokens/list-tokens.js'),
    import('../hub/tokens/revoke-token.js'),
  ]);
  const whileInUse = "To go through the running hub, set HUB_TOKEN to the operator's token and HUB_URL to its address.";
  const existing = { whileInUse, mustExist: true };
  return {
    create: (input) => withHub(options, { whileInUse }, (hub) => createToken(hub, OPERATOR_CALLER, input)),
    list: () => withHub(options, existing, (hub) => listTokens(hub, OPERATOR_CALLER)),
    revoke: (id) => withHub(options, existing, (hub) => revokeToken(hub, OPERATOR_CALLER, id)),
  };
}

const CREATE = 'mutation ($input: TokenInput!) { createToken(input: $input) { id token } }';
const LIST = '{ tokens { id marktpartnerId rolle readOnly label createdAt expiresAt revokedAt } }';
const REVOKE = 'mutation ($id: ID!) { revokeToken(id: $id) }';

type ListedToken = Omit<TokenInfo, `${string}At`> &
  Record<'expiresAt' | 'revokedAt', string | null> & { createdAt: string };

function throughHub(hub: HubAddress): TokenStore {
  const instantOf = (text: string | null): number | null => (text === null ? null : Date.parse(text));
  return {
    async create({ expiresAt, ...rest }) {
      const input = { ...rest, expiresAt: typeof expiresAt === 'number' ? formatInstant(expiresAt) : null };
      return (await graphql<{ createToken: IssuedToken }>(hub, CREATE, { input })).createToken;
    },
    async list() {
      const { tokens } = await graphql<{ tokens: ListedToken[] }>(hub, LIST);
      return tokens.map((token) => ({
        ...token,
        createdAt: Date.parse(token.createdAt),
        expiresAt: instantOf(token.expiresAt),
        revokedAt: instantOf(token.revokedAt),
      }));
    },
    revoke: async (id) => (await graphql<{ revokeToken: boolean }>(hub, REVOKE, { id })).revokeToken,
  };
}
