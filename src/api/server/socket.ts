import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { GraphQLError } from 'graphql';
import { CloseCode, handleProtocols, makeServer } from 'graphql-ws';
import { WebSocket, WebSocketServer } from 'ws';
import { HubError } from '../../hub/errors.js';
import { createContext, type Services } from '../context.js';
import { formatError, refusalFor } from '../errors.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import type { Credentials, TokenGuard } from '../guards/token-guard.js';
import { prepareOperation } from './socket-operation.js';

export interface SocketRoute {
  count(): number;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
  /** Lets running queries and mutations answer, until `deadline` at most, and then closes every socket. */
  drain(deadline: Promise<unknown>): Promise<void>;
}

interface Connection {
  socket: WebSocket;
  request: IncomingMessage;
  /** Set once the connection's token has been accepted. */
  credentials?: Credentials;
  /** Names the connection's token in the log. */
  tokenId?: string;
  /** The open operations, by their `subscribe` payload, since a client may use an ID again as soon as it has ended an operation. */
  operations: Map<object, Operation>;
  answeredPing: boolean;
}

interface Operation {
  /** Resolves when a subscription has fixed its first cursor, or a query or mutation has its result. */
  started: Promise<void>;
  markStarted(): void;
  /** Takes the operation off its token's count of open operations. */
  release?: () => void;
}

/** Together with the token cache, this closes a revoked token's sockets within 3 s. */
const RECHECK_EVERY_MS = 1_000;
const PING_EVERY_MS = 30_000;
const INIT_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 1_000;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;

