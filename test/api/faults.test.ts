import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createTestDatabase, serverUrl } from '../support/database.js';
import { bilanzierung, edifact, freshIds, LF_A, NB } from '../support/messages/index.js';
import { codesOf, jahresmenge, openMarket } from './market.js';

const CHANGED = 'subscription { stammdatenChanged { lokationId } }';

test('closing answers the running upload, closes the sockets and takes nothing new', async () => {
  const m = await openMarket();
  onTestFinished(m.close);
  const subscription = await m.subscribe(CHANGED, {}, m.a);
  const upload = request(`${m.url}/edifact`, {
    method: 'POST',
    headers: { authorization: `Bearer ${m.nb}`, expect: '100-continue' },
  });
  await once(upload, 'continue');
  const closing = m.server.close();
  expect((await subscription.closed).code).toBe(1001);
  await expect(fetch(`${m.url}/healthz`)).rejects.toThrow();
  upload.end(
    edifact(
      bilanzierung({
        sender: NB,
        recipient: LF_A,
        sent: '2026-05-31',
        id: freshIds().malo,
        timeline: [['2026-06-01', {}]],
      }),
    ),
  );
  const [response] = await once(upload, 'response');
  expect(JSON.parse(Buffer.concat(await response.toArray()).toString()).receipts).toMatchObject([
    { status: 'APPLIED' },
  ]);
  await closing;
});

describe.runIf(serverUrl)('with a network between the hub and PostgreSQL', () => {
  /** A hub whose connections pass through a relay of the test's own. */
  async function openBehindRelay(silenceMs?: number) {
    const database = await createTestDatabase();
    const url = new URL((database.location as { url: string }).url);
    const target = { host: url.hostname, port: Number(url.port || 5432) };
    const links = new Map<Socket, { upstream: Socket; listens: boolean }>();
    const network = { up: true, silent: false, links };
    const relay = createServer((client) => {
      if (!network.up) return void client.destroy();
      if (network.silent) return void client.on('error', () => {}).resume();
      const link = { upstream: connect(target), listens: false };
      links.set(client, link);
      client.on('data', (data) => (link.listens ||= data.includes('listen "')));
      client.pipe(link.upstream).pipe(client);
      const drop = () => (links.delete(client), client.destroy(), link.upstream.destroy());
      for (const side of [client, link.upstream]) side.on('error', drop).on('close', drop);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    url.host = `127.0.0.1:${(relay.address() as AddressInfo).port}`;
    const m = await openMarket({ database: { url: url.href, silenceMs }, server: { feedPollMs: 100 } });
    onTestFinished(async () => {
      await m.close();
      relay.close();
      await database.drop();
    });
    return { m, network };
  }

  test('events still arrive when the LISTEN connection falls silent', async () => {
    const { m, network } = await openBehindRelay();
    const { malo } = await m.house();
    const subscription = await m.subscribe(CHANGED, {}, m.a);
    await expect.poll(() => [...network.links.values()].some(({ listens }) => listens)).toBe(true);
    for (const { upstream, listens } of network.links.values()) if (listens) upstream.unpipe();
    await m.state(malo, '2026-07-01', jahresmenge(1));
    expect(await subscription.take(1)).toEqual([{ lokationId: malo }]);
  });

  test('a write to a server that has vanished in silence fails, and holds back no later one', async () => {
    const { m, network } = await openBehindRelay(2_000);
    const { malo } = await m.house();
    const subscription = await m.subscribe(CHANGED, {}, m.a);
    network.silent = true;
    for (const [client, { upstream }] of network.links) {
      client.unpipe().resume();
      upstream.unpipe().resume();
    }
    const header = { sender: NB, recipient: LF_A, sent: '2026-05-31', id: malo };
    const file = edifact(bilanzierung({ ...header, timeline: [['2026-06-01', { jahresmenge: 1 }]] }));
    expect(await m.edifact(file)).toMatchObject({ status: 503, problems: [{ code: 'UNAVAILABLE' }] });
    network.silent = false;
    const applied = { status: 200, receipts: [{ status: 'APPLIED' }] };
    await expect.poll(() => m.edifact(file), { timeout: 30_000 }).toMatchObject(applied);
    expect(await subscription.take(1)).toEqual([{ lokationId: malo }]);
  });

  test('a statement that is merely long is not taken for silence', async () => {
    const { m } = await openBehindRelay(2_000);
    expect(await m.hub.database.query('select 1 as done from pg_sleep(2.6)')).toEqual([{ done: 1 }]);
  });

  test('/readyz fails while the database is away, and all recovers by itself', async () => {
    const { m, network } = await openBehindRelay();
    const { malo } = await m.house();
    const subscription = await m.subscribe(CHANGED, {}, m.a);
    const status = async (path) => (await fetch(`${m.url}${path}`)).status;
    expect(await status('/readyz')).toBe(200);

    network.up = false;
    for (const client of network.links.keys()) client.destroy();
    expect([await status('/readyz'), await status('/healthz'), await status('/metrics')]).toEqual([503, 200, 200]);
    expect(codesOf(await m.graphql('{ cursor }'))).toEqual(['UNAVAILABLE']);
    expect((await m.graphql('{ cursor }', {}, m.b)).status).toBe(503);

    network.up = true;
    expect(await status('/readyz')).toBe(200);
    await m.state(malo, '2026-07-01', jahresmenge(1));
    expect(await subscription.take(1)).toEqual([{ lokationId: malo }]);
  });
});
