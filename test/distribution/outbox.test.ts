import { appendFile, mkdir, readdir, readFile, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { pino } from 'pino';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseFragment } from '../../src/edifact/fragment.js';
import { resend } from '../../src/features/distribution/resend.js';
import { answerGeschaeftsdatenanfrage } from '../../src/features/ebd/geschaeftsdaten/answer-geschaeftsdatenanfrage.js';
import { Inbox } from '../../src/features/outbox/inbox-directory.js';
import type { Numbering } from '../../src/features/outbox/message.js';
import { send } from '../../src/features/outbox/send.js';
import { watchDirectories } from '../../src/features/outbox/watch-directories.js';
import { utilmdHeader } from '../../src/formats/utilmd/write/frame.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { asWriter } from '../../src/hub/commit/as-writer.js';
import { push } from '../../src/hub/intake/push.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { ask } from '../mabis/support.js';
import { sharedAhbTables } from '../support/ahb.js';
import { temporaryDirectory } from '../support/database.js';
import {
  bestaetigung,
  bilanzierung,
  BK_B,
  BK_C,
  edifact,
  epoch,
  freshIds,
  LF_A,
  LF_B,
  maloDaten,
  MSB,
  NB,
  NB_2,
  UENB,
} from '../support/messages/index.js';
import { clearOfMidnight } from '../support/midnight.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { ACKNOWLEDGE, day, inputOf, outboxOf, pidsIn, pushAll } from './client.js';
import { household, position, solarPark, supply } from './stammdaten.js';

let hub: TestHub;
let outboxDir: string;
let inboxDir: string;
const log: string[] = [];

beforeEach(clearOfMidnight);
beforeAll(async () => {
  const root = await temporaryDirectory();
  [outboxDir, inboxDir] = [join(root, 'out'), join(root, 'in')];
  const logger = pino({ level: 'error' }, { write: (line) => log.push(line) });
  hub = await startTestHub({ sendFor: [NB], outboxDir, inboxDir, logger });
});
afterAll(() => hub.close());

const eventually = (check: () => Promise<unknown>) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

async function known() {
  const { malo, said } = household(day(-100));
  await pushAll(
    hub,
    said.filter(({ sender }) => sender === NB),
    { alreadyCommunicated: true },
  );
  const change = (values: object) =>
    pushAll(hub, [{ sender: NB, id: malo, field: 'marktlokation', from: day(10), values }]);
  return { malo, change, written: (recipient?: string) => outboxOf(hub, { lokationId: malo, recipient }) };
}

/** One interchange, to supplier A. */
async function waiting() {
  const { change, written } = await known();
  await change({ verbrauchsaufteilung: '10' });
  return (await written())[0]!;
}

