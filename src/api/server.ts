import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { GraphQLSchema } from 'graphql';
import { HubError } from '../hub/errors.js';
import { Feed } from '../hub/feed/feed.js';
import type { Hub } from '../hub/hub.js';
import { isDatabaseReady } from '../hub/read/health.js';
import { serveConsole } from './console.js';
import { refusalFor, statusOf } from './errors.js';
import { Gate } from './guards/gate.js';
import { DocumentScreen } from './guards/screen-document.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { createMetrics } from './metrics.js';
import { handleCsv } from './routes/csv.js';
import { postEdifact } from './routes/edifact.js';
import { Exchange, type Routes } from './routes/exchange.js';
import { getBo4e } from './routes/exports.js';
import { openGraphqlRoute } from './routes/graphql.js';
import { openSocketRoute } from './routes/socket.js';

/** What the features add to the server. */
export interface ServerParts {
  schema: GraphQLSchema;
  routes: readonly Routes[];
  /** Each starts work that runs beside the requests. The server closes it after the last request. */
  background: readonly ((hub: Hub) => Promise<{ close(): Promise<void> }>)[];
}

export interface ServerOptions {
  host?: string;
  /** 0 takes a free one. */
  port?: number;
  limits?: Partial<Limits>;
  /** How long `close` lets running requests go on. */
  drainMs?: number;
  /** How often the feed is read although no NOTIFY came. */
  feedPollMs?: number;
  /** Where the built console lies. Unset: in the package. */
  consoleDir?: string;
}

export interface Server {
  /** Without a slash at its end. */
  url: string;
  /** Takes no new request, answers the running ones and closes the sockets. The hub stays open. */
  close(): Promise<void>;
}

type Route = (exchange: Exchange) => void | Promise<void>;

/** Below the 30 s after which Kubernetes kills. */
const DEFAULT_DRAIN_MS = 20_000;
/** For a last answer to leave, or the rest of a refused upload to arrive. */
const GRACE_MS = 5_000;
const UPLOAD_TIMEOUT_MS = 3_600_000;
/** Above the 60 s for which load balancers keep an idle connection. */
const KEEP_ALIVE_MS = 65_000;

export async function startServer(hub: Hub, parts: ServerParts, options: ServerOptions = {}): Promise<Server> {
  const { host = '127.0.0.1', port = 4000, drainMs = DEFAULT_DRAIN_MS } = options;
  const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  const limits: Limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
  const metrics = createMetrics(hub, { sockets: () => sockets.count(), subscriptions: () => feed.size });
  const background = await Promise.all(parts.background.map((start) => start(hub)));
  const feed: Feed = await Feed.open(hub, { pollMs: options.feedPollMs, onLag: metrics.feedLag });
  const services = { hub, feed, limits, schema: parts.schema };
  const gate = new Gate(hub, limits);
  const screen = new DocumentScreen(limits);
  const graphql = await openGraphqlRoute(services, gate, screen);
  const sockets = openSocketRoute(services, gate, screen);
  const stopping = new AbortController();
  const running = new Map<ServerResponse, Promise<void>>();
  let closing: Promise<void> | undefined;

  const routes = new Map<string, Route>([
    ['/graphql', graphql.handle],
    ['/edifact', (exchange) => postEdifact(exchange, hub, gate, stopping.signal)],
    ['/csv', (exchange) => handleCsv(exchange, hub, gate, stopping.signal)],
    ['/bo4e', (exchange) => getBo4e(exchange, hub, gate)],
    ...parts.routes.flatMap((routesOf) => routesOf(hub, gate)),
    ['/healthz', probe(async () => [200, 'alive\n'])],
    ['/readyz', probe(readiness)],
    ['/metrics', probe(async () => [200, await metrics.registry.metrics()], metrics.registry.contentType)],
  ]);

  async function readiness(): Promise<[number, string]> {
    if (closing) return [503, 'shutting down\n'];
    return (await isDatabaseReady(hub)) ? [200, 'ready\n'] : [503, 'the database does not answer, or is read-only\n'];
  }

  async function answer(exchange: Exchange): Promise<void> {
    const { request, response } = exchange;
    const path = exchange.path.startsWith('/outbox/') ? '/outbox/' : exchange.path;
    const startedAt = performance.now();
    try {
      const route = routes.get(path);
      if (route) await route(exchange);
      else if (!(await serveConsole(request, response, options.consoleDir))) notFound();
    } catch (thrown) {
      const { code, message } = refusalFor(thrown, hub.logger);
      if (response.headersSent) response.destroy();
      else exchange.send(statusOf({ code }), JSON.stringify({ errors: [{ message, extensions: { code } }] }));
    }
    exchange.discardRest(GRACE_MS);
    // Neither the query nor the search string: both can hold names and addresses.
    const [route, status, ms] = [routes.has(path) ? path : 'other', response.statusCode, performance.now() - startedAt];
    metrics.request(route, status, ms);
    const entry = { method: request.method, route, status, ms: Math.round(ms), tokenId: exchange.caller?.tokenId };
    hub.logger[status < 400 ? 'debug' : 'info'](entry, 'request');
  }

  function onRequest(request: IncomingMessage, response: ServerResponse): void {
    if (closing) response.setHeader('connection', 'close');
    running.set(
      response,
      answer(new Exchange(request, response)).finally(() => running.delete(response)),
    );
  }

  const server = createServer({ requestTimeout: UPLOAD_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS }, onRequest);
  // A client that asks first is refused before it has sent its file.
  server.on('checkContinue', onRequest);
  server.on('upgrade', (request, socket, head) => {
    if (request.url!.split('?')[0] === '/graphql') return sockets.upgrade(request, socket, head);
    socket.on('error', () => {}).end('HTTP/1.1 404 Not Found\r\nconnection: close\r\n\r\n', () => socket.destroy());
  });

  async function close(): Promise<void> {
    const stopped = new Promise((resolve) => server.close(resolve));
    for (const response of running.keys()) if (!response.headersSent) response.setHeader('connection', 'close');
    const timers = [
      setTimeout(() => stopping.abort(), drainMs),
      setTimeout(() => server.closeAllConnections(), drainMs + GRACE_MS),
      // A connection whose answer was already on its way stays open after it.
      setInterval(() => server.closeIdleConnections(), 50),
    ];
    await Promise.all([stopped, sockets.drain(once(stopping.signal, 'abort'))]);
    await Promise.all(running.values());
    timers.forEach(clearTimeout);
    await Promise.all([feed.close(), ...background.map((work) => work.close()), graphql.stop()]);
  }

  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    await close();
    throw error;
  }
  const url = `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  return { url, close: () => (closing ??= close()) };
}

function probe(read: () => Promise<[status: number, text: string]>, type = 'text/plain; charset=utf-8'): Route {
  return async (exchange) => {
    exchange.allow('GET', 'HEAD');
    exchange.send(...(await read()), { 'content-type': type });
  };
}

function notFound(): never {
  throw new HubError(
    'NOT_FOUND',
    'There is nothing here. The routes are /graphql, /edifact, /csv, /bo4e, /outbox/NAME, /mabis/NAME, /healthz, /readyz and /metrics.',
  );
}
