import { errors, jwtVerify, type JWTPayload } from 'jose';
import { LRUCache } from 'lru-cache';
import { checkMpId } from '../../domain/ids.js';
import { membersOf } from '../../domain/reader.js';
import { isReadOnly, possibleScopes, type Scope } from '../../domain/scopes.js';
import { formatInstant } from '../../domain/time.js';
import { MARKTROLLEN, type Marktrolle } from '../../katalog/market.js';
import { SignedInRow } from '../../store/entities/token.js';
import { holderOf, MAX_PARTIES, type Caller, type Holder } from '../caller.js';
import { HubError } from '../errors.js';
import { perHub, type Hub } from '../hub.js';
import { logIfVouched } from '../intake/vouching.js';
import type { OidcSettings } from '../settings.js';
import { isIdToken, rolesIn, wordsIn } from './jwt-claims.js';
import { keysOf } from './oidc-provider.js';

/** The accepted signature algorithms. None uses a shared secret, as the provider's public key could be passed off as that. */
const ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((kind) => [256, 384, 512].map((bits) => kind + bits))
  .concat('EdDSA', 'Ed25519');
/** How far the provider's clock may be ahead of the hub's. A token's expiry is enforced to the second all the same. */
const CLOCK_TOLERANCE_SECONDS = 60;
/** How long a verified JWT is not verified again. A socket asks every second, and verifying takes longer than most queries. */
const TRUST_MS = 60_000;
const MAX_TRUSTED = 10_000;
/** As in OpenID Connect Core §2. A subject goes into an index, whose entries are limited. */
const MAX_SUBJECT_LENGTH = 255;
/** The latest expiry that a caller is given: the start of the year 10000, in milliseconds since 1970. */
const LATEST_EXPIRY = 253_402_300_800_000;

const stateOf = perHub(({ settings, logger }) => ({
  keys: keysOf(settings.oidc!, logger),
  trusted: new LRUCache<string, Caller>({ max: MAX_TRUSTED, ttl: TRUST_MS, ttlResolution: 0 }),
  noted: new Set<string>(),
}));

export function isJwt(secret: string): boolean {
  return /^eyJ[\w-]*\.[\w-]+\.[\w-]*$/.test(secret);
}

/** The caller that a JWT of the hub's OIDC provider names. Throws UNAUTHENTICATED, or UNAVAILABLE without the provider's keys. */
export async function authenticateJwt(hub: Hub, jwt: string, hash: string): Promise<Caller> {
  const { oidc } = hub.settings;
  if (!oidc) throw refusal('The token is a JWT, but single sign-on is off. Ask the operator for a token of the hub.');
  const { keys, trusted } = stateOf(hub);
  let caller = trusted.get(hash);
  if (!caller) {
    const { payload, protectedHeader } = await jwtVerify(jwt, keys, {
      issuer: oidc.issuer,
      audience: oidc.audience,
      algorithms: ALGORITHMS,
      requiredClaims: ['exp', 'sub'],
      clockTolerance: CLOCK_TOLERANCE_SECONDS,
    }).catch((cause: unknown) => {
      throw explained(cause, oidc);
    });
    if (isIdToken(payload, protectedHeader)) {
      throw refusal(`The token is an ID token. Send an access token for the audience ${oidc.audience}.`);
    }
    caller = callerOf(payload, oidc);
    await noteSignIn(hub, caller);
    trusted.set(hash, caller);
  }
  if (caller.expiresAt! <= Date.now())
    throw refusal(`The token expired at ${formatInstant(caller.expiresAt!)}. Sign in again.`);
  return caller;
}

/** Nobody may vouch for a party that speaks for itself, and only its coming tells the hub that the provider knows it. */
async function noteSignIn(hub: Hub, caller: Caller): Promise<void> {
  const { noted } = stateOf(hub);
  const ids = caller.kind === 'party' ? membersOf(caller.reader).filter((id) => !noted.has(id)) : [];
  if (ids.length === 0) return;
  const insert = hub.database.dataSource.createQueryBuilder().insert().into(SignedInRow).orIgnore();
  try {
    const { raw } = await insert
      .values(ids.map((marktpartner) => ({ marktpartner })))
      .returning('marktpartner')
      .execute();
    for (const id of ids) noted.add(id);
    for (const { marktpartner } of raw as SignedInRow[]) await logIfVouched(hub, marktpartner);
  } catch (cause) {
    // A database that takes no writes still answers reads. The next check of the JWT tries again.
    hub.logger.warn({ reason: (cause as Error).message }, 'sign-in not noted');
  }
}

