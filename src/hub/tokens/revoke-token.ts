import { prepared } from '../../store/sql.js';
import { requireOperator, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { forgetTokens } from './authenticate.js';

const REVOKE = prepared(`
  update token set revoked_at = $2
   where id = $1 and revoked_at is null and marktpartner is not null
  returning id`);

/** False where no party has such a token, or it is revoked already. Other processes follow within `TOKEN_CACHE_MS`. */
export async function revokeToken(hub: Hub, caller: Caller, id: string): Promise<boolean> {
  requireOperator(caller, 'revoke tokens');
  const revoked = await hub.database.query(REVOKE, [id, Date.now()]);
  forgetTokens(hub);
  return revoked.length > 0;
}
