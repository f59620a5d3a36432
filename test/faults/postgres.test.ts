// Two hub processes on a PostgreSQL server of the test's own. The second reads from a streaming replica.
import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openHub } from '../../src/app.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { runCli, serveCli } from '../support/cli.js';
import { Cluster, postgresBin } from '../support/cluster.js';
import { serverUrl } from '../support/database.js';
import * as m from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN, startTestHub } from '../support/server.js';

const { LF_A, LF_B, MSB, NB } = m;
const PATIENCE = { timeout: 30_000, interval: 25 };
const EVENT = 'cursor lokationId';
const READ = `query ($id: ID!, $knownAt: Instant) {
  marktlokation(id: $id, at: "2026-06-01", knownAt: $knownAt) { veranschlagteJahresmenge { wert } } }`;

const header = { sender: NB, recipient: LF_A, sent: '2025-12-01T10:00' };
const bilanz = (id, jahresmenge = 1, sent = header.sent) =>
  m.bilanzierung({ ...header, sent, id, timeline: [['2026-01-01', { jahresmenge }]] });
const buendel = (ids) =>
  m.buendelAnMsb({ ...header, recipient: MSB, timeline: [['2026-01-01', { strukturen: [m.standardStruktur(ids)] }]] });

describe.runIf(serverUrl && postgresBin)('hubs on their own PostgreSQL', () => {
  let primary: Cluster;
  let replica: Cluster;
  let one, two, token;

  async function serve(env = {}) {
    const running = await serveCli({ DATABASE_URL: primary.url('hub'), HUB_OPERATOR_TOKEN: OPERATOR_TOKEN, ...env });
    return { ...running, ...clientOf(running.url) };
  }

  beforeAll(async () => {
    primary = await Cluster.create({ fsync: 'off', wal_keep_size: '1GB' });
    await primary.createDatabase('hub');
    replica = await primary.replicate();
    [one, two] = await Promise.all([serve(), serve({ DATABASE_READ_URL: replica.url('hub') })]);
    token = await one.token(LF_A, 'LF');
  });

  afterAll(async () => {
    await Promise.all([one?.stop('SIGKILL'), two?.stop('SIGKILL')]);
    await Promise.all([replica?.remove(), primary?.remove()]);
  });

  async function eventsAfter(hub, after?: string) {
    const query = `query ($after: Cursor) { events(after: $after, first: 10000) { nodes { ... on StammdatenEvent { ${EVENT} } } } }`;
    return (await hub.query(query, { after }, token)).events.nodes;
  }

  async function expectSound(url) {
    const hub = await openHub({ database: { url } });
    const report = await rebuild(hub, { verify: true }).finally(hub.close);
    expect(report).toMatchObject({ changedStatements: 0, changedStatuses: 0, changedObjects: 0, unreadable: 0 });
    expect(report.vorgaenge).toBeGreaterThan(0);
  }

  /**
   * Both hubs write the same MaLos, MeLos and bundles in opposite order, and `fault` strikes once the first events are out.
   * A subscriber of the first hub then drops, and resumes on the second. It gives the answers to the first attempts.
   */
  async function withstands(fault: () => Promise<unknown>) {
    const houses = Array.from({ length: 240 }, m.freshIds).map(({ malo, melo }) => ({ malo, melo }));
    const [first, rest] = [houses.slice(0, 20), houses.slice(20)];
    const valuesOf = (some) => m.edifact(...some.map(({ malo }) => bilanz(malo)));
    const files = [valuesOf(first), valuesOf(rest), m.edifact(...houses.map(buendel).reverse())];
    const { cursor: start } = await one.query('{ cursor }', {}, token);
    const subscribe = (hub, after) =>
      hub.subscribe(
        `subscription ($after: Cursor) { stammdatenChanged(after: $after) { ${EVENT} } }`,
        { after },
        token,
      );
    const dropping = await subscribe(one, start);

    const answers = [await one.edifact(files[0])];
    await dropping.take(first.length);
    const running = [one.edifact(files[1]), two.edifact(files[2])].map((sent) => sent.catch(() => ({ receipts: [] })));
    await dropping.next();
    await fault();
    answers.push(...(await Promise.all(running)));
    await dropping.close();

    for (const [index, file] of files.entries()) {
      const again = await vi.waitFor(async () => {
        const answer = await (index === 2 ? one : two).edifact(file);
        expect(answer.status).toBe(200);
        return answer.receipts;
      }, PATIENCE);
      const given = answers[index].receipts;
      const duplicates = given.map((receipt) => ({ ...receipt, status: 'DUPLICATE', changeSetId: null }));
      expect(again.slice(0, given.length)).toEqual(duplicates);
      expect(again.filter(({ status }) => status !== 'DUPLICATE' && status !== 'APPLIED')).toEqual([]);
    }

    const feed = await eventsAfter(one, start);
    const heard = dropping.results.map(({ data }) => data.stammdatenChanged);
    const resumed = await subscribe(two, heard.at(-1).cursor);
    expect([...heard, ...(await resumed.take(feed.length - heard.length))]).toEqual(feed);
    await resumed.close();
    // The supplier gains each MeLo once, and each MaLo with its bundle or before it.
    const eventsOf = (id) => feed.filter(({ lokationId }) => lokationId === id).length;
    expect(houses.filter(({ malo, melo }) => eventsOf(melo) !== 1 || ![1, 2].includes(eventsOf(malo)))).toEqual([]);
    await expectSound(primary.url('hub'));
    return answers;
  }

  describe('every receipt holds, resending completes, and the feed has no gap and no repeat', () => {
    test('when a hub is killed', () =>
      withstands(async () => {
        await one.stop('SIGKILL');
        one = await serve();
      }));

    test('when a hub is told to stop, which finishes its file first', async () => {
      const applied = () => metric(one, 'hub_vorgaenge_total{status="APPLIED"}');
      const before = await applied();
      const answers = await withstands(async () => {
        // The event may have come from the other hub's file.
        await expect.poll(applied, PATIENCE).toBeGreaterThan(before + 20);
        expect((await one.stop('SIGTERM')).code).toBe(0);
        one = await serve();
      });
      expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
    });

    test('when PostgreSQL cuts all connections', () =>
      withstands(async () => {
        const cut = `select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'stammdaten-hub'`;
        expect((await primary.query(cut)).length).toBeGreaterThan(2);
      }));

    test('when PostgreSQL crashes and starts again', () =>
      withstands(async () => {
        await primary.stop('immediate');
        expect((await fetch(`${one.url}/readyz`)).status).toBe(503);
        await primary.start();
        await expect.poll(async () => (await fetch(`${one.url}/readyz`)).status, PATIENCE).toBe(200);
      }));

    test('when rebuild runs and mends beside the hubs', () =>
      withstands(async () => {
        await primary.query(`delete from access where object = '${m.maloId(1001)}'`, 'hub');
        const { code, stdout } = await runCli(['rebuild'], { env: { DATABASE_URL: primary.url('hub') } });
        expect([code, stdout]).toEqual([0, expect.stringContaining('0 statements, 0 statuses, 1 object.')]);
      }));
  });

  async function metric(hub, name) {
    const lines = (await (await fetch(`${hub.url}/metrics`)).text()).split('\n');
    return Number(lines.find((line) => line.startsWith(`${name} `))!.split(' ')[1]);
  }

  const statements = (outcome) => metric(two, `hub_replica_statements_total{outcome="${outcome}"}`);
  const read = async (hub, id, knownAt?) =>
    (await hub.query(READ, { id, knownAt }, token)).marktlokation?.veranschlagteJahresmenge.wert;

  async function untilReplicaAnswers(id, wert) {
    const before = await statements('answered');
    await vi.waitFor(async () => {
      expect(await read(two, id)).toBe(wert);
      expect(await statements('answered')).toBeGreaterThan(before);
    }, PATIENCE);
  }

  test('a replica that lags changes no answer: no value, no list and no right', async () => {
    const [kept, lost, added] = [m.freshIds().malo, m.freshIds().malo, m.freshIds().malo];
    const older = (await one.edifact(m.edifact(bilanz(kept), bilanz(lost)))).receipts[0].recordedAt;
    await untilReplicaAnswers(kept, '1');
    await replica.query('select pg_wal_replay_pause()');
    await expect.poll(() => replica.query('select pg_get_wal_replay_pause_state() as is')).toEqual([{ is: 'paused' }]);

    const sent = '2025-12-02T10:00';
    const switched = m.bestaetigung({ sender: NB, recipient: LF_B, sent, id: lost, date: '2026-01-01' });
    const { receipts } = await one.edifact(m.edifact(bilanz(kept, 2, sent), bilanz(added), switched));
    const knownAt = receipts.at(-1).recordedAt;
    const answered = await statements('answered');
    expect([await read(two, kept, knownAt), await read(two, kept), await read(two, kept, older)]).toEqual([
      '2',
      '2',
      '1',
    ]);
    expect(await read(two, lost, older)).toBeUndefined();
    const list =
      'query ($knownAt: Instant) { marktlokationen(at: "2026-06-01", first: 5000, knownAt: $knownAt) { nodes { lokationId } } }';
    const { nodes } = (await two.query(list, { knownAt }, token)).marktlokationen;
    expect(nodes.slice(-2)).toEqual([{ lokationId: kept }, { lokationId: added }]);
    expect(await statements('answered')).toBe(answered);

    await replica.query('select pg_wal_replay_resume()');
    await untilReplicaAnswers(kept, '2');
  });

  test('a DATABASE_READ_URL that names another hub is passed over', async () => {
    const other = await openHub({ database: { url: await primary.createDatabase('other') } });
    await other.database.query('update head set known = 1e15').finally(other.close);
    const t = await startTestHub({ database: { url: primary.url('hub'), readUrl: primary.url('other') } });
    onTestFinished(t.close);
    expect(await read(t, m.maloId(1002))).toBe('1');
    expect(t.hub.database.replica!.counts).toEqual({ answered: 0, behind: 0, failed: 1 });
  });

  async function expectRestored(url, feed) {
    const restored = await startTestHub({ database: { url } });
    onTestFinished(restored.close);
    const { malo } = m.freshIds();
    expect((await eventsAfter(restored)).slice(0, feed.length)).toEqual(feed);
    expect((await restored.edifact(m.edifact(bilanz(malo, 7)))).status).toBe(200);
    expect((await eventsAfter(restored, feed.at(-1).cursor)).at(-1).lokationId).toBe(malo);
    expect([await read(restored, malo), await read(restored, m.maloId(1002))]).toEqual(['7', '1']);
    await expectSound(url);
  }

  test('a dump taken during an ingest restores to a whole hub, with its tokens and cursors', async () => {
    const feed = await eventsAfter(one);
    const file = m.edifact(...Array.from({ length: 500 }, () => bilanz(m.freshIds().malo)));
    await Promise.all([one.edifact(file), primary.run('pg_dump', '-Fc', '-f', 'hub.dump', primary.url('hub'))]);
    const url = await primary.createDatabase('restored');
    await primary.run('pg_restore', '--exit-on-error', '--no-owner', '-d', url, 'hub.dump');
    await expectRestored(url, feed);
  });

  test('recovery to a point in time: not ready while paused, not misled by the old replica, and whole', async () => {
    const { malo } = m.freshIds();
    const [kept, lost] = [m.edifact(bilanz(malo, 1)), m.edifact(bilanz(malo, 2, '2025-12-02T10:00'))];
    const recovered = await primary.recoverTo(async () => {
      await one.edifact(kept);
      const [{ now }] = await primary.query('select now()::text');
      await one.edifact(lost);
      return now;
    });
    onTestFinished(() => recovered.remove());
    await untilReplicaAnswers(malo, '2');
    const { cursor } = await one.query('{ cursor }', {}, token);
    const pause = () => recovered.query('select pg_get_wal_replay_pause_state() as is');
    await expect.poll(pause, PATIENCE).toEqual([{ is: 'paused' }]);

    const t = await startTestHub({ database: { url: recovered.url('hub'), readUrl: replica.url('hub') } });
    onTestFinished(t.close);
    const ready = async () => (await fetch(`${t.url}/readyz`)).status;
    expect([await ready(), (await t.edifact(lost)).status, await read(t, malo)]).toEqual([503, 503, '1']);
    await recovered.query('select pg_promote()');
    expect(await ready()).toBe(200);
    const statuses = [await t.edifact(kept), await t.edifact(lost)].map(({ receipts }) => receipts[0].status);
    expect(statuses).toEqual(['DUPLICATE', 'APPLIED']);
    expect(await eventsAfter(t, cursor)).toMatchObject([{ lokationId: malo }]);
  });

  test('a database that could not hold every name is refused at the start', async () => {
    await primary.query(`create database latin encoding 'LATIN1' template template0`);
    await expect(openHub({ database: { url: primary.url('latin') } })).rejects.toThrow(/encoding LATIN1.*UTF8/);
  });

  test('the hub works on tables that are partitioned as docs/operations.md shows', async () => {
    const [, script] = /```sql\n(do \$\$[^`]*)```/.exec(await readFile('docs/operations.md', 'utf8'))!;
    const feed = await eventsAfter(one);
    const url = await primary.createDatabase('partitioned');
    await primary.run('pg_dump', '-Fc', '-f', 'plain.dump', primary.url('hub'));
    await primary.run('pg_restore', '--exit-on-error', '--no-owner', '-d', url, 'plain.dump');
    await primary.query(script, 'partitioned');
    expect(await primary.query('select from pg_partitioned_table', 'partitioned')).toHaveLength(4);
    await expectRestored(url, feed);
  });

  test('reads go on while the replica is down, and promoted it is a whole hub', async () => {
    const feed = await eventsAfter(one);
    await untilReplicaAnswers(m.maloId(1002), '1');
    await replica.stop('immediate');
    expect(await read(two, m.maloId(1002))).toBe('1');
    await two.waitFor(/DATABASE_READ_URL is passed over/, 'stderr');

    await replica.start();
    const head = (cluster) => cluster.query('select known from head', 'hub');
    await expect.poll(() => head(replica), PATIENCE).toEqual(await head(primary));
    await replica.query('select pg_promote()');
    await expectRestored(replica.url('hub'), feed);
  });
});
