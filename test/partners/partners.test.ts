// @module-tag both-databases
import { mkdir, readdir, readFile, rename, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { backfill } from '../../src/features/backfill/backfill.js';
import { readNamed, readKontakte } from '../../src/features/partners/read-partners.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { sendersOf } from '../../src/hub/senders.js';
import { exportHub } from '../../src/hub/transfer/export-hub.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { ACKNOWLEDGE, day, outboxOf, pushAll } from '../distribution/client.js';
import { household } from '../distribution/stammdaten.js';
import { runCli } from '../support/cli.js';
import { serverUrl, temporaryDirectory } from '../support/database.js';
import { openTestHub } from '../support/hub.js';
import { anmeldung, edifact, freshIds, LF_A, LF_B, MSB, NB, NB_2 } from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { partin } from './partin.js';

let hub: TestHub;
let top: string;
let tokens: Record<'a' | 'b' | 'nb', string>;

beforeAll(async () => {
  top = await temporaryDirectory();
  const gatewayRoot = join(top, 'root');
  hub = await startTestHub({ sendFor: [MSB], gatewayRoot, outboxDir: join(gatewayRoot, 'rest') });
  tokens = { a: await hub.token(LF_A, 'LF'), b: await hub.token(LF_B, 'LF'), nb: await hub.token(NB, 'NB') };
});
afterAll(() => hub.close());

let partners = 0;
const freshId = () => String(9_900_000_100_001 + partners++);
const eventually = (check: () => Promise<unknown>) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const codesOf = ({ problems }: { problems: any[] }) => problems.map(({ code }) => code);
const errorOf = async (answer: Promise<any>) => (await answer).errors?.[0].message;
const read = async (id: string, fields = 'name', as?: string) =>
  (await hub.query(`{ marktpartner(id: "${id}") { ${fields} } }`, {}, as)).marktpartner;
const set = (input: object, as?: string) =>
  hub.graphql('mutation ($input: MarktpartnerInput!) { setMarktpartner(input: $input) { name } }', { input }, as);
const setSender = (input: object, as?: string) =>
  hub.graphql('mutation ($input: SenderInput!) { setSender(input: $input) { sending } }', { input }, as);
const actsOn = async (about: string) =>
  (await hub.query('{ changeSets(first: 200) { nodes { kind about } } }')).changeSets.nodes
    .filter((act: any) => act.about === about)
    .map(({ kind }: any) => kind)
    .sort();
const take = async (file: string) => (await hub.edifact(file)).receipts[0];

async function exported() {
  let text = '';
  await exportHub(hub.hub, async (piece) => void (text += piece));
  return text;
}

async function load(table: string | Buffer, search = '', token = OPERATOR_TOKEN) {
  const headers = { authorization: `Bearer ${token}` };
  const response = await fetch(`${hub.url}/marktpartner${search}`, { method: 'POST', headers, body: table });
  return { status: response.status, ...((await response.json()) as any) };
}

describe('by mutation', () => {
  test('a party sets only itself; all read its name, and only it and the operator its contacts', async () => {
    const input = { id: LF_B, name: 'Erfundener Strom', rolle: 'LF' };
    expect(await errorOf(set(input, tokens.a))).toMatch(/Only the operator may change/);
    expect(await errorOf(set({ ...input, rolle: 'NB' }, tokens.b))).toMatch(/has the role LF/);
    expect(await errorOf(set({ ...input, kontakte: [{ email: 'none' }] }))).toMatch(/^kontakte\[0\]\.email/);
    await set({ ...input, kontakte: [{ name: 'Team B' }] }, tokens.b);
    await set({ ...input, name: 'Erfundener Strom AG' });

    const fields = 'name rolle kontakte { name }';
    const whole = { name: 'Erfundener Strom AG', rolle: 'LF', kontakte: [{ name: 'Team B' }] };
    expect(await read(LF_B, fields)).toEqual(whole);
    expect(await read(LF_B, fields, tokens.b)).toEqual(whole);
    expect(await read(LF_B, fields, tokens.a)).toEqual({ ...whole, kontakte: [] });

    const remove = `mutation { removeMarktpartner(id: "${LF_B}") }`;
    expect(await errorOf(hub.graphql(remove, {}, tokens.a))).toMatch(/Only the operator/);
    expect(await hub.query(remove, {}, tokens.b)).toEqual({ removeMarktpartner: true });
    expect(await read(LF_B)).toBeNull();
    expect(await actsOn(LF_B)).toEqual(['PARTNER_REMOVED', 'PARTNER_SET', 'PARTNER_SET']);
  });

  test("an operator's token changes partners only with ADMIN", async () => {
    const { token } = (await hub.query('mutation { createToken(input: { operator: true, scopes: [PUSH] }) { token } }'))
      .createToken;
    const id = freshId();
    const setting = `mutation { setMarktpartner(input: { id: "${id}", name: "X", rolle: LF }) { id } }`;
    for (const mutation of [setting, `mutation { removeMarktpartner(id: "${id}") }`])
      expect(await errorOf(hub.graphql(mutation, {}, token))).toMatch(/needs the scope ADMIN/);
    expect((await load(`MP-ID;Name;Rolle\n${id};X;LF\n`, '', token)).status).toBe(403);
  });

  test('the list pages, and finds words in any order with umlauts either way', async () => {
    const ids = [freshId(), freshId(), freshId()];
    for (const [n, name] of ['Überlandwerk Nord', 'Nord-Überlandwerk', 'Überlandwerk Ost'].entries())
      await set({ id: ids[n], name, rolle: 'NB' });
    const list = `query ($after: String) { marktpartnerListe(first: 1, after: $after, filter: { text: "NORD ueberland" }) {
      nodes { id } pageInfo { hasNextPage endCursor } } }`;
    const first = (await hub.query(list, {}, tokens.a)).marktpartnerListe;
    expect(first).toMatchObject({ nodes: [{ id: ids[0] }], pageInfo: { hasNextPage: true } });
    const second = (await hub.query(list, { after: first.pageInfo.endCursor })).marktpartnerListe;
    expect(second).toMatchObject({ nodes: [{ id: ids[1] }], pageInfo: { hasNextPage: false } });
  });
});

describe('by table', () => {
  test('rows of one partner give its contacts, a dry run stores nothing, and an empty cell keeps its value', async () => {
    const id = freshId();
    const rows = `BDEW-Codenummer;Firma;Marktrolle;Ansprechpartner;E-Mail\r\n${id};Müller Netz;Netzbetreiber;Team 1;a@n.example\r\n${id};;;Team 2;\r\n`;
    const table = Buffer.from(rows, 'latin1');
    expect(await load(table, '?dryRun=true')).toMatchObject({ counts: { rows: 2, created: 1 }, changeSetId: null });
    expect(await read(id)).toBeNull();
    expect(await load(table)).toMatchObject({ status: 200, changeSetId: expect.any(String) });
    expect(await load(table)).toMatchObject({ counts: { unchanged: 1 }, changeSetId: null });
    expect(await load(`MP-ID,Name\n${id},Neuer\u00a0Name\n`)).toMatchObject({ counts: { changed: 1 } });
    expect(await read(id, 'name rolle kontakte { name email }')).toEqual({
      name: 'Neuer Name',
      rolle: 'NB',
      kontakte: [
        { name: 'Team 1', email: 'a@n.example' },
        { name: 'Team 2', email: null },
      ],
    });
  });

  test('each fault has its row, column and cause, and nothing is loaded', async () => {
    const [good, other] = [freshId(), freshId()];
    const rows = ['MP-ID;Name;Rolle;Tel.', `${good};Gut;LF;`, '9,9E+12;A;LF;', '9900000000000;B;LF;'];
    rows.push(`${freshId()};C;Kunde;30123456`, `${good};Anders;LF;`, `${other};;LF;`, '123;D;LF;');
    const { status, problems } = await load(`${rows.join('\n')}\n`);
    expect(status).toBe(422);
    expect(problems.map(({ row, column, code }: any) => `${row} ${column} ${code}`)).toEqual([
      '3 MP-ID MANGLED_BY_EXCEL',
      '4 MP-ID MANGLED_BY_EXCEL',
      '5 Rolle INVALID_VALUE',
      '5 Tel. MANGLED_BY_EXCEL',
      '6 Name CONFLICTING_ROWS',
      '7 Name MISSING_VALUE',
      '8 MP-ID INVALID_ID',
    ]);
    expect(codesOf(await load(`MP-ID;Name;Rolle\n${good};Gut;LF\n`, '', tokens.a))).toEqual(['FORBIDDEN']);
    expect(await read(good)).toBeNull();
  });
});

describe('from PARTIN', () => {
  test('all read the name; contacts and bank data are for its sender, its recipient and the operator', async () => {
    const file = partin();
    expect((await hub.edifact(file, tokens.b)).receipts.flatMap(codesOf)).toEqual(['WRONG_SENDER']);
    expect((await hub.edifact(file, tokens.a, { dryRun: true })).receipts).toMatchObject([{ status: 'RECORDED' }]);
    expect(await read(LF_A)).toBeNull();
    expect((await hub.edifact(file, tokens.a)).receipts).toMatchObject([{ status: 'RECORDED', problems: [] }]);
    expect(await take(file)).toMatchObject({ status: 'DUPLICATE', pruefidentifikator: '37000' });

    const fields = `name rolle kontakte { zustaendigkeit name email telefon } partin { version anschrift website
      handelsregister umsatzsteuernummer erreichbarkeit bilanzkreise bankverbindungen { iban bic kreditinstitut } }`;
    const named = { name: 'Beispielstrom Süd GmbH', rolle: 'LF' };
    for (const as of [tokens.a, tokens.nb, OPERATOR_TOKEN]) {
      expect(await read(LF_A, fields, as)).toEqual({
        ...named,
        kontakte: [
          {
            zustaendigkeit: 'Stammdaten',
            name: 'Erika Erfunden',
            email: 'stammdaten@strom.example',
            telefon: '+4930000001',
          },
        ],
        partin: {
          version: 1,
          anschrift: 'Musterweg 1, 01234 Musterstadt, DE',
          website: 'https://strom.example',
          handelsregister: 'Amtsgericht Musterstadt, HRB 1',
          umsatzsteuernummer: 'DE000000001',
          erreichbarkeit: ['Montag 08:00-17:00'],
          bilanzkreise: ['11XBEISPIEL----1'],
          bankverbindungen: [{ iban: 'DE00000000000000000001', bic: 'BSPLDEFFXXX', kreditinstitut: 'Beispielbank' }],
        },
      });
    }
    expect(await read(LF_A, fields, tokens.b)).toEqual({ ...named, kontakte: [], partin: null });
  });

  test('the highest valid version is in force, until it is retracted or a name is set', async () => {
    const sender = freshId();
    await set({ id: sender, name: 'Gesetzt', rolle: 'LF' });
    const { changeSetId } = await take(partin({ sender, version: 10, name: 'Zehn', from: '202609302200' }));
    expect(codesOf(await take(partin({ sender, version: 9, name: 'Neun' })))).toEqual(['OUTDATED_VERSION']);
    const future = partin({ sender, version: 11, name: 'Elf', from: '209812312300' });
    expect(codesOf(await take(future))).toEqual(['NOT_YET_VALID']);
    expect(await read(sender, 'name partin { version }')).toEqual({ name: 'Zehn', partin: { version: 10 } });

    await hub.query(`mutation { retract(input: { changeSetId: "${changeSetId}", reason: "x" }) { applied } }`);
    expect(await read(sender)).toEqual({ name: 'Neun' });
    await take(partin({ sender, version: 12, status: '11' }));
    await set({ id: sender, name: 'Gesetzt', rolle: 'LF' });
    const fields = 'name kontakte { name } partin { active }';
    expect(await read(sender, fields)).toEqual({ name: 'Gesetzt', kontakte: [], partin: { active: false } });
  });

  test('a faulty one is rejected at its segment, and none gets an APERAK', async () => {
    const sender = freshId();
    expect((await take(partin({ sender, version: 0 }))).problems).toMatchObject([
      { code: 'INVALID_VALUE', segment: 6 },
    ]);
    expect(codesOf(await take(partin({ sender, pid: '37001' })))).toContain('MISSING_SEGMENT');
    expect(codesOf(await take(partin({ sender, pid: '37008' })))).toEqual(['INVALID_PID']);
    expect(codesOf(await hub.edifact(partin({ sender, release: '1.0d' })))).toEqual(['UNSUPPORTED_VERSION']);
    expect(await read(sender)).toBeNull();
    expect(await take(partin({ sender, recipient: MSB }))).toMatchObject({ status: 'RECORDED' });
    expect(await outboxOf(hub, { recipient: sender })).toEqual([]);
  });

  test('broken syntax gets a CONTRL, and another version none', async () => {
    const [sender, recipient] = [freshId(), MSB];
    await hub.edifact(partin({ sender, recipient, release: '1.0d' }));
    await hub.edifact(partin({ sender, recipient }).replace(/UNT\+\d+/, 'UNT+3'));
    const { nodes } = (
      await hub.query(`{ outbox(filter: { recipient: "${sender}" }) { nodes { reference edifact } } }`)
    ).outbox;
    expect(nodes).toMatchObject([{ edifact: expect.stringContaining('UCM+1+PARTIN:D:20B:UN:1.1+4+29+UNT') }]);
    await hub.query(ACKNOWLEDGE, { references: [nodes[0].reference] });
  });

  test('erasure reaches set contacts and every stored PARTIN, and the original stays a duplicate', async () => {
    const sender = freshId();
    const given = { sender, person: 'Vera Vergessen', name: 'Einzelfirma Xaver' };
    const file = partin(given);
    await take(file);
    await take(partin({ ...given, pid: '37099' }));
    await set({ id: sender, name: given.name, rolle: 'LF', kontakte: [{ name: given.person }] });
    const erase = (all: boolean) => `mutation { eraseMarktpartner(id: "${sender}", all: ${all}) { kontakte partin } }`;
    expect(await errorOf(hub.graphql(erase(false), {}, tokens.nb))).toMatch(/Only the operator/);
    expect(await exported()).toContain('Vergessen');
    expect(await hub.query(erase(false))).toEqual({ eraseMarktpartner: { kontakte: 1, partin: 2 } });
    expect(await take(file)).toMatchObject({ status: 'DUPLICATE' });
    expect(await exported()).not.toContain('Vergessen');
    expect((await read(sender, 'partin { bankverbindungen { iban } }')).partin.bankverbindungen).toHaveLength(1);

    await hub.query(erase(true));
    expect(await exported()).not.toMatch(/xaver/i);
    expect(await actsOn(sender)).toEqual(['ERASURE', 'ERASURE', 'PARTNER_SET']);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ changedStatements: 0, unreadable: 0 });
  });

  test('export and import carry partners, and so does a backfill', async () => {
    const [sender, id] = [freshId(), freshId()];
    await take(partin({ sender }));
    await set({ id, name: 'Gesetzt', rolle: 'MSB' });
    const [copy, archive] = [await openTestHub(), await openTestHub()];
    onTestFinished(async () => void (await Promise.all([copy.close(), archive.close()])));
    await importHub(copy.hub, (await exported()).split('\n'));
    await backfill(archive.hub, [{ name: 'p.txt', input: partin({ sender }) }], { onReport() {} });
    expect(await readNamed(copy.hub, id)).toMatchObject({ name: 'Gesetzt' });
    for (const one of [copy, archive])
      expect(await readKontakte(one.hub, NB, sender)).toMatchObject([{ name: 'Erika Erfunden' }]);
  });
});

