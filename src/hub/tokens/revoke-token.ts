import { IsNull, Not } from 'typeorm';
import { TokenRow } from '../../store/entities/token.js';
import { equalText } from '../../store/equal-text.js';
import { requireOperator, type Caller } from '../caller.js';
import { onRecord } from '../change-sets/acts.js';
import type { Hub } from '../hub.js';
import { forgetTokens } from './authenticate.js';
import { describeToken } from './create-token.js';

/** Revokes a party's token, in other processes within `TOKEN_CACHE_MS`. False if it is unknown or revoked already. */
export async function revokeToken(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireOperator(caller, 'revoke tokens');
  const valid = { id: equalText(id), revokedAt: IsNull(), marktpartner: Not(IsNull()) };
  const token = await hub.database.dataSource.getRepository(TokenRow).findOneBy(valid);
  const revoked =
    token !== null &&
    (await onRecord(hub, caller, { kind: 'TOKEN_REVOKED', about: id, details: describeToken(token) }, (manager) =>
      manager.update(TokenRow, valid, { revokedAt: Date.now() }),
    ));
  forgetTokens(hub);
  return revoked;
}
