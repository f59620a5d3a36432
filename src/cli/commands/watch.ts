import { setTimeout as sleep } from 'node:timers/promises';
import { createClient, type Client } from 'graphql-ws';
import WebSocket from 'ws';
import { checkMpId, hasFormOf } from '../../domain/ids.js';
import { formatInstant } from '../../domain/time.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { readHubAddress } from '../common/client-settings.js';
import { describePeriod, withoutMidnight, type ShownDelta, type ShownPeriod } from '../common/describe.js';
import { graphql, type HubAddress } from '../common/hub-client.js';
import { instantOption } from '../common/instant-option.js';
import { indented, note, printResult } from '../common/output.js';

export interface WatchOptions {
  after?: string;
  since?: string;
  consumer?: string;
  stammdaten?: string;
  objekttypen?: string;
  as?: string;
  json?: boolean;
  deltas: boolean;
}

interface FeedEvent {
  cursor: string;
  recordedAt: string;
  lokationId: string;
  objekttyp: string;
  from: string;
  stammdaten: string[];
  kind: string;
  erasure: string | null;
  periods?: ShownPeriod[];
  deltas?: ShownDelta[];
}

const START = `
  query ($after: Cursor, $since: Instant, $consumer: String, $stammdaten: [String!], $objekttypen: [Objekttyp!]) {
    events(first: 0, after: $after, since: $since, consumer: $consumer, stammdaten: $stammdaten, objekttypen: $objekttypen) { cursor }
  }`;

const SUBSCRIPTION = `
  subscription ($after: Cursor, $lokationIds: [ID!], $stammdaten: [String!], $objekttypen: [Objekttyp!], $deltas: Boolean!) {
    stammdatenChanged(after: $after, lokationIds: $lokationIds, stammdaten: $stammdaten, objekttypen: $objekttypen) {
      cursor recordedAt lokationId objekttyp from stammdaten kind erasure
      periods @include(if: $deltas) { from until }
      deltas(stammdaten: $stammdaten) @include(if: $deltas) { stammdatum from until before after }
    }
  }`;

const ACKNOWLEDGE = `
  mutation ($consumer: String!, $cursor: Cursor!) { acknowledgeEvents(consumer: $consumer, cursor: $cursor) }`;

const RECONNECT_MS = 1000;
const PING_MS = 15_000;
const MAX_VALUE_LENGTH = 200;

/** Prints the feed until interrupted. After a lost connection it resumes at its last cursor, so nothing is missed. */
export async function watch(ids: string[], options: WatchOptions): Promise<void> {
  const problem = options.as === undefined ? undefined : checkMpId(options.as);
  if (problem) throw new Error(`--as: ${problem.message}`);
  // The hub would accept a malformed ID, and never send an event.
  const malformed = ids.find((id) => !OBJEKTTYPEN.some((objekttyp) => hasFormOf(id, objekttyp)));
  if (malformed !== undefined)
    throw new Error(`${JSON.stringify(malformed)} is no ID of a MaLo, MeLo, NeLo, TR, SR or Tranche.`);
  const hub = { ...readHubAddress(), marktpartner: options.as };
  const { consumer, deltas } = options;
  const filter = {
    stammdaten: listOf(options.stammdaten),
    objekttypen: listOf(options.objekttypen)?.map(parseObjekttyp),
  };
  const since = options.since === undefined ? undefined : formatInstant(instantOption('--since', options.since));
  // Over HTTP a wrong address, token or filter gets a clearer answer than on the socket.
  const { cursor: end } = await graphql<{ cursor: string }>(hub, '{ cursor }');
  const start = { after: options.after ?? (since ? undefined : end), since, consumer, ...filter };
  let after = (await graphql<{ events: { cursor: string } }>(hub, START, start)).events.cursor;
  note(`Watching ${hub.url} after cursor ${after}. Ctrl-C ends it.`);
  let interrupted = false;
  const onConnected = (): void => {
    if (interrupted) note('Connected again.');
    interrupted = false;
  };
  let acknowledging: Promise<unknown> | undefined;
  if (consumer !== undefined) stopOnlyAfter(() => acknowledging);
  for (;;) {
    await whileConnected(hub, onConnected, async (client) => {
      const acknowledge = async (): Promise<void> => {
        if (consumer === undefined) return;
        const answer = results(client, ACKNOWLEDGE, { consumer, cursor: after });
        await (acknowledging = answer.next().then(() => answer.next()));
      };
      // The last connection may have been lost between printing an event and acknowledging it.
      await acknowledge();
      const variables = { after, lokationIds: ids.length > 0 ? ids : undefined, ...filter, deltas };
      for await (const { stammdatenChanged: event } of results<{ stammdatenChanged: FeedEvent }>(
        client,
        SUBSCRIPTION,
        variables,
      )) {
        await printResult(event, options.json, describe);
        after = event.cursor;
        await acknowledge();
      }
    });
    if (!interrupted) note(`No connection to the hub. Trying again, to resume after cursor ${after}.`);
    interrupted = true;
    await sleep(RECONNECT_MS);
  }
}

