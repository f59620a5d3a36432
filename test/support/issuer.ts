import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT, type JWTPayload } from 'jose';
import type { OidcSettings } from '../../src/hub/settings.js';

export async function newKey(alg = 'ES256') {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return { privateKey, jwk: { ...(await exportJWK(publicKey)), alg, kid: randomUUID() } };
}

export type TestIssuer = Awaited<ReturnType<typeof startIssuer>>;

/** An OIDC provider on loopback, with its discovery document and its keys. */
export async function startIssuer() {
  const state = { keys: [await newKey()], down: false, requests: 0 };
  const server = createServer((request, response) => {
    state.requests++;
    const body = {
      '/realm/.well-known/openid-configuration': { issuer, jwks_uri: `${issuer}/keys` },
      '/realm/keys': { keys: state.keys.map(({ jwk }) => jwk) },
    }[request.url!];
    response.writeHead(state.down ? 503 : body ? 200 : 404, { connection: 'close' }).end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer: string = `http://127.0.0.1:${(server.address() as AddressInfo).port}/realm`;
  const settings: OidcSettings = { issuer, audience: 'hub', mpIdClaim: 'mp_id', roleClaim: 'roles' };
  return {
    state,
    settings,
    /** A token for this hub that holds for five minutes, unless the claims say otherwise. */
    sign(claims: JWTPayload, key = state.keys[0]!, header: object = {}) {
      const exp = Math.floor(Date.now() / 1000) + 300;
      return new SignJWT({ iss: issuer, aud: 'hub', sub: 'clerk', exp, ...claims })
        .setProtectedHeader({ alg: key.jwk.alg, kid: key.jwk.kid, ...header })
        .sign(key.privateKey);
    },
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
