import { IsNull, Not } from 'typeorm';
import { defaultScopes, type Scope } from '../../domain/scopes.js';
import type { Marktrolle } from '../../katalog/market.js';
import { TokenRow } from '../../store/entities/token.js';
import { OPERATOR_BY_TOKEN, requireOperator, type Caller, type Holder } from '../caller.js';
import type { Hub } from '../hub.js';

export interface TokenInfo extends Omit<TokenRow, 'hash' | 'marktpartner' | 'further' | 'scopes'> {
  /** Null for a token of the operator. */
  marktpartnerId: string | null;
  rolle: Marktrolle | null;
  furtherParties: Holder[];
  scopes: readonly Scope[];
}

/** The parties' tokens, or those that the operator has made for itself, oldest first. */
export async function listTokens(hub: Hub, caller: Caller, { ofOperator = false } = {}): Promise<TokenInfo[]> {
  requireOperator(caller, 'list tokens');
  const tokens = hub.database.dataSource.getRepository(TokenRow);
  const where = { marktpartner: ofOperator ? IsNull() : Not(IsNull()), id: Not(OPERATOR_BY_TOKEN.tokenId) };
  const rows = await tokens.find({ where, order: { createdAt: 'ASC', id: 'ASC' } });
  return rows.map(({ hash: _hash, marktpartner, further, ...row }) => ({
    ...row,
    marktpartnerId: marktpartner,
    furtherParties: further ?? [],
    scopes: row.scopes ?? defaultScopes(ofOperator, row.readOnly),
  }));
}

export function partiesIn({ marktpartner, rolle, further }: Omit<TokenRow, 'revokedAt'>): Holder[] {
  return marktpartner === null ? [] : [{ marktpartnerId: marktpartner, rolle: rolle! }, ...(further ?? [])];
}
