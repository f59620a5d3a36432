import type { FastifyReply, FastifyRequest, RouteShorthandOptions } from 'fastify';
import { admit, searchOf } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { inviteBody, receive } from '../../../api/server/receive.js';
import type { Spool } from '../../../api/server/spool.js';
import { HubError } from '../../../hub/errors.js';
import { TABLE_TOO_LARGE_ADVICE } from '../write-table.js';
import { readRequest, readTableFields, TABLE_FIELDS, type FileName, type RequestFor } from './requests.js';

export const TABLE_TYPE = 'text/csv';
/** The size of the largest JSON body. It has room for the amounts of 500,000 Marktlokationen. */
const MAX_JSON_BYTES = 32 * 1024 ** 2;
const FROM_TABLE = 'clearingliste.edi' satisfies FileName;
const AS_CSV =
  'Send the table itself as the body, with "Content-Type: text/csv" and the other fields in the query string.';

/** The options of POST /mabis/NAME that check token and media type before Fastify reads a JSON body. */
export function bodyOptionsOf(name: FileName): RouteShorthandOptions {
  return {
    bodyLimit: MAX_JSON_BYTES,
    config: { tooLargeAdvice: name === FROM_TABLE ? AS_CSV : 'Give only what this list needs.' },
    async onRequest(request, reply) {
      await admit(reply, 'POST');
      if (request.mediaType === TABLE_TYPE) {
        if (name === FROM_TABLE) return;
        throw unsupported(`Only ${FROM_TABLE} takes a table. Send the fields of ${name} as JSON.`);
      }
      if (name === FROM_TABLE && searchOf(request).length > 1)
        throw unsupported(`${AS_CSV} Or send all as JSON, with no query string.`);
      inviteBody(reply, MAX_JSON_BYTES);
    },
  };
}

/** The request of POST /mabis/NAME: one JSON object, or a table, which goes into `upload`, with the other fields in the query string. */
export async function receiveRequest<Name extends FileName>(
  name: Name,
  reply: FastifyReply,
  upload: Spool,
): Promise<RequestFor<Name>> {
  const { request } = reply;
  if (request.mediaType !== TABLE_TYPE) return readRequest(name, request.body);
  const fields = readTableFields(fieldsIn(request));
  await receive(reply, upload, TABLE_TOO_LARGE_ADVICE);
  return { ...fields, csv: () => upload.read() } as RequestFor<Name>;
}

function fieldsIn(request: FastifyRequest): object {
  const parameters = new Parameters(request, TABLE_FIELDS);
  const texts = Object.fromEntries(TABLE_FIELDS.map((field) => [field, parameters.text(field)]));
  return { ...texts, proNachricht: parameters.read('proNachricht', Number) };
}

function unsupported(message: string): HubError {
  return new HubError('UNSUPPORTED_MEDIA_TYPE', message);
}
