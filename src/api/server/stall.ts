import type { FastifyReply } from 'fastify';
import { HubError } from '../../hub/errors.js';

/**
 * Ends a request whose client neither sends its body nor reads its answer. The time in which the hub works, and the
 * client waits, does not count.
 */
export function endIfStalled({ request, raw, server }: FastifyReply): void {
  if (raw.listenerCount('timeout') > 0) return;
  const { logger, settings } = server.hub;
  const { socket } = request.raw;
  const progress = (): string => `${socket.bytesRead} ${socket.writableLength}`;
  raw.setTimeout(settings.maxStallSeconds * 1000, () => {
    const before = progress();
    // If this process has paused, timers run before it hears what the client has done meanwhile.
    setImmediate(() => {
      if (progress() !== before) return;
      if (socket.writableLength > 0) {
        logger.info({ tokenId: request.caller?.tokenId }, 'cut off an answer that was not read');
        raw.destroy();
      } else if (!request.raw.complete && request.raw.listenerCount('error') > 0) {
        const message = `No part of the body has come for ${settings.maxStallSeconds} s. Send the request again.`;
        request.raw.emit('error', new HubError('REQUEST_TIMEOUT', message));
      }
    });
  });
}
