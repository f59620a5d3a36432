import { OPERATOR_CALLER } from '../caller.js';
import type { Hub } from '../hub.js';
import { hashSecret, newSecret } from './secret.js';

const INSERT = `
  insert into token (id, hash, read_only, created_at) values ($1, $2, false, $3)
      on conflict (id) do nothing
  returning id`;

/** Makes the operator's token if there is none. The secret is returned this once, and to one process only: show it. */
export async function ensureOperatorToken(hub: Hub): Promise<string | undefined> {
  if (hub.settings.operatorToken) return undefined;
  const secret = newSecret();
  const made = await hub.database.query(INSERT, [OPERATOR_CALLER.tokenId, hashSecret(secret), Date.now()]);
  return made.length > 0 ? secret : undefined;
}
