import { readFile } from 'node:fs/promises';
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

export async function mabis(name: string, fields: readonly string[], options: MabisOptions): Promise<void> {
  const request = {
    ...(options.request && (await read(options.request, JSON.parse))),
    ...(options.csv && { csv: await read(options.csv, String) }),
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

async function read<T>(path: string, parse: (text: string) => T): Promise<T> {
  try {
    return parse(await readFile(path, 'utf8'));
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${reasonOf(cause)}.`, { cause });
  }
}
