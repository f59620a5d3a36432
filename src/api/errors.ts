import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { HubError } from '../hub/errors.js';

const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  REQUEST_TIMEOUT: 408,
  REQUEST_TOO_LARGE: 413,
  FILE_TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  DRY_RUN_TOO_LARGE: 422,
  REPORT_TOO_LARGE: 422,
  RATE_LIMITED: 429,
  TOO_MANY_TRANSFERS: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
  DEADLINE_EXCEEDED: 503,
};

const AGAIN = 'sending twice is safe';

/**
 * The faults that pass, by their cause. The first that fits counts. A code is the network's, the file system's or
 * PostgreSQL's, and `pg` reports some faults by a message alone.
 */
const PASSING_FAULTS: readonly { code?: RegExp; message?: RegExp; logged: string; told: string }[] = [
  {
    code: /^(53100|ENOSPC|EDQUOT|EFBIG)$/,
    message: /: (No space left on device|(Disk )?quota exceeded|File too large|ENOSPC|EDQUOT|EFBIG)(:|$)/i,
    logged: 'disk full',
    told: `A disk of the hub is full. Tell the operator, and try again once there is room; ${AGAIN}.`,
  },
  {
    code: /^25P03$/,
    logged: 'a commit took longer than HUB_MAX_LOCK_IDLE_SECONDS',
    told: `The hub worked on this commit for longer than its own limit (HUB_MAX_LOCK_IDLE_SECONDS), and undid it. Send less at once, or tell the operator; ${AGAIN}.`,
  },
  {
    message: /^(timeout exceeded when trying to connect|Connection terminated due to connection timeout)/,
    logged: 'no connection of the pool became free in time',
    told: `The hub is too busy: none of its database connections became free in time. Try again shortly; ${AGAIN}.`,
  },
  {
    code: /^(57014|55P03)$/,
    logged: 'the database cancelled a statement',
    told: `The database cancelled a statement, as it does at its time limit. Ask for less at once, or tell the operator; ${AGAIN}.`,
  },
  {
    code: /^53...$/,
    logged: 'database out of resources',
    told: `The hub's database has run out of connections or memory. Try again shortly; ${AGAIN}.`,
  },
  {
    code: /^25006$/,
    logged: 'database read-only',
    told: `The hub's database takes no writes at present. Try again shortly; ${AGAIN}.`,
  },
  {
    code: /^(E(CONN|HOST|NET|AI_)|EPIPE$|ETIMEDOUT$|ENOTFOUND$|08...$|57P)/,
    message: /^(Connection terminated|timeout exceeded|Client (has encountered|was closed))/,
    logged: 'database unavailable',
    told: `The hub cannot reach its database. Try again shortly; ${AGAIN}.`,
  },
];

/** The longest error message, in characters. A message may quote a value of any size. */
const MAX_MESSAGE_LENGTH = 2_000;

const reported = new WeakSet<object>();

export function statusOf({ code }: { code: string }): number {
  return STATUS_BY_CODE[code] ?? 400;
}

export function clientLeft(): HubError {
  return new HubError('UNAVAILABLE', 'The client left before the answer was complete. Send the request again.');
}

/** What a caller may be told of anything thrown. A fault is logged, and only named as one. */
export function refusalFor(thrown: unknown, logger: Logger): HubError {
  if (thrown instanceof HubError) return thrown;
  const fault: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  // A client that leaves is no fault of the hub, so it stays out of the log.
  if (fault.code === 'ERR_STREAM_PREMATURE_CLOSE') return clientLeft();
  const passing = PASSING_FAULTS.find(
    ({ code, message }) => code?.test(fault.code ?? '') || message?.test(fault.message),
  );
  if (!reported.has(fault)) {
    // A fault is logged once, although one failed statement fails a whole batch of requests.
    reported.add(fault);
    // The error object stays out of the log, as the database's errors carry the values of the statement.
    if (passing) logger.warn({ code: fault.code, reason: fault.message }, passing.logged);
    else logger.error({ code: fault.code, stack: fault.stack }, 'request failed');
  }
  return passing
    ? new HubError('UNAVAILABLE', passing.told)
    : new HubError('INTERNAL_SERVER_ERROR', 'The hub failed to answer. Its log has the cause; tell the operator.');
}

/** The one shape of a GraphQL error, on HTTP and on the socket. `fallback` is the code of one that has none. */
export function formatError(thrown: unknown, logger: Logger, fallback = 'BAD_USER_INPUT'): GraphQLFormattedError {
  const located = thrown instanceof GraphQLError ? thrown : undefined;
  let cause = thrown;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;
  const { code, message } =
    located && cause instanceof GraphQLError && (!located.path || cause.extensions.code)
      ? { code: located.extensions.code ?? fallback, message: located.message }
      : refusalFor(cause, logger);
  const { locations, path } = located ?? {};
  return { message: shortened(message), ...(locations && { locations }), ...(path && { path }), extensions: { code } };
}

/** The advice stands at the end of a message, so the cut is in the middle. */
function shortened(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, half)}…${message.slice(-half)}` : message;
}
