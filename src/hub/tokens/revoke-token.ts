import { IsNull } from 'typeorm';
import { TokenRow } from '../../store/entities/token.js';
import { equalText } from '../../store/equal-text.js';
import { OPERATOR_BY_TOKEN, requireOperator, type Caller } from '../caller.js';
import { onRecord } from '../change-sets/acts.js';
import type { Hub } from '../hub.js';
import { forgetTokens } from './authenticate.js';
import { describeToken } from './create-token.js';

/** Revokes a token, in other processes within `TOKEN_CACHE_MS`. False if it is unknown or revoked already. */
export async function revokeToken(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireOperator(caller, 'revoke tokens');
  // Revoking the token of the first start would lock the operator out. HUB_OPERATOR_TOKEN replaces it.
  if (id === OPERATOR_BY_TOKEN.tokenId) return false;
  const valid = { id: equalText(id), revokedAt: IsNull() };
  const token = await hub.database.dataSource.getRepository(TokenRow).findOneBy(valid);
  const revoked =
    token !== null &&
    (await onRecord(hub, caller, { kind: 'TOKEN_REVOKED', about: id, details: describeToken(token) }, (manager) =>
      manager.update(TokenRow, valid, { revokedAt: Date.now() }),
    ));
  forgetTokens(hub);
  return revoked;
}