function callerOf(payload: JWTPayload, oidc: OidcSettings): Caller {
  const { operatorRole, readOnlyRole } = oidc;
  const roles = rolesIn(payload, oidc);
  const isOperator = operatorRole !== undefined && roles.includes(operatorRole);
  const readOnly = readOnlyRole !== undefined && roles.includes(readOnlyRole);
  const scopes = scopesIn(payload, oidc, readOnly ? ['READ'] : possibleScopes(isOperator));
  return {
    ...holderOf(isOperator ? [] : partiesIn(payload, roles, oidc)),
    readOnly: scopes ? isReadOnly(scopes) : readOnly,
    ...(scopes && { scopes }),
    via: 'JWT',
    tokenId: `oidc:${payload.sub}`,
    subject: String(payload.sub).slice(0, MAX_SUBJECT_LENGTH),
    expiresAt: Math.min(payload.exp! * 1000, LATEST_EXPIRY),
  };
}

/** Undefined where the JWT names no scopes. One that names only unknown ones must not get the default. */
function scopesIn(payload: JWTPayload, { scopeClaim }: OidcSettings, possible: readonly Scope[]): Scope[] | undefined {
  const named = scopeClaim === undefined ? undefined : wordsIn(payload, scopeClaim);
  const scopes = named && possible.filter((scope) => named.includes(scope));
  if (scopes?.length !== 0) return scopes;
  throw refusal(`The token's claim ${scopeClaim} holds none of ${possible.join(', ')}. Have the provider add one.`);
}

function partiesIn(payload: JWTPayload, roles: readonly string[], oidc: OidcSettings): Holder[] {
  const { mpIdClaim, roleClaim, operatorRole } = oidc;
  const orOperator =
    operatorRole === undefined ? '' : ` An operator's role must be all of ${roleClaim}, or a whole item of its list.`;
  const named = (wordsIn(payload, mpIdClaim) ?? []).map((word) => word.split(':') as [string, Marktrolle?]);
  const isBare = named.length === 1 && named[0]!.length === 1;
  const isValid = (parts: (typeof named)[number]): boolean =>
    !checkMpId(parts[0]) && (isBare || (parts.length === 2 && MARKTROLLEN.includes(parts[1]!)));
  const count = new Set(named.map(([id]) => id)).size;
  if (count === 0 || count < named.length || count > MAX_PARTIES || !named.every(isValid)) {
    throw refusal(
      `The token's claim ${mpIdClaim} must hold one MP-ID of 13 digits, or up to ${MAX_PARTIES} as MP-ID:ROLLE. Have the provider add it.${orOperator}`,
    );
  }
  const [only, ...otherRoles] = MARKTROLLEN.filter((each) => roles.includes(each));
  if (isBare && (!only || otherRoles.length > 0)) {
    throw refusal(
      `The token's claim ${roleClaim} must hold just one of ${MARKTROLLEN.join(', ')}. Have the provider add it.${orOperator}`,
    );
  }
  return named.map(([marktpartnerId, rolle = only!]) => ({ marktpartnerId, rolle }));
}

function explained(cause: unknown, { issuer, audience }: OidcSettings): HubError {
  if (cause instanceof HubError) return cause;
  if (cause instanceof errors.JWTExpired) return refusal('The token has expired. Sign in again.');
  if (!(cause instanceof errors.JWTClaimValidationFailed)) {
    return refusal('The token is not signed with a key of the identity provider. Sign in again.');
  }
  if (cause.claim === 'iss') return refusal(`The token's issuer is not ${issuer}. Sign in there.`);
  if (cause.claim === 'aud') return refusal(`The token is not meant for this hub. Ask for the audience ${audience}.`);
  if (cause.claim === 'nbf') return refusal("The token is not valid yet. Check the provider's clock.");
  return refusal(`The token has no valid claim ${cause.claim}. Have the provider add it.`);
}

function refusal(message: string): HubError {
  return new HubError('UNAUTHENTICATED', message);
}
