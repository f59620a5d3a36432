import { IsNull, Not } from 'typeorm';
import type { Marktrolle } from '../../katalog/market.js';
import { TokenRow } from '../../store/entities/token.js';
import { requireOperator, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';

export interface TokenInfo extends Omit<TokenRow, 'hash' | 'marktpartner'> {
  marktpartnerId: string;
  rolle: Marktrolle;
}

/** The parties' tokens, oldest first. */
export async function listTokens(hub: Hub, caller: Caller): Promise<TokenInfo[]> {
  requireOperator(caller, 'list tokens');
  const tokens = hub.database.dataSource.getRepository(TokenRow);
  const rows = await tokens.find({ where: { marktpartner: Not(IsNull()) }, order: { createdAt: 'ASC', id: 'ASC' } });
  return rows.map(({ hash: _hash, marktpartner, ...row }) => ({
    ...row,
    marktpartnerId: marktpartner!,
    rolle: row.rolle!,
  }));
}
