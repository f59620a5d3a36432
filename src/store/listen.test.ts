import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { serverUrl } from '../../test/support/database.js';
import { listenOnServer } from './listen.js';

test.runIf(serverUrl).each([
  ['is cut', (socket) => socket.destroy()],
  ['dies without an error', (socket) => socket.unpipe()],
])('a listener whose connection %s listens again', async (_, fail) => {
  const url = new URL(serverUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = [];
  const relay = createServer((inner) => {
    const outer = connect(target);
    inner.pipe(outer).pipe(inner);
    for (const socket of [inner, outer]) sockets.push(socket.on('error', () => {}));
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${relay.address().port}`;

  const heard = [];
  const channel = `probe_${relay.address().port}`;
  const stop = listenOnServer({ connectionString: url.href }, channel, (payload) => heard.push(payload), 500);
  const sender = new pg.Client(serverUrl);
  await sender.connect();
  onTestFinished(async () => {
    await stop();
    await sender.end();
    sockets.forEach((socket) => socket.destroy());
    relay.close();
  });

  await expect.poll(() => heard.length, { timeout: 20_000 }).toBeGreaterThan(0);
  sockets.forEach(fail);
  heard.length = 0;
  await expect.poll(() => heard, { timeout: 20_000 }).toContain(undefined);
  await sender.query(`notify ${channel}, 'again'`);
  await expect.poll(() => heard, { timeout: 20_000 }).toContain('again');
});
