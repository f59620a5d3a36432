import { randomUUID } from 'node:crypto';
import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import { MARKTROLLEN, type Marktrolle } from '../../katalog/market.js';
import { TokenRow } from '../../store/entities/token.js';
import { requireOperator, type Caller } from '../caller.js';
import { onRecord } from '../change-sets/acts.js';
import { badInput } from '../errors.js';
import type { Hub } from '../hub.js';
import { requireOneLine } from '../require-one-line.js';
import { hashSecret, newSecret } from './secret.js';

export interface TokenInput {
  marktpartnerId: string;
  rolle: Marktrolle;
  readOnly?: boolean | null;
  expiresAt?: Instant | null;
  /** A note that the operator sees in the list of tokens. */
  label?: string | null;
}

export interface IssuedToken {
  id: string;
  /** The secret. The hub keeps only its hash. */
  token: string;
}

export async function createToken(hub: Hub, caller: Caller, input: TokenInput): Promise<IssuedToken> {
  requireOperator(caller, 'create tokens');
  const fault = faultOf(input);
  if (fault) throw badInput(fault);
  requireOneLine('label', input.label);
  const issued = { id: randomUUID(), token: newSecret() };
  const row = {
    id: issued.id,
    hash: hashSecret(issued.token),
    marktpartner: input.marktpartnerId,
    rolle: input.rolle,
    readOnly: input.readOnly ?? false,
    label: input.label ?? null,
    createdAt: Date.now(),
    expiresAt: input.expiresAt ?? null,
  };
  const act = { kind: 'TOKEN_CREATED', about: issued.id, details: describeToken(row) } as const;
  await onRecord(hub, caller, act, (manager) => manager.insert(TokenRow, row));
  return issued;
}

export function describeToken({
  rolle,
  marktpartner,
  readOnly,
  expiresAt,
  label,
}: Omit<TokenRow, 'revokedAt'>): string {
  const expiry = expiresAt !== null && `until ${formatInstant(expiresAt)}`;
  const parts = [`${rolle} ${marktpartner}`, readOnly ? 'read-only' : 'read-write', expiry, label && `label: ${label}`];
  return parts.filter(Boolean).join(', ');
}

function faultOf({ marktpartnerId, rolle, expiresAt }: TokenInput): string | undefined {
  const problem = checkMpId(marktpartnerId);
  if (problem) return `marktpartnerId: ${problem.message}`;
  if (!MARKTROLLEN.includes(rolle)) return `rolle: ${JSON.stringify(rolle)} is none of ${MARKTROLLEN.join(', ')}.`;
  if (typeof expiresAt === 'number' && expiresAt <= Date.now()) {
    return `expiresAt: ${formatInstant(expiresAt)} has passed. Give a later instant, or none.`;
  }
  return undefined;
}
