import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HubError } from '../../hub/errors.js';
import type { Spool } from './spool.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Tells the sender of a JSON body beyond the route's `bodyLimit` what to do instead. */
    tooLargeAdvice?: string;
  }
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Has Fastify read the bodies of a plugin's routes as JSON. Each route calls `admit` and `inviteBody` in `onRequest`. */
export function parseJsonBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, (_request, bytes, done) => {
    let body: unknown;
    try {
      body = JSON.parse(utf8.decode(bytes));
    } catch (error) {
      return done(new HubError('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}.`));
    }
    done(null, body);
  });
}

/** Has Fastify leave the bodies of this media type unread, for `receive`. */
export function leaveBodies(app: FastifyInstance, mediaType: string | RegExp): void {
  app.addContentTypeParser(mediaType, (_request, _body, done) => done(null));
}

/** Answers `Expect: 100-continue`, unless the body is announced as too large. */
export function inviteBody({ request, raw }: FastifyReply, maxBytes: number): void {
  if (request.raw.destroyed) throw cutOff();
  if (request.headers.expect && !(Number(request.headers['content-length']) > maxBytes)) raw.writeContinue();
}

/** Puts what Fastify threw while it read a JSON body into the hub's words. Anything else is returned as it is. */
export function explainBodyError(thrown: unknown, { routeOptions }: FastifyRequest): unknown {
  const { statusCode } = Object(thrown) as { statusCode?: number };
  if (statusCode !== 413) return statusCode === 400 ? cutOff() : thrown;
  const { bodyLimit, config } = routeOptions;
  const message = `The request is larger than the limit of ${bodyLimit} bytes. ${config.tooLargeAdvice}`;
  return new HubError('REQUEST_TOO_LARGE', message);
}

/** Takes the body as a file. `advice` tells the sender of too large a file what to do instead. */
export async function receive(reply: FastifyReply, upload: Spool, advice: string): Promise<void> {
  const { headers, raw } = reply.request;
  if (/^multipart\//i.test(headers['content-type'] ?? '')) {
    const message = 'Send the file itself as the body, not a form: curl --data-binary @FILE.';
    throw new HubError('UNSUPPORTED_MEDIA_TYPE', message);
  }
  const maxBytes = reply.server.hub.settings.maxUploadBytes;
  const checkSize = (bytes: number): void => {
    if (bytes > maxBytes)
      throw new HubError('FILE_TOO_LARGE', `The upload is larger than the limit of ${maxBytes} bytes. ${advice}`);
  };
  checkSize(Number(headers['content-length']));
  inviteBody(reply, maxBytes);
  try {
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      checkSize(upload.size + chunk.length);
      await upload.write(chunk);
    }
  } catch (thrown) {
    throw raw.readableAborted ? cutOff() : thrown;
  }
}

function cutOff(): HubError {
  return new HubError('BAD_REQUEST', 'The request ended before its body was complete.');
}
