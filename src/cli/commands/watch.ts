import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { checkMpId, hasFormOf } from '../../domain/ids.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { readHubAddress } from '../common/client-settings.js';
import { graphql, type HubAddress } from '../common/hub-client.js';
import { note, print, printable, withoutMidnight } from '../common/output.js';

interface FeedEvent {
  cursor: string;
  recordedAt: string;
  lokationId: string;
  objekttyp: string;
  from: string;
  stammdaten: string[];
}

const SUBSCRIPTION = `
  subscription ($after: Cursor, $lokationIds: [ID!]) {
    stammdatenChanged(after: $after, lokationIds: $lokationIds) { cursor recordedAt lokationId objekttyp from stammdaten }
  }`;

const RECONNECT_MS = 1000;
const PING_MS = 15_000;

/** Prints the feed until interrupted. After a lost connection it resumes at its last cursor, so nothing is missed. */
export async function watch(ids: string[], options: { after?: string; as?: string; json?: boolean }): Promise<void> {
  const problem = options.as === undefined ? undefined : checkMpId(options.as);
  if (problem) throw new Error(`--as: ${problem.message}`);
  // The hub would accept a malformed ID, and never send an event.
  const malformed = ids.find((id) => !OBJEKTTYPEN.some((objekttyp) => hasFormOf(id, objekttyp)));
  if (malformed !== undefined)
    throw new Error(`${JSON.stringify(malformed)} is no ID of a MaLo, MeLo, NeLo, TR, SR or Tranche.`);
  const hub = { ...readHubAddress(), marktpartner: options.as };
  // Over HTTP a wrong address or token gets a clearer answer than on the socket.
  const { cursor: end } = await graphql<{ cursor: string }>(hub, '{ cursor }');
  let after = options.after ?? end;
  note(`Watching ${hub.url} after cursor ${after}. Ctrl-C ends it.`);
  let interrupted = false;
  const onConnected = (): void => {
    if (interrupted) note('Connected again.');
    interrupted = false;
  };
  for (;;) {
    for await (const event of follow(hub, { after, lokationIds: ids.length > 0 ? ids : undefined }, onConnected)) {
      await print(`${options.json ? JSON.stringify(event) : printable(describe(event))}\n`);
      after = event.cursor;
    }
    if (!interrupted) note(`No connection to the hub. Trying again, to resume after cursor ${after}.`);
    interrupted = true;
    await sleep(RECONNECT_MS);
  }
}

/** The events of one connection, until it ends. A refusal by the hub is thrown, as trying again would not help. */
async function* follow(
  hub: HubAddress,
  variables: Record<string, unknown>,
  onConnected: () => void,
): AsyncGenerator<FeedEvent> {
  let awaitingPong: NodeJS.Timeout | undefined;
  const client = createClient({
    url: new URL('graphql', hub.url).href.replace(/^http/, 'ws'),
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${hub.token}`, marktpartner: hub.marktpartner },
    retryAttempts: 0,
    keepAlive: PING_MS,
    on: {
      connected: onConnected,
      ping: (received) => void (received || (awaitingPong = setTimeout(() => client.terminate(), PING_MS))),
      pong: (received) => void (received && clearTimeout(awaitingPong)),
    },
  });
  try {
    for await (const result of client.iterate<{ stammdatenChanged: FeedEvent }>({ query: SUBSCRIPTION, variables })) {
      if (!result.data) throw result.errors;
      yield result.data.stammdatenChanged;
    }
  } catch (cause) {
    if (Array.isArray(cause)) throw new Error(`The hub answered: ${(cause[0] as Error).message}`);
    const { code, reason } = cause as { code?: number; reason?: string };
    if (code === 4401 || code === 4403) throw new Error(`The hub refused HUB_TOKEN: ${reason}`);
    if (code === 4400) throw new Error(`The hub answered: ${reason}`);
  } finally {
    clearTimeout(awaitingPong);
    // Disposing fails with the connection's own error, which is dealt with above.
    await Promise.resolve(client.dispose()).catch(() => {});
  }
}

function describe({ recordedAt, objekttyp, lokationId, from, stammdaten }: FeedEvent): string {
  return `${recordedAt}  ${objekttyp} ${lokationId} changes from ${withoutMidnight(from)}: ${stammdaten.join(', ')}`;
}
