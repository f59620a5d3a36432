import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import fastifyHelmet from '@fastify/helmet';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import type { OidcSettings } from '../hub/settings.js';

/** Where `npm run build` puts the console, seen from this file's place in dist/. */
const BUILT_CONSOLE = fileURLToPath(new URL('../../web', import.meta.url));
/** Vite writes this placeholder wherever the page needs the nonce; see src/web/vite.config.ts. */
const NONCE_PLACEHOLDER = '__CSP_NONCE__';
/** The place in src/web/index.html for what the page must know of the identity provider. */
const PROVIDER_PLACEHOLDER = '__PROVIDER__';
const ASSET_NAME = /^\w[\w.-]{0,120}\.(js|css|svg|woff2)$/;
const NOT_BUILT = 'The console is not built. Run "npm run build". The API is at /graphql.\n';

/** The console's page and assets. They hold no data, so they need no token. */
export async function consoleRoutes(
  app: FastifyInstance,
  options: { directory?: string; oidc?: OidcSettings },
): Promise<void> {
  const directory = resolve(options.directory ?? BUILT_CONSOLE);
  const provider = providerOf(options.oidc);
  // Strict-Transport-Security is left to the proxy that ends TLS.
  await app.register(fastifyHelmet, {
    global: false,
    strictTransportSecurity: false,
    xFrameOptions: { action: 'deny' },
  });
  await app.register(fastifyStatic, {
    root: join(directory, 'assets'),
    serve: false,
    preCompressed: true,
    // An asset's name holds a hash of its content, so a browser never has to ask again.
    immutable: true,
    maxAge: '365d',
    etag: false,
    lastModified: false,
    acceptRanges: false,
  });

  // @fastify/static names scripts by the media type that RFC 9239 has made obsolete.
  app.addHook('onSend', async (_request, reply) => {
    if (String(reply.getHeader('content-type')).includes('javascript')) reply.type('text/javascript; charset=utf-8');
  });

  app.get<{ Params: { '*': string } }>('/assets/*', ({ params: { '*': name } }, reply) => {
    if (ASSET_NAME.test(name)) reply.sendFile(name);
    else reply.callNotFound();
  });

  app.get('/', async (_request, reply) => {
    const file = join(directory, 'index.html');
    if (!existsSync(file)) return reply.code(404).send(NOT_BUILT);
    const page = (await readFile(file, 'utf8')).replace(PROVIDER_PLACEHOLDER, provider.attribute);
    const nonce = randomBytes(16).toString('base64');
    reply.helmet({
      contentSecurityPolicy: { useDefaults: false, directives: directivesWith(nonce, provider.origins) },
    });
    // Helmet writes no space between directives, and the hub's header has one.
    reply.header('content-security-policy', String(reply.getHeader('content-security-policy')).replaceAll(';', '; '));
    return reply.type('text/html; charset=utf-8').send(page.replaceAll(NONCE_PLACEHOLDER, nonce));
  });
}

/** The provider's settings as the value of an HTML attribute, and the origins that the page calls to sign in. */
function providerOf(oidc: OidcSettings | undefined): { attribute: string; origins: string[] } {
  if (!oidc?.client) return { attribute: '', origins: [] };
  const { issuer, audience, client } = oidc;
  const settings = new URLSearchParams({ issuer, audience, clientId: client.id, scope: client.scope });
  const origins = new Set([issuer, client.tokenUrl ?? issuer].map((url) => new URL(url).origin));
  return { attribute: settings.toString().replaceAll('&', '&amp;'), origins: [...origins] };
}

/** The console's Content Security Policy. Only its own scripts run; the nonce admits the UI library's style elements. */
function directivesWith(nonce: string, providerOrigins: readonly string[]): Record<string, string[]> {
  return {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'", `'nonce-${nonce}'`],
    imgSrc: ["'self'", 'data:'],
    fontSrc: ["'self'", 'data:'],
    connectSrc: ["'self'", ...providerOrigins],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  };
}
