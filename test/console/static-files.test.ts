import { once } from 'node:events';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { get } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fastify } from 'fastify';
import { afterAll, expect, inject, test } from 'vitest';
import { consoleRoutes } from '../../src/api/console.js';

const directory = await mkdtemp(join(inject('runDirectory'), 'static-'));
await mkdir(join(directory, 'assets'));
await writeFile(join(directory, 'index.html'), '<meta nonce="__CSP_NONCE__">');
await writeFile(join(directory, 'assets/index-1.js'), 'export {};');
await writeFile(join(directory, 'assets/index-1.js.gz'), gzipSync('export {};'));
await writeFile(join(directory, 'private.js'), 'not an asset');

const app = fastify({ forceCloseConnections: true })
  .register(consoleRoutes, { directory })
  .register(consoleRoutes, { directory: join(directory, 'absent'), prefix: '/unbuilt' })
  .setNotFoundHandler((_request, reply) => reply.code(418).send());
const url = await app.listen({ port: 0, host: '127.0.0.1' });
const { port } = new URL(url);
afterAll(() => app.close());

test('the page comes with a strict policy and a fresh nonce', async () => {
  const [first, second] = await Promise.all([fetch(url), fetch(`${url}/?from=mail`)]);
  const policy = first.headers.get('content-security-policy');
  const nonce = /'nonce-(.+?)'/.exec(policy)[1];
  expect(policy).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect(policy).not.toContain('unsafe');
  expect(await first.text()).toBe(`<meta nonce="${nonce}">`);
  expect(await second.text()).not.toContain(nonce);
});

test.each([
  ['gzip, br', 'gzip'],
  ['gzip;q=0', null],
  ['identity', null],
])('an asset for a client that takes %j is encoded as %j', async (accepted, encoding) => {
  const response = await fetch(`${url}/assets/index-1.js`, { headers: { 'accept-encoding': accepted } });
  expect(response.headers.get('content-encoding')).toBe(encoding);
  expect(response.headers.get('content-type')).toContain('text/javascript');
  expect(await response.text()).toBe('export {};');
});

test.each(['/assets/absent.js', '/private.js', '/assets/../private.js', '/assets/..%2fprivate.js', '/assets/'])(
  '%s is left to the other routes',
  async (path) => {
    // fetch would resolve the dots before sending.
    const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
    expect(response.resume().statusCode).toBe(418);
  },
);

test('without a build, the page says how to make one', async () => {
  const response = await fetch(`${url}/unbuilt`);
  expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('npm run build')]);
});