function listOf(option: string | undefined): string[] | undefined {
  return option?.split(/[\s,]+/).filter(Boolean);
}

function parseObjekttyp(text: string): Objekttyp {
  const objekttyp = OBJEKTTYPEN.find((candidate) => candidate === text.toUpperCase());
  if (objekttyp) return objekttyp;
  throw new Error(
    `--objekttypen: ${JSON.stringify(text)} is no type of object. Give any of ${OBJEKTTYPEN.join(', ')}.`,
  );
}

/** Lets the acknowledgement of what is printed reach the hub before a signal ends the process, or the next run would print it again. */
function stopOnlyAfter(running: () => Promise<unknown> | undefined): void {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      void Promise.allSettled([Promise.race([running(), sleep(RECONNECT_MS)])]).then(() =>
        process.kill(process.pid, signal),
      );
    });
  }
}

async function* results<T>(client: Client, query: string, variables: Record<string, unknown>): AsyncGenerator<T> {
  for await (const { data, errors } of client.iterate<T>({ query, variables })) {
    if (!data) throw errors;
    yield data;
  }
}

/** Runs `work` until its connection ends. A refusal by the hub is thrown, as trying again would not help. */
async function whileConnected(
  hub: HubAddress,
  onConnected: () => void,
  work: (client: Client) => Promise<void>,
): Promise<void> {
  let awaitingPong: NodeJS.Timeout | undefined;
  const client = createClient({
    url: new URL('graphql', hub.url).href.replace(/^http/, 'ws'),
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${hub.token}`, marktpartner: hub.marktpartner },
    retryAttempts: 0,
    // The socket must outlast the acknowledgement that comes before the subscription.
    lazyCloseTimeout: PING_MS,
    keepAlive: PING_MS,
    on: {
      connected: onConnected,
      ping: (received) => void (received || (awaitingPong = setTimeout(() => client.terminate(), PING_MS))),
      pong: (received) => void (received && clearTimeout(awaitingPong)),
    },
  });
  try {
    await work(client);
  } catch (cause) {
    // An acknowledgement fails while the database is away, which a subscription outlives.
    if (Array.isArray(cause) && cause[0].extensions?.code !== 'UNAVAILABLE')
      throw new Error(`The hub answered: ${(cause[0] as Error).message}`);
    const { code, reason } = cause as { code?: number; reason?: string };
    if (code === 4401 || code === 4403) throw new Error(`The hub refused HUB_TOKEN: ${reason}`);
    if (code === 4400) throw new Error(`The hub answered: ${reason}`);
  } finally {
    clearTimeout(awaitingPong);
    // Disposing fails with the connection's own error, which is dealt with above.
    await Promise.resolve(client.dispose()).catch(() => {});
  }
}

function describe(event: FeedEvent): string[] {
  const { recordedAt, objekttyp, lokationId, from, stammdaten, kind, erasure, periods, deltas } = event;
  const heading = `${recordedAt}  ${objekttyp} ${lokationId} changes from ${withoutMidnight(from)}: ${stammdaten.join(', ')}`;
  if (!periods || !deltas) return [heading];
  const own = periods.length > 0 ? `yours ${periods.map(describePeriod).join(', ')}` : 'not yours at any time';
  const details = deltas.map(({ stammdatum, before, after, ...period }) => {
    const change = before === null && after === null ? 'cleared' : `${shortened(before)} -> ${shortened(after)}`;
    return `${stammdatum} ${describePeriod(period)}: ${change}`;
  });
  return [heading, ...[`${kind}${erasure ? ' by an erasure' : ''}; ${own}`, ...details].map(indented)];
}

function shortened(value: string | null): string {
  if (value === null) return '(none)';
  return value.length > MAX_VALUE_LENGTH ? `${value.slice(0, MAX_VALUE_LENGTH)}…` : value;
}
