import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { cliPath, runCli, serveCli, startCli, startProcess } from '../support/cli.js';
import { createTestDatabase, serverUrl, type TestDatabase } from '../support/database.js';
import { clientOf } from '../support/server.js';
import { BK_A, edifact, LF_A, LF_B, maloId, NB } from '../support/messages/index.js';
import { change, directoryWith, expectFailure, jsonLines, WRONG_CHECK_DIGIT } from './fixtures.js';

let database: TestDatabase;
let hub: Awaited<ReturnType<typeof serveCli>>;
let env: { HUB_URL: string; HUB_TOKEN: string };
const HUB_TOKEN = randomUUID();
const serve = (PORT = '0') =>
  serveCli({ ...database.env, PORT, HUB_OPERATOR_TOKEN: HUB_TOKEN, HUB_MAX_UPLOAD_BYTES: '1MB' });
const send = (input: Buffer, ...args: string[]) => runCli(['ingest', '-', ...args], { env, input });
const statusesIn = (stdout: string) => jsonLines(stdout).map(({ receipts }) => receipts.map((r: any) => r.status));

beforeAll(async () => {
  database = await createTestDatabase();
  hub = await serve();
  env = { HUB_URL: hub.url, HUB_TOKEN };
});
afterAll(async () => {
  await hub?.stop('SIGKILL');
  await database.drop();
});

