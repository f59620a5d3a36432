import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { bodyOf, inviteBody, requestTooLarge } from '../../../api/server/receive.js';
import type { MpId } from '../../../domain/statement.js';
import type { Caller } from '../../../hub/caller.js';
import { badInput, HubError } from '../../../hub/errors.js';
import { sendersOf } from '../../../hub/senders.js';
import type { IdentData, Refusal } from '../model/ident.js';
import { acceptAnswer, acceptRequest, TooManyRequests } from '../requests.js';
import { readNegative, readPositive } from '../service/answers.js';
import { instant, maybe, PATHS, read, uuid } from '../service/fields.js';
import { readRequest } from '../service/request.js';

const MAX_REQUEST_BYTES = 64 * 1024;
const MAX_ANSWER_BYTES = 1024 ** 2;

type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

/**
 * The BDEW's web service. A call does not name its recipient, so each party has the service below a path of its own too.
 * This is version 1. Its file marks it as deprecated from 2026-10-01, but the notes of the Rust crate `energy-api` say that
 * version 2 was left out of that day's formats and is announced for 2027-10-01.
 */
export async function routes(app: FastifyInstance): Promise<void> {
  for (const base of ['', '/ident/:party']) {
    app.all(base + PATHS.request, postRequest);
    app.all(base + PATHS.positive, postAnswer(readPositive));
    app.all(base + PATHS.negative, postAnswer(readNegative));
  }
}

async function postRequest(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { caller, id, body } = await receiveCall(reply, MAX_REQUEST_BYTES);
  try {
    await acceptRequest(reply.server.hub, caller, id, {
      netzbetreiber: recipientOf(request),
      criteria: readRequest(body),
    });
  } catch (refusal) {
    if (refusal instanceof TooManyRequests) reply.header('retry-after', refusal.seconds);
    throw refusal;
  }
  reply.code(202).send();
}

function postAnswer(readAnswer: (body: unknown) => Refusal | IdentData): Handler {
  return async (request, reply) => {
    const { caller, body } = await receiveCall(reply, MAX_ANSWER_BYTES);
    const referenceId = read(uuid, (request.query as Record<string, unknown>).referenceId, 'referenceId');
    await acceptAnswer(reply.server.hub, caller, referenceId, () => readAnswer(body));
    reply.code(202).send();
  };
}

function recipientOf({ params, server }: FastifyRequest): MpId {
  const senders = sendersOf(server.hub);
  const party = (params as { party?: string }).party ?? (senders.length === 1 ? senders[0] : undefined);
  if (party) return party;
  throw new HubError('NOT_FOUND', `This hub has no sole party. Call /ident/MP-ID${PATHS.request} with the NB's MP-ID.`);
}

/** `id` is the transaction of the call's first attempt. */
async function receiveCall(
  reply: FastifyReply,
  maxBytes: number,
): Promise<{ caller: Caller; id: string; body: unknown }> {
  const caller = await admit(reply, { POST: ['INGEST'] });
  const { headers } = reply.request;
  const transactionId = read(uuid, headers.transactionid, 'header transactionId');
  const initial = read(maybe(uuid), headers.initialtransactionid, 'header initialTransactionId');
  read(instant, headers.creationdatetime, 'header creationDateTime');
  return { caller, id: initial ?? transactionId, body: await receiveJson(reply, maxBytes) };
}

async function receiveJson(reply: FastifyReply, maxBytes: number): Promise<unknown> {
  const checkSize = (bytes: number): void => {
    if (bytes > maxBytes) throw requestTooLarge(maxBytes, 'A call is about one MaLo.');
  };
  checkSize(Number(reply.request.headers['content-length']));
  inviteBody(reply, maxBytes);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bodyOf(reply.request)) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
  } catch (fault) {
    throw badInput(`body: it is no JSON in UTF-8. ${(fault as Error).message}.`);
  }
}
