import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { createToken } from '../../src/hub/tokens/create-token.js';
import { exportHub } from '../../src/hub/transfer/export-hub.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { RAISE, SETTLE } from '../clearing/post.js';
import { dumpsOf, tablesWith } from '../erasure/dump.js';
import { temporaryDirectory } from '../support/database.js';
import { startIssuer, type TestIssuer } from '../support/issuer.js';
import { edifact, freshIds, kundenDaten, LF_A, LF_B, LF_C, maloDaten, NB } from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type As } from '../support/server.js';
import { codesOf, jahresmenge, openMarket } from './market.js';

let m: Awaited<ReturnType<typeof openMarket>>;
let issuer: TestIssuer;
let inboxDir: string;
let clerk: { id: string; token: string };
beforeAll(async () => {
  [issuer, inboxDir] = await Promise.all([startIssuer(), temporaryDirectory()]);
  m = await openMarket({ oidc: issuer.settings, inboxDir, maxRejectedPerDay: 3 });
  clerk = await newToken({ marktpartnerId: NB, rolle: 'NB', label: 'Clerk at desk 7' });
});
afterAll(() => Promise.all([m.close(), issuer.close()]));

const SET = `id kind recordedAt name reason about details retractedAt
  submittedBy { via tokenId label subject marktpartner { id } } counts { total applied held recorded rejected }`;
const LIST = `query ($filter: ChangeSetFilter, $first: Int, $after: String) {
  changeSets(filter: $filter, first: $first, after: $after) { nodes { ${SET} } pageInfo { hasNextPage endCursor } }
}`;
const setOf = async (id: string, as?: As) =>
  (await m.query(`query ($id: ID!) { changeSet(id: $id) { ${SET} } }`, { id }, as)).changeSet;
const list = async (filter: object, as?: As): Promise<any[]> =>
  (await m.query(LIST, { filter, first: 100 }, as)).changeSets.nodes;
const idsOf = async (filter: object, as?: As) => (await list(filter, as)).map(({ id }) => id);
const newToken = async (input: object) =>
  (await m.query('mutation ($input: TokenInput!) { createToken(input: $input) { id token } }', { input })).createToken;

const change = (id: string, recipient = LF_A) =>
  maloDaten({ sender: NB, recipient, id, sent: '2026-02-01T09:00', timeline: [['2026-03-01', {}]] });

async function post(file: Buffer, parameters: Record<string, string>, token = OPERATOR_TOKEN) {
  const init = { method: 'POST', headers: { authorization: `Bearer ${token}` }, body: file };
  const response = await fetch(`${m.url}/edifact?${new URLSearchParams(parameters)}`, init);
  return { status: response.status, ...((await response.json()) as { receipts: any[]; problems: any[] }) };
}

let pushes = 0;
const pushOf = (lokationId: string, reason?: string, values: object = jahresmenge(++pushes)) => ({
  vorgangsnummer: `SET-${++pushes}`,
  lokationId,
  reason,
  zeitscheiben: [{ from: '2026-04-01', ...values }],
});

/** All inputs in one mutation. */
async function push(as: As, ...inputs: object[]): Promise<any[]> {
  const variables = inputs.map((_, n) => `$i${n}: StammdatenaenderungInput!`);
  const fields = inputs.map(
    (_, n) =>
      `p${n}: pushStammdatenaenderung(input: $i${n}) { status recordedAt changeSetId problems { code message } }`,
  );
  const given = Object.fromEntries(inputs.map((input, n) => [`i${n}`, input]));
  return Object.values(await m.query(`mutation (${variables}) { ${fields.join(' ')} }`, given, as));
}