describe('ingest', () => {
  test('a dry run stores nothing, and sending again is a duplicate', async () => {
    const cwd = await directoryWith({ 'a.edi': edifact(change(1), change(2)) });
    const dry = await runCli(['ingest', 'a.edi', '--dry-run'], { env, cwd });
    expect(dry).toEqual({
      code: 0,
      stdout: 'a.edi\n  2 Vorgänge: 2 APPLIED\n',
      stderr: 'This was a dry run: nothing was stored.\n',
    });
    const { code, stdout, stderr } = await runCli(['ingest', 'a.edi', 'a.edi', '--json'], { env, cwd });
    expect(statusesIn(stdout)).toEqual([
      ['APPLIED', 'APPLIED'],
      ['DUPLICATE', 'DUPLICATE'],
    ]);
    expect([code, stderr]).toEqual([0, '']);
  });

  test("a file's change set has its name and the reason, and is printed", async () => {
    const cwd = await directoryWith({ 'März & 1.edi': edifact(change(90)) });
    const { stdout } = await runCli(['ingest', cwd, '--reason', 'Ticket #7'], { env });
    const id = /^ {2}Change set (.+)$/m.exec(stdout)![1];
    expect(await clientOf(hub.url, HUB_TOKEN).query(`{ changeSet(id: "${id}") { name reason } }`)).toEqual({
      changeSet: { name: 'März & 1.edi', reason: 'Ticket #7' },
    });
  });

  test('what is rejected, empty or too large is named, and the rest is sent', async () => {
    const cwd = await directoryWith({
      '1.edi': edifact(change(3, { id: WRONG_CHECK_DIGIT }), change(4)),
      '2.edi': '',
      '3.edi': Buffer.concat([edifact(change(5)), Buffer.alloc(20_000_000, ' ')]),
      '4.edi': edifact(...Array.from({ length: 500 }, (_, n) => change(1000 + n))),
    });
    const { code, stdout } = await runCli(['ingest', '.'], { env, cwd });
    expect(stdout).toMatch(/^1.edi\n {2}REJECTED {2}Vorgang N3 .*\n {4}error INVALID_ID at segment/);
    expect(stdout).toMatch(/^2.edi\n {2}error EMPTY_FILE/m);
    expect(stdout).toMatch(/^3.edi\n {2}error FILE_TOO_LARGE/m);
    expect(stdout).toContain('4 files, 3 with errors; 502 Vorgänge: 1 REJECTED, 501 APPLIED\n');
    expect(code).toBe(1);
  });

  test('a closed pipe does not stop it halfway', async () => {
    const cwd = await directoryWith({ 'a.edi': edifact(change(6)), 'b.edi': edifact(change(7)) });
    const ingest = await startCli(['ingest', '.'], { env, cwd });
    ingest.child.stdout.destroy();
    expect(await ingest.ended).toMatchObject({ code: 0, stderr: '' });
    expect(statusesIn((await send(edifact(change(7)), '--json')).stdout)).toEqual([['DUPLICATE']]);
  });

  // The options of script(1) differ between systems.
  test.runIf(process.platform === 'linux')('a terminal gets a progress bar', async () => {
    const cwd = await directoryWith({ 'a.edi': edifact(change(8)) });
    const command = `stty cols 100; '${process.execPath}' '${await cliPath()}' ingest a.edi`;
    const { code, stdout } = await startProcess('script', ['-qec', command, '/dev/null'], { env, cwd }).ended;
    expect([code, stdout]).toEqual([0, expect.stringMatching(/\[=+\] 100%[^]*1 APPLIED/)]);
  });

  test('a wrong token is one line, also in the middle of a large upload', async () => {
    const result = await runCli(['ingest', '-'], { env: { ...env, HUB_TOKEN: 'wrong' }, input: Buffer.alloc(20e6) });
    expectFailure(result, /refused HUB_TOKEN: The token is unknown/);
  });

  test('a server that is no hub, and none at all, are told apart', async () => {
    const server = createServer((_, response) => response.end('{"hello":1}')).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const options = { env: { HUB_TOKEN, HUB_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}` } };
    const answered = await runCli(['ingest', '-'], options);
    await once(server.close(), 'close');
    expectFailure(answered, /answered 200 OK, and not as a hub does/);
    expectFailure(await runCli(['ingest', '-'], options), /No hub answers at .*connection refused/);
  });
});

test('search prints a line for each hit, and exits with 1 without one', async () => {
  const anschrift = { strasse: 'Suchweg', hausnummer: '4', postleitzahl: '00001', ort: 'Musterstadt', land: 'DE' };
  const zeitscheiben = [{ from: '2026-01-01', marktlokation: { anschrift } }];
  await clientOf(hub.url, HUB_TOKEN).push({ sender: NB, vorgangsnummer: 'S1', lokationId: maloId(900), zeitscheiben });
  const [found, missed] = await Promise.all(['4', '5'].map((number) => runCli(['search', 'suchweg', number], { env })));
  expect(found).toMatchObject({ code: 0, stdout: `${maloId(900)}  MARKTLOKATION  Suchweg 4 00001 Musterstadt\n` });
  expect(missed).toMatchObject({ code: 1, stdout: '' });
});

describe('token and watch', () => {
  test('a token is made through the hub, follows its feed, and ends when it is revoked', async () => {
    const args = [
      'token',
      'create',
      LF_A,
      'lf',
      '--read-only',
      '--expires',
      '2099-07-01',
      '--label',
      'Portal',
      '--json',
    ];
    const { id, token } = JSON.parse((await runCli(args, { env })).stdout);
    const listed = await runCli(['token', 'list'], { env });
    expect(listed.stdout).toBe(`${id}  ${LF_A}  LF    read-only   valid until 2099-07-01  Portal\n`);

    const watch = await startCli(['watch', maloId(11), '--json'], { env: { ...env, HUB_TOKEN: token } });
    onTestFinished(async () => void (await watch.stop()));
    await watch.waitFor(/^Watching/, 'stderr');
    await send(edifact(change(10), change(11)));
    await watch.waitFor(/\n/);
    expect((await runCli(['token', 'revoke', id], { env })).code).toBe(0);
    const { code, stdout, stderr } = await watch.ended;
    expect(jsonLines(stdout)).toMatchObject([{ lokationId: maloId(11), from: '2026-02-01T00:00:00+01:00' }]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/\nerror: The hub refused HUB_TOKEN: .*\n$/)]);
    expect((await runCli(['token', 'revoke', id], { env })).code).toBe(1);
  });

  test('watch --consumer prints the values, and the next run goes on behind them', async () => {
    const run = async (n: number) => {
      const watch = await startCli(['watch', '--consumer', 'terminal', '--stammdaten', 'bilanzkreis'], { env });
      onTestFinished(async () => void (await watch.stop()));
      await watch.waitFor(/^Watching/, 'stderr');
      if (n === 13) await send(edifact(change(n)));
      await watch.waitFor(/ -> .*\n/);
      return (await watch.stop()).stdout.split('\n');
    };
    const lines = (n: number) => [
      expect.stringContaining(`MARKTLOKATION ${maloId(n)} changes from 2026-02-01: `),
      expect.stringMatching(/^  GAINED; yours from 2026-02-01/),
      `  bilanzkreis from 2026-02-01 until 2026-07-01: (none) -> ${BK_A}`,
      '',
    ];
    expect(await run(13)).toEqual(lines(13));
    await send(edifact(change(14)));
    expect(await run(14)).toEqual(lines(14));
  });

  test.each([
    [['watch', '1000000001'], /"1000000001" is no ID/],
    [['token', 'create', '123', 'LF'], /"123" is no MP-ID/],
    [['token', 'create', LF_A, 'LF', '--expires', '01.07.2099'], /--expires is "01.07.2099".*2026-07-01/],
    [['token', 'create', LF_A, 'Kunde'], /Give one of NB, LF, MSB/],
  ])('%j fails with one line', async (args, message) => expectFailure(await runCli(args, { env }), message));

  test.runIf(serverUrl)(
    'on PostgreSQL, token and rebuild work beside the hub, and rebuild mends a lost row',
    async () => {
      expect((await runCli(['token', 'list'], { env: database.env })).code).toBe(0);
      await send(edifact(change(12)));
      const client = new pg.Client(database.env.DATABASE_URL);
      await client.connect();
      await client.query('delete from access where object = $1', [maloId(12)]).finally(() => client.end());
      const verified = await runCli(['rebuild', '--verify'], { env: database.env });
      expect(verified).toMatchObject({ code: 1, stdout: expect.stringMatching(/These differ: .* 1 object\./) });
      const mended = await runCli(['rebuild'], { env: database.env });
      expect(mended).toMatchObject({ code: 0, stdout: expect.stringMatching(/Stored anew: .* 1 object\./) });
    },
  );

  test.skipIf(serverUrl)('while the embedded database is in use, each command says what to do', async () => {
    const options = { env: { ...database.env, PORT: '0' } };
    expectFailure(await runCli(['token', 'list'], options), /set HUB_TOKEN to the operator's token/);
    expectFailure(await runCli(['rebuild'], options), /Stop that hub, run this again/);
    expectFailure(await runCli(['serve'], options), new RegExp(`in use by process ${hub.child.pid}`));
  });
});

test('across a restart, watch misses nothing, a token made meanwhile works, and the demo stays out', async () => {
  const watch = await startCli(['watch', '--as', LF_A, '--json'], { env });
  onTestFinished(async () => void (await watch.stop()));
  await watch.waitFor(/^Watching/, 'stderr');
  await send(edifact(change(20)));
  await watch.waitFor(/\n/);
  expect((await hub.stop()).code).toBe(0);
  await watch.waitFor(/No connection/, 'stderr');

  const made = await runCli(['token', 'create', LF_B, 'LF'], { env: database.env });
  expectFailure(
    await runCli(['serve', '--demo'], { env: { ...database.env, PORT: '0' } }),
    /data that is not the demo/,
  );

  hub = await serve(new URL(hub.url).port);
  await send(edifact(change(21)));
  await watch.waitFor(/\n.*\n/);
  expect(jsonLines(watch.output.stdout).map(({ lokationId }) => lokationId)).toEqual([maloId(20), maloId(21)]);
  const asParty = await runCli(['token', 'list'], { env: { ...env, HUB_TOKEN: made.stdout } });
  expectFailure(asParty, /Only the operator may do this: tokens needs the scope ADMIN/);
});
