import { checkMpId } from '../domain/ids.js';
import type { Instant } from '../domain/period.js';
import type { MpId } from '../domain/statement.js';
import type { Marktrolle } from '../katalog/market.js';
import type { Via } from '../store/entities/change-set.js';
import { badInput, HubError } from './errors.js';

interface Credentials {
  /** Whose view the caller's reads get: an MP-ID, or `*` for all. */
  readonly reader: MpId;
  readonly readOnly: boolean;
  readonly tokenId: string;
  readonly expiresAt?: Instant;
  /** How the caller came, for the record of its acts. Unset: with a token of the hub. */
  readonly via?: Via;
  /** The token's label, and the JWT's subject. */
  readonly label?: string;
  readonly subject?: string;
}

export interface Operator extends Credentials {
  readonly kind: 'operator';
}

export interface Party extends Credentials {
  readonly kind: 'party';
  readonly marktpartnerId: MpId;
  /** The role limits what the token submits. Reads go by MP-ID alone. */
  readonly rolle: Marktrolle;
}

export type Caller = Operator | Party;

export const OPERATOR_BY_TOKEN: Operator = { kind: 'operator', reader: '*', readOnly: false, tokenId: 'operator' };
/** A command that has opened the database itself. */
export const OPERATOR_CALLER: Operator = { ...OPERATOR_BY_TOKEN, via: 'COMMAND' };

/** Lets the operator read as the party that `X-Marktpartner` names. A party may name only itself. */
export function readingAs(caller: Caller, marktpartnerId: string): Caller {
  const problem = checkMpId(marktpartnerId);
  if (problem) throw badInput(`X-Marktpartner: ${problem.message}`);
  if (caller.kind === 'party' && caller.marktpartnerId !== marktpartnerId) {
    throw new HubError('FORBIDDEN', 'Only the operator may read as another party. Leave X-Marktpartner out.');
  }
  return { ...caller, reader: marktpartnerId };
}

/** `action` completes "Only the operator may". */
export function requireOperator(caller: Caller, action: string): void {
  if (caller.kind !== 'operator') throw new HubError('FORBIDDEN', `Only the operator may ${action}.`);
}

export function requireWriter(caller: Caller): void {
  if (caller.readOnly) {
    throw new HubError('FORBIDDEN', 'This token is read-only. Ask the operator for one that may submit changes.');
  }
}