describe('distribution', () => {
  test('who has the receipt finds the messages, which are journalled as told and cause no more', async () => {
    const { malo, change, written } = await known();
    expect(await written()).toEqual([]);
    await change({ spannungsebene: 'MITTELSPANNUNG' });
    expect((await written()).flatMap(({ edifact: text }) => pidsIn(text)).sort()).toEqual([
      '55613',
      '55616',
      '55628',
      '55628',
    ]);

    const { vorgaenge, marktlokation } = await hub.query(
      `query ($id: ID!, $at: Instant) {
        vorgaenge(filter: { lokationId: $id, pruefidentifikator: "55616" }) { nodes { origin status recipient { id } } }
        marktlokation(id: $id, at: $at) { provenance { stammdatum vorgang { origin } } }
      }`,
      { id: malo, at: day(10) },
    );
    expect(vorgaenge.nodes).toEqual([{ origin: 'HUB', status: 'RECORDED', recipient: { id: LF_A } }]);
    expect(marktlokation.provenance).toContainEqual({ stammdatum: 'spannungsebene', vorgang: { origin: 'PUSH' } });
    await change({ spannungsebene: 'MITTELSPANNUNG' });
    expect(await written()).toHaveLength(4);
    expect(await rebuild(hub.hub, { verify: true })).toMatchObject({
      changedStatements: 0,
      changedStatuses: 0,
      changedObjects: 0,
      unreadable: 0,
    });
  });

  test('a value that a rebuild corrects is sent once, although the rebuild ran without HUB_SEND_FOR', async () => {
    const { malo, change, written } = await known();
    await change({ bilanzkreis: BK_B });
    const before = (await written(LF_A)).length;
    // As if an older release had misread the push.
    await hub.hub.database.query(
      "update vorgang set source = replace(source, $1, $2) where origin = 'PUSH' and $3 = any(lokationen)",
      [BK_B, BK_C, malo],
    );
    await rebuild({ ...hub.hub, settings: { ...hub.hub.settings, sendFor: [] } });
    const corrections = (await written(LF_A)).slice(before);
    expect(corrections.map(({ edifact: text }) => pidsIn(text))).toEqual([['55126']]);
    expect(corrections[0]!.edifact).toContain(`CCI+Z19++${BK_C}`);
    expect(await hub.hub.database.query('select from redistribution')).toEqual([]);
  });

  test("a gateway's copy of a sent file is a duplicate", async () => {
    expect((await hub.edifact((await waiting()).edifact)).receipts).toMatchObject([{ status: 'DUPLICATE' }]);
  });

  test('it sends for nobody else', async () => {
    const { malo } = freshIds();
    const values = { lieferant: LF_A, spannungsebene: 'NIEDERSPANNUNG' };
    await pushAll(hub, [{ sender: NB_2, id: malo, field: 'marktlokation', from: day(-5), values }]);
    const { unsentVorgaenge } = await hub.query(
      'query ($id: ID) { unsentVorgaenge(filter: { lokationId: $id }) { nodes { since } } }',
      { id: malo },
    );
    expect([await outboxOf(hub, { lokationId: malo }), unsentVorgaenge.nodes]).toEqual([[], []]);
  });

  test('what cannot be sent is listed for its sender, until it is mended', async () => {
    const { malo, change, written } = await known();
    const unsent = async (as?: string) => {
      const query = `query ($id: ID) {
        unsentVorgaenge(filter: { lokationId: $id, pruefidentifikator: "55126" }) { nodes { recipient { id } problems { code message } } }
      }`;
      return (await hub.query(query, { id: malo }, as)).unsentVorgaenge.nodes;
    };
    await change({ ...supply(LF_B, BK_B), bilanzkreis: null });
    const message = `The AHB requires bilanzkreis, which is missing from ${day(10)} on. Push it.`;
    expect(await unsent(await hub.token(NB, 'NB'))).toEqual([
      { recipient: { id: LF_B }, problems: [{ code: 'MISSING_MUSS', message }] },
    ]);
    expect(await unsent(await hub.token(LF_B, 'LF'))).toEqual([]);
    await change({ bilanzkreis: BK_C });
    expect(await unsent()).toEqual([]);
    expect(pidsIn((await written(LF_B)).at(-1)!.edifact)).toEqual(['55126']);
  });

  const backlogOf = async (id: string) => {
    const query = `query ($id: ID) {
      unsentVorgaenge(filter: { lokationId: $id, pruefidentifikator: "55126" }) { nodes { problems { code message } } }
      schiefstaende(filter: { lokationId: $id }) { nodes { kind stammdatum berechtigter { id } } }
    }`;
    const { unsentVorgaenge, schiefstaende } = await hub.query(query, { id });
    return {
      problems: unsentVorgaenge.nodes.flatMap(({ problems }: any) => problems),
      schief: schiefstaende.nodes
        .filter(({ berechtigter }: any) => berechtigter.id === LF_A)
        .map(({ kind, stammdatum }: any) => `${kind} ${stammdatum}`),
    };
  };

  test('a new Jahresmenge of a MaLo without prognosegrundlage is listed, and sent once that is known', async () => {
    const { malo, change, written } = await known();
    const all = (values: object) => [{ sender: NB, id: malo, field: 'marktlokation', from: day(-100), values }];
    await pushAll(hub, all({ prognosegrundlage: null }), { alreadyCommunicated: true });
    expect(await backlogOf(malo)).toEqual({ problems: [], schief: [] });

    await change({ veranschlagteJahresmenge: { wert: '4200', einheit: 'KWH' } });
    const message = `The AHB requires prognosegrundlage, which is missing from ${day(1)} on. Push it.`;
    expect(await backlogOf(malo)).toEqual({
      problems: [{ code: 'MISSING_MUSS', message }],
      schief: ['TOLD_OTHERWISE veranschlagteJahresmenge'],
    });
    expect(await written(LF_A)).toEqual([]);

    await pushAll(hub, all({ prognosegrundlage: 'PROFILE' }));
    expect((await written(LF_A)).at(-1)!.edifact).toContain("QTY+31:4200:KWH'");
    expect(await backlogOf(malo)).toEqual({ problems: [], schief: [] });
  });

  test('a pushed EIC with a wrong check character is held back until it is corrected', async () => {
    const { malo, change, written } = await known();
    await change({ regelzone: '10YDE-RWENET---J' });
    const message = `The EIC 10YDE-RWENET---J in regelzone has the check character J, but its other characters give I. Look for a typing error. Push a corrected regelzone from ${day(10)} on.`;
    expect([(await backlogOf(malo)).problems, await written()]).toEqual([[{ code: 'INVALID_EIC', message }], []]);
    await change({ regelzone: '10YDE-RWENET---I' });
    expect((await written(LF_A))[0]!.edifact).toContain("CCI+Z18++10YDE-RWENET---I'");
    expect((await backlogOf(malo)).problems).toEqual([]);
  });

  test('an OBIS code of gas does not go out in the answer to a Geschäftsdatenanfrage', async () => {
    const { malo, melo, said } = household(day(-100));
    const zaehlwerke = [{ obisKennzahl: '7-0:3.0.0', zaehler: '1DEM01' }];
    const mistyped = { sender: MSB, id: melo, field: 'messlokation', from: day(-100), values: { zaehlwerke } };
    await pushAll(hub, [...said, mistyped], { alreadyCommunicated: true });
    const asked = { sender: NB, recipient: LF_A, rolle: 'LF', anfrage: 'ORDERS-1', lokationId: malo } as const;
    await expect(answerGeschaeftsdatenanfrage(hub.hub, OPERATOR_CALLER, asked)).rejects.toThrow(
      `zaehlwerke of ${melo} cannot be sent. "7-0:3.0.0" in zaehlwerke.obisKennzahl has the medium 7.`,
    );
  });

  test('nor does a mistyped EIC in a 55670', async () => {
    const { malo, said } = solarPark(day(-100), false);
    const mistyped = {
      sender: NB,
      id: malo,
      field: 'marktlokation',
      from: day(-100),
      values: { bilanzkreis: '10YDE-RWENET---J' },
    };
    await pushAll(hub, [...said, mistyped], { alreadyCommunicated: true });
    expect(await ask(hub, 'bilanzkreistreue.edi', { marktlokation: malo })).toMatchObject({
      code: 'DATA_MISSING',
      message: expect.stringContaining('needs a correct bilanzkreis (The EIC 10YDE-RWENET---J'),
    });
  });

  test('an ID with a wrong check digit goes out only with HUB_ID_CHECK=warn', async () => {
    const { malo, said } = household(day(-100));
    const wrong = `${malo.slice(0, 10)}${(Number(malo[10]) + 1) % 10}`;
    const under = (idCheck: 'warn' | 'strict') => ({ ...hub.hub, settings: { ...hub.hub.settings, idCheck } });
    const { lokationsbuendel: _, ...values } = said.find(({ id }) => id === malo)!.values;
    const zeitscheiben = [{ from: epoch(day(-100)), marktlokation: JSON.parse(JSON.stringify(values)) }];
    const input = { vorgangsnummer: wrong, lokationId: wrong, sender: NB, alreadyCommunicated: true, zeitscheiben };
    expect((await push(under('warn'), OPERATOR_CALLER, input)).status).toBe('APPLIED');
    const again = (own: ReturnType<typeof under>) =>
      asWriter(own, (writer) => resend(own, writer, { lokationId: wrong, sender: NB, recipient: LF_A, pid: '55126' }));
    expect(await again(under('strict'))).toMatchObject({ sent: [], problems: [{ code: 'INVALID_ID' }] });
    expect(await again(under('warn'))).toMatchObject({ sent: [{}], problems: [] });
  });

  test('a Vorgang can be sent again although nothing differs', async () => {
    const { malo, written } = await known();
    await asWriter(hub.hub, (writer) =>
      resend(hub.hub, writer, { lokationId: malo, sender: NB, recipient: LF_A, pid: '55616' }),
    );
    expect((await written()).map(({ edifact: text }) => pidsIn(text))).toEqual([['55616']]);
  });
});

