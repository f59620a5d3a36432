import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { sendLines } from '../../../api/server/send-lines.js';
import { Transfer } from '../../../api/server/transfer.js';
import { membersOf, OPERATOR } from '../../../domain/reader.js';
import { HubError } from '../../../hub/errors.js';
import { sendersOf } from '../../../hub/senders.js';
import { readinessSteps } from '../readiness.js';
import { readinessJson } from '../summary.js';

/** GET /readiness: lines of progress, and the result in the last. Unlike the query, it has no deadline. */
export async function getReadiness(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { hub } = reply.server;
  const caller = await admit(reply, { GET: ['READ'] }, { forSeveral: true });
  const parameters = new Parameters(request, ['sender', 'at', 'version']);
  const candidates = caller.reader === OPERATOR ? sendersOf(hub) : membersOf(caller.reader);
  const sender = parameters.text('sender') ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (sender === undefined)
    throw new HubError('BAD_REQUEST', 'sender is missing. Give the MP-ID of the party whose messages you mean.');
  const asked = { sender, at: parameters.instant('at'), version: parameters.text('version') };
  const steps = readinessSteps(hub, caller, asked, { abandoned: () => reply.raw.destroyed });
  const transfer = Transfer.begin(reply, caller, 'exports');
  await sendLines(reply, transfer.inTurns(steps), ({ done, readiness }) => ({
    done,
    readiness: readiness && readinessJson(readiness),
  }));
}
