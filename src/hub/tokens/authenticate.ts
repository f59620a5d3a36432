import { LRUCache } from 'lru-cache';
import { IsNull } from 'typeorm';
import { formatInstant } from '../../domain/time.js';
import { TokenRow } from '../../store/entities/token.js';
import { holderOf, OPERATOR_BY_TOKEN, type Caller } from '../caller.js';
import { HubError } from '../errors.js';
import { perHub, type Hub } from '../hub.js';
import { authenticateJwt, isJwt } from './authenticate-jwt.js';
import { partiesIn } from './list-tokens.js';
import { hashSecret } from './secret.js';

/** How long a process may go on trusting a token that another process has revoked. */
export const TOKEN_CACHE_MS = 2_000;

/** The recent look-ups by a token's hash, without which each socket would query the database every second. */
const lookUpsOf = perHub(
  () => new LRUCache<string, Promise<Caller | undefined>>({ max: 10_000, ttl: TOKEN_CACHE_MS, ttlResolution: 0 }),
);
const settingHashOf = perHub(({ settings }) => settings.operatorToken && hashSecret(settings.operatorToken));

/** The caller that a token names, or UNAUTHENTICATED. It is cheap enough for every request, and for every second of a socket. */
export async function authenticate(hub: Hub, secret: string | undefined): Promise<Caller> {
  if (!secret) throw new HubError('UNAUTHENTICATED', 'Send a token, as "Authorization: Bearer <token>".');
  // Only hashes are compared, so the time that this takes tells nothing of a secret.
  const hash = hashSecret(secret);
  if (hash === settingHashOf(hub)) return OPERATOR_BY_TOKEN;
  if (isJwt(secret)) return authenticateJwt(hub, secret, hash);
  const caller = await lookUp(hub, hash);
  if (!caller)
    throw new HubError('UNAUTHENTICATED', 'The token is unknown or revoked. Ask the operator for a new one.');
  if (caller.expiresAt !== undefined && caller.expiresAt <= Date.now()) {
    const expiry = formatInstant(caller.expiresAt);
    throw new HubError('UNAUTHENTICATED', `The token expired at ${expiry}. Ask the operator for a new one.`);
  }
  return caller;
}

export function forgetTokens(hub: Hub): void {
  lookUpsOf(hub).clear();
}

function lookUp(hub: Hub, hash: string): Promise<Caller | undefined> {
  const lookUps = lookUpsOf(hub);
  const last = lookUps.get(hash);
  if (last) return last;
  const caller = findCaller(hub, hash);
  lookUps.set(hash, caller);
  // Only real tokens stay, so that wrong ones cannot crowd them out.
  const forget = (): boolean => lookUps.delete(hash);
  caller.then((found) => found ?? forget(), forget);
  return caller;
}

async function findCaller(hub: Hub, hash: string): Promise<Caller | undefined> {
  const token = await hub.database.dataSource.getRepository(TokenRow).findOneBy({ hash, revokedAt: IsNull() });
  if (!token) return undefined;
  // The setting replaces the token of the first start, which is how a lost or leaked one is mended.
  if (token.id === OPERATOR_BY_TOKEN.tokenId) return hub.settings.operatorToken ? undefined : OPERATOR_BY_TOKEN;
  return {
    ...holderOf(partiesIn(token)),
    readOnly: token.readOnly,
    ...(token.scopes && { scopes: token.scopes }),
    tokenId: token.id,
    ...(token.label !== null && { label: token.label }),
    ...(token.expiresAt !== null && { expiresAt: token.expiresAt }),
  };
}
