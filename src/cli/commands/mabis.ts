import { readFile } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { openText } from '../../csv/read-records.js';
import { formOf } from '../../edifact/source.js';
import { download } from '../download.js';
import { reasonOf } from '../failure.js';
import { readHubAddress } from '../settings.js';

interface MabisOptions {
  request?: string;
  csv?: string;
  as?: string;
  output?: string;
}

/** The fields that are no text. */
const LITERALS = ['abonnement', 'proNachricht'];
/** Twice what the hub takes, for a table in UTF-16. */
const MAX_TABLE_BYTES = 64 * 1024 ** 2;

export async function mabis(name: string, fields: readonly string[], options: MabisOptions): Promise<void> {
  const request = {
    ...(options.request && (await read(options.request, requestIn))),
    ...(options.csv && { csv: await read(options.csv, tableIn) }),
    ...Object.fromEntries(fields.map(fieldOf)),
  };
  const hub = { ...readHubAddress(), marktpartner: options.as };
  await download(hub, `mabis/${encodeURIComponent(name)}`, options.output, request);
}

function fieldOf(field: string): [string, unknown] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/.exec(field) ?? [];
  if (!name) throw new Error(`${field} is not FIELD=VALUE, such as monat=2026-11.`);
  return [name, LITERALS.includes(name) && /^(true|false|[1-9]\d*)$/.test(value) ? JSON.parse(value) : value];
}

async function read<T>(path: string, parse: (bytes: Buffer) => T | Promise<T>): Promise<T> {
  try {
    return await parse(await readFile(path));
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${reasonOf(cause).replace(/\.$/, '')}.`, { cause });
  }
}

/** Windows saves JSON with a byte order mark, and PowerShell in UTF-16. */
function requestIn(bytes: Buffer): object {
  const form = formOf(bytes);
  const request: unknown = JSON.parse(iconv.decode(bytes, form.startsWith('utf-16') ? form : 'utf-8'));
  if (typeof request === 'object' && request !== null && !Array.isArray(request)) return request;
  throw new Error('it must hold one object, such as {"mengen": [...]}');
}

async function tableIn(bytes: Buffer): Promise<string> {
  let table = '';
  for await (const piece of (await openText(() => [bytes], MAX_TABLE_BYTES)).read()) table += piece;
  return table;
}
