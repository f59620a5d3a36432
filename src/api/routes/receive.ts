import { HubError } from '../../hub/errors.js';
import type { Exchange } from './exchange.js';
import type { Spool } from './spool.js';

/** Takes the body as a file. `advice` tells the sender of too large a one what to do instead. */
export async function receive(exchange: Exchange, upload: Spool, maxBytes: number, advice: string): Promise<void> {
  if (/^multipart\//i.test(exchange.request.headers['content-type'] ?? '')) {
    throw new HubError(
      'UNSUPPORTED_MEDIA_TYPE',
      'Send the file itself as the body, not a form: curl --data-binary @FILE.',
    );
  }
  const message = `The upload is larger than the limit of ${maxBytes} bytes. ${advice}`;
  await exchange.readBody(
    maxBytes,
    () => new HubError('FILE_TOO_LARGE', message),
    (chunk) => upload.write(chunk),
  );
}
