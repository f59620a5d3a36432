import { readFile } from 'node:fs/promises';
import { decode, detectEncoding } from '../../text/decode.js';
import { readHubAddress } from '../common/client-settings.js';
import { download, saveAnswer, withParameters } from '../common/download.js';
import { reasonOf } from '../common/failure.js';
import { findOneFile } from '../common/input-files.js';
import { upload } from '../common/upload.js';

interface MabisOptions {
  request?: string;
  csv?: string;
  as?: string;
  output?: string;
}

/** The fields of a request whose values are booleans or numbers. */
const LITERALS = ['abonnement', 'proNachricht'];

export async function mabis(name: string, fields: readonly string[], options: MabisOptions): Promise<void> {
  const request = {
    ...(options.request && (await readRequest(options.request))),
    ...Object.fromEntries(fields.map(fieldOf)),
  };
  const hub = { ...readHubAddress(), marktpartner: options.as };
  const path = `mabis/${encodeURIComponent(name)}`;
  if (options.csv === undefined) return download(hub, path, options.output, request);
  // In a query string, a null would become the text "null".
  const [nested] = Object.entries(request).find(([, value]) => typeof value === 'object') ?? [];
  if (nested) throw new Error(`With --csv, a field is a text or a number, and ${nested} is neither. Leave it out.`);
  const table = await findOneFile(options.csv);
  await saveAnswer(hub, options.output, () => upload(hub, withParameters(path, request), 'text/csv', table));
}

function fieldOf(field: string): [string, unknown] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/.exec(field) ?? [];
  if (!name) throw new Error(`${field} is not FIELD=VALUE, such as monat=2026-11.`);
  return [name, LITERALS.includes(name) && /^(true|false|[1-9]\d*)$/.test(value) ? JSON.parse(value) : value];
}

async function readRequest(path: string): Promise<object> {
  try {
    return await requestIn(await readFile(path));
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${reasonOf(cause).replace(/\.$/, '')}.`, { cause });
  }
}

/** Windows saves JSON with a byte order mark, and PowerShell in UTF-16. */
async function requestIn(bytes: Buffer): Promise<object> {
  const request: unknown = JSON.parse(decode(bytes, await detectEncoding([bytes])));
  if (typeof request === 'object' && request !== null && !Array.isArray(request)) return request;
  throw new Error('it must hold one object, such as {"mengen": [...]}');
}
