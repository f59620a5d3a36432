import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { exportHub } from '../../src/hub/transfer/export-hub.js';
import { postgresBin } from '../support/cluster.js';
import type { TestHub } from '../support/server.js';

/** What `export` writes, and on a PostgreSQL server also what pg_dump does. */
export async function dumpsOf({ hub, location }: TestHub): Promise<string[]> {
  let exported = '';
  await exportHub(hub, async (text) => void (exported += text));
  if (!('url' in location)) return [exported];
  const { stdout } = await promisify(execFile)(join(postgresBin ?? '', 'pg_dump'), [location.url], {
    maxBuffer: 2 ** 28,
  });
  return [exported, stdout];
}

/** The tables of a dump that hold a text: plain, in hex or in base64, as UTF-8 or Latin-1, in any letter case. */
export function tablesWith(dump: string, text: string): string[] {
  const spellings = [text, text.toLowerCase(), text.toUpperCase()];
  const bytes = spellings.flatMap((one) => [Buffer.from(one, 'utf8'), Buffer.from(one, 'latin1')]);
  const base64 = (of: Buffer) =>
    [0, 1, 2].map((skip) => of.subarray(skip, skip + 3 * Math.floor((of.length - skip) / 3)).toString('base64'));
  const forms = [...spellings, ...bytes.map((one) => one.toString('hex')), ...bytes.flatMap(base64)];
  const found = new Set<string>();
  let table = '';
  for (const line of dump.split('\n')) {
    table = /^(?:COPY public\.|\{"table":")(\w+)/.exec(line)?.[1] ?? table;
    if (forms.some((form) => line.includes(form))) found.add(table);
  }
  return [...found].sort();
}
