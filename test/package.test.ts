import { readFileSync } from 'node:fs';
import { subset } from 'semver';
import { expect, test } from 'vitest';
import { readServerSettings } from '../src/cli/common/settings.js';

const read = (name: string) => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8');

test('every dependency supports every version of Node that the package allows', () => {
  const { engines } = JSON.parse(read('package.json'));
  const packages = Object.entries<any>(JSON.parse(read('package-lock.json')).packages);
  const narrower = packages.filter(([, one]) => !subset(engines.node, one.engines?.node ?? '*'));
  expect(narrower.map(([path, one]) => `${path} needs ${one.engines.node}`)).toEqual([]);
});

test('Compose lets the hub drain before it kills it', () => {
  const seconds = Number(/stop_grace_period: (\d+)s/.exec(read('docker-compose.yml'))?.[1]);
  expect(seconds * 1000).toBeGreaterThan(readServerSettings({}).server.drainMs + 5000);
});
