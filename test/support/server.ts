import { once } from 'node:events';
import WebSocket from 'ws';
import { startServer, type ServerOptions } from '../../src/api/server/server.js';
import { loadApi, openHub } from '../../src/app.js';
import { closePast } from '../../src/features/backfill/unused-hub.js';
import { keepIndexing } from '../../src/features/clearing/index-schiefstaende.js';
import { keepDistributing } from '../../src/features/distribution/distribute.js';
import { keepClosingGaps } from '../../src/features/grundversorgung/index-gaps.js';
import { keepCalling } from '../../src/features/malo-ident/calls.js';
import { keepAttending } from '../../src/features/requests/keep-attending.js';
import type { HubOptions } from '../../src/hub/hub.js';
import type { Marktrolle } from '../../src/katalog/market.js';
import { borrowTestDatabase } from './borrowed-database.js';

export const OPERATOR_TOKEN = 'the-operator-token-of-the-tests';

/** A token, the operator reading as a party, or null for no token at all. */
export type As = string | { token?: string; marktpartner: string } | null;

export interface Result {
  data?: any;
  errors?: { message: string; path?: unknown[]; extensions: { code: string } }[];
}

export type TestHub = Awaited<ReturnType<typeof startTestHub>>;

/** Each follows every commit, which costs a test much of its time and changes the database behind its back. */
const OPTIONAL = { schiefstaende: keepIndexing, requests: keepAttending, gaps: keepClosingGaps, idents: keepCalling };
const BACKGROUND = { ...OPTIONAL, distribution: keepDistributing };

interface TestHubOptions extends Partial<HubOptions> {
  server?: ServerOptions;
  /** Starts background work that is `OPTIONAL`, or with false leaves out any other. */
  background?: Partial<Record<keyof typeof BACKGROUND, boolean>>;
}

/** A hub behind a real server, on a database of its own unless `database` is given. Calls default to the operator. */
export async function startTestHub(options: TestHubOptions = {}) {
  const { server: serverOptions, background: chosen = {}, ...hubOptions } = options;
  const own = options.database ? undefined : await borrowTestDatabase();
  const location = options.database ?? own!.location;
  const hub = await openHub({ operatorToken: OPERATOR_TOKEN, ...hubOptions, database: location });
  const parts = await loadApi();
  const leftOut = Object.entries(BACKGROUND).filter(([name]) => !(chosen[name] ?? !(name in OPTIONAL)));
  const background = parts.background.filter((work) => !leftOut.some(([, each]) => each === work));
  await closePast(hub);
  const server = await startServer(hub, { ...parts, background }, { port: 0, ...serverOptions });
  return {
    hub,
    server,
    location,
    ...clientOf(server.url),
    async close() {
      await server.close();
      await hub.close();
      await own?.drop();
    },
  };
}

