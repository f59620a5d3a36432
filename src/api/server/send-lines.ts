import type { FastifyReply } from 'fastify';
import { refusalFor } from '../errors.js';
import { sendStream } from './stream.js';

/** Streams progress as lines of JSON. The HTTP status is sent before a later part can fail, so the last line names a failure. */
export function sendLines<Part>(
  reply: FastifyReply,
  parts: AsyncIterable<Part>,
  jsonOf: (part: Part) => object,
): Promise<void> {
  async function* lines(): AsyncGenerator<string> {
    try {
      for await (const part of parts) yield `${JSON.stringify(jsonOf(part))}\n`;
    } catch (thrown) {
      const { code, message } = refusalFor(thrown, reply.server.hub.logger);
      yield `${JSON.stringify({ errors: [{ message, extensions: { code } }] })}\n`;
    }
  }
  return sendStream(reply.type('application/x-ndjson'), lines());
}