describe('senders', () => {
  const filesIn = async (path: string) =>
    (await readdir(join(top, 'root', path))).filter((name) => /^\w.*\./.test(name));

  async function known(alreadyCommunicated = true) {
    const { malo, said } = household(day(-100));
    const own = said.filter(({ sender }) => sender === NB);
    await pushAll(hub, own, { alreadyCommunicated });
    const change = (verbrauchsaufteilung: string) =>
      pushAll(hub, [{ sender: NB, id: malo, field: 'marktlokation', from: day(10), values: { verbrauchsaufteilung } }]);
    return { change, written: () => outboxOf(hub, { lokationId: malo, recipient: LF_A }) };
  }

  test('a first start sends nothing of the past, and a later one what changed in between', async () => {
    const [untold, told] = [await known(false), await known()];
    expect(await errorOf(setSender({ id: NB, sending: true }, tokens.nb))).toMatch(/Only the operator/);
    await setSender({ id: NB, sending: true });
    await told.change('10');
    expect([(await untold.written()).length, (await told.written()).length]).toEqual([0, 1]);
    await setSender({ id: NB, sending: false });
    await told.change('20');
    expect(await told.written()).toHaveLength(1);
    await setSender({ id: NB, sending: true });
    expect(await told.written()).toHaveLength(2);
    expect(await actsOn(NB)).toEqual(Array(3).fill('SENDER_SET'));
    await eventually(async () => expect(await filesIn('rest')).toHaveLength(2));
  });

  test('a stored decision wins over HUB_SEND_FOR until it is reset, by the command too', async () => {
    const env = { HUB_URL: hub.url, HUB_TOKEN: OPERATOR_TOKEN };
    expect(await runCli(['sender', 'stop', MSB], { env })).toMatchObject({
      stdout: `${MSB}  not sending\n`,
      stderr: expect.stringMatching(/NOT_ANSWERED: .* no CONTRL, APERAK or Rückmeldung/),
    });
    expect(sendersOf(hub.hub)).not.toContain(MSB);
    await setSender({ id: MSB, sending: null });
    expect(sendersOf(hub.hub)).toContain(MSB);
  });

  test('a start counts what has come since the stop and stays unanswered', async () => {
    const id = freshId();
    const turn = async (sending: boolean) =>
      (await hub.query(`mutation { setSender(input: { id: "${id}", sending: ${sending} }) { problems { message } } }`))
        .setSender.problems;
    const receive = () =>
      take(
        edifact(
          anmeldung({ sender: LF_B, recipient: id, sent: '2026-01-02', id: freshIds().malo, date: '2026-02-01' }),
        ),
      );
    await receive();
    expect(await turn(true)).toEqual([]);
    await turn(false);
    await receive();
    await take(partin({ sender: freshId(), recipient: id }));
    expect(await turn(true)).toEqual([{ message: expect.stringContaining('has received 1 Vorgang since') }]);
    await turn(false);
    expect(await turn(true)).toEqual([]);
  });

  test.skipIf(!serverUrl)('another hub on the database follows', async () => {
    const other = await startTestHub({ database: hub.location });
    onTestFinished(() => other.close());
    await setSender({ id: NB_2, sending: true });
    await eventually(async () => expect(sendersOf(other.hub)).toContain(NB_2));
  });

  test("a party's interchanges go to its own outbox, once, and only its gateway acknowledges them", async () => {
    await setSender({ id: NB, sending: true, outboxDir: 'netz/out' });
    await setSender({ id: MSB, outboxDir: join(top, 'root/msb/out') });
    const before = await filesIn('rest');
    const { change, written } = await known();
    await change('10');
    const { fileName } = (await written())[0]!;
    await eventually(async () => expect(await filesIn('netz/out')).toEqual([fileName]));

    await setSender({ id: NB, outboxDir: 'netz/neu' });
    expect(await errorOf(setSender({ id: MSB, inboxDir: 'netz/out' }))).toMatch(/not acknowledged/);
    await change('20');
    const second = (await written())[1]!;
    await eventually(async () => expect(await filesIn('netz/neu')).toEqual([second.fileName]));
    const [msb, former] = [join(top, 'root/msb/out/acknowledged'), join(top, 'root/netz/out/acknowledged')];
    await Promise.all([mkdir(msb), mkdir(former)]);
    await writeFile(join(msb, second.fileName), '');
    await rename(join(former, '..', fileName), join(former, fileName));
    await eventually(async () => expect(await written()).toMatchObject([{ fileName: second.fileName }]));
    await hub.query(ACKNOWLEDGE, { references: [second.reference] });
    expect([await filesIn('netz/neu'), await filesIn('rest')]).toEqual([[], before]);
  });

  test('a directory stays inside the root, and apart from all others', async () => {
    const id = freshId();
    await symlink(top, join(top, 'root/link'));
    await setSender({ id: freshId(), inboxDir: 'eins/in' });
    const refusals = { '../x': /inside/, [join(top, 'x')]: /inside/, '': /inside/, 'link/x': /link/, eins: /overlaps/ };
    const overlapping = { 'EINS/in/done': /overlaps/, 'rest/x': /HUB_OUTBOX_DIR/ };
    for (const [outboxDir, cause] of Object.entries({ ...refusals, ...overlapping }))
      expect(await errorOf(setSender({ id, sending: true, outboxDir })), outboxDir).toMatch(cause);
    expect(await errorOf(setSender({ id, inboxDir: 'zwei', outboxDir: 'zwei' }))).toMatch(/overlaps/);
    expect([await readdir(top), await actsOn(id)]).toEqual([['root'], []]);
  });

  test("a party's inbox takes only what it sends or receives", async () => {
    const [own, sender, stranger] = [freshId(), freshId(), freshId()];
    await setSender({ id: own, inboxDir: 'drei/in' });
    const files = {
      to: partin({ sender, recipient: own }),
      by: partin({ sender: own }),
      other: partin({ sender: stranger }),
    };
    for (const [name, text] of Object.entries(files))
      await writeFile(join(top, `root/drei/in/${name}.txt`), text, 'latin1');
    await eventually(async () => expect(await filesIn('drei/in')).toEqual([]));
    expect((await filesIn('drei/in/done')).filter((name) => name.endsWith('.txt'))).toEqual(['by.txt', 'to.txt']);
    expect(await readFile(join(top, 'root/drei/in/failed/other.txt.receipts.jsonl'), 'utf8')).toContain('WRONG_INBOX');
    expect(await read(sender)).toEqual({ name: 'Beispielstrom Süd GmbH' });
    expect(await exported()).not.toContain(stranger);
  });
});
