import { randomUUID } from 'node:crypto';
import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { defaultScopes, isReadOnly, possibleScopes, SCOPES, type Scope } from '../../domain/scopes.js';
import { formatInstant } from '../../domain/time.js';
import { MARKTROLLEN, type Marktrolle } from '../../katalog/market.js';
import { TokenRow } from '../../store/entities/token.js';
import { MAX_PARTIES, requireOperator, requireScope, type Caller, type Holder } from '../caller.js';
import { onRecord } from '../change-sets/acts.js';
import { badInput, HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { requireUnvouched } from '../intake/vouching.js';
import { requireOneLine } from '../require-one-line.js';
import { partiesIn } from './list-tokens.js';
import { hashSecret, newSecret } from './secret.js';

export interface TokenInput {
  marktpartnerId?: string | null;
  rolle?: Marktrolle | null;
  furtherParties?: readonly Holder[] | null;
  /** The token is the operator's, and names no party. */
  operator?: boolean | null;
  scopes?: readonly Scope[] | null;
  readOnly?: boolean | null;
  expiresAt?: Instant | null;
  /** A note that the operator sees in the list of tokens. */
  label?: string | null;
  /** Lets stand what others have submitted in the name of the token's parties. */
  acceptVouched?: boolean | null;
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
  const scopes = scopesIn(input);
  requireWithin(caller, scopes, input);
  const issued = { id: randomUUID(), token: newSecret() };
  const row = {
    id: issued.id,
    hash: hashSecret(issued.token),
    marktpartner: input.marktpartnerId ?? null,
    rolle: input.rolle ?? null,
    further: input.furtherParties?.length ? input.furtherParties.map((party) => ({ ...party })) : null,
    readOnly: isReadOnly(scopes),
    scopes: input.scopes || input.operator ? scopes : null,
    label: input.label ?? null,
    createdAt: Date.now(),
    expiresAt: input.expiresAt ?? null,
  };
  const parties = partiesIn(row).map(({ marktpartnerId }) => marktpartnerId);
  if (!input.acceptVouched) await requireUnvouched(hub, hub.database, parties);
  const act = { kind: 'TOKEN_CREATED', about: issued.id, details: describeToken(row) } as const;
  await onRecord(hub, caller, act, (manager) => manager.insert(TokenRow, row));
  return issued;
}

export function describeToken(token: Omit<TokenRow, 'revokedAt'>): string {
  const { readOnly, scopes, expiresAt, label } = token;
  const holder = partiesIn(token).map(({ rolle, marktpartnerId }) => `${rolle} ${marktpartnerId}`);
  const rights = scopes?.join(' ') ?? (readOnly ? 'read-only' : 'read-write');
  const expiry = expiresAt !== null && `until ${formatInstant(expiresAt)}`;
  return [holder.join(', ') || 'operator', rights, expiry, label && `label: ${label}`].filter(Boolean).join(', ');
}

function scopesIn({ scopes, operator, readOnly }: TokenInput): Scope[] {
  return SCOPES.filter((scope) => (scopes ?? defaultScopes(!!operator, !!readOnly)).includes(scope));
}

/** No token makes one that may do more than itself, or for longer. A JWT is short-lived although its holder's rights last. */
function requireWithin(caller: Caller, scopes: readonly Scope[], { expiresAt }: TokenInput): void {
  for (const scope of scopes) {
    const needs = scope === 'INGEST_RECEIVED' ? (['INGEST', 'PUSH'] as const) : [scope];
    for (const need of needs) requireScope(caller, need, `Granting ${scope}`);
  }
  if (caller.via === 'JWT' || (expiresAt ?? Infinity) <= (caller.expiresAt ?? Infinity)) return;
  const message = `expiresAt: this token expires at ${formatInstant(caller.expiresAt!)}, and cannot make one that lasts longer.`;
  throw new HubError('FORBIDDEN', message);
}

function faultOf(input: TokenInput): string | undefined {
  const { expiresAt } = input;
  if (typeof expiresAt === 'number' && expiresAt <= Date.now()) {
    return `expiresAt: ${formatInstant(expiresAt)} has passed. Give a later instant, or none.`;
  }
  return faultOfHolder(input) ?? faultOfScopes(input);
}

function faultOfHolder({ operator, marktpartnerId, rolle, furtherParties }: TokenInput): string | undefined {
  const further = furtherParties ?? [];
  if (operator) {
    const namesParty = typeof marktpartnerId === 'string' || rolle || further.length > 0;
    return namesParty ? "operator: the operator's token names no party. Leave one or the other out." : undefined;
  }
  if (typeof marktpartnerId !== 'string' || !rolle) return 'Give marktpartnerId and rolle, or operator: true.';
  if (further.length >= MAX_PARTIES) return `furtherParties: a token may have ${MAX_PARTIES} MP-IDs.`;
  const seen = new Set<string>();
  for (const [at, party] of [{ marktpartnerId, rolle }, ...further].entries()) {
    const path = at === 0 ? '' : `furtherParties[${at - 1}].`;
    const problem = checkMpId(party.marktpartnerId);
    if (problem) return `${path}marktpartnerId: ${problem.message}`;
    if (!MARKTROLLEN.includes(party.rolle))
      return `${path}rolle: ${JSON.stringify(party.rolle)} is none of ${MARKTROLLEN.join(', ')}.`;
    if (seen.has(party.marktpartnerId))
      return `${path}marktpartnerId: ${party.marktpartnerId} is named twice. An MP-ID has one role.`;
    seen.add(party.marktpartnerId);
  }
  return undefined;
}

function faultOfScopes({ scopes, operator, readOnly }: TokenInput): string | undefined {
  if (!scopes) return undefined;
  if (scopes.length === 0) return 'scopes: a token without any could do nothing. Name some, or leave scopes out.';
  if (readOnly && !isReadOnly(scopes)) return 'scopes: a read-only token has READ alone. Leave one or the other out.';
  const alien = scopes.find((scope) => !possibleScopes(!!operator).includes(scope));
  return alien && `scopes: ${alien} is only for ${operator ? "a party's" : "the operator's"} tokens.`;
}
