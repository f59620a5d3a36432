import { PassThrough } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HubError } from '../../hub/errors.js';
import type { Spool } from './spool.js';
import { endIfStalled } from './stall.js';

/** Has Fastify leave the bodies of this media type unread, for `receive`. */
export function leaveBodies(app: FastifyInstance, mediaType: string | RegExp): void {
  app.addContentTypeParser(mediaType, (_request, _body, done) => done(null));
}

/** Answers `Expect: 100-continue`, unless the body is announced as too large. From now on the body must not stall. */
export function inviteBody(reply: FastifyReply, maxBytes: number): void {
  const { request, raw } = reply;
  if (request.raw.destroyed) throw cutOff();
  endIfStalled(reply);
  if (request.headers.expect && !(Number(request.headers['content-length']) > maxBytes)) raw.writeContinue();
}

export function requestTooLarge(maxBytes: number, advice: string): HubError {
  return new HubError('REQUEST_TOO_LARGE', `The request is larger than the limit of ${maxBytes} bytes. ${advice}`);
}

/** Takes the body as a file. `advice` tells the sender of too large a file what to do instead. */
export async function receive(
  reply: FastifyReply,
  upload: Spool,
  advice: string,
  maxBytes: number = reply.server.hub.settings.maxUploadBytes,
): Promise<void> {
  if (/^multipart\//i.test(reply.request.headers['content-type'] ?? '')) {
    const message = 'Send the file itself as the body, not a form: curl --data-binary @FILE.';
    throw new HubError('UNSUPPORTED_MEDIA_TYPE', message);
  }
  const message = `The upload is larger than the limit of ${maxBytes} bytes. ${advice}`;
  await spoolBody(reply, upload, maxBytes, () => new HubError('FILE_TOO_LARGE', message));
}

export async function spoolBody(
  reply: FastifyReply,
  spool: Spool,
  maxBytes: number,
  tooLarge: () => HubError,
): Promise<void> {
  if (Number(reply.request.headers['content-length']) > maxBytes) throw tooLarge();
  inviteBody(reply, maxBytes);
  for await (const chunk of bodyOf(reply.request)) {
    if (spool.size + chunk.length > maxBytes) throw tooLarge();
    await spool.write(chunk);
  }
}

/** The chunks of a body. Iterating the request itself would destroy it on a failure, which must still be answered. */
export async function* bodyOf({ raw }: FastifyRequest): AsyncGenerator<Buffer> {
  const body = new PassThrough();
  const fail = (thrown: Error): unknown => body.destroy(thrown instanceof HubError ? thrown : cutOff());
  try {
    yield* raw.on('error', fail).pipe(body);
  } finally {
    raw.off('error', fail).unpipe(body);
  }
}

export function cutOff(): HubError {
  return new HubError('BAD_REQUEST', 'The request ended before its body was complete.');
}
