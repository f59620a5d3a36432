import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { refusalFor } from '../../src/api/errors.js';
import { startServer } from '../../src/app.js';
import { asWriter } from '../../src/hub/commit/as-writer.js';
import { FairSemaphore } from '../../src/hub/semaphore.js';
import { jahresmenge, useMarket } from '../api/market.js';
import { serverUrl } from '../support/database.js';
import { bilanzierung, edifact, freshIds, LF_A, NB } from '../support/messages/index.js';
import { stalledPost } from './stalling.js';

const log: string[] = [];
const logger = pino({}, { write: (line) => log.push(line) });
const m = useMarket({ maxStallSeconds: 1, maxLockIdleSeconds: 2, maxFileMemoryBytes: 50_000, logger });
const DAY = 86_400_000;

const loadCsv = async (body: string) => {
  const headers = { authorization: `Bearer ${m.nb}` };
  return (await fetch(`${m.url}/csv`, { method: 'POST', headers, body })).json();
};

test('a body that stalls is refused on every route', async () => {
  const posts = ['edifact', 'csv', 'mabis/liste.csv', 'graphql'].map((path) =>
    stalledPost(`${m.url}/${path}`, m.nb, { type: 'application/json' }),
  );
  for (const post of posts) {
    expect(JSON.stringify(await post.answer())).toContain('REQUEST_TIMEOUT');
    expect(post.status).toBe(408);
  }
});

test('an answer that nobody reads is cut off, and its work stops', async () => {
  const start = `lokationId;lieferant\n${`${'x'.repeat(40)};\n`.repeat(60_000)}`;
  stalledPost(`${m.url}/csv?at=2026-01-01&progress=true`, m.nb, { start, bytes: start.length });
  await expect.poll(() => log.join(), { timeout: 50_000 }).toContain('cut off an answer that was not read');
  // The token's next large file gets its turn only when that load has ended.
  expect((await m.edifact('\n'.repeat(300_000), m.nb)).problems).toMatchObject([{ code: 'EMPTY_FILE' }]);
  expect(log.join()).not.toContain('CSV loaded');
});

test('a client that leaves ends its dry run, and is no fault of the hub', async () => {
  const start = `UNB+UNOC:3+${NB}:500+${LF_A}:500+261101:1200+F'`.padEnd(5_000_000, '\n');
  const post = stalledPost(`${m.url}/edifact?dryRun=true`, m.nb, { start, bytes: start.length });
  const [turns, before] = [vi.spyOn(FairSemaphore.prototype, 'take'), log.length];
  onTestFinished(() => turns.mockRestore());
  await expect.poll(() => turns.mock.calls.length, { interval: 1, timeout: 30_000 }).toBe(1);
  post.leave();
  await expect.poll(() => log.slice(before).join(), { timeout: 30_000 }).toContain('"route":"/edifact","status":503');
  expect(log.slice(before).join()).not.toMatch(/request failed|file ingested/);
});

test('tokens take turns, and one that gives up leaves the queue', async () => {
  const [turns, order, leaving] = [new FairSemaphore(1, 1), [] as string[], new AbortController()];
  const all = ['a', 'a', 'a', 'gone', 'b'].map(async (token) => {
    const end = await turns.take(token, (token === 'gone' ? leaving : new AbortController()).signal);
    order.push(token);
    end();
  });
  leaving.abort();
  await Promise.allSettled(all);
  expect(order).toEqual(['a', 'b', 'a', 'a']);
});

test('a dry run and the rows of histories end at the memory for one file, and a real run does not', async () => {
  const header = { sender: NB, recipient: LF_A, sent: '2026-05-31', timeline: [['2026-06-01', {}]] as const };
  const file = edifact(...Array.from({ length: 120 }, () => bilanzierung({ ...header, id: freshIds().malo })));
  const dry = await m.edifact(file, m.nb, { dryRun: true });
  expect([dry.status, dry.receipts.length, dry.problems]).toMatchObject([422, 100, [{ code: 'DRY_RUN_TOO_LARGE' }]]);
  expect((await m.edifact(file, m.nb)).status).toBe(200);
  const { malo } = freshIds();
  const rows = Array.from({ length: 60 }, (_, n) => `${malo};${2000 + n}-01-01;${LF_A}\n`).join('');
  expect((await loadCsv(`lokationId;stichtag;lieferant\n${rows}`)).problems).toMatchObject([
    { code: 'FILE_TOO_LARGE', message: expect.stringContaining('HUB_MAX_FILE_MEMORY_BYTES') },
  ]);
});

test.runIf(serverUrl)("a commit that outlasts the hub's own limit is not called an outage", async () => {
  const slow = asWriter(m.hub, (writer) => sleep(2_100).then(() => writer.begin()));
  const { message } = refusalFor(await slow.catch((fault) => fault), logger);
  expect(message).toContain('HUB_MAX_LOCK_IDLE_SECONDS');
});

test('closing does not wait for a connection that is idle or was never used', async () => {
  const server = await startServer(m.hub, { port: 0, drainMs: 3_600_000 });
  const [unused, used] = [0, 1].map(() => connect(Number(new URL(server.url).port), '127.0.0.1').resume());
  await once(unused!, 'connect');
  used!.write('GET /healthz HTTP/1.1\r\nHost: hub\r\n\r\n');
  await once(used!, 'data');
  await Promise.all([server.close(), once(unused!, 'close'), once(used!, 'close')]);
});

// Last, as it leaves the embedded database's commits ahead of the clock.
test('a push by a clock that was 30 days ahead can be corrected', async () => {
  const { malo } = await m.house();
  const read = async (knownAt?: string) => {
    const query = `query ($knownAt: Instant) { marktlokation(id: "${malo}", at: "2026-08-01", knownAt: $knownAt) { veranschlagteJahresmenge { wert } } }`;
    return Number((await m.query(query, { knownAt })).marktlokation.veranschlagteJahresmenge.wert);
  };
  onTestFinished(() => void vi.useRealTimers());
  // First for the hub alone, as PostgreSQL has a clock of its own; then for both.
  for (const both of [false, true]) {
    if (both) await m.hub.database.query('update head set known = $1', [Date.now() + 31 * DAY]);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 30 * DAY, shouldAdvanceTime: true });
    const wrong = await m.state(malo, '2026-07-01', jahresmenge(1));
    vi.useRealTimers();
    const right = await m.state(malo, '2026-07-01', jahresmenge(2));
    expect(right.problems).toEqual([]);
    expect(Date.parse(right.recordedAt)).toBeGreaterThan(Date.parse(wrong.recordedAt));
    expect([await read(wrong.recordedAt), await read()]).toEqual([1, 2]);
  }
  expect(log.join()).toContain("the database's clock is behind the newest commit");
  // With a second's wait for each, these would outlast the test.
  for (let n = 0; n < 65; n++) await asWriter(m.hub, (writer) => writer.begin());
});