/** The same helpers for any running hub, such as one in a child process. */
export function clientOf(url: string, operatorToken = OPERATOR_TOKEN) {
  const credentials = (as: As = operatorToken): { authorization?: string; marktpartner?: string } => {
    if (as === null) return {};
    if (typeof as === 'string') return { authorization: `Bearer ${as}` };
    return { authorization: `Bearer ${as.token ?? operatorToken}`, marktpartner: as.marktpartner };
  };
  const headers = (as?: As) => {
    const { authorization, marktpartner } = credentials(as);
    return { ...(authorization && { authorization }), ...(marktpartner && { 'x-marktpartner': marktpartner }) };
  };

  /** The answer as it is, errors included. */
  async function graphql(query: string, variables?: object, as?: As): Promise<Result & { status: number }> {
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { ...headers(as), 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, ...((await response.json()) as Result) };
  }

  /** The answer's data. It throws on any error. */
  async function query(text: string, variables?: object, as?: As): Promise<any> {
    const { data, errors } = await graphql(text, variables, as);
    if (errors) throw new Error(JSON.stringify(errors));
    return data;
  }

  return {
    url,
    graphql,
    query,

    /** The secret of a new token. */
    async token(marktpartnerId: string, rolle: Marktrolle, more: { readOnly?: boolean; expiresAt?: string } = {}) {
      const mutation = 'mutation ($input: TokenInput!) { createToken(input: $input) { token } }';
      return (await query(mutation, { input: { marktpartnerId, rolle, ...more } })).createToken.token as string;
    },

    /** The receipt of a `StammdatenaenderungInput`. */
    async push(input: object, as?: As, { dryRun = false } = {}) {
      const mutation = `mutation ($input: StammdatenaenderungInput!, $dryRun: Boolean) {
        pushStammdatenaenderung(input: $input, dryRun: $dryRun) {
          vorgangsnummer lokationIds status recordedAt problems { code severity message }
        }
      }`;
      return (await query(mutation, { input, dryRun }, as)).pushStammdatenaenderung;
    },

    /** POST /edifact. Text is sent as Latin-1. */
    async edifact(file: string | Uint8Array, as?: As, { dryRun = false } = {}) {
      const response = await fetch(`${url}/edifact${dryRun ? '?dryRun=true' : ''}`, {
        method: 'POST',
        headers: headers(as),
        body: typeof file === 'string' ? Buffer.from(file, 'latin1') : file,
      });
      return { status: response.status, ...((await response.json()) as { receipts: any[]; problems: any[] }) };
    },

    connect: (as?: As) => connect(url, credentials(as)),

    /** A subscription on a socket of its own. It is in place when this returns. */
    async subscribe(text: string, variables?: object, as?: As) {
      const socket = await connect(url, credentials(as));
      return { ...(await socket.subscribe(text, variables)), closed: socket.closed, close: socket.close };
    },
  };
}

/** Speaks graphql-transport-ws by hand, so that a test sees each message and close code. Rejects if it is refused. */
async function connect(url: string, parameters: object) {
  const ws = new WebSocket(`${url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
  const closed = new Promise<{ code: number; reason: string }>((resolve) => {
    ws.on('close', (code, reason) => resolve({ code, reason: String(reason) }));
  });
  ws.setMaxListeners(0);
  const received = new Map<string, Result[]>();
  ws.on('message', (data) => {
    const { type, id, payload } = JSON.parse(String(data));
    if (type === 'next') received.get(id)!.push(payload);
    if (type === 'error') received.get(id)!.push({ errors: payload });
    ws.emit(`got ${type === 'next' || type === 'error' ? id : type}`);
  });
  const send = (message: object) => ws.send(JSON.stringify(message));
  const gone = closed.then((how) => Promise.reject(Object.assign(new Error(`closed: ${how.code} ${how.reason}`), how)));
  gone.catch(() => {});
  const arrival = (what: string) => Promise.race([once(ws, `got ${what}`), gone]);

  await once(ws, 'open');
  send({ type: 'connection_init', payload: parameters });
  await arrival('connection_ack');

  /** They are in place when this returns: the hub answers a ping only after them. */
  async function subscribeMany(count: number, query: string, variables?: object) {
    const subscriptions = Array.from({ length: count }, () => start(query, variables));
    send({ type: 'ping' });
    await arrival('pong');
    return subscriptions;
  }

  const subscribe = async (query: string, variables?: object) => (await subscribeMany(1, query, variables))[0]!;

  function start(query: string, variables?: object) {
    const id = String(received.size);
    const results: Result[] = [];
    received.set(id, results);
    send({ type: 'subscribe', id, payload: { query, variables } });
    let taken = 0;
    const next = async () => {
      while (taken === results.length) await arrival(id);
      return results[taken++]!;
    };
    return {
      /** All that has arrived so far. */
      results,
      /** The next result as it is, errors included. */
      next,
      /** The value of the root field in each of the next results. It throws on any error. */
      async take(count: number) {
        const values: any[] = [];
        while (values.length < count) {
          const { data, errors } = await next();
          if (errors) throw new Error(JSON.stringify(errors));
          values.push(Object.values(data)[0]);
        }
        return values;
      },
      stop: () => send({ type: 'complete', id }),
    };
  }

  return { ws, closed, subscribe, subscribeMany, close: () => (ws.close(), closed) };
}
