import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { HubError } from '../hub/errors.js';

const STATUS_BY_CODE: Readonly<Record<string, number>> = {
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  REQUEST_TOO_LARGE: 413,
  FILE_TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

/** The error codes of an outage: the network's, and PostgreSQL's classes 08 (connection), 53 (resources) and 57P (shutdown), and 25006 (read-only). */
const OUTAGE_CODE = /^(E(CONN|HOST|NET|AI_)|EPIPE$|ETIMEDOUT$|ENOTFOUND$|08...$|53...$|57P|25006$)/;
/** The messages of an outage that `pg` itself reports, without a code. */
const OUTAGE_MESSAGE = /^(Connection terminated|timeout exceeded|Client (has encountered|was closed))/;

/** The longest error message, in characters. A message may quote a value of any size. */
const MAX_MESSAGE_LENGTH = 2_000;

const reported = new WeakSet<object>();

export function statusOf({ code }: { code: string }): number {
  return STATUS_BY_CODE[code] ?? 400;
}

/** What a caller may be told of anything thrown. A fault is logged, and only named as one. */
export function refusalFor(thrown: unknown, logger: Logger): HubError {
  if (thrown instanceof HubError) return thrown;
  const fault: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  const outage = OUTAGE_CODE.test(fault.code ?? '') || OUTAGE_MESSAGE.test(fault.message);
  if (!reported.has(fault)) {
    // A fault is logged once, although one failed statement fails a whole batch of requests.
    reported.add(fault);
    // The error object stays out of the log, as the database's errors carry the values of the statement.
    if (outage) logger.warn({ code: fault.code, reason: fault.message }, 'database unavailable');
    else logger.error({ code: fault.code, stack: fault.stack }, 'request failed');
  }
  return outage
    ? new HubError('UNAVAILABLE', 'The hub cannot reach its database. Try again shortly; sending twice is safe.')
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
