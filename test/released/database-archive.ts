// A database as a release left it, packed with the calls that the release then answered.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { buildSchema } from 'graphql';
import pg from 'pg';
import type { DatabaseLocation } from '../../src/store/database.js';
import { startProcess } from '../support/cli.js';
import { createTestDatabase, temporaryDirectory } from '../support/database.js';
import { MSB, NB } from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import { answerTo, type Answer, type Call } from './call.js';
import { callsFor } from './calls.js';
import { fill } from './fill.js';

export const SEND_FOR = [NB, MSB];

export interface Recorded extends Call {
  answer: Answer;
}

/** `checkout` holds the built release. It fills a PostgreSQL database if the tests run on a server, and else an embedded one. */
export async function recordDatabase(checkout: string, archive: string) {
  const directory = await temporaryDirectory();
  const database = await createTestDatabase();
  const { location } = database;
  // The release must create the embedded database itself.
  const where = 'url' in location ? database.env : { HUB_DATA_DIR: join(directory, 'data') };
  const env = {
    ...where,
    PORT: '0',
    HUB_OPERATOR_TOKEN: OPERATOR_TOKEN,
    HUB_SEND_FOR: SEND_FOR.join(),
    HUB_WEBHOOKS: 'off',
  };

  async function serving<T>(flags: string[], use: (url: string) => Promise<T>) {
    const hub = startProcess(process.execPath, [join(checkout, 'dist/src/cli/main.js'), 'serve', ...flags], { env });
    return hub
      .waitFor(/^Listening on (\S+) /m)
      .then(([, url]) => use(url!))
      .finally(() => hub.stop());
  }

  const filled = await serving(['--demo'], fill);
  const packed = await temporaryDirectory();
  if ('url' in location) {
    const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', location.url], { maxBuffer: Infinity });
    // Lines that begin with a backslash are for psql.
    writeFileSync(join(packed, 'dump.sql'), dump.toString().replace(/^\\.*\n/gm, ''));
  } else execFileSync('cp', ['-R', join(directory, 'data'), packed]);

  const schema = buildSchema(readFileSync(join(checkout, 'schema/schema.graphql'), 'utf8'));
  const recorded: Recorded[] = [];
  await serving([], async (url) => {
    for (const call of callsFor(schema, filled)) recorded.push({ ...call, answer: await answerTo(url, call) });
  });
  await database.drop();
  writeFileSync(join(packed, 'calls.json'), JSON.stringify(recorded));

  const tar = execFileSync('tar', ['-c', '--sort=name', '--numeric-owner', '.'], { cwd: packed, maxBuffer: Infinity });
  // The widest window, as the embedded database holds PostgreSQL's own catalogue three times.
  const params = { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 9 };
  writeFileSync(archive, brotliCompressSync(tar, { params }), { flag: 'wx' });
}

export async function restoreDatabase(archive: string) {
  const directory = await temporaryDirectory();
  execFileSync('tar', ['-xf', '-'], { cwd: directory, input: brotliDecompressSync(readFileSync(archive)) });
  const calls: Recorded[] = JSON.parse(readFileSync(join(directory, 'calls.json'), 'utf8'));
  if (archive.includes('-embedded.')) {
    const location: DatabaseLocation = { dataDir: join(directory, 'data') };
    return { calls, location, drop: async () => {} };
  }
  const database = await createTestDatabase();
  const client = new pg.Client(database.env.DATABASE_URL);
  await client.connect();
  await client.query(readFileSync(join(directory, 'dump.sql'), 'utf8')).finally(() => client.end());
  return { calls, ...database };
}
