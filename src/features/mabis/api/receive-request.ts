import { buffer } from 'node:stream/consumers';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { countJsonValues, parseJson } from '../../../api/guards/read-json.js';
import { searchOf } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { receive, requestTooLarge, spoolBody } from '../../../api/server/receive.js';
import type { Spool } from '../../../api/server/spool.js';
import { HubError } from '../../../hub/errors.js';
import { shareOf } from '../../../hub/pace.js';
import { tableLimitOf } from '../write-table.js';
import { readRequest, readTableFields, TABLE_FIELDS, type FileName, type RequestFor } from './requests.js';

/** The size of the largest JSON body. It has room for the amounts of 500,000 Marktlokationen. */
const MAX_JSON_BYTES = 32 * 1024 ** 2;
const JSON_LIMITS = { maxValues: 2_800_000, valuesPerContainer: 2, maxNames: 10_000 };
const FROM_TABLE = 'clearingliste.edi' satisfies FileName;
const AS_CSV =
  'Send the table itself as the body, with "Content-Type: text/csv" and the other fields in the query string.';

/**
 * Takes the body of POST /mabis/NAME into `body`: one JSON object, or a table with the other fields in the query string.
 * The function that it gives reads the request into memory.
 */
export async function receiveRequest<Name extends FileName>(
  name: Name,
  reply: FastifyReply,
  body: Spool,
): Promise<() => Promise<RequestFor<Name>>> {
  const { request } = reply;
  if (isTable(request)) {
    if (name !== FROM_TABLE) throw unsupported(`Only ${FROM_TABLE} takes a table. Send the fields of ${name} as JSON.`);
    const fields = readTableFields(fieldsIn(request));
    const { maxBytes, advice } = tableLimitOf(reply.server.hub, request.caller!);
    await receive(reply, body, advice, maxBytes);
    return async () => ({ ...fields, csv: () => body.read() }) as RequestFor<Name>;
  }
  if (name === FROM_TABLE && searchOf(request).length > 1)
    throw unsupported(`${AS_CSV} Or send all as JSON, with no query string.`);
  const advice = name === FROM_TABLE ? AS_CSV : 'Give only what this list needs.';
  await spoolBody(reply, body, MAX_JSON_BYTES, () => requestTooLarge(MAX_JSON_BYTES, advice));
  return async () => {
    const bytes = await buffer(body.read());
    const share = shareOf(reply.server.hub, request.caller!.tokenId);
    await countJsonValues(bytes, share, JSON_LIMITS);
    return share.runUnsliced(request, () => readRequest(name, parseJson(bytes)));
  };
}

export function isTable({ mediaType }: FastifyRequest): boolean {
  return mediaType === 'text/csv';
}

function fieldsIn(request: FastifyRequest): object {
  const parameters = new Parameters(request, TABLE_FIELDS);
  const texts = Object.fromEntries(TABLE_FIELDS.map((field) => [field, parameters.text(field)]));
  return { ...texts, proNachricht: parameters.read('proNachricht', Number) };
}

function unsupported(message: string): HubError {
  return new HubError('UNSUPPORTED_MEDIA_TYPE', message);
}
