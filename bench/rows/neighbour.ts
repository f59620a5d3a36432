import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Semaphore } from '../../src/hub/semaphore.js';
import { maloId, NB, NB_2 } from '../../test/support/messages/index.js';
import { filledHub, indexed } from '../filled-hub.js';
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

/** Each request of these stalls the thread once and earns a long pause, so a round must span such a pause. */
const UNSLICED: readonly NeighbourKind[] = ['Requests of 15 MB', 'Documents of 90,000 tokens'];

/** In milliseconds. */
type Waits = Record<keyof typeof PER_SECOND, { p99: number; longest: number }>;

/**
 * One NB sends 200 look-ups and 25 pushes a second, whether or not the earlier ones are answered. Another process sends
 * the worst that the limits allow, with another NB's token. One round each. Where each request stalls the thread once
 * and earns a pause, the round is six times as long.
 */
export async function neighbour(stage: Stage): Promise<Findings> {
  const { small, newcomers, seconds } = stage.size;
  const database = await stage.database(await filledHub(stage, small));
  const hub = await stage.hub(database);
  // An earlier row may have ingested into this hub, and Schiefstände cannot be listed until that is indexed.
  await indexed(stage, database);
  // Otherwise the copy would be written to disk during the idle round, and flatter every ratio of pushes.
  await stage.cluster.query('checkpoint');
  const token = await hub.token(NB_2, 'NB');
  // Other rows may have ingested the first newcomers into this hub.
  const messages = messagesOf(stage.market.newcomers(1_000_000, newcomers * 5), FIRST_WORD);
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
  async function measure(duration = seconds * 1.25): Promise<Waits> {
    const [lookUps, pushed] = await Promise.all([
      openLoop(PER_SECOND.lookUps, duration, lookUp),
      openLoop(PER_SECOND.pushes, duration, push),
    ]);
    return { lookUps, pushes: pushed };
  }

  for (let n = 0; n < OWN_MALOS; n++) await push();
  await measure(seconds / 2);
  const idle = await measure();
  const beside = new Map<NeighbourKind, Waits>();
  for (const kind of KINDS) {
    // Each neighbour has a new token, which owes no pause for the one before it.
    const child = stage.node([NEIGHBOUR, hub.url, await hub.token(NB, 'NB'), kind, file.path]);
    const exited = once(child, 'exit');
    await Promise.race([once(child.stdout!, 'data'), exited]);
    beside.set(kind, await measure(UNSLICED.includes(kind) ? seconds * 7.5 : undefined));
    if (child.exitCode !== null) throw new Error(`The neighbour "${kind}" ended early.`);
    child.kill();
    await exited;
    progress(`${kind}: ${JSON.stringify(beside.get(kind))}`);
    await sleep(seconds * 125);
  }
  for (const connection of free) connection.close();
  await hub.stop();

  function worst(what: keyof Waits, name: string): Comparison {
    const [kind, waits] = [...beside].sort(([, a], [, b]) => b[what].p99 - a[what].p99)[0]!;
    return {
      work: `p99 of a party's ${name} beside the worst neighbour (${kind})`,
      measured: `${figure(waits[what].p99)} ms`,
      beside: `An idle hub: ${figure(idle[what].p99)} ms`,
      ratio: waits[what].p99 / idle[what].p99,
      target: { atMost: 10 },
    };
  }
  const cells = (waits: Waits): string[] => [
    ...(['lookUps', 'pushes'] as const).flatMap((what) => [
      figure(waits[what].p99),
      figure(waits[what].p99 / idle[what].p99),
    ]),
    figure(waits.lookUps.longest),
  ];
  const header = [
    'Neighbour',
    'Look-ups, p99 in ms',
    'Times idle',
    'Pushes, p99 in ms',
    'Times idle',
    'Longest look-up, ms',
  ];
  return {
    comparisons: [worst('lookUps', 'look-ups'), worst('pushes', 'pushes')],
    tables: [[header, ['None', ...cells(idle)], ...[...beside].map(([kind, waits]) => [kind, ...cells(waits)])]],
  };
}

/** The waits of requests that leave at a fixed rate, whether or not the earlier ones are answered. So a stall counts in full. */
async function openLoop(
  perSecond: number,
  seconds: number,
  ask: (n: number) => Promise<void>,
): Promise<Waits['lookUps']> {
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
  const all = await Promise.all(latencies);
  return { p99: percentile(all, 0.99), longest: percentile(all, 1) };
}