describeWithShared('ahb', 'with AHB tables', () => {
  test('a Vorgang with a finding that the hub would not know by itself is held back', async () => {
    const { malo } = await known();
    const values = { netznutzungspositionen: [position('1-01-1-001')] };
    await pushAll(hub, [{ sender: NB, id: malo, field: 'marktlokation', from: day(10), values }], {
      alreadyCommunicated: true,
    });
    const strict = {
      ...hub.hub,
      settings: { ...hub.hub.settings, ahb: { tables: sharedAhbTables(), mode: 'warn' as const } },
    };
    const { sent, problems } = await asWriter(strict, (writer) =>
      resend(strict, writer, { lokationId: malo, sender: NB, recipient: LF_A, pid: '55218' }),
    );
    expect([sent, problems[0]]).toEqual([[], expect.objectContaining({ code: expect.stringMatching(/^AHB_/) })]);
  });
});

test("an answer that the hub writes counts as the NB's word", async () => {
  const { malo, written } = await known();
  const text = edifact(
    bestaetigung({ sender: NB, recipient: LF_B, sent: `${day(0)}T00:00`, id: malo, date: day(10) }),
  ).toString('latin1');
  const segments = parseFragment(
    text.slice(text.indexOf('IDE+'), text.indexOf('UNT+')).replace(/\r?\n/g, ''),
    "UNA:+.? '",
  );
  const message = {
    sender: NB,
    recipient: LF_B,
    type: 'UTILMD',
    write: (numbering: Numbering) => [...utilmdHeader('E01', numbering.reference, numbering), ...segments],
  };
  expect(await asWriter(hub.hub, (writer) => send(hub.hub, writer, [message]))).toMatchObject([
    { receipts: [{ status: 'APPLIED' }] },
  ]);
  expect((await written(LF_B)).flatMap((one) => pidsIn(one.edifact))).toEqual(
    expect.arrayContaining(['55002', '55616', '55175']),
  );
});

