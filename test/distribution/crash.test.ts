// @module-tag both-databases
import { readdir, readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serveCli } from '../support/cli.js';
import { createTestDatabase, serverUrl, temporaryDirectory } from '../support/database.js';
import { freshIds, MSB, NB } from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN } from '../support/server.js';
import { day, outboxOf } from './client.js';

const KILLS = 2;
const FILES_BEFORE_A_KILL = 12;

test('nothing is lost, written twice or numbered twice across kill -9', async () => {
  const database = await createTestDatabase();
  const [outbox, gateway] = [await temporaryDirectory(), await temporaryDirectory()];
  const env = { ...database.env, HUB_OPERATOR_TOKEN: OPERATOR_TOKEN, HUB_SEND_FOR: NB, HUB_OUTBOX_DIR: outbox };
  // On a server, a second process works on the same journal and directory throughout.
  const rival = serverUrl ? await serveCli(env) : undefined;
  let running = await serveCli(env);
  onTestFinished(async () => {
    await Promise.all([running.stop('SIGKILL'), rival?.stop('SIGKILL')]);
    await database.drop();
  });

  // A gateway that takes each file the moment it appears.
  const taken: string[] = [];
  async function collect() {
    for (const name of (await readdir(outbox)).filter((one) => !one.startsWith('.'))) {
      await rename(join(outbox, name), join(gateway, name));
      taken.push(name);
    }
    return taken.length;
  }

  // Each SR has an MSB of its own, and so an interchange of its own.
  const promised: string[] = [];
  let attempts = 0;
  async function pushUntilKilled(url: string) {
    for (;;) {
      const { sr } = freshIds();
      const values = {
        messstellenbetreiber: `${MSB.slice(0, 6)}${String(1_000_000 + ++attempts)}`,
        msbEigenschaft: { art: 'WETTBEWERBLICH' },
      };
      const input = {
        vorgangsnummer: sr,
        lokationId: sr,
        sender: NB,
        zeitscheiben: [{ from: day(1), steuerbareRessource: values }],
      };
      const receipt = await clientOf(url)
        .push(input)
        .catch(() => undefined);
      if (!receipt) return;
      expect(receipt.status).toBe('APPLIED');
      promised.push(sr);
    }
  }

  for (let kill = 0; kill < KILLS; kill++) {
    const pushing = pushUntilKilled(running.url);
    const [before, files] = [promised.length, taken.length];
    await vi.waitUntil(async () => (await collect()) >= files + FILES_BEFORE_A_KILL && promised.length > before, {
      timeout: 50_000,
      interval: 2,
    });
    await running.stop('SIGKILL');
    await pushing;
    running = await serveCli(env);
  }

  const written = await outboxOf(clientOf(running.url));
  await vi.waitUntil(async () => (await collect()) >= written.length, { timeout: 50_000, interval: 20 });
  await Promise.all([running.stop(), rival?.stop()]);
  await collect();
  expect(await readdir(outbox)).toEqual([]);
  expect(taken.toSorted()).toEqual(written.map(({ fileName }) => fileName).sort());
  for (const { fileName, edifact } of written) expect(await readFile(join(gateway, fileName), 'latin1')).toBe(edifact);

  const all = (pattern: RegExp) =>
    written.flatMap(({ edifact }) => [...edifact.matchAll(pattern)].map(([, found]) => found!));
  const [told, numbers, references] = [all(/LOC\+Z19\+(\w+)/g), all(/IDE\+24\+(\w+)/g), all(/UNZ\+1\+(\w+)/g)];
  expect(told).toEqual(expect.arrayContaining(promised));
  for (const list of [told, numbers, references]) expect(new Set(list).size).toBe(list.length);
}, 180_000);
