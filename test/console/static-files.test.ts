import { once } from 'node:events';
import { mkdir, mkdtemp, writeFile } from 'node:fs/promises';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, inject, test } from 'vitest';
import { serveConsole } from '../../src/api/console.js';

const directory = await mkdtemp(join(inject('runDirectory'), 'static-'));
await mkdir(join(directory, 'assets'));
await writeFile(join(directory, 'index.html'), '<meta nonce="__CSP_NONCE__">');
await writeFile(join(directory, 'assets/index-1.js'), 'export {};');
await writeFile(join(directory, 'private.js'), 'not an asset');

const server = createServer(async (request, response) => {
  const from = request.headers['x-unbuilt'] ? join(directory, 'absent') : directory;
  if (!(await serveConsole(request, response, from))) response.writeHead(418).end();
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = server.address();
const url = `http://127.0.0.1:${port}`;
afterAll(() => void server.close());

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
  const response = await fetch(url, { headers: { 'x-unbuilt': '1' } });
  expect([response.status, await response.text()]).toEqual([404, expect.stringContaining('npm run build')]);
});
