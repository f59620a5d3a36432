import type { FastifyReply } from 'fastify';
import { HubError } from '../../hub/errors.js';
import type { Budget } from '../guards/budget.js';
import { cutOff, inviteBody, requestTooLarge } from './receive.js';

/** Receives the body of POST /graphql, and counts it against the token's memory as it arrives. */
export function receiveBody(reply: FastifyReply, budget: Budget): Promise<Buffer> {
  const { headers, raw } = reply.request;
  const { maxRequestBytes } = budget.quota.limits;
  const checkSize = (bytes: number): void => {
    if (bytes > maxRequestBytes) throw requestTooLarge(maxRequestBytes, 'Send files to POST /edifact.');
  };
  checkSize(Number(headers['content-length']));
  inviteBody(reply, maxRequestBytes);
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const take = (chunk: Buffer): void => {
      try {
        checkSize((size += chunk.length));
        // A body that trickles in must not keep its memory beyond the deadline.
        if (chunks.length > 0) budget.requireWanted();
        budget.hold(chunk.length);
        chunks.push(chunk);
      } catch (refusal) {
        raw.off('data', take);
        chunks.length = 0;
        reject(refusal);
      }
    };
    raw.on('data', take);
    // `inviteBody` ends a stalled body with an error that names the cause.
    raw.on('error', (fault) => fault instanceof HubError && reject(fault));
    raw.on('end', () => resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks.splice(0))));
    raw.on('close', () => {
      if (!raw.readableEnded) reject(cutOff());
    });
  });
}
