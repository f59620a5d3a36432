// The pages on running a hub.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openDatabase, type DatabaseLocation } from '../../../src/store/database.js';
import { createTestDatabase } from '../../support/database.js';
import { LF_A } from '../../support/messages/index.js';
import { fill } from '../demo.js';
import { demo, example, issuer, ISSUER, take } from './harness.js';

/** The settings that the shared hub starts with. */
export const settings = take('single-sign-on.md#single-sign-on', 'sh');

export function reading() {
  example('single-sign-on.md#single-sign-on', 'json', async (json) => {
    const { exp: _, ...claims } = JSON.parse(fill(json, ISSUER, issuer.settings.issuer));
    const { viewer } = await demo.query('{ viewer { marktpartner { id } rolle } }', {}, await issuer.sign(claims));
    expect(viewer).toEqual({ marktpartner: { id: LF_A }, rolle: 'LF' });
  });
}

export function stopped() {
  const [statuses, partitioning] = [
    take('storage.md#storage-and-the-write-path', 'sql'),
    take('operations.md#partitioning', 'sql'),
  ];

  async function resultsOf(location: DatabaseLocation, ...statements: string[]) {
    const database = await openDatabase(location);
    const results = [];
    try {
      for (const statement of statements) results.push(await database.query<any>(statement));
      return results;
    } finally {
      await database.close();
    }
  }

  example('cli.md#export-and-import', 'sh', async (script) => {
    await demo.stop();
    const copy = await createTestDatabase();
    onTestFinished(() => copy.drop());
    const location = Object.entries(copy.env).map(([name, value]) => `${name}='${value}'`);
    await demo.sh(fill(script, 'DATABASE_URL=postgres://hub@db/hub', location.join(' ')));
    const exported = await readFile(join(demo.directory, 'hub.ndjson'), 'utf8');
    expect([exported.includes('Beispiel'), exported.includes('Mustermann')]).toEqual([true, false]);

    const [journal] = await resultsOf(demo.database.location, statuses);
    expect(journal).toContainEqual(expect.objectContaining({ status: 'APPLIED' }));
    const partitions = "select count(*)::int from pg_inherits where inhparent = 'state'::regclass";
    const [copied, , parts] = await resultsOf(copy.location, statuses, partitioning, partitions);
    expect(new Set(copied)).toEqual(new Set(journal));
    expect(parts).toEqual([{ count: 16 }]);
  });
}
