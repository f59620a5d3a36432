// A database as a release left it, packed with the calls that the release then answered.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { buildSchema } from 'graphql';
import pg from 'pg';
import { openHub } from '../../src/app.js';
import type { DatabaseLocation } from '../../src/store/database.js';
import { startProcess } from '../support/cli.js';
import { createTestDatabase, temporaryDirectory } from '../support/database.js';
import { startIssuer } from '../support/issuer.js';
import { MSB, NB } from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import { answerTo, type Answer, type Call } from './call.js';
import { callsFor } from './calls.js';
import { fill } from './fill.js';

export const SEND_FOR = [NB, MSB];

/** These hold only work that is under way. */
const TRANSIENT = ['backfill', 'conversion', 'schiefstand_pending'];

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
  const issuer = await startIssuer();
  const env = {
    ...where,
    PORT: '0',
    HUB_OPERATOR_TOKEN: OPERATOR_TOKEN,
    HUB_SEND_FOR: SEND_FOR.join(),
    HUB_WEBHOOKS: 'off',
    HUB_OIDC_ISSUER: issuer.settings.issuer,
    HUB_OIDC_AUDIENCE: issuer.settings.audience,
  };

  async function serving<T>(flags: string[], use: (url: string) => Promise<T>) {
    const hub = startProcess(process.execPath, [join(checkout, 'dist/src/cli/main.js'), 'serve', ...flags], { env });
    return hub
      .waitFor(/^Listening on (\S+) /m)
      .then(([, url]) => use(url!))
      .finally(() => hub.stop());
  }

  const jwt = await issuer.sign({ mp_id: NB, roles: ['NB'] });
  const filled = await serving(['--demo'], (url) => fill(url, jwt)).finally(issuer.close);
  const packed = await temporaryDirectory();
  if ('url' in location) {
    const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', location.url], { maxBuffer: Infinity });
    // Lines that begin with a backslash are for psql.
    writeFileSync(join(packed, 'dump.sql'), dump.toString().replace(/^\\.*\n/gm, ''));
  } else execFileSync('cp', ['-R', join(directory, 'data'), packed]);
  await requireRowsInEachTable('url' in location ? location : { dataDir: join(directory, 'data') });

  const schema = buildSchema(readFileSync(join(checkout, 'schema/schema.graphql'), 'utf8'));
  const recorded: Recorded[] = [];
  await serving([], async (url) => {
    for (const call of callsFor(schema, filled)) recorded.push({ ...call, answer: await answerTo(url, call) });
  });
  requireAnswers(recorded);
  await database.drop();
  writeFileSync(join(packed, 'calls.json'), JSON.stringify(recorded));

  const tar = execFileSync('tar', ['-c', '--sort=name', '--numeric-owner', '.'], { cwd: packed, maxBuffer: Infinity });
  // The widest window, as the embedded database holds PostgreSQL's own catalogue three times.
  const params = { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 9 };
  writeFileSync(archive, brotliCompressSync(tar, { params }), { flag: 'wx' });
}

/** A later migration is tried only on the tables that have rows. */
async function requireRowsInEachTable(database: DatabaseLocation) {
  const hub = await openHub({ database, operatorToken: OPERATOR_TOKEN });
  const empty: string[] = [];
  try {
    const tables = await hub.database.query<{ name: string }>(
      'select tablename as name from pg_tables where schemaname = current_schema()',
    );
    for (const { name } of tables.filter(({ name }) => !TRANSIENT.includes(name)))
      if ((await hub.database.query(`select from "${name}" limit 1`)).length === 0) empty.push(name);
  } finally {
    await hub.close();
  }
  if (empty.length > 0) throw new Error(`These tables have no rows: ${empty.join(', ')}. Fill them in fill.ts.`);
}

/** A call that fails by mistake would hold later releases to its error, and to nothing else. */
function requireAnswers(recorded: Recorded[]) {
  const failed = recorded.filter(
    ({ refused, answer }) => !refused && (answer.status >= 400 || (answer.body as any)?.errors),
  );
  if (failed.length > 0)
    throw new Error(
      failed
        .map(({ name, answer }) => `${name}: ${answer.status} ${JSON.stringify(answer.body).slice(0, 500)}`)
        .join('\n'),
    );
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
