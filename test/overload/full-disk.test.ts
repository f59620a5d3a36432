import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { jahresmenge, openMarket } from '../api/market.js';
import { serverUrl } from '../support/database.js';
import { bilanzierung, edifact, freshIds, LF_A, NB } from '../support/messages/index.js';
import { startSmallHub, type SmallHub } from './hub.js';

const FULL = { status: 503, receipts: [], problems: [{ message: expect.stringContaining('disk of the hub is full') }] };
const file = (id = freshIds().malo) =>
  edifact(bilanzierung({ sender: NB, recipient: LF_A, sent: '2026-05-31', id, timeline: [['2026-06-01', {}]] }));
const readyz = async (url: string) => (await fetch(`${url}/readyz`)).status;

test.skipIf(serverUrl)('with 22 MB left, the embedded database refuses commits and answers reads', async () => {
  const m = await openMarket();
  onTestFinished(m.close);
  const { malo } = await m.house();
  const room = vi.spyOn(fs, 'statfsSync').mockReturnValue({ bavail: 22, bsize: 1024 ** 2 } as any);
  onTestFinished(() => room.mockRestore());
  expect(await m.edifact(file())).toMatchObject(FULL);
  expect(await readyz(m.url)).toBe(503);
  expect((await m.query(`{ marktlokation(id: "${malo}") { at } }`)).marktlokation).not.toBeNull();
  room.mockRestore();
  await m.state(malo, '2026-07-01', jahresmenge(1));
  expect(await readyz(m.url)).toBe(200);
});

describe.skipIf(serverUrl || spawnSync('prlimit', ['--version']).error)('the embedded database, with prlimit', () => {
  let hub: SmallHub;
  beforeAll(async () => void (hub = await startSmallHub()));
  afterAll(() => hub.close());
  const limitFiles = (size: string) => execFileSync('prlimit', [`--pid=${hub.serve.child.pid}`, `--fsize=${size}:`]);

  test('says why it cannot write its log, loses nothing, and starts again by itself', async () => {
    const { malo } = freshIds();
    const [before, during] = [file(), file(malo)];
    expect((await hub.edifact(before)).status).toBe(200);
    const subscription = await hub.subscribe('subscription { stammdatenChanged { lokationId } }');
    limitFiles('1000000');
    expect(await hub.edifact(during)).toMatchObject(FULL);
    expect(await hub.edifact(during)).toMatchObject(FULL);
    expect(await readyz(hub.url)).toBe(503);
    await hub.serve.waitFor(/has stopped: could not write to log file/, 'stderr');

    limitFiles('unlimited');
    await expect.poll(() => readyz(hub.url), { timeout: 50_000, interval: 200 }).toBe(200);
    const { receipts } = await hub.edifact(Buffer.concat([before, during]));
    expect(receipts).toMatchObject([{ status: 'DUPLICATE' }, { status: 'APPLIED' }]);
    expect(await subscription.take(1)).toEqual([{ lokationId: malo }]);
    expect((await hub.serve.stop()).code).toBe(0);
  });
});
