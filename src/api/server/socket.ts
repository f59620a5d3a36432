import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { GraphQLError, type ExecutionResult, type FormattedExecutionResult } from 'graphql';
import { CloseCode, handleProtocols, makeServer, MessageType, parseMessage, type Message } from 'graphql-ws';
import { WebSocket, WebSocketServer } from 'ws';
import { HubError } from '../../hub/errors.js';
import type { Services } from '../context.js';
import { formatError, refusalFor } from '../errors.js';
import { readJson } from '../guards/read-json.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import type { Credentials, TokenGuard } from '../guards/token-guard.js';
import { Budget } from '../guards/budget.js';
import { SocketInbox } from './socket-inbox.js';
import { SocketOperation, type Channel } from './socket-operation.js';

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
  inbox: SocketInbox;
  /** The open operations, by their `subscribe` payload, since a client may use an ID again as soon as it has ended an operation. */
  operations: Map<object, SocketOperation>;
  /** The `ping` messages that wait for their `pong`. */
  pings: number;
  answeredPing: boolean;
}

/** Together with the token cache, this closes a revoked token's sockets within 3 s. */
const RECHECK_EVERY_MS = 1_000;
const PING_EVERY_MS = 30_000;
const INIT_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 1_000;
const GOING_AWAY = 1001;
const TOO_BIG = 1009;
const TRY_AGAIN_LATER = 1013;
/** A socket is read no further while its client has this many bytes yet to read, or this many pings unanswered. */
const MAX_UNSENT_BYTES = 1024 ** 2;
const MAX_PINGS = 8;
const CLOSE_CODES: Readonly<Record<string, number>> = {
  UNAVAILABLE: TRY_AGAIN_LATER,
  RATE_LIMITED: TRY_AGAIN_LATER,
  DEADLINE_EXCEEDED: TRY_AGAIN_LATER,
  INTERNAL_SERVER_ERROR: TRY_AGAIN_LATER,
  REQUEST_TOO_LARGE: TOO_BIG,
  OPERATION_TOO_LARGE: TOO_BIG,
  BAD_REQUEST: CloseCode.BadRequest,
};

