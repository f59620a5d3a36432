import { once } from 'node:events';
import { createServer, METHODS } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { fastify, type FastifyInstance, type FastifyPluginAsync } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import { HubError } from '../../hub/errors.js';
import { Feed } from '../../hub/feed/feed.js';
import type { Hub } from '../../hub/hub.js';
import type { BackgroundWork } from '../../hub/repeat.js';
import { consoleRoutes } from '../console.js';
import { DocumentScreen } from '../guards/screen-document.js';
import { TokenGuard } from '../guards/token-guard.js';
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { createMetrics, type FeatureGauge } from '../metrics.js';
import { postEdifact, type DeliveriesOfFile } from './edifact.js';
import { GRACE_MS, setUpEveryRequest } from './every-request.js';
import { graphqlRoute } from './graphql.js';
import { probeRoutes } from './probes.js';
import { openSocketRoute, type SocketRoute } from './socket.js';

/** What the features add to the server. */
export interface ServerParts {
  schema: GraphQLSchema;
  routes: readonly FastifyPluginAsync[];
  deliveriesOfFile: DeliveriesOfFile;
  /** Each starts work that runs beside the requests. The server closes it after the last request. */
  background: readonly ((hub: Hub) => Promise<BackgroundWork>)[];
  gauges?: readonly FeatureGauge[];
}

export interface ServerOptions {
  host?: string;
  /** Port 0 takes a free port. */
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
  /** The server's address, without a slash at its end. */
  url: string;
  /** Takes no new request, answers the running ones and closes the sockets. The hub stays open. */
  close(): Promise<void>;
}

/** The default time to drain lies below the 30 s after which Kubernetes kills. */
const DEFAULT_DRAIN_MS = 20_000;
const UPLOAD_TIMEOUT_MS = 3_600_000;
/** An idle connection stays open beyond the 60 s for which load balancers keep theirs. */
const KEEP_ALIVE_MS = 65_000;

export async function startServer(hub: Hub, parts: ServerParts, options: ServerOptions = {}): Promise<Server> {
  const { host = '127.0.0.1', port = 4000, drainMs = DEFAULT_DRAIN_MS } = options;
  const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
  const limits: Limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
  const metrics = createMetrics(hub, {
    sockets: () => sockets.count(),
    subscriptions: () => feed.size,
    ofFeatures: parts.gauges ?? [],
  });
  const background: BackgroundWork[] = [];
  for (const start of parts.background) background.push(await start(hub));
  const feed: Feed = await Feed.open(hub, { pollMs: options.feedPollMs, onLag: metrics.feedLag });
  const services = { hub, feed, limits, schema: parts.schema };
  const tokenGuard = new TokenGuard(hub, limits);
  const screen = new DocumentScreen(limits);
  const sockets = openSocketRoute(services, tokenGuard, screen);
  const drainDeadline = new AbortController();
  /** Fastify waits for connections only, and a handler may go on after its client has left. */
  const runningHandlers = new Set<Promise<unknown>>();

  const app = createApp(sockets);
  const connections = new Set<Socket>();
  app.server.on('connection', (socket) => connections.add(socket.once('close', () => connections.delete(socket))));
  app.decorate('hub', hub).decorate('tokenGuard', tokenGuard).decorate('drainDeadline', drainDeadline.signal);
  app.decorate('schema', parts.schema);
  setUpEveryRequest(app, metrics);
  app.setNotFoundHandler(notFound);
  app.register(consoleRoutes, { directory: options.consoleDir, oidc: hub.settings.oidc });
  app.register(async (api) => {
    api.addHook('onRoute', (route) => {
      const { handler, url } = route;
      route.config = { ...route.config, label: url.replace('*', '') };
      route.handler = function (request, reply) {
        const running = Promise.resolve(handler.call(this, request, reply));
        const forget = (): boolean => runningHandlers.delete(running);
        runningHandlers.add(running);
        running.then(forget, forget);
        return running;
      };
    });
    api.all('/edifact', (request, reply) => postEdifact(request, reply, parts.deliveriesOfFile));
    api.register(graphqlRoute, { services, screen }).register(probeRoutes, { metrics });
    for (const routes of parts.routes) api.register(routes);
  });

  function closeIdleConnections(): void {
    app.server.closeIdleConnections();
    // Browsers open connections in advance, and to Node one that has had no request yet is not idle.
    for (const socket of connections) if (socket.bytesRead === 0) socket.destroy();
  }

  async function close(): Promise<void> {
    const timers = [
      setTimeout(() => drainDeadline.abort(), drainMs),
      setTimeout(() => app.server.closeAllConnections(), drainMs + GRACE_MS),
      // A connection whose answer was already on its way stays open after it.
      setInterval(closeIdleConnections, 50),
    ];
    await Promise.all([app.close(), sockets.drain(once(drainDeadline.signal, 'abort'))]);
    await Promise.allSettled(runningHandlers);
    timers.forEach(clearTimeout);
    await Promise.all([feed, ...background].map((each) => each.close()));
  }

  try {
    await app.listen({ host, port });
  } catch (error) {
    await close();
    throw error;
  }
  const url = `http://${host.includes(':') ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
  let closing: Promise<void> | undefined;
  return { url, close: () => (closing ??= close()) };
}

function createApp(sockets: SocketRoute): FastifyInstance {
  const app: FastifyInstance = fastify({
    serverFactory: (handle) =>
      createServer({ requestTimeout: UPLOAD_TIMEOUT_MS, keepAliveTimeout: KEEP_ALIVE_MS }, handle)
        // Node would invite every body at once. A client that asks first must be refused before it sends its file.
        .on('checkContinue', handle)
        .on('upgrade', sockets.upgrade),
    // A request that reaches a closing server over an open connection is still answered.
    return503OnClosing: false,
    pluginTimeout: 0,
    // A path that cannot be decoded is answered like any other unknown path.
    frameworkErrors: (_error, { raw }, reply) => app.routing(Object.assign(raw, { url: '/unknown' }), reply.raw),
  });
  // A method that Fastify does not know would get 404 instead of 405.
  for (const method of METHODS) if (!app.supportedMethods.includes(method)) app.addHttpMethod(method);
  // Bytes that are no HTTP get Node's bare status, not an error in Fastify's shape.
  app.server.removeAllListeners('clientError');
  return app;
}

function notFound(): never {
  throw new HubError(
    'NOT_FOUND',
    'There is nothing here. The routes are /graphql, /edifact, /push, /csv, /bo4e, /marktpartner, /outbox/NAME, /mabis/NAME, /maloId/NAME/v1, /ident/MP-ID/maloId/NAME/v1, /healthz, /readyz and /metrics.',
  );
}
