import { IsNull, Not } from 'typeorm';
import { TokenRow } from '../../store/entities/token.js';
import { equalText } from '../../store/equal-text.js';
import { requireOperator, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { forgetTokens } from './authenticate.js';

/** Revokes a party's token, in other processes within `TOKEN_CACHE_MS`. False if it is unknown or revoked already. */
export async function revokeToken(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireOperator(caller, 'revoke tokens');
  const valid = { id: equalText(id), revokedAt: IsNull(), marktpartner: Not(IsNull()) };
  const { affected } = await hub.database.dataSource.getRepository(TokenRow).update(valid, { revokedAt: Date.now() });
  forgetTokens(hub);
  return affected === 1;
}
