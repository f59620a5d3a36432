// @module-tag both-databases
// Each archive beside this file holds a database that a release filled, and what that release answered on it. None ever changes.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { serverUrl } from '../support/database.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { answerTo } from './call.js';
import { CORRECTIONS } from './corrections.js';
import { recordDatabase, restoreDatabase, SEND_FOR, type Recorded } from './database-archive.js';
import { NO_DIFFERENCE } from './record.js';

const here = import.meta.dirname;
const suffix = `-${serverUrl ? 'postgres' : 'embedded'}.tar.br`;
const { RECORD_RELEASE, RELEASE_DIR = join(here, '../..') } = process.env;
if (RECORD_RELEASE) await recordDatabase(RELEASE_DIR, join(here, RECORD_RELEASE + suffix));

describe.each(readdirSync(here).filter((name) => name.endsWith(suffix)))('the database %s', (name) => {
  const version = name.replace(suffix, '');
  const corrected = CORRECTIONS[version];
  let stored: Awaited<ReturnType<typeof restoreDatabase>>;
  let hub: TestHub;
  const progress: object[] = [];
  beforeAll(async () => {
    stored = await restoreDatabase(join(here, name));
    hub = await startTestHub({
      database: stored.location,
      sendFor: SEND_FOR,
      background: { idents: false },
      onConversion: (step) => progress.push(step),
    });
  });
  afterAll(async () => {
    await hub.close();
    await stored.drop();
  });

  async function replay(calls: Recorded[]) {
    expect(calls).not.toEqual([]);
    for (const { answer, ...call } of calls) {
      const today = await answerTo(hub.url, call);
      const expected = JSON.parse(JSON.stringify(answer), call.writes ? anyNew : corrected?.answer);
      Object.assign(expected.headers, corrected?.headers[call.name]);
      expect.soft(today, call.name).toMatchObject(expected);
    }
  }

  test('answers every party, route and refusal as the release did', () =>
    replay(stored.calls.filter(({ writes }) => !writes)));

  test('has been converted to its last Vorgang', async () => {
    const [{ last }] = await hub.hub.database.query<any>('select last_vorgang as last from head');
    if (version === '0.1.0') {
      expect(progress[0]).toMatchObject({ conversion: 'tables', done: 0 });
      expect(progress).toContainEqual({ conversion: 'waits', done: last, total: last });
    }
    expect(await hub.hub.database.query('select from conversion')).toEqual([]);
  });

  test('takes files, tables and pushes as the release did', () => replay(stored.calls.filter(({ writes }) => writes)));

  test('folds to the states that the release stored, but for the corrected results', async () => {
    const { objects = [], ...counts } = corrected?.rebuild ?? {};
    const report = await rebuild(hub.hub);
    expect(report).toMatchObject({ ...NO_DIFFERENCE, ...counts, changedObjects: objects.length });
    for (const id of objects) expect(report.examples).toContain(`${id} differs from the fold of its Vorgänge.`);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ ...NO_DIFFERENCE, unreadable: report.unreadable });
    await corrected?.afterRebuild(hub);
  });
});

/** What is stored now is recorded now, in a change set of its own. */
const anyNew = (key: string, value: unknown) =>
  ['recordedAt', 'changeSetId'].includes(key) && value ? expect.any(String) : value;
