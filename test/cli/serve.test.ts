import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { runCli, serveCli, startProcess } from '../support/cli.js';
import { createTestDatabase, temporaryDirectory, type TestDatabase } from '../support/database.js';
import { edifact } from '../support/messages/index.js';
import { change, expectFailure } from './fixtures.js';

const shell = (command: string) => startProcess('sh', ['-c', command]);
const commandsIn = (text: string) => [...text.matchAll(/^# \d\. .*\n([^]*?)\n\n/gm)].map(([, command]) => command!);

// The tests follow one hub in their order, as each start costs seconds.
describe('the life of a demo hub', () => {
  let database: TestDatabase;
  let hub: Awaited<ReturnType<typeof serveCli>>;
  let operatorToken: string;
  beforeAll(async () => {
    database = await createTestDatabase();
  });
  afterAll(async () => {
    await hub?.stop('SIGKILL');
    await database.drop();
  });

  async function tryItsCommands() {
    const [query, subscribe, push] = commandsIn(hub.output.stdout);
    const answer = JSON.parse((await shell(query!).ended).stdout);
    expect(answer).toMatchObject({ data: { marktlokation: { lieferant: { id: '9900000000110' } } } });
    const watch = shell(`exec env ${subscribe}`);
    onTestFinished(async () => void (await watch.stop()));
    await watch.waitFor(/^Watching/, 'stderr');
    expect(JSON.parse((await shell(push!).ended).stdout)).toEqual({
      data: { pushStammdatenaenderung: { status: 'APPLIED', problems: [] } },
    });
    await watch.waitFor(/MARKTLOKATION 10000000017 changes from [\d-]{10}: veranschlagteJahresmenge\n/);
  }

  test('a port that is taken is named, and does not use up the one showing of the operator token', async () => {
    const other = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void other.close());
    await once(other, 'listening');
    const PORT = String((other.address() as AddressInfo).port);
    const refused = await runCli(['serve', '--demo'], { env: { ...database.env, PORT } });
    expectFailure(refused, new RegExp(`Cannot listen on 127.0.0.1:${PORT}: address already in use`));
    hub = await serveCli(database.env, ['--demo']);
    operatorToken = (await hub.waitFor(/operator's token.*\n +(\S+)/))[1]!;
  });

  test('prints tokens for NB, LF and MSB, and three commands that work as pasted', async () => {
    for (const rolle of ['NB', 'LF', 'MSB']) expect(hub.output.stdout).toMatch(new RegExp(`${rolle} +\\d{13} +sdh_`));
    await tryItsCommands();
    expect(hub.output.stderr).not.toContain('sdh_');
  });

  test('SIGTERM lets a running upload finish', async () => {
    const bytes = edifact(change(500));
    const headers = { authorization: `Bearer ${operatorToken}`, expect: '100-continue' };
    const upload = request(`${hub.url}/edifact`, { method: 'POST', headers });
    await once(upload, 'continue');
    upload.write(bytes.subarray(0, 100));
    const ended = hub.stop();
    await hub.waitFor(/stopping/, 'stderr');
    const [response] = await once(upload.end(bytes.subarray(100)), 'response');
    expect(await json(response)).toMatchObject({ receipts: [{ status: 'APPLIED' }] });
    expect((await ended).code).toBe(0);
  });

  test('rebuild finds nothing that differs', async () => {
    const { code, stdout } = await runCli(['rebuild', '--verify'], { env: database.env });
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Read [1-9]\d+ Vorgänge.*\nNothing differs.\n$/)]);
  });

  test('export and import move it to another database', async () => {
    const file = join(await temporaryDirectory(), 'hub.ndjson');
    expect((await runCli(['export', file], { env: database.env })).code).toBe(0);
    expect((await stat(file)).mode & 0o777).toBe(0o600);
    expectFailure(await runCli(['export', file], { env: database.env }), /file already exists/);
    await database.drop();
    database = await createTestDatabase();
    expect((await runCli(['import', file], { env: database.env })).code).toBe(0);
  });

  test('a later start works as the first, but keeps the operator token to itself', async () => {
    hub = await serveCli(database.env, ['--demo']);
    expect(hub.output.stdout).not.toContain("operator's token");
    await tryItsCommands();
  });
});

test('a wrong setting stops the start', async () => {
  expectFailure(await runCli(['serve'], { env: { PORT: '40o0' } }), /PORT must be a whole number.*"40o0"/);
});

test('a mistyped data directory is not taken for an empty hub', async () => {
  expectFailure(await runCli(['rebuild', '--verify'], { env: { HUB_DATA_DIR: 'dtaa' } }), /no database in .*dtaa/);
});