describe('the outbox', () => {
  const download = (path: string, token: string | null = OPERATOR_TOKEN) =>
    fetch(hub.url + path, { headers: token ? { authorization: `Bearer ${token}` } : {} });

  test('offers one interchange by query, by download and as a file, until it is acknowledged', async () => {
    const { reference, fileName, downloadPath, edifact: text } = await waiting();
    const [, date] = /UNB\+UNOC:3\+\d{13}:500\+\d{13}:500\+(\d{6}):\d{4}\+/.exec(text)!;
    expect(fileName).toBe(`UTILMD__${NB}_${LF_A}_20${date}_${reference}.txt`);
    expect(text).toMatch(new RegExp(`UNZ\\+1\\+${reference}'$`));
    const bytes = Buffer.from(text, 'latin1');
    for (const path of [downloadPath, `/outbox/${reference}`])
      expect(Buffer.from(await (await download(path)).arrayBuffer())).toEqual(bytes);
    await eventually(async () => expect(await readFile(join(outboxDir, fileName))).toEqual(bytes));

    const first = await hub.query(ACKNOWLEDGE, { references: [reference] });
    expect(await hub.query(ACKNOWLEDGE, { references: [reference] })).toEqual(first);
    expect(await readdir(outboxDir)).not.toContain(fileName);
    expect((await outboxOf(hub)).map((one) => one.reference)).not.toContain(reference);
    expect((await outboxOf(hub, { acknowledged: true })).map((one) => one.reference)).toContain(reference);
  });

  test('is filtered by the PID of a Vorgang about an object, and by the time of writing', async () => {
    const [first, second] = [await known(), await known()];
    const from = day(10);
    // One commit, so that the supplier gets both changes in one interchange.
    const changes = [
      inputOf({
        sender: NB,
        id: first.malo,
        field: 'marktlokation',
        from,
        values: { spannungsebene: 'MITTELSPANNUNG' },
      }),
      inputOf({ sender: NB, id: second.malo, field: 'marktlokation', from, values: { bilanzkreis: BK_B } }),
    ];
    await hub.query('mutation ($input: MassChangeInput!) { pushStammdatenaenderungen(input: $input) { __typename } }', {
      input: { reference: first.malo, sender: NB, changes },
    });
    const query = `query ($filter: OutboxFilter, $id: ID, $pid: String) {
      outbox(filter: $filter) { nodes { createdAt vorgaenge(lokationId: $id, pruefidentifikator: $pid) { pruefidentifikator lokationIds } } }
    }`;
    const found = async (filter: object, more = {}) =>
      (await hub.query(query, { filter: { recipient: LF_A, lokationId: second.malo, ...filter }, ...more })).outbox
        .nodes;
    const [ofFirst, ofSecond] = [
      { pruefidentifikator: '55616', lokationIds: [first.malo] },
      { pruefidentifikator: '55126', lokationIds: [second.malo] },
    ];
    const [both] = await found({ pruefidentifikator: '55126' }, { id: null });
    expect(both.vorgaenge).toEqual(expect.arrayContaining([ofFirst, ofSecond]));
    expect(await found({ pruefidentifikator: '55616' })).toEqual([]);
    expect(await found({ pruefidentifikator: '55616', lokationId: undefined })).toContainEqual(both);
    expect(await found({}, { id: first.malo })).toMatchObject([{ vorgaenge: [ofFirst] }]);
    expect(await found({}, { pid: '55126' })).toMatchObject([{ vorgaenge: [ofSecond] }]);

    const later = new Date(Date.parse(both.createdAt) + 1).toISOString();
    expect(await found({ from: both.createdAt, until: later })).toEqual([both]);
    expect([await found({ from: later }), await found({ until: both.createdAt })]).toEqual([[], []]);
    for (const filter of [{ pruefidentifikator: '5512' }, { from: later, until: later }])
      await expect(found(filter)).rejects.toThrow(/filter\.(pruefidentifikator|until).*BAD_USER_INPUT/);
    await expect(found({}, { pid: '' })).rejects.toThrow('is no Prüfidentifikator');
  });

  test('does not write a file again that the gateway has taken, and takes one in acknowledged/ as acknowledged', async () => {
    const [taken, moved] = [await waiting(), await waiting()];
    await eventually(async () =>
      expect(await readdir(outboxDir)).toEqual(expect.arrayContaining([taken.fileName, moved.fileName])),
    );
    await rm(join(outboxDir, taken.fileName));
    await mkdir(join(outboxDir, 'acknowledged'));
    await rename(join(outboxDir, moved.fileName), join(outboxDir, 'acknowledged', moved.fileName));
    await eventually(async () => expect(await readdir(join(outboxDir, 'acknowledged'))).toEqual([]));
    const open = (await outboxOf(hub)).map(({ reference }) => reference);
    expect([open.includes(taken.reference), open.includes(moved.reference)]).toEqual([true, false]);
    expect(await readdir(outboxDir)).not.toContain(taken.fileName);
  });

  test('may be pruned as docs/operations.md shows, and nothing is sent again', async () => {
    const [, prune] = /```sql\n(delete from outbox[^`]*)```/.exec(await readFile('docs/operations.md', 'utf8'))!;
    const { malo, change, written } = await known();
    await change({ verbrauchsaufteilung: '10' });
    const [old, recent, open] = [(await written())[0]!, await waiting(), await waiting()].map((one) => one.reference);
    await hub.query(ACKNOWLEDGE, { references: [old, recent] });
    const { database } = hub.hub;
    await database.query('update outbox set acknowledged_at = 1 where reference = $1', [old]);
    await database.query(prune!);
    const left = await database.query('select reference from outbox where reference >= $1 order by 1', [old]);
    expect(left).toEqual([{ reference: recent }, { reference: open }]);

    // A push that changes nothing makes the hub compare the object with what was told.
    await change({ verbrauchsaufteilung: '10' });
    expect(await written()).toEqual([]);
    await change({ verbrauchsaufteilung: '20' });
    expect(await written()).toMatchObject([{ edifact: expect.stringContaining(malo) }]);
  });

  test('shows and yields to a party only what is sent in its name', async () => {
    const { reference, downloadPath } = await waiting();
    const [own, other, readOnly] = [
      await hub.token(NB, 'NB'),
      await hub.token(LF_A, 'LF'),
      await hub.token(NB, 'NB', { readOnly: true }),
    ];
    expect(await outboxOf(hub, { reference }, own)).toHaveLength(1);
    for (const filter of [{}, { sender: NB }, { reference }]) expect(await outboxOf(hub, filter, other)).toEqual([]);
    expect(
      await Promise.all([own, other, null].map(async (token) => (await download(downloadPath, token)).status)),
    ).toEqual([200, 404, 401]);
    const refusal = async (references: string[], as: string) =>
      (await hub.graphql(ACKNOWLEDGE, { references }, as)).errors?.[0]?.extensions.code;
    expect([
      await refusal([reference], other),
      await refusal([reference], readOnly),
      await refusal([reference, 'NONE'], own),
    ]).toEqual(['NOT_FOUND', 'FORBIDDEN', 'NOT_FOUND']);
    expect((await outboxOf(hub)).map((one) => one.reference)).toContain(reference);
  });

  test('a directory that cannot be used stops the start, and says which setting names it', async () => {
    const file = join(await temporaryDirectory(), 'file');
    await writeFile(file, '');
    const start = (settings: object) =>
      watchDirectories({ ...hub.hub, settings: { ...hub.hub.settings, ...settings } });
    await expect(start({ outboxDir: join(file, 'out') })).rejects.toThrow(/ENOTDIR.*Check HUB_OUTBOX_DIR/);
    await expect(start({ outboxDir: inboxDir })).rejects.toThrow('Give each its own');
  });
});

describe('the inbox', () => {
  function file() {
    const { malo } = freshIds();
    const header = { sender: NB_2, recipient: LF_A, sent: `${day(-1)}T09:00`, id: malo };
    const isKnown = async () =>
      (await hub.query('query ($id: ID!) { marktlokation(id: $id) { status } }', { id: malo })).marktlokation !== null;
    return {
      isKnown,
      bytes: edifact(
        bilanzierung({ ...header, timeline: [[day(-5), {}]] }),
        maloDaten({ ...header, timeline: [[day(-5), {}]] }),
      ),
    };
  }
  const inFolder = (folder: string, name: string) =>
    eventually(async () => expect(await readdir(join(inboxDir, folder))).toContain(name));

  test('waits until a file is complete, and leaves alone what is still under a temporary name', async () => {
    const [slow, unfinished, packed] = [file(), file(), file()];
    await writeFile(join(inboxDir, 'a.txt'), slow.bytes.subarray(0, -40));
    await writeFile(join(inboxDir, 'b.txt.part'), unfinished.bytes);
    await writeFile(join(inboxDir, 'c.txt.gz'), gzipSync(packed.bytes));
    await inFolder('done', 'c.txt.gz');
    expect([await slow.isKnown(), await unfinished.isKnown(), await packed.isKnown()]).toEqual([false, false, true]);
    expect(await readdir(inboxDir)).toEqual(expect.arrayContaining(['a.txt', 'b.txt.part']));

    await appendFile(join(inboxDir, 'a.txt'), slow.bytes.subarray(-40));
    await inFolder('done', 'a.txt');
    const receipts = (await readFile(join(inboxDir, 'done/a.txt.receipts.jsonl'), 'utf8')).trim().split('\n');
    expect(receipts.map((line) => JSON.parse(line).status)).toEqual(['APPLIED', 'APPLIED']);
  });

  test('moves a file with an error to failed/, and keeps an earlier one of the same name', async () => {
    const broken = file().bytes.toString('latin1').replace('UNZ+', 'UNZ+9');
    await writeFile(join(inboxDir, 'd.txt'), broken, 'latin1');
    await inFolder('failed', 'd.txt');
    expect(JSON.parse(await readFile(join(inboxDir, 'failed/d.txt.receipts.jsonl'), 'utf8'))).toMatchObject({
      severity: 'ERROR',
    });
    await writeFile(join(inboxDir, 'd.txt'), broken, 'latin1');
    await eventually(async () =>
      expect((await readdir(join(inboxDir, 'failed'))).filter((name) => name.endsWith('d.txt'))).toHaveLength(2),
    );
  });

  // Other systems refuse a name that is not UTF-8.
  test.runIf(process.platform === 'linux')(
    'takes a file under any name, beside a link that leads nowhere',
    async () => {
      const directory = await temporaryDirectory();
      await symlink('a-loop', join(directory, 'a-loop'));
      await writeFile(Buffer.from(join(directory, 'müller.txt'), 'latin1'), file().bytes);
      await writeFile(join(directory, `${'ä'.repeat(125)}.txt`), file().bytes);
      const inbox = new Inbox(hub.hub, directory);
      await eventually(async () => {
        await inbox.collect(new AbortController().signal);
        const done = (await readdir(join(directory, 'done'))).filter((name) => name.endsWith('.txt'));
        expect(done.sort()).toEqual(['müller.txt', `${'ä'.repeat(98)}.txt`]);
      });
    },
  );

  test("of a party moves no file through a link, by which it could reach another party's inbox", async () => {
    const [directory, elsewhere] = [await temporaryDirectory(), await temporaryDirectory()];
    await symlink(elsewhere, join(directory, 'failed'));
    await writeFile(join(directory, 'foreign.txt'), file().bytes);
    const inbox = new Inbox(hub.hub, directory, 0, '9900000009990');
    const collect = () => inbox.collect(new AbortController().signal);
    await collect();
    // The inbox takes a file once it has been quiet for half a second.
    await new Promise((resolve) => setTimeout(resolve, 600));
    await collect();
    expect([await readdir(elsewhere), (await readdir(directory)).sort()]).toEqual([[], ['failed', 'foreign.txt']]);

    await rm(join(directory, 'failed'));
    await eventually(async () => {
      await collect();
      expect(await readdir(join(directory, 'failed'))).toContain('foreign.txt');
    });
  });

  test('gives up on a file that stays cut off or empty', async () => {
    const directory = await temporaryDirectory();
    await writeFile(join(directory, 'cut.txt'), file().bytes.subarray(0, -40));
    await writeFile(join(directory, 'empty.txt'), '');
    const inbox = new Inbox(hub.hub, directory, 0);
    await eventually(async () => {
      await inbox.collect(new AbortController().signal);
      expect(await readdir(join(directory, 'failed'))).toEqual(expect.arrayContaining(['cut.txt', 'empty.txt']));
    });
  });
});

// The last one, as it leaves the hub's commits ahead of the clock.
test('the ÜNB is told of a Stilllegung on the day before it, although nothing changes on that day', async () => {
  const { malo, said } = solarPark(day(-100), false);
  await pushAll(
    hub,
    said.filter(({ sender }) => sender === NB),
    { alreadyCommunicated: true },
  );
  await pushAll(hub, [
    { sender: NB, id: malo, field: 'marktlokation', from: day(10), values: { status: 'STILLGELEGT' } },
  ]);
  const closings = async () =>
    (await outboxOf(hub, { lokationId: malo, recipient: UENB })).filter(({ edifact: text }) => text.includes('+ZZB'));
  const [before, eve] = [day(8), day(9)];
  onTestFinished(() => void vi.useRealTimers());
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now(), shouldAdvanceTime: true });
  expect(await closings()).toEqual([]);
  vi.setSystemTime(`${before}T12:00Z`);
  expect(await closings()).toEqual([]);
  vi.setSystemTime(`${eve}T12:00Z`);
  expect((await closings()).map(({ edifact: text }) => pidsIn(text))).toEqual([['55674']]);
});

// Last, as distribution pauses for some seconds after a failure.
test('a failure of the database is logged without the row that it quotes', async () => {
  const { change, written } = await known();
  const { database } = hub.hub;
  await database.query(`alter table vorgang add constraint no_sending check (origin <> 'HUB') not valid`);
  await change({ messtechnischeEinordnung: 'IMS' });
  expect(await written()).toEqual([]);
  await database.query('alter table vorgang drop constraint no_sending');
  expect(log.join('')).toContain('no_sending');
  expect(log.join('')).not.toContain('IDE+24');
});
