import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';

/**
 * A whole OIDC provider on loopback, with the library's own pages for signing in. Its one public client must use PKCE, and its
 * refresh tokens are good for one use. A user's name is the MP-ID of a supplier, or anything else for a user without one.
 */
export async function startProvider() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const key = await exportJWK((await generateKeyPair('RS256', { extractable: true })).privateKey);
  /** The grant type of each request for tokens that succeeded. */
  const state = { grants: [] as string[], lifetimeSeconds: 300 };

  /** The client's address is the hub's, which needs the issuer's to start. */
  function admit(consoleUrl: string) {
    const provider = new Provider(issuer, {
      jwks: { keys: [key] },
      cookies: { keys: ['of the test'] },
      clients: [
        {
          client_id: 'console',
          token_endpoint_auth_method: 'none',
          grant_types: ['authorization_code', 'refresh_token'],
          redirect_uris: [consoleUrl],
          post_logout_redirect_uris: [consoleUrl],
        },
      ],
      pkce: { required: () => true },
      issueRefreshToken: () => true,
      rotateRefreshToken: true,
      findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
      extraTokenClaims: (_, token: any) => ({ mp_id: token.accountId, roles: ['LF'] }),
      ttl: {
        AccessToken: () => state.lifetimeSeconds,
        IdToken: 600,
        RefreshToken: 600,
        Interaction: 600,
        Session: 600,
        Grant: 600,
      },
      features: {
        resourceIndicators: {
          defaultResource: () => consoleUrl,
          useGrantedResource: () => true,
          getResourceServerInfo: () => ({ scope: '', audience: 'hub', accessTokenFormat: 'jwt' }),
        },
      },
    });
    provider.on('grant.success', ({ oidc }) => state.grants.push(String(oidc.params!.grant_type)));
    const handle = provider.callback();
    server.on('request', (request, response) => {
      // The library's pages would fetch a font from the internet.
      response.setHeader('content-security-policy', "style-src 'unsafe-inline'");
      void handle(request, response);
    });
  }

  const client = { id: 'console', scope: 'openid' };
  return {
    state,
    admit,
    settings: { issuer, audience: 'hub', mpIdClaim: 'mp_id', roleClaim: 'roles', client },
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}
