import type { OutgoingHttpHeaders } from 'node:http';
import { pipeline } from 'node:stream/promises';
import type { Exchange } from './exchange.js';

/**
 * Answers 200 with text as it comes, and as fast as the client reads. What fails before the first piece gets its own
 * status. A later failure cuts the connection, so that no client takes a part for the whole.
 */
export async function sendStream(
  { response }: Exchange,
  pieces: AsyncGenerator<string>,
  headers: OutgoingHttpHeaders,
): Promise<void> {
  const first = await pieces.next();
  response.writeHead(200, { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', ...headers });
  let failure: { cause: unknown } | undefined;
  async function* all(): AsyncGenerator<string> {
    try {
      if (!first.done) yield first.value;
      for await (const piece of pieces) yield piece;
    } catch (cause) {
      if (!response.destroyed) failure = { cause };
      throw cause;
    }
  }
  // A client that leaves is no fault of ours.
  await pipeline(all, response).catch(() => response.destroy());
  await pieces.return(undefined);
  if (failure) throw failure.cause;
}

export function asDownload(type: string, fileName: string): OutgoingHttpHeaders {
  return { 'content-type': type, 'content-disposition': `attachment; filename="${fileName}"` };
}