/** /graphql as a WebSocket, under the same guards as on HTTP. */
export function openSocketRoute(services: Services, tokenGuard: TokenGuard, screen: DocumentScreen): SocketRoute {
  const { logger } = services.hub;
  const connections = new Set<Connection>();
  let draining = false;

  function refuse({ socket, tokenId }: Connection, thrown: unknown): void {
    const { code, message } = refusalFor(thrown, logger);
    const mayPass = ['UNAVAILABLE', 'RATE_LIMITED', 'INTERNAL_SERVER_ERROR'].includes(code);
    if (socket.readyState === WebSocket.OPEN) logger.info({ code, tokenId }, 'socket refused');
    close(socket, mayPass ? TRY_AGAIN_LATER : CloseCode.Forbidden, `${code}: ${message}`);
  }

  const protocol = makeServer<Record<string, unknown>, Connection>({
    connectionInitWaitTimeout: INIT_TIMEOUT_MS,
    async onConnect({ extra: connection, connectionParams = {} }) {
      const { headers } = connection.request;
      const credentials = {
        authorization: connectionParams.authorization ?? connectionParams.Authorization ?? headers.authorization,
        marktpartner: connectionParams.marktpartner ?? headers['x-marktpartner'],
      };
      try {
        const caller = await tokenGuard.identify(credentials);
        connection.tokenId = caller.tokenId;
        tokenGuard.countRequest(caller);
        connection.credentials = credentials;
        return true;
      } catch (thrown) {
        refuse(connection, thrown);
        return false;
      }
    },
    async onSubscribe({ extra: connection }, _id, payload) {
      const operation = begin(connection, payload);
      try {
        if (draining) throw new HubError('UNAVAILABLE', 'The hub is shutting down. Connect again.');
        const caller = await tokenGuard.identify(connection.credentials!);
        tokenGuard.countRequest(caller);
        const context = createContext(services, caller, () => connection.socket.readyState !== WebSocket.OPEN);
        const prepared = prepareOperation(services.schema, payload, screen, context);
        if (Array.isArray(prepared)) end(connection, payload);
        else operation.release = tokenGuard.open(caller);
        return prepared;
      } catch (thrown) {
        end(connection, payload);
        return [thrown instanceof GraphQLError ? thrown : new GraphQLError('', { originalError: thrown as Error })];
      }
    },
    onOperation: ({ extra }, _id, payload) => extra.operations.get(payload)?.markStarted(),
    onNext: (_context, _id, _payload, _args, { data, errors }) =>
      errors && { data, errors: errors.map((error) => formatError(error, logger)) },
    onError({ extra: { tokenId } }, _id, _payload, thrown) {
      const errors = thrown.map((error) => formatError(error, logger));
      logger.info({ code: errors[0]?.extensions?.code, tokenId }, 'operation refused');
      return errors;
    },
    onComplete: ({ extra }, _id, payload) => end(extra, payload),
    // The pong waits for the subscriptions before it, so a client can tell that they are in place.
    onPing: ({ extra }) => allStarted(extra),
  });

  function accept(socket: WebSocket, request: IncomingMessage): void {
    const connection: Connection = { socket, request, operations: new Map(), answeredPing: true };
    connections.add(connection);
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        // A send resolves when the bytes have left, so a subscriber that does not read is sent nothing more.
        send: (data) => new Promise((resolve) => socket.send(data, () => resolve())),
        close: (code, reason) => close(socket, code, reason),
        onMessage(handle) {
          socket.on('message', (data) => {
            if (socket.readyState !== WebSocket.OPEN) return;
            // A client that sends and does not read would have the answers pile up here.
            if (socket.bufferedAmount > services.limits.maxRequestBytes) pauseUntilDrained(connection);
            handle(String(data)).catch(() => close(socket, CloseCode.BadRequest, 'Invalid message received'));
          });
        },
      },
      connection,
    );
    socket.on('pong', () => (connection.answeredPing = true));
    // On a broken or oversized frame, `ws` closes the socket itself, with the code that says why.
    socket.on('error', ({ message }) => logger.debug({ reason: message }, 'socket fault'));
    socket.on('close', (code, reason) => {
      connections.delete(connection);
      closed(code, String(reason)).catch((thrown: unknown) => refusalFor(thrown, logger));
    });
  }

  const recheck = setInterval(() => {
    for (const connection of connections) {
      if (!connection.credentials) continue;
      // While the database is away there is nothing to read, and the socket waits for its return.
      tokenGuard
        .identify(connection.credentials)
        .catch((thrown) => thrown instanceof HubError && refuse(connection, thrown));
    }
  }, RECHECK_EVERY_MS).unref();

  const ping = setInterval(() => {
    for (const connection of connections) {
      if (connection.answeredPing) connection.socket.ping();
      else connection.socket.terminate();
      connection.answeredPing = false;
    }
  }, PING_EVERY_MS).unref();

  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: services.limits.maxRequestBytes,
    handleProtocols,
  });

  return {
    count: () => connections.size,
    upgrade(request, socket, head) {
      if (request.url!.split('?')[0] === '/graphql') return server.handleUpgrade(request, socket, head, accept);
      socket.on('error', () => {}).end('HTTP/1.1 404 Not Found\r\nconnection: close\r\n\r\n', () => socket.destroy());
    },
    async drain(deadline) {
      draining = true;
      server.close();
      clearInterval(recheck);
      clearInterval(ping);
      await Promise.all(
        [...connections].map(async (connection) => {
          const gone = new Promise((resolve) => connection.socket.once('close', resolve));
          await Promise.race([allStarted(connection), deadline]);
          // A result is sent just after its operation counts as started.
          await nextTurn();
          close(connection.socket, GOING_AWAY, 'The hub is shutting down. Connect again, with your last cursor.');
          await gone;
        }),
      );
    },
  };
}

function begin({ operations }: Connection, payload: object): Operation {
  let markStarted!: () => void;
  const started = new Promise<void>((resolve) => (markStarted = resolve));
  const operation = { started, markStarted };
  operations.set(payload, operation);
  return operation;
}

function end({ operations }: Connection, payload: object): void {
  const operation = operations.get(payload);
  operations.delete(payload);
  operation?.markStarted();
  operation?.release?.();
}

async function allStarted({ operations }: Connection): Promise<void> {
  await Promise.all([...operations.values()].map(({ started }) => started));
}

function pauseUntilDrained({ socket, request }: Connection): void {
  if (socket.isPaused) return;
  socket.pause();
  request.socket.once('drain', () => socket.resume());
}

function close(socket: WebSocket, code?: number, reason = ''): void {
  if (socket.readyState !== WebSocket.OPEN) return;
  // A close frame holds 123 bytes of reason.
  socket.close(code, reason.replaceAll(/[^ -~]/g, '?').slice(0, 123));
  setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS).unref();
}
