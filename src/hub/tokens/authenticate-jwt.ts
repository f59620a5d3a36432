import { errors, jwtVerify, type JWTPayload } from 'jose';
import { LRUCache } from 'lru-cache';
import { checkMpId } from '../../domain/ids.js';
import { formatInstant } from '../../domain/time.js';
import { MARKTROLLEN } from '../../katalog/market.js';
import { OPERATOR_BY_TOKEN, type Caller } from '../caller.js';
import { HubError } from '../errors.js';
import { perHub, type Hub } from '../hub.js';
import type { OidcSettings } from '../settings.js';
import { isIdToken, namesIn, rolesIn } from './jwt-claims.js';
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
    trusted.set(hash, (caller = callerOf(payload, oidc)));
  }
  if (caller.expiresAt! <= Date.now())
    throw refusal(`The token expired at ${formatInstant(caller.expiresAt!)}. Sign in again.`);
  return caller;
}

function callerOf(payload: JWTPayload, oidc: OidcSettings): Caller {
  const { mpIdClaim, roleClaim, operatorRole, readOnlyRole } = oidc;
  const credentials = {
    via: 'JWT' as const,
    tokenId: `oidc:${payload.sub}`,
    subject: String(payload.sub).slice(0, MAX_SUBJECT_LENGTH),
    expiresAt: Math.min(payload.exp! * 1000, LATEST_EXPIRY),
  };
  const roles = rolesIn(payload, oidc);
  const readOnly = readOnlyRole !== undefined && roles.includes(readOnlyRole);
  if (operatorRole !== undefined && roles.includes(operatorRole)) {
    if (readOnly)
      throw refusal(`The token has the roles ${operatorRole} and ${readOnlyRole}, but no operator is read-only.`);
    return { ...OPERATOR_BY_TOKEN, ...credentials };
  }
  const orOperator =
    operatorRole === undefined ? '' : ` An operator's role must be all of ${roleClaim}, or a whole item of its list.`;
  const [marktpartnerId, ...otherIds] = namesIn(payload, mpIdClaim);
  if (!marktpartnerId || otherIds.length > 0 || checkMpId(marktpartnerId)) {
    throw refusal(
      `The token's claim ${mpIdClaim} must hold one MP-ID of 13 digits. Have the provider add it.${orOperator}`,
    );
  }
  const [rolle, ...otherRoles] = MARKTROLLEN.filter((each) => roles.includes(each));
  if (!rolle || otherRoles.length > 0) {
    throw refusal(
      `The token's claim ${roleClaim} must hold just one of ${MARKTROLLEN.join(', ')}. Have the provider add it.${orOperator}`,
    );
  }
  return { kind: 'party', marktpartnerId, rolle, reader: marktpartnerId, readOnly, ...credentials };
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
