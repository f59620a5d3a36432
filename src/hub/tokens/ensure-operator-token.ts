import { TokenRow } from '../../store/entities/token.js';
import { OPERATOR_BY_TOKEN } from '../caller.js';
import type { Hub } from '../hub.js';
import { hashSecret, newSecret } from './secret.js';

/** Makes the operator's token if there is none. The secret is returned this once, and to one process only: show it. */
export async function ensureOperatorToken(hub: Hub): Promise<string | undefined> {
  if (hub.settings.operatorToken) return undefined;
  const secret = newSecret();
  const row = { id: OPERATOR_BY_TOKEN.tokenId, hash: hashSecret(secret), readOnly: false, createdAt: Date.now() };
  const insert = hub.database.dataSource.getRepository(TokenRow).createQueryBuilder().insert().values(row);
  const { raw } = await insert.orIgnore().returning('id').execute();
  return raw.length > 0 ? secret : undefined;
}
