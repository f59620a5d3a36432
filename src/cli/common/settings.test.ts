import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readHubAddress } from './client-settings.js';
import { readHubOptions, readServerSettings, SETTING_NAMES, unknownSettings } from './settings.js';

test('an empty setting is an unset one', () => {
  expect(readServerSettings({ PORT: '', HOST: ' ' }).server).toMatchObject({ host: '127.0.0.1', port: 4000 });
  expect(readHubOptions({ DATABASE_URL: '', HUB_OPERATOR_TOKEN: '' })).toMatchObject({
    database: { dataDir: './data' },
    idCheck: 'strict',
    testInterchanges: 'reject',
    operatorToken: undefined,
  });
});

test('limits are set by name, and sizes may have a unit', () => {
  const { limits } = readServerSettings({ HUB_MAX_QUERY_DEPTH: '7', HUB_MAX_REQUEST_BYTES: '512KB' }).server;
  expect(limits).toMatchObject({ maxQueryDepth: 7, maxRequestBytes: 524_288 });
  expect(
    readHubOptions({ HUB_MAX_UPLOAD_BYTES: '2 GiB', HUB_MAX_VORGANG_BYTES: '900', HUB_ID_CHECK: 'WARN\r' }),
  ).toMatchObject({
    maxUploadBytes: 2_147_483_648,
    maxVorgangBytes: 900,
    idCheck: 'warn',
  });
});

test.each([
  ['PORT', 'http', 'a whole number from 0 to 65535'],
  ['PORT', '65536', 'a whole number from 0 to 65535'],
  ['HOST', 'localhost:4000', 'a host name or an IP address, without a port'],
  ['HUB_ID_CHECK', 'off', 'one of strict, warn'],
  ['HUB_TEST_INTERCHANGES', 'yes', 'one of reject, accept'],
  ['HUB_MAX_PAGE_SIZE', '10.000', 'a whole number from 1 to 1000000000'],
  ['HUB_MAX_ALIASES', '0', 'a whole number from 1 to 1000000000'],
  ['HUB_MAX_UPLOAD_BYTES', '1,5GB', 'a number of bytes, such as 1048576, 512KB, 200MB or 2GB'],
])('%s=%s is refused with what it must be', (name, value, must) => {
  const env = { [name]: value };
  expect(() => [readServerSettings(env), readHubOptions(env)]).toThrow(
    new Error(`${name} must be ${must}, but is "${value}".`),
  );
});

test.each([
  ['DATABASE_READ_URL', 'mysql://hub:geheim@db/hub'],
  ['DATABASE_READ_URL', 'postgres://hub:geheim@replica-without-primary/hub'],
  ['DATABASE_URL', 'mysql://hub:geheim@db/hub'],
  ['DATABASE_URL', 'postgres://hub:geheim#1@db/hub'],
  ['HUB_OPERATOR_TOKEN', 'geheim'],
])('a wrong %s is refused without being repeated', (name, value) => {
  expect(() => readHubOptions({ [name]: value })).toThrow(new RegExp(`^${name} must be (?!.*geheim)`));
});

test.each(['postgresql://hub@db:5432/hub?sslmode=verify-full', 'postgres://hub@/hub?host=/run/postgresql'])(
  '%s is a database',
  (url) => expect(readHubOptions({ DATABASE_URL: url, HUB_POOL_SIZE: '3' }).database).toEqual({ url, poolSize: 3 }),
);

test.each([
  ['https://hub.example', 'https://hub.example/'],
  ['http://localhost:4000/graphql', 'http://localhost:4000/'],
  ['https://intranet.example/hub/', 'https://intranet.example/hub/'],
])('HUB_URL=%s is the hub at %s', (HUB_URL, base) => {
  expect(readHubAddress({ HUB_URL, HUB_TOKEN: 'x' }).url.href).toBe(base);
});

test('HUB_OUTBOX_DELAY needs its unit, and has a maximum', () => {
  const delayOf = (HUB_OUTBOX_DELAY: string) => readHubOptions({ HUB_OUTBOX_DELAY }).outboxDelayMs;
  expect(['90s', '15 min', '15m', '24H', 'none', '0'].map(delayOf)).toEqual([90e3, 900e3, 900e3, 864e5, 0, 0]);
  for (const wrong of ['15', '25h', '1.5h', '-1s', '500ms', '1d'])
    expect(() => delayOf(wrong)).toThrow(/^HUB_OUTBOX_DELAY must be .* up to 24h/);
});

test('a client is told what it lacks', () => {
  expect(() => readHubAddress({ HUB_URL: 'localhost:4000' })).toThrow(/^HUB_URL must be a URL.* HUB_TOKEN must be set/);
});

test('a mistyped name is noticed', () => {
  expect(unknownSettings({ HUB_IDCHECK: 'warn', HUB_ID_CHECK: 'warn', HOME: '/' })).toEqual(['HUB_IDCHECK']);
});

test('the manual lists exactly the settings that there are', () => {
  const manual = readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8');
  const listed = [...manual.matchAll(/^\| `([A-Z_]+)` /gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual([...SETTING_NAMES].sort());
});
