import { createClient } from 'graphql-ws';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { addDays, maloId, NB } from '../../test/support/messages/index.js';
import { Connection } from '../load.js';
import { randomOf, START, supplierId } from '../market.js';
import { figure, median, percentile, whole, type Findings } from '../report.js';
import type { RunningHub, Stage } from '../stage.js';

const PARTIES = 200;
const SUBSCRIBERS_EACH = 5;
const PUSH = `mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status problems { message } } }`;

type Push = (lokationId: string, zeitscheiben: object[]) => Promise<void>;

async function pusherOf(hub: RunningHub): Promise<Push> {
  const token = await hub.token(NB, 'NB');
  const connection = await Connection.open(hub.url);
  let count = 0;
  return async (lokationId, zeitscheiben) => {
    const input = { lokationId, vorgangsnummer: `P${++count}`, zeitscheiben };
    const answer = await connection.post(JSON.stringify({ query: PUSH, variables: { input } }), token);
    if (!answer.includes('"status":"APPLIED"')) throw new Error(`A push failed: ${answer}`);
  };
}

const jahresmenge = (wert: number): object => ({ veranschlagteJahresmenge: { wert: String(wert), einheit: 'KWH' } });

/**
 * From sending a push until the last of its supplier's subscribers has the new value. The pushes go one after another,
 * and a supplier has five subscribers, each on its own socket. One round.
 */
export async function pushToEvent(stage: Stage): Promise<Findings> {
  const hub = await stage.hub(await stage.database());
  const push = await pusherOf(hub);
  const malos = PARTIES * 5;
  for (let n = 0; n < malos; n++) {
    await push(maloId(n), [{ from: START, marktlokation: { lieferant: supplierId(n % PARTIES) } }]);
  }

  let hear: (event: unknown) => void;
  const query =
    'subscription { stammdatenChanged { lokationId lokation { ... on Marktlokation { veranschlagteJahresmenge { wert } } } } }';
  const clients = [];
  for (let n = 0; n < PARTIES; n++) {
    const connectionParams = { authorization: `Bearer ${await hub.token(supplierId(n), 'LF')}` };
    for (let each = 0; each < SUBSCRIBERS_EACH; each++) {
      const url = `${hub.url.replace('http', 'ws')}/graphql`;
      const client = createClient({ url, webSocketImpl: WebSocket, connectionParams, retryAttempts: 0 });
      client.subscribe({ query }, { next: (event) => hear(event), error: (fault) => hear(fault), complete() {} });
      clients.push(client);
    }
  }
  const subscriptions = new RegExp(`subscriptions\\w* ${clients.length}$`, 'm');
  while (!subscriptions.test(await (await fetch(`${hub.url}/metrics`)).text())) await sleep(100);

  const random = randomOf(stage.seed);
  const trips: number[] = [];
  const delays: number[] = [];
  const end = performance.now() + stage.size.seconds * stage.size.rounds * 1000;
  for (let wert = 1; performance.now() < end; wert++) {
    const id = maloId(Math.floor(random() * malos));
    const expected = `{"lokationId":"${id}","lokation":{"veranschlagteJahresmenge":{"wert":"${wert}"}}}`;
    const sent = performance.now();
    const heard = new Promise<void>((resolve, reject) => {
      let missing = SUBSCRIBERS_EACH;
      hear = (event) => {
        if (!JSON.stringify(event).includes(expected)) reject(new Error(`A wrong event: ${JSON.stringify(event)}`));
        else if (--missing === 0) resolve();
      };
    });
    await Promise.all([
      push(id, [{ from: START, marktlokation: jahresmenge(wert) }]).then(() => trips.push(performance.now() - sent)),
      heard.then(() => delays.push(performance.now() - sent)),
    ]);
  }
  await Promise.all(clients.map((client) => client.dispose()));
  await hub.stop();
  const [delay, trip] = [percentile(delays, 0.99), percentile(trips, 0.99)];
  return {
    comparisons: [
      {
        work: `Push to event, p99, with ${whole(clients.length)} subscribers of ${PARTIES} parties`,
        measured: `${figure(delay)} ms`,
        beside: `The push's round trip: ${figure(trip)} ms`,
        ratio: delay / trip,
        target: { atMost: 3 },
      },
    ],
  };
}

/** A MaLo whose Jahresmenge has that many periods, each from a push of its own; the median of 15 more pushes. */
export async function periods(stage: Stage): Promise<Findings> {
  const database = await stage.database();
  const hub = await stage.hub(database);
  const push = await pusherOf(hub);
  const id = maloId(1);
  const state = (day: number, wert: number): Promise<void> =>
    push(id, [{ from: addDays(START, day), until: addDays(START, day + 1), marktlokation: jahresmenge(wert) }]);
  await push(id, [{ from: START, marktlokation: { lieferant: supplierId(0) } }]);
  const rows = [['Periods of a MaLo', 'A change, ms', 'A look-up, ms', 'Bytes of its new state']];
  let days = 0;
  for (const count of [10, 100, 1_000]) {
    while (days < count) await state(days, ++days);
    const change = await medianTime((n) => state(n % count, count * 100 + n));
    const lookUp = await medianTime(() => hub.query(`{ marktlokation(id: "${id}", at: "${START}") { validUntil } }`));
    const newest = 'select pg_column_size(body) as bytes from state order by known desc limit 1';
    const [{ bytes }] = await stage.cluster.query(newest, database);
    rows.push([whole(count), figure(change), figure(lookUp), whole(bytes)]);
  }
  await hub.stop();
  return { tables: [rows] };
}

async function medianTime(work: (n: number) => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let n = 1; n <= 15; n++) {
    const start = performance.now();
    await work(n);
    times.push(performance.now() - start);
  }
  return median(times);
}
