import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

/** Where `npm run build` puts the console, seen from this file's place in dist/. */
const BUILT_CONSOLE = fileURLToPath(new URL('../../web', import.meta.url));

/** Vite writes it wherever the page needs the nonce; see src/web/vite.config.ts. */
const NONCE_PLACEHOLDER = '__CSP_NONCE__';

/** One flat directory and no leading dot, so that no path leads out of it. */
const ASSET_PATH = /^\/assets\/\w[\w.-]{0,120}$/;

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

const assets = new Map<string, { plain: Buffer; packed: Buffer }>();

/** Answers a request for the console's page or one of its assets; false for any other. The files hold no data. */
export async function serveConsole(
  request: IncomingMessage,
  response: ServerResponse,
  directory = BUILT_CONSOLE,
): Promise<boolean> {
  if (request.method !== 'GET' && request.method !== 'HEAD') return false;
  const path = request.url?.split('?')[0] ?? '';
  if (path === '/') {
    await servePage(response, directory);
    return true;
  }
  const type = CONTENT_TYPES[extname(path)];
  const asset = type && ASSET_PATH.test(path) && (await loadAsset(join(directory, path)));
  if (!asset) return false;
  const packed = /\bgzip\b(?!;q=0(?:\.0*)?(?:,|$))/.test(request.headers['accept-encoding'] ?? '');
  send(response, 200, packed ? asset.packed : asset.plain, {
    'content-type': type,
    // Each name holds a hash of its content.
    'cache-control': 'public, max-age=31536000, immutable',
    vary: 'accept-encoding',
    ...(packed && { 'content-encoding': 'gzip' }),
  });
  return true;
}

async function servePage(response: ServerResponse, directory: string): Promise<void> {
  const page = await readIfThere(join(directory, 'index.html'));
  if (!page) {
    const hint = 'The console is not built. Run "npm run build". The API is at /graphql.\n';
    return send(response, 404, Buffer.from(hint), { 'content-type': 'text/plain; charset=utf-8' });
  }
  const nonce = randomBytes(16).toString('base64');
  send(response, 200, Buffer.from(page.toString().replaceAll(NONCE_PLACEHOLDER, nonce)), {
    'content-type': 'text/html; charset=utf-8',
    'cache-control': 'no-store',
    'content-security-policy': contentSecurityPolicy(nonce),
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
  });
}

/** The nonce is for the style elements that the UI library writes. No script runs but those in our own files. */
function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

async function loadAsset(file: string): Promise<{ plain: Buffer; packed: Buffer } | undefined> {
  if (!assets.has(file)) {
    const plain = await readIfThere(file);
    if (plain) assets.set(file, { plain, packed: await promisify(gzip)(plain) });
  }
  return assets.get(file);
}

async function readIfThere(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw cause;
  }
}

function send(response: ServerResponse, status: number, body: Buffer, headers: OutgoingHttpHeaders): void {
  response.writeHead(status, { ...headers, 'content-length': body.length, 'x-content-type-options': 'nosniff' });
  response.end(body);
}
