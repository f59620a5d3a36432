import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { FastifyReply } from 'fastify';
import { refusalFor } from '../errors.js';

export const JSON_TYPE = 'application/json; charset=utf-8';

/**
 * Sends pieces as fast as the client reads, and resolves when their source has ended. A failure before the first piece
 * gets its own status. After that Fastify cuts the connection, so that no client takes a part for the whole.
 */
export async function sendStream(reply: FastifyReply, pieces: AsyncIterable<string | Buffer>): Promise<void> {
  const stream = Readable.from(pieces);
  reply.send(stream);
  await finished(stream).catch((thrown) => refusalFor(thrown, reply.server.hub.logger));
}

export function asDownload(type: string, fileName: string): Record<string, string> {
  return { 'content-type': type, 'content-disposition': `attachment; filename="${fileName}"` };
}
