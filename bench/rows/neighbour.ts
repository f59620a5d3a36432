import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Semaphore } from '../../src/hub/semaphore.js';
import { maloId, NB, NB_2 } from '../../test/support/messages/index.js';
import { filledHub } from '../filled-hub.js';
import { Connection } from '../load.js';
import { FIRST_WORD, messagesOf, START, writeMessages } from '../market.js';
import { figure, percentile, progress, type Comparison, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const KINDS = [
  'Dear queries on 100 connections',
  'Small queries on 100 connections',
  'Requests of 15 MB',
  'Documents of 90,000 tokens',
  '2,000 subscriptions that replay the feed',
  'Exports',
  'A large dry run',
  'A large upload',
] as const;
export type NeighbourKind = (typeof KINDS)[number];

const NEIGHBOUR = fileURLToPath(new URL('../neighbour.js', import.meta.url));
const LOOK_UP = 'query ($id: ID!) { marktlokation(id: $id) { lokationId veranschlagteJahresmenge { wert } } }';
const PUSH = 'mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status } }';
const PER_SECOND = { lookUps: 200, pushes: 25 };
const CONNECTIONS = 64;
const OWN_MALOS = 200;

type P99 = Record<keyof typeof PER_SECOND, number>;

/** One NB looks up and pushes its own MaLos, while the NB of all other MaLos sends the worst that the limits allow. */
export async function neighbour(stage: Stage): Promise<Findings> {
  const { small, newcomers, seconds } = stage.size;
  const database = await stage.database(await filledHub(stage, small));
  const hub = await stage.hub(database);
  const token = await hub.token(NB_2, 'NB');
  const messages = messagesOf(stage.market.newcomers(0, newcomers * 5), FIRST_WORD);
  const file = await writeMessages(stage.path('neighbour.edi'), messages);

  // The party keeps its connections open, as a program does. A request's wait for a free one counts.
  const free = await Promise.all(Array.from({ length: CONNECTIONS }, () => Connection.open(hub.url)));
  const places = new Semaphore(CONNECTIONS);
  async function ask(query: string, variables: object, expected: string): Promise<void> {
    const answer = await places.during(async () => {
      const connection = free.shift()!;
      return connection.post(JSON.stringify({ query, variables }), token).finally(() => free.push(connection));
    });
    if (!answer.includes(expected)) throw new Error(`A wrong answer: ${answer}`);
  }
  let pushes = 0;
  function push(): Promise<void> {
    const marktlokation = { veranschlagteJahresmenge: { wert: String(++pushes), einheit: 'KWH' } };
    const input = {
      lokationId: maloId(pushes % OWN_MALOS),
      vorgangsnummer: `N${pushes}`,
      zeitscheiben: [{ from: START, marktlokation }],
    };
    return ask(PUSH, { input }, '"APPLIED"');
  }
  const lookUp = (n: number): Promise<void> => ask(LOOK_UP, { id: maloId(n % OWN_MALOS) }, '"wert"');
  async function measure(duration = seconds * 1.25): Promise<P99> {
    const [lookUps, pushed] = await Promise.all([
      openLoop(PER_SECOND.lookUps, duration, lookUp),
      openLoop(PER_SECOND.pushes, duration, push),
    ]);
    return { lookUps, pushes: pushed };
  }

  for (let n = 0; n < OWN_MALOS; n++) await push();
  await measure(seconds / 2);
  const idle = await measure();
  const beside = new Map<NeighbourKind, P99>();
  for (const kind of KINDS) {
    // Each neighbour has a new token, which owes no pause for the one before it.
    const child = stage.node([NEIGHBOUR, hub.url, await hub.token(NB, 'NB'), kind, file.path]);
    const exited = once(child, 'exit');
    await Promise.race([once(child.stdout!, 'data'), exited]);
    beside.set(kind, await measure());
    if (child.exitCode !== null) throw new Error(`The neighbour "${kind}" ended early.`);
    child.kill();
    await exited;
    progress(`${kind}: ${Object.values(beside.get(kind)!).map(figure).join(' ms, ')} ms`);
    await sleep(seconds * 125);
  }
  for (const connection of free) connection.close();
  await hub.stop();

  function worst(what: keyof P99, name: string): Comparison {
    const [kind, p99] = [...beside].sort(([, a], [, b]) => b[what] - a[what])[0]!;
    return {
      work: `p99 of a party's ${name} beside the worst neighbour (${kind})`,
      measured: `${figure(p99[what])} ms`,
      beside: `An idle hub: ${figure(idle[what])} ms`,
      ratio: p99[what] / idle[what],
      target: { atMost: 10 },
    };
  }
  const cells = (p99: P99): string[] =>
    (['lookUps', 'pushes'] as const).flatMap((what) => [figure(p99[what]), figure(p99[what] / idle[what])]);
  const header = ['Neighbour', 'Look-ups, p99 in ms', 'Times idle', 'Pushes, p99 in ms', 'Times idle'];
  return {
    comparisons: [worst('lookUps', 'look-ups'), worst('pushes', 'pushes')],
    tables: [[header, ['None', ...cells(idle)], ...[...beside].map(([kind, p99]) => [kind, ...cells(p99)])]],
  };
}

/** The p99 of requests that leave at a fixed rate, whether or not the earlier ones are answered. So a stall counts in full. */
async function openLoop(perSecond: number, seconds: number, ask: (n: number) => Promise<void>): Promise<number> {
  const start = performance.now();
  const latencies: Promise<number>[] = [];
  for (let n = 0; n < perSecond * seconds; n++) {
    const early = start + (n * 1000) / perSecond - performance.now();
    if (early > 0) await sleep(early);
    const sent = performance.now();
    const latency = ask(n).then(() => performance.now() - sent);
    // A failure is thrown below, where all are awaited.
    latency.catch(() => {});
    latencies.push(latency);
  }
  return percentile(await Promise.all(latencies), 0.99);
}