describe('a file', () => {
  test('is one set over all its commits, and neither a dry run nor sending it again adds one', async () => {
    const ids = Array.from({ length: 250 }, () => freshIds().malo);
    const file = edifact(...ids.map((id) => change(id)), change('10000000010'));
    const notes = { name: 'März + April.edi', reason: 'Freigabe um 10:30 Uhr\nTicket #7 & 8' };
    const dry = await post(file, { ...notes, dryRun: 'true' }, clerk.token);
    expect(dry.receipts[0].changeSetId).toBeNull();
    expect(await list({ name: notes.name })).toEqual([]);

    const { receipts } = await post(file, notes, clerk.token);
    expect(new Set(receipts.map(({ recordedAt }) => recordedAt ?? []).flat()).size).toBeGreaterThan(1);
    const [id, ...others] = new Set(receipts.map(({ changeSetId }) => changeSetId));
    expect(others).toEqual([]);
    expect(await setOf(id, m.nb)).toMatchObject({
      ...notes,
      kind: 'FILE',
      recordedAt: receipts[0].recordedAt,
      submittedBy: {
        via: 'TOKEN',
        tokenId: clerk.id,
        label: 'Clerk at desk 7',
        subject: null,
        marktpartner: { id: NB },
      },
      counts: { total: 251, applied: 250, held: 0, recorded: 0, rejected: 1 },
    });

    const query = `query ($id: ID!, $after: String) { changeSet(id: $id) {
      rejected: vorgaenge(status: REJECTED) { nodes { lokationIds } }
      vorgaenge(first: 200, after: $after) { nodes { vorgangsnummer } pageInfo { endCursor } }
    } }`;
    const first = (await m.query(query, { id })).changeSet;
    const second = (await m.query(query, { id, after: first.vorgaenge.pageInfo.endCursor })).changeSet;
    expect(first.rejected.nodes).toEqual([{ lokationIds: ['10000000010'] }]);
    expect([...first.vorgaenge.nodes, ...second.vorgaenge.nodes].reverse()).toEqual(
      receipts.map(({ vorgangsnummer }) => ({ vorgangsnummer })),
    );
  });

  test('of duplicates leaves no set', async () => {
    const { malo } = freshIds();
    const mutation = `mutation ($edifact: String!) {
      ingestUtilmd(edifact: $edifact, name: "small.edi", reason: "A test") { receipts { status changeSetId } }
    }`;
    const variables = { edifact: edifact(change(malo)).toString('latin1') };
    const send = async () => (await m.query(mutation, variables)).ingestUtilmd.receipts;
    const [{ changeSetId }] = await send();
    expect(await send()).toEqual([{ status: 'DUPLICATE', changeSetId: null }]);
    expect(await list({ name: 'small.edi' })).toMatchObject([
      { id: changeSetId, reason: 'A test', submittedBy: { via: 'TOKEN', tokenId: 'operator', marktpartner: null } },
    ]);
  });

  test('from the inbox says so, whatever its name', async () => {
    await writeFile(join(inboxDir, 'Zähler\t1.edi'), edifact(change(freshIds().malo)));
    await expect.poll(() => readdir(inboxDir), { timeout: 30_000 }).toEqual(['done']);
    expect(await list({ via: 'INBOX' })).toMatchObject([{ name: 'Zähler\uFFFD1.edi', submittedBy: { tokenId: null } }]);
  });

  test.each([{ name: 'x'.repeat(256) }, { name: 'a\nb' }, { reason: 'x'.repeat(1001) }, { reason: 'a\0' }])(
    'is refused whole for a name or a reason beyond the limits (%#)',
    async (notes) => {
      const answer = await post(edifact(change(freshIds().malo)), notes as {});
      expect(answer).toMatchObject({ status: 400, receipts: [] });
      expect(answer.problems[0].message).toMatch(new RegExp(`^${Object.keys(notes)}: give`));
    },
  );
});

