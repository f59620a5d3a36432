import type { JWTHeaderParameters, JWTPayload } from 'jose';
import type { OidcSettings } from '../settings.js';

/** The claims whose text is a list of words, by RFC 8693 §4.2 and at Entra ID. */
const SCOPE_CLAIMS = ['scope', 'scp'];
/** Where providers name the client that an access token was issued to. */
const CLIENT_CLAIMS = ['azp', 'appid', 'cid', 'client_id'];

/** Few providers label their tokens as RFC 9068 asks, so an ID token is known by the claims that no access token has alone. */
export function isIdToken(payload: JWTPayload, header: JWTHeaderParameters): boolean {
  const has = (...names: string[]): boolean => names.some((name) => payload[name] !== undefined);
  if (/^(application\/)?at\+jwt$/i.test(header.typ ?? '') || payload.typ === 'Bearer') return false;
  if (payload.typ === 'ID' || payload.token_use === 'id' || has('at_hash', 'c_hash')) return true;
  if (has(...SCOPE_CLAIMS)) return false;
  // Auth0 and Entra ID send no nonce unless the client asks, but their access tokens always name the client.
  return has('nonce') || (has('sid', 'uti') && !has(...CLIENT_CLAIMS));
}

export function rolesIn(payload: JWTPayload, { roleClaim, operatorRole, readOnlyRole }: OidcSettings): string[] {
  const text = claim(payload, roleClaim);
  if (typeof text !== 'string' || text === operatorRole) return namesIn(payload, roleClaim);
  // Any other text may be several names or one with blanks. In doubt its holder gets the lesser right.
  const words = text.split(' ').filter((word) => word !== operatorRole || SCOPE_CLAIMS.includes(roleClaim));
  return readOnlyRole !== undefined && ` ${text} `.includes(` ${readOnlyRole} `) ? [...words, readOnlyRole] : words;
}

/** The items of a list, each whole, or the words of a text. Undefined where the claim is missing. */
export function wordsIn(payload: JWTPayload, name: string): string[] | undefined {
  const value = claim(payload, name);
  if (value === undefined) return undefined;
  return typeof value === 'string' ? value.split(' ').filter(Boolean) : namesIn(payload, name);
}

/** The claim's one value, or the items of its list, each whole. */
function namesIn(payload: JWTPayload, name: string): string[] {
  return [claim(payload, name)]
    .flat()
    .flatMap((item) => (typeof item === 'string' || typeof item === 'number' ? [String(item)] : []));
}

/** A name with dots is a claim of its own, like Auth0's URLs, or else a path, like Keycloak's `realm_access.roles`. */
function claim(payload: JWTPayload, name: string): unknown {
  let value: unknown = payload;
  for (const step of Object.hasOwn(payload, name) ? [name] : name.split('.')) {
    value = (value as Record<string, unknown> | null | undefined)?.[step];
  }
  return value;
}
