import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { GraphQLFormattedError } from 'graphql';
import { refusalFor, statusOf } from '../errors.js';
import type { Metrics } from '../metrics.js';
import { leaveBodies } from './receive.js';
import { JSON_TYPE } from './stream.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** When the request arrived, by `performance.now()`. It is 0 once the request has been logged. */
    startedAt: number;
  }
  interface FastifyContextConfig {
    /** The route's name in metrics and the log. */
    label?: string;
  }
}

/** How long a last answer may take to leave, or the rest of a refused upload to arrive. */
export const GRACE_MS = 5_000;
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?= *(;|$))/;

/** What all routes share: common headers, the shape of a refusal, metrics and the log. Each look-up pays for these hooks. */
export function setUpEveryRequest(app: FastifyInstance, metrics: Metrics): void {
  const { logger } = app.hub;
  app.decorateRequest('caller').decorateRequest('startedAt', 0);
  // No body is read unless its route asks for it, which it does after the token.
  app.removeAllContentTypeParsers();
  leaveBodies(app, '*');

  app.addHook('onRequest', (request, _reply, done) => {
    request.startedAt = performance.now();
    // Fastify refuses a Content-Type that is malformed, if only in a parameter. The hub reads no more than the media type.
    const { headers } = request;
    headers['content-type'] = MEDIA_TYPE.exec(headers['content-type'] ?? '')?.[0] ?? 'application/octet-stream';
    done();
  });

  app.addHook('onSend', (_request, reply, _payload, done) => {
    const { statusCode, raw } = reply;
    if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-store');
    reply.header('x-content-type-options', 'nosniff');
    if (statusCode === 401) reply.header('www-authenticate', 'Bearer');
    if ((statusCode === 429 || statusCode === 503) && !reply.hasHeader('retry-after')) reply.header('retry-after', '1');
    if (!app.server.listening) reply.header('connection', 'close');
    // Fastify's `onResponse` would miss the requests whose client has left.
    if (raw.destroyed) record(reply);
    else raw.on('close', () => record(reply));
    done();
  });

  app.setErrorHandler((thrown, _request, reply) => {
    const { code, message } = refusalFor(thrown, logger);
    refuse(reply, { message, extensions: { code } });
  });

  function record({ request, statusCode: status }: FastifyReply): void {
    // A stream that fails before its first piece passes `onSend` twice.
    if (!request.startedAt) return;
    const ms = performance.now() - request.startedAt;
    request.startedAt = 0;
    if (!request.raw.complete) discardRest(request.raw);
    // The log gets neither the GraphQL query nor the query string: both can hold names and addresses.
    const route = request.routeOptions.config.label ?? 'other';
    metrics.request(route, status, ms);
    const entry = { method: request.method, route, status, ms: Math.round(ms), tokenId: request.caller?.tokenId };
    logger[status < 400 ? 'debug' : 'info'](entry, 'request');
  }
}

/** Answers with one error, in the shape that GraphQL gives it, and with the status of its code. */
export function refuse(reply: FastifyReply, error: GraphQLFormattedError, type = JSON_TYPE): void {
  // Fastify would close the connection under a client that is still sending a refused body; see `discardRest`.
  const { headers, raw } = reply.request;
  const mayBeSending = !headers.expect || raw.readableDidRead;
  if (reply.hasHeader('connection') && reply.raw.shouldKeepAlive && mayBeSending)
    reply.header('connection', 'keep-alive');
  reply.removeHeader('content-disposition');
  reply
    .code(statusOf(error.extensions as { code: string }))
    .type(type)
    .send(JSON.stringify({ errors: [error] }));
}

/** A client that is still sending would lose the answer if the connection were cut at once. */
function discardRest(request: IncomingMessage): void {
  request.resume();
  setTimeout(() => request.complete || request.socket?.destroy(), GRACE_MS).unref();
}