/** /graphql as a WebSocket, under the same guards as on HTTP. */
export function openSocketRoute(services: Services, tokenGuard: TokenGuard, screen: DocumentScreen): SocketRoute {
  const { logger } = services.hub;
  const connections = new Set<Connection>();
  const anonymous = new Set<Connection>();
  let draining = false;

  function refuse({ socket, tokenId }: Connection, thrown: unknown): void {
    const { code, message } = refusalFor(thrown, logger);
    if (socket.readyState === WebSocket.OPEN) logger.info({ code, tokenId }, 'socket refused');
    close(socket, CLOSE_CODES[code] ?? CloseCode.Forbidden, `${code}: ${message}`);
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
        connection.inbox.quota = tokenGuard.quotaOf(caller);
        anonymous.delete(connection);
        return true;
      } catch (thrown) {
        refuse(connection, thrown);
        return false;
      }
    },
    async onSubscribe({ extra: connection }, _id, payload) {
      try {
        if (draining) throw new HubError('UNAVAILABLE', 'The hub is shutting down. Connect again.');
        const operation = connection.operations.get(payload)!;
        const caller = await tokenGuard.identify(connection.credentials!);
        tokenGuard.countRequest(caller);
        return await operation.prepare(payload, caller, screen);
      } catch (thrown) {
        return [thrown instanceof GraphQLError ? thrown : new GraphQLError('', { originalError: thrown as Error })];
      }
    },
    execute: (args) => (args.contextValue as SocketOperation).execute(args) as AsyncIterable<ExecutionResult>,
    subscribe: (args) => (args.contextValue as SocketOperation).subscribe(args) as AsyncIterable<ExecutionResult>,
    // An operation has formatted its errors already, to count their size.
    onNext: (_context, _id, _payload, _args, result) => result as FormattedExecutionResult,
    onError({ extra: { tokenId } }, _id, _payload, thrown) {
      const errors = thrown.map((error) => formatError(error, logger));
      logger.info({ code: errors[0]?.extensions?.code, tokenId }, 'operation refused');
      return errors;
    },
    // The pong waits for the subscriptions before it, so a client can tell that they are in place.
    onPing: ({ extra }) => allStarted(extra),
  });

  /** Gives graphql-ws one message. An operation or a `ping` goes on beside the next message. */
  async function read(
    connection: Connection,
    bytes: Buffer,
    handle: (message: Message) => Promise<void>,
  ): Promise<void> {
    const { socket, inbox, operations } = connection;
    if (!inbox.quota) return handle(messageIn(String(bytes)));
    // A client that sends and does not read would have the answers pile up here.
    if (socket.bufferedAmount > MAX_UNSENT_BYTES) await new Promise((resolve) => socket.ping('', false, resolve));
    await inbox.quota.share.run(() => {});
    const channel = channelOf(socket);
    const budget = new Budget(inbox.quota, () => !channel.isOpen());
    let end = (): void => budget.end();
    const finish = (message: Message): Promise<void> =>
      handle(message)
        .catch(() => close(socket, CloseCode.BadRequest, 'Invalid message received'))
        .finally(end);
    let message: Message;
    try {
      const json = await readJson(bytes, budget);
      // A string would be parsed once more, with its values uncounted.
      message = messageIn(typeof json === 'string' ? null : json);
    } catch (thrown) {
      budget.end();
      throw thrown;
    }
    if (message.type === MessageType.Subscribe) {
      const { type, id, payload } = message;
      const operation = new SocketOperation(services, channel, id, budget);
      operations.set(payload, operation);
      end = () => (operations.delete(payload), operation.end());
      void finish({ type, id, payload });
    } else if (message.type === MessageType.Ping) {
      const answered = finish(message).then(() => connection.pings--);
      if (++connection.pings >= MAX_PINGS) await answered;
    } else {
      await finish(message);
      // graphql-ws frees the ID of an ended operation a few steps later, and the next message may use it again.
      await nextTurn();
    }
  }

  function accept(socket: WebSocket, request: IncomingMessage): void {
    let handle: (message: Message) => Promise<void>;
    const inbox = new SocketInbox(socket, request.socket, {
      maxAnonymousBytes: services.limits.maxAnonymousBytes,
      read: (bytes) => read(connection, bytes, handle),
      refuse: (thrown) => refuse(connection, thrown),
    });
    const connection: Connection = { socket, request, inbox, operations: new Map(), pings: 0, answeredPing: true };
    connections.add(connection);
    if (anonymous.add(connection).size > services.limits.maxAnonymousSockets) {
      // The oldest goes, so that sockets which never show a token cannot lock out one that shows it at once.
      const [oldest] = anonymous;
      anonymous.delete(oldest!);
      refuse(
        oldest!,
        new HubError('UNAVAILABLE', 'Too many sockets have shown no token. Connect again, and send it at once.'),
      );
    }
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => new Promise((resolve) => socket.send(data, () => resolve())),
        close: (code, reason) => close(socket, code, reason),
        // graphql-ws takes a parsed message as well as its text.
        onMessage: (listener) => void (handle = listener as unknown as typeof handle),
      },
      connection,
    );
    socket.on('pong', () => (connection.answeredPing = true));
    // On a broken or oversized frame, `ws` closes the socket itself, with the code that says why.
    socket.on('error', ({ message }) => logger.debug({ reason: message }, 'socket fault'));
    socket.on('close', (code, reason) => {
      connections.delete(connection);
      anonymous.delete(connection);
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

function messageIn(data: unknown): Message {
  try {
    return parseMessage(data);
  } catch {
    throw new HubError('BAD_REQUEST', 'Invalid message received');
  }
}

function channelOf(socket: WebSocket): Channel {
  return {
    isOpen: () => socket.readyState === WebSocket.OPEN,
    sendLong: (id, payload, budget) =>
      new Promise((resolve) => {
        const timer = budget.atDeadline(() => socket.terminate());
        const start = `{"id":${JSON.stringify(id)},"type":"${MessageType.Next}","payload":`;
        for (const part of [start, ...payload]) socket.send(part, { binary: false, fin: false }, () => {});
        socket.send('}', () => (clearTimeout(timer), resolve()));
      }),
  };
}

async function allStarted({ operations }: Connection): Promise<void> {
  await Promise.all([...operations.values()].map(({ started }) => started));
}

function close(socket: WebSocket, code?: number, reason = ''): void {
  if (socket.readyState !== WebSocket.OPEN) return;
  // A close frame holds 123 bytes of reason.
  socket.close(code, reason.replaceAll(/[^ -~]/g, '?').slice(0, 123));
  setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS).unref();
}