describe('a push', () => {
  test('is its own set in a shared commit, and a bad reason rejects it alone', async () => {
    const { malo } = freshIds();
    const inputs = ['first', 'x'.repeat(1001), ' ', 'last'].map((reason) => pushOf(malo, reason));
    const receipts = await push(await issuer.sign({ mp_id: NB, roles: 'NB', sub: 'erika' }), ...inputs);
    expect(receipts.map(({ status }) => status)).toEqual(['APPLIED', 'REJECTED', 'APPLIED', 'APPLIED']);
    expect(receipts[1].problems).toEqual([{ code: 'INVALID_VALUE', message: expect.stringMatching(/^reason: /) }]);
    expect(receipts[3].recordedAt).toBe(receipts[0].recordedAt);

    const paged = [];
    for (let after = null, more = true; more;) {
      const { nodes, pageInfo }: any = (await m.query(LIST, { filter: { actor: 'erika' }, first: 1, after }))
        .changeSets;
      paged.unshift(...nodes);
      [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
    }
    expect(paged.map(({ id }) => id)).toEqual(receipts.map(({ changeSetId }) => changeSetId));
    expect(paged.map(({ reason }) => reason)).toEqual(['first', null, null, 'last']);
    expect(paged[0]).toMatchObject({ kind: 'PUSH', submittedBy: { via: 'JWT', subject: 'erika', tokenId: null } });
    expect(await push(m.nb, { ...inputs[0], reason: 'other' })).toMatchObject([
      { status: 'DUPLICATE', changeSetId: null },
    ]);
  });

  test('beyond the quota of rejections leaves no set', async () => {
    const { id, token } = await newToken({ marktpartnerId: LF_C, rolle: 'LF' });
    const receipts = await push(token, ...Array.from({ length: 5 }, () => pushOf('no ID', 'spam')));
    expect(receipts.map(({ changeSetId }) => changeSetId !== null)).toEqual([true, true, true, false, false]);
    await push(token, { ...pushOf(freshIds().malo), sender: NB });
    expect(await list({ actor: id })).toHaveLength(3);
  });
});

describe('who may read a set', () => {
  let malo: string;
  const other = freshIds().malo;
  let file: any;
  let own: any;
  let suppliers: any;
  beforeAll(async () => {
    ({ malo } = await m.house());
    const notes = { name: 'hidden.edi', reason: 'hidden reason' };
    [file] = (await post(edifact(change(malo), change(other, LF_B)), notes)).receipts;
    [own] = await push(clerk.token, pushOf(malo, 'reason of the NB'));
    [suppliers] = await push(m.a, pushOf(malo, 'reason of the supplier', { marktlokation: { kundennummer: 'K1' } }));
  });

  const everything = async (as?: As) =>
    m.query(
      `query ($malo: ID!, $file: ID!, $own: ID!) {
        file: changeSet(id: $file) { ${SET} } own: changeSet(id: $own) { ${SET} }
        changeSets(filter: { lokationId: $malo }) { nodes { ${SET} vorgaenge { nodes { lokationIds } } } }
        vorgaenge(filter: { lokationId: $malo }) { nodes { origin noChangeSet push changeSet { ${SET} } } }
        marktlokation(id: $malo, at: "2026-05-01") { provenance { stammdatum changeSet { ${SET} } } }
      }`,
      { malo, file: file.changeSetId, own: own.changeSetId },
      as,
    );

  test.each([
    ['its token', (party: string) => (party === NB ? m.nb : m.a)],
    ['X-Marktpartner', (marktpartner: string) => ({ marktpartner })],
  ])('a party reads only what it submitted, by %s', async (_, as) => {
    const ofOperator = [file.changeSetId, 'hidden.edi', 'hidden reason', other, '"operator"'];
    const ofNb = [own.changeSetId, 'reason of the NB', clerk.id, 'desk 7'];
    const ofSupplier = [suppliers.changeSetId, 'reason of the supplier'];
    const shown = (answer: object) =>
      [...ofOperator, ...ofNb, ...ofSupplier].filter((text) => JSON.stringify(answer).includes(text));
    const [all, nb, lf] = [await everything(), await everything(as(NB)), await everything(as(LF_A))];
    expect([all, nb, lf].map(shown)).toEqual([[...ofOperator, ...ofNb, ...ofSupplier], ofNb, ofSupplier]);

    for (const { vorgaenge } of [nb, lf])
      expect(vorgaenge.nodes).toContainEqual(
        expect.objectContaining({ origin: 'UTILMD', changeSet: null, noChangeSet: 'SUBMITTED_BY_OTHER' }),
      );
    const sourceOf = ({ marktlokation }: any) =>
      marktlokation.provenance.find(({ stammdatum }: any) => stammdatum === 'veranschlagteJahresmenge').changeSet;
    expect([sourceOf(nb).id, sourceOf(lf)]).toEqual([own.changeSetId, null]);
  });

  test('no filter and no cursor tells of a hidden set', async () => {
    const filters = [
      { name: 'hidden.edi' },
      { actor: clerk.id },
      { sender: NB },
      { lokationId: other },
      { kind: 'FILE' },
    ];
    for (const filter of filters) {
      expect(await idsOf(filter)).not.toEqual([]);
      expect(await idsOf(filter, m.a)).toEqual([]);
    }
    const after = (await m.query(LIST, { filter: { name: 'hidden.edi' } })).changeSets.pageInfo.endCursor;
    expect(codesOf(await m.graphql(LIST, { after }, m.a))).toEqual(['BAD_USER_INPUT']);
    expect(await setOf('no\0ID')).toBeNull();
  });

  test('the filters narrow the list together', async () => {
    const [a, b, c] = [file, own, suppliers].map(({ changeSetId }) => changeSetId);
    const since = { lokationId: malo, from: file.recordedAt };
    expect(await idsOf(since)).toEqual([c, b, a]);
    expect(await idsOf({ ...since, until: suppliers.recordedAt })).toEqual([b, a]);
    expect(await idsOf({ ...since, sender: LF_A })).toEqual([c]);
    expect(await idsOf({ ...since, sender: NB, kind: 'PUSH' })).toEqual([b]);
    expect(await idsOf({ lokationId: other })).toEqual([a]);

    const customer = kundenDaten({
      sender: LF_A,
      recipient: NB,
      id: malo,
      sent: '2026-02-01T09:00',
      timeline: [['2026-03-01', {}]],
    });
    const [{ changeSetId: mixed }] = (await post(edifact(change(freshIds().malo), customer), {})).receipts;
    expect(await idsOf({ ...since, sender: LF_A })).toEqual([mixed, c]);
    expect(await idsOf({ ...since, sender: NB })).toEqual([mixed, b, a]);
    expect(await idsOf({ ...since, sender: LF_B })).toEqual([]);
  });
});

test('an Anfrage and its settling each name who asked for it', async () => {
  const { malo } = await m.house();
  const erwartet = [{ from: '2026-03-01', marktlokation: { spannungsebene: 'MITTELSPANNUNG' } }];
  const [{ id }] = (await m.query(RAISE, { input: { lokationId: malo, erwartet } }, m.a)).raiseAnfrage;
  await m.query(SETTLE, { input: { id, decision: 'CHANGE' } }, clerk.token);
  expect(await list({ lokationId: malo, kind: 'ANFRAGE' })).toMatchObject([
    { submittedBy: { tokenId: clerk.id } },
    { submittedBy: { marktpartner: { id: LF_A } } },
  ]);
});

describe("the operator's acts", () => {
  test('a token is on record when it is made and when it is revoked, without its secret', async () => {
    const { id, token } = await createToken(m.hub, OPERATOR_CALLER, {
      marktpartnerId: LF_B,
      rolle: 'LF',
      label: 'CRM',
    });
    await m.query(`mutation { a: revokeToken(id: "${id}") b: revokeToken(id: "${id}") }`);
    const details = `LF ${LF_B}, read-write, label: CRM`;
    expect(await list({ about: id })).toMatchObject([
      { kind: 'TOKEN_REVOKED', details, submittedBy: { via: 'TOKEN', tokenId: 'operator' } },
      { kind: 'TOKEN_CREATED', details, submittedBy: { via: 'COMMAND', tokenId: null } },
    ]);
    expect(await list({ about: id }, m.b)).toEqual([]);
    for (const dump of await dumpsOf(m)) expect(tablesWith(dump, token)).toEqual([]);
  });

  test("a webhook's record has neither its secret nor the key in its URL", async () => {
    const input = { marktpartnerId: LF_C, url: `${m.url}/PATHKEY?key=QUERYKEY` };
    const create = 'mutation ($input: WebhookInput!) { createWebhook(input: $input) { id secret } }';
    const { id, secret } = (await m.query(create, { input })).createWebhook;
    await m.query(`mutation {
      updateWebhook(id: "${id}", paused: true, url: "${input.url}2") { id }
      rotateWebhookSecret(id: "${id}") { id }
      a: deleteWebhook(id: "${id}") b: deleteWebhook(id: "${id}")
    }`);
    const acts = await list({ about: id });
    expect(acts.map(({ kind, details }) => [kind, details]).reverse()).toEqual([
      ['WEBHOOK_CREATED', `the feed of ${LF_C}, to ${m.url}`],
      ['WEBHOOK_CHANGED', `to ${m.url}, paused`],
      ['WEBHOOK_CHANGED', 'a new secret'],
      ['WEBHOOK_DELETED', null],
    ]);
    expect(JSON.stringify(acts)).not.toContain(secret);
  });
});

test('an erasure takes the names and reasons on its object, and no others', async () => {
  const [{ malo }, { malo: neighbour }] = [freshIds(), freshIds()];
  await post(edifact(change(malo)), { name: 'auszug-zwoelfgruebler.edi' });
  const [, kept] = await push(m.nb, pushOf(malo, 'Frau Zwoelfgruebler rief an'), pushOf(neighbour, 'stays'));
  await push(m.nb, { ...pushOf(malo, 'Zwoelfgruebler again'), vorgangsnummer: '' });
  const expectTables = async (tables: string[]) => {
    for (const dump of await dumpsOf(m)) expect(tablesWith(dump, 'Zwoelfgruebler')).toEqual(tables);
  };
  const erase = async (dryRun: boolean) =>
    (
      await m.query(`mutation {
        erasePersonalData(dryRun: ${dryRun}, input: { lokationId: "${malo}", from: "2026-01-01" }) { id changeSets }
      }`)
    ).erasePersonalData;

  expect(await erase(true)).toEqual({ id: null, changeSets: 3 });
  await expectTables(['change_set']);
  const { id, changeSets } = await erase(false);
  expect(changeSets).toBe(3);
  await expectTables([]);
  expect(await list({ lokationId: malo })).toMatchObject([
    { kind: 'ERASURE', about: malo, details: `erasure ${id}` },
    { name: null, reason: 'ERASED' },
    { name: null, reason: 'ERASED' },
    { name: 'ERASED', reason: null },
  ]);
  expect((await setOf(kept.changeSetId)).reason).toBe('stays');
  expect((await erase(true)).changeSets).toBe(0);
});

test("an erasure takes a retraction's reason, though the retraction has left a rejected Vorgang as it was", async () => {
  const [{ malo }, { malo: rejected }] = [freshIds(), freshIds()];
  const broken = change(rejected);
  const file = edifact(change(malo), {
    ...broken,
    segments: broken.segments.filter((one) => !one.startsWith('RFF+Z13')),
  });
  const { receipts } = await post(file, {});
  expect(receipts.map(({ status }) => status)).toEqual(['APPLIED', 'REJECTED']);
  const [pushed] = await push(m.nb, pushOf(rejected));
  const retract = async (changeSetId: string, as?: As) =>
    (
      await m.query(
        `mutation { retract(input: { changeSetId: "${changeSetId}", reason: "Herr Irrläufer" }) { changeSet { id } } }`,
        {},
        as,
      )
    ).retract.changeSet.id;
  const [ofFile, ofPush] = [await retract(receipts[0].changeSetId), await retract(pushed.changeSetId, m.nb)];
  const retraction = await setOf(ofFile);
  expect(retraction).toMatchObject({ kind: 'RETRACTION', reason: 'Herr Irrläufer', about: receipts[0].changeSetId });
  expect((await setOf(retraction.about)).retractedAt).toBe(retraction.recordedAt);
  expect(await idsOf({ lokationId: malo })).toEqual([ofFile, retraction.about]);
  expect(await idsOf({ lokationId: rejected, kind: 'RETRACTION' }, m.nb)).toEqual([ofPush]);

  await m.query(`mutation { erasePersonalData(input: { lokationId: "${rejected}", from: "2026-01-01" }) { id } }`);
  for (const dump of await dumpsOf(m)) expect(tablesWith(dump, 'Irrläufer')).toEqual([]);
});

test('export and import carry the sets, and new ones follow them', async () => {
  let exported = '';
  await exportHub(m.hub, async (text) => void (exported += text));
  const copy = await startTestHub();
  onTestFinished(() => copy.close());
  await importHub(copy.hub, exported.split('\n'));
  await copy.token(LF_A, 'LF');
  const [added, ...carried] = (await copy.query(LIST, { first: 100 })).changeSets.nodes;
  expect(added.kind).toBe('TOKEN_CREATED');
  expect(carried).toEqual(await list({}));
});
