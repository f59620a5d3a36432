import type { Instant } from '../../domain/period.js';
import type { Marktrolle } from '../../katalog/market.js';
import { prepared } from '../../store/sql.js';
import { requireOperator, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';

export interface TokenInfo {
  id: string;
  marktpartnerId: string;
  rolle: Marktrolle;
  readOnly: boolean;
  label: string | null;
  createdAt: Instant;
  expiresAt: Instant | null;
  revokedAt: Instant | null;
}

const LIST = prepared(`
  select id, marktpartner as "marktpartnerId", rolle, read_only as "readOnly", label,
         created_at as "createdAt", expires_at as "expiresAt", revoked_at as "revokedAt"
    from token
   where marktpartner is not null
   order by created_at, id`);

/** The parties' tokens, oldest first. */
export async function listTokens(hub: Hub, caller: Caller): Promise<TokenInfo[]> {
  requireOperator(caller, 'list tokens');
  return hub.database.query<TokenInfo>(LIST);
}
