import { HubError } from '../../hub/errors.js';
import { TABLE_TOO_LARGE_ADVICE } from '../../hub/mabis/write-table.js';
import type { Exchange } from '../routes/exchange.js';
import { Parameters } from '../routes/parameters.js';
import { receive } from '../routes/receive.js';
import type { Spool } from '../routes/spool.js';
import { readRequest, readTableFields, TABLE_FIELDS, type FileName, type RequestFor } from './requests.js';

/** Room for the amounts of 500,000 Marktlokationen. */
const MAX_JSON_BYTES = 32 * 1024 ** 2;
const FROM_TABLE = 'clearingliste.edi' satisfies FileName;
const AS_CSV =
  'Send the table itself as the body, with "Content-Type: text/csv" and the other fields in the query string.';

/** The request of POST /mabis/NAME: one JSON object, or a table with the other fields in the query string. That goes into `upload`. */
export async function receiveRequest<Name extends FileName>(
  name: Name,
  exchange: Exchange,
  upload: Spool,
  maxUploadBytes: number,
): Promise<RequestFor<Name>> {
  const isTable = /^text\/csv *(;|$)/i.test(exchange.request.headers['content-type'] ?? '');
  if (name !== FROM_TABLE) {
    if (isTable) throw unsupported(`Only ${FROM_TABLE} takes a table. Send the fields of ${name} as JSON.`);
    return readRequest(name, await exchange.readJson(MAX_JSON_BYTES, 'Give only what this list needs.'));
  }
  if (!isTable) {
    if (exchange.search.length > 1) throw unsupported(`${AS_CSV} Or send all as JSON, with no query string.`);
    return readRequest(name, await exchange.readJson(MAX_JSON_BYTES, AS_CSV));
  }
  const fields = readTableFields(fieldsIn(exchange));
  await receive(exchange, upload, maxUploadBytes, TABLE_TOO_LARGE_ADVICE);
  return { ...fields, csv: () => upload.read() } as RequestFor<Name>;
}

function fieldsIn(exchange: Exchange): object {
  const parameters = new Parameters(exchange, TABLE_FIELDS);
  const texts = Object.fromEntries(TABLE_FIELDS.map((field) => [field, parameters.text(field)]));
  return { ...texts, proNachricht: parameters.read('proNachricht', Number) };
}

function unsupported(message: string): HubError {
  return new HubError('UNSUPPORTED_MEDIA_TYPE', message);
}
