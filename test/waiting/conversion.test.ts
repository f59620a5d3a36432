import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { Waits1798192800000 } from '../../migrations/1798192800000-waits.js';
import { serveCli, startCli } from '../support/cli.js';
import { createTestDatabase, serverUrl } from '../support/database.js';
import { openTestHub } from '../support/hub.js';
import * as m from '../support/messages/index.js';

// Only a server lets another connection stop the conversion at a chosen row.
test.runIf(serverUrl)(
  'a conversion that is killed half-way finishes at the next start, with the same rows',
  async () => {
    const created = await createTestDatabase();
    const t = await openTestHub({}, created);
    const blocker = new pg.Client(created.env.DATABASE_URL);
    await blocker.connect();
    onTestFinished(async () => void (await blocker.end(), await t.close(), await created.drop()));

    const header = { sent: '2025-12-01T10:00', date: '2026-01-01' };
    const vorgaenge = Array.from({ length: 2 }).flatMap(() => {
      const { malo: id, melo } = m.freshIds();
      const bundle = [['2026-01-01', { strukturen: [m.standardStruktur({ malo: id, melo })] }]] as const;
      return [
        m.bestaetigung({ ...header, sender: m.NB, recipient: m.LF_A, id }),
        m.buendelAnMsb({ ...header, sender: m.NB_2, recipient: m.MSB, timeline: bundle }),
        m.kundenDaten({ ...header, sender: m.LF_C, recipient: m.NB, id, timeline: [['2026-01-01', {}]] }),
      ];
    });
    await t.ingest(m.edifact(...vorgaenge.slice(0, 3)));
    // The gap in the IDs puts the second object into a later step.
    await t.rows('update head set last_vorgang = 1500');
    await t.ingest(m.edifact(...vorgaenge.slice(3)));
    const rows = async () => {
      const { link, wait, state, conversion } = await t.dump();
      // By name, as the migration puts its column behind those of later ones.
      const vorgang = await t.rows('select * from vorgang order by id');
      return { vorgang, link, wait, state, conversion };
    };
    const converted = await rows();
    const waiting = async () =>
      (await t.rows('select distinct vorgang from wait order by 1')).map((row) => row.vorgang);
    expect(await waiting()).toEqual([2, 3, 1502, 1503]);

    const migration = new Waits1798192800000();
    await migration.down(blocker as any);
    await migration.up(blocker as any);
    expect(await t.rows('select from link where not folds and vorgang in (2, 3)')).toEqual([]);
    await blocker.query('begin; select from vorgang where id = 1503 for update');

    const killed = await startCli(['serve'], { env: { ...created.env, PORT: '0' } });
    onTestFinished(async () => void (await killed.stop('SIGKILL')));
    await killed.waitFor(/"conversion":"waits","done":1000,"total":1503/, 'stderr');
    await killed.stop('SIGKILL');
    await blocker.query('rollback');
    expect(killed.output.stdout).not.toContain('Listening');
    expect(await waiting()).toEqual([2, 3]);

    const { stderr } = await (await serveCli(created.env)).stop();
    expect(stderr.match(/"done":\d+/g)).toEqual(['"done":1503']);
    expect(await rows()).toEqual(converted);
    expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
  },
);

test('an export of release 0.1.0 is converted on import', async () => {
  const { exported } = JSON.parse(
    gunzipSync(readFileSync(new URL('../released/0.1.0.json.gz', import.meta.url))).toString(),
  );
  const progress: any[] = [];
  const t = await openTestHub({ onConversion: (step) => progress.push(step) });
  onTestFinished(() => t.close());
  await importHub(t.hub, exported.split('\n'));
  const [{ last_vorgang: total }] = await t.rows('select last_vorgang from head');
  expect(progress).toContainEqual({ conversion: 'waits', done: total, total });
  expect(await t.rows('select from conversion')).toEqual([]);
});
