import { createRemoteJWKSet, customFetch, errors, type FetchImplementation, type JWTVerifyGetKey } from 'jose';
import type { Logger } from 'pino';
import { HubError } from '../errors.js';
import { isSafeAddress, type OidcSettings } from '../settings.js';

const TIMEOUT_MS = 5_000;
/** The least time between two requests to the provider, so that no flood of tokens reaches it. */
const PAUSE_MS = 2_000;

/** The provider's signing keys. They are fetched at the first token, and again when one names a key that is new. */
export function keysOf(settings: OidcSettings, logger: Logger): JWTVerifyGetKey {
  let address: Promise<string> | undefined;
  let failure: { at: number; cause: unknown } | undefined;

  /** jose pauses only after a request that succeeded. */
  const fetchKeys: FetchImplementation = async (_url, options) => {
    if (failure && performance.now() - failure.at < PAUSE_MS) throw failure.cause;
    try {
      const url = settings.jwksUrl ?? (await (address ??= discover(settings.issuer)));
      const response = await fetch(url, options);
      if (response.status !== 200) throw new Error(`${url} answered ${response.status}.`);
      return response;
    } catch (cause) {
      address = undefined;
      failure = { at: performance.now(), cause };
      throw cause;
    }
  };
  const options = { timeoutDuration: TIMEOUT_MS, cooldownDuration: PAUSE_MS, [customFetch]: fetchKeys };
  const keys = createRemoteJWKSet(new URL(settings.issuer), options);

  return async (header, token) => {
    try {
      return await keys(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys) throw cause;
      logger.warn({ issuer: settings.issuer, reason: (cause as Error).message }, 'identity provider unavailable');
      throw new HubError('UNAVAILABLE', 'The hub cannot get the keys of the identity provider. Try again shortly.');
    }
  };
}

/** OpenID Connect Discovery 1.0, §4. */
async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  const found = (await response.json()) as { issuer?: unknown; jwks_uri?: unknown };
  if (found.issuer !== issuer) throw new Error(`It calls itself ${String(found.issuer)}. Set HUB_OIDC_ISSUER to that.`);
  if (typeof found.jwks_uri === 'string' && isSafeAddress(found.jwks_uri)) return found.jwks_uri;
  throw new Error('It names no jwks_uri with https. Set HUB_OIDC_JWKS_URL.');
}
