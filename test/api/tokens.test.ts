import { subscribe } from 'node:diagnostics_channel';
import { getNamedType, isObjectType } from 'graphql';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { needsOfNested } from '../../src/api/guards/needs.js';
import { COMPILE_AFTER } from '../../src/api/server/compiled-queries.js';
import { SCOPES } from '../../src/domain/scopes.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { startIssuer, type TestIssuer } from '../support/issuer.js';
import * as x from '../support/messages/index.js';
import { BK_A, edifact, freshIds, LF_A, LF_B, LF_C, MSB, MSB_2, NB, NB_2 } from '../support/messages/index.js';
import { schema } from '../support/schema.js';
import { jahresmenge, openMarket } from './market.js';

/** NB, LF_A, LF_B and MSB have tokens here. NB_2 and MSB_2 are outside. */
let m: Awaited<ReturnType<typeof openMarket>>;
let issuer: TestIssuer;
const routes = new Set<string>();
beforeAll(async () => {
  subscribe('fastify.initialization', ({ fastify }: any) => fastify.addHook('onRoute', ({ url }) => routes.add(url)));
  issuer = await startIssuer();
  const oidc = { ...issuer.settings, operatorRole: 'op', readOnlyRole: 'reader', scopeClaim: 'hub_scopes' };
  m = await openMarket({ sendFor: [NB], oidc });
});
afterAll(() => Promise.all([m.close(), issuer.close()]));

const CREATE = 'mutation ($input: TokenInput!) { createToken(input: $input) { id token } }';
const RETRACT = `mutation ($id: ID!) { retract(input: { changeSetId: $id, reason: "Test" }) { applied problems { code } } }`;
const issue = async (input: object) => (await m.query(CREATE, { input })).createToken.token;
const party = (marktpartnerId, rolle, scopes?, ...more) =>
  issue({ marktpartnerId, rolle, scopes, furtherParties: more.map(([id, as]) => ({ marktpartnerId: id, rolle: as })) });
const refusal = async (query, as, variables = {}) => {
  const [first] = (await m.graphql(query, variables, as)).errors ?? [];
  return first && `${first.extensions.code}: ${first.message}`;
};
const call = (method, path, token, body?) =>
  fetch(m.url + path, { method, body, headers: token ? { authorization: `Bearer ${token}` } : {} });
const malo = async (id, fields, as?, at = '2026-06-01') =>
  (await m.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`, {}, as)).marktlokation;
const confirmation = (id, recipient, sender = NB_2) =>
  edifact(x.bestaetigung({ sender, recipient, sent: '2026-01-02', id, date: '2026-02-01' }));
const outcomes = ({ receipts }) =>
  receipts.map(({ status, problems }) => (status === 'REJECTED' ? problems[0].code : status));
let pushes = 0;
const pushOf = (lokationId, values, more = {}) => ({
  vorgangsnummer: `T${++pushes}`,
  lokationId,
  zeitscheiben: [{ from: '2026-02-01', ...values }],
  ...more,
});

describe('the whole API', () => {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const fields = roots.flatMap((type) => Object.values<any>(type.getFields()));

  test('has no root field that runs for a token without scopes, but viewer', () => {
    const context = { caller: { kind: 'operator', reader: '*', scopes: [] } };
    for (const field of fields.filter(({ name }) => name !== 'viewer'))
      expect(() => (field.subscribe ?? field.resolve)({}, {}, context, {}), field.name).toThrow(
        /needs the scope [A-Z]/,
      );
  });

  test('declares the scopes of each mutation, and READ alone changes nothing but a place in the feed', () => {
    const mutations = Object.values<any>(schema.getMutationType().getFields());
    expect(mutations.filter(({ extensions }) => !extensions.needs).map(({ name }) => name)).toEqual([]);
    const byRead = mutations.filter(({ extensions }) =>
      extensions.needs.every((need) => [need].flat().includes('READ')),
    );
    expect(byRead.map(({ name }) => name).sort()).toEqual(['acknowledgeEvents', 'deleteConsumer']);
  });

  test('shows only these types without READ', () => {
    const lacksRead = (needs) => !needs.includes('READ');
    const open = new Set<any>(
      fields.filter(({ extensions }) => lacksRead(extensions.needs ?? ['READ'])).map(({ type }) => getNamedType(type)),
    );
    for (const type of open) {
      for (const field of isObjectType(type) ? Object.values<any>(type.getFields()) : [])
        if (lacksRead(needsOfNested(field))) open.add(getNamedType(field.type));
    }
    expect([...open].filter(isObjectType).map(String).sort().join(' ')).toBe(
      'ChangeSetReport IngestReport Interchange InterchangeConnection IssuedToken Marktpartner MarktpartnerErasure OperatorToken PageInfo Problem Receipt Sender Token TokenParty Viewer',
    );
  });

  test('has no route that answers without its scope, but the probes and the console', async () => {
    const tokens = await Promise.all(['ADMIN', 'OUTBOX'].map((scope) => issue({ operator: true, scopes: [scope] })));
    const guarded = [...routes].filter(
      (url) => !/^\/(graphql|healthz|readyz|metrics|index.html|assets\/.*|\*)?$/.test(url),
    );
    expect(guarded).toEqual(expect.arrayContaining(['/edifact', '/csv', '/push', '/outbox/*']));
    for (const url of guarded) {
      for (const method of ['GET', 'POST', 'PUT', 'DELETE']) {
        const answer = await call(method, url, tokens[url.startsWith('/outbox') ? 0 : 1]);
        const text = await answer.text();
        if (answer.status !== 405) expect(`${url} ${answer.status} ${text}`).toMatch(/ 403 .*needs the scope [A-Z]/);
      }
    }
  });
});

describe('a token without READ', () => {
  test('gets no compiled look-up, and nothing on the socket', async () => {
    const query = `{ marktlokation(id: "${(await m.house()).malo}") { lokationId } }`;
    for (let n = 0; n <= COMPILE_AFTER + 1; n++) await m.query(query, {}, m.nb);
    const token = await party(NB, 'NB', ['PUSH']);
    expect(await refusal(query, token)).toMatch(/^FORBIDDEN: marktlokation needs the scope READ/);
    const socket = await m.connect(token);
    for (const text of [query, 'subscription { stammdatenChanged { lokationId } }'])
      expect((await (await socket.subscribe(text)).next()).errors![0]!.message).toMatch(/needs the scope READ/);
    await socket.close();
    expect((await m.query('{ viewer { scopes readOnly } }', {}, token)).viewer).toEqual({
      scopes: ['PUSH'],
      readOnly: false,
    });
  });

  test('pushes, and learns nothing of what the hub holds', async () => {
    const { malo: id } = await m.house();
    await m.state(id, '2027-01-01', jahresmenge(4711));
    const token = await party(NB, 'NB', ['PUSH']);
    const input = pushOf(id, jahresmenge(1));
    expect((await m.push(input, m.nb, { dryRun: true })).problems).toMatchObject([{ code: 'OVERRIDES_LATER_CHANGE' }]);
    for (const field of ['changes { __typename }', 'deliveries { sendable }']) {
      const both = `mutation ($input: StammdatenaenderungInput!) {
        a: pushStammdatenaenderung(input: $input) { status } b: pushStammdatenaenderung(input: $input) { ...More }
      } fragment More on Receipt { ${field} }`;
      expect(await refusal(both, token, { input })).toMatch(/^FORBIDDEN: Receipt\.\w+ needs the scope READ/);
    }
    expect(await m.push(input, token)).toMatchObject({ status: 'APPLIED', problems: [] });
    const where = { marktlokationen: { lieferant: LF_A } };
    const mass = 'mutation ($input: MassChangeInput!) { pushStammdatenaenderungen(input: $input) { applied } }';
    const byFilter = { input: { reference: 'r', where, zeitscheiben: input.zeitscheiben } };
    expect(await refusal(mass, token, byFilter)).toMatch(/needs the scope READ/);
    expect((await call('POST', '/csv?at=2026-01-01', token, 'x')).status).toBe(403);
  });
});

describe("the operator's own tokens", () => {
  test('a gateway delivers and collects, and does nothing else', async () => {
    const gateway = await issue({ operator: true, scopes: ['INGEST', 'OUTBOX'] });
    const { malo: id } = freshIds();
    expect(
      (await m.edifact(confirmation(id, LF_A, NB), gateway, { dryRun: true })).receipts[0].changes,
    ).toBeUndefined();
    const request = x.anmeldung({ sender: LF_B, recipient: NB, sent: '2026-01-02', id, date: '2026-02-01' });
    await m.edifact(confirmation(id, LF_A, NB), gateway);
    expect(outcomes(await m.edifact(edifact(request), gateway))).toEqual(['RECORDED']);
    const [first] = (await m.query('{ outbox { nodes { reference downloadPath edifact } } }', {}, gateway)).outbox
      .nodes;
    expect(await (await call('GET', first.downloadPath, gateway)).text()).toContain(first.reference);
    await m.query(
      `mutation { acknowledgeInterchanges(references: ["${first.reference}"]) { acknowledgedAt } }`,
      {},
      gateway,
    );
    for (const query of ['{ outbox { nodes { vorgaenge { status } } } }', '{ cursor }', '{ tokens { id } }'])
      expect(await refusal(query, gateway)).toMatch(/^FORBIDDEN/);
  });

  test('a warehouse reads all and follows the feed, until it is revoked', async () => {
    const { id, token } = (await m.query(CREATE, { input: { operator: true, readOnly: true } })).createToken;
    const feed = await m.subscribe('subscription { stammdatenChanged(consumer: "dwh") { lokationId } }', {}, token);
    const { malo: lokationId } = freshIds();
    await m.state(lokationId, '2026-01-01', { marktlokation: { lieferant: LF_B } });
    expect(await feed.take(1)).toEqual([{ lokationId }]);
    await feed.close();
    for (const query of ['{ tokens { id } }', '{ webhooks { url } }'])
      expect(await refusal(query, token)).toMatch(/ADMIN/);
    await expect(m.push(pushOf(lokationId, jahresmenge(1), { sender: NB }), token)).rejects.toThrow(/scope PUSH/);
    expect((await m.query('{ operatorTokens { id scopes } }')).operatorTokens).toContainEqual({ id, scopes: ['READ'] });
    await m.query(`mutation { revokeToken(id: "${id}") }`);
    expect(await refusal('{ cursor }', token)).toMatch(/^UNAUTHENTICATED/);
  });

  test('none makes a token that may do more, or for longer', async () => {
    const expiresAt = '2099-01-01';
    const admin = await issue({ operator: true, scopes: ['ADMIN', 'READ'], expiresAt });
    const attempt = (more) =>
      refusal(CREATE, admin, { input: { marktpartnerId: LF_A, rolle: 'LF', expiresAt, ...more } });
    expect(await attempt({ readOnly: true })).toBeUndefined();
    expect(await attempt({})).toMatch(/Granting PUSH needs the scope PUSH/);
    expect(await attempt({ scopes: ['INGEST_RECEIVED'] })).toMatch(/needs the scope INGEST/);
    expect(await attempt({ readOnly: true, expiresAt: null })).toMatch(/lasts longer/);
    for (const bad of [
      { scopes: [] },
      { scopes: SCOPES },
      { scopes: ['PUSH'], readOnly: true },
      { operator: true },
      { marktpartnerId: null, rolle: null },
      { furtherParties: [{ marktpartnerId: LF_A, rolle: 'MSB' }] },
    ])
      expect(await attempt(bad)).toMatch(/^BAD_USER_INPUT/);
  });
});

describe('a token of several MP-IDs', () => {
  const FIELDS = 'bilanzkreis messlokationen { zaehler { geraetenummer } } zuordnungen { rolle } withheld';

  test('reads what any of them reads, each object once, and nothing more', async () => {
    const token = await party(LF_A, 'LF', undefined, [MSB, 'MSB']);
    const { malo: id } = await m.house({ bilanzkreis: BK_A });
    await m.state(id, '2026-09-01', { marktlokation: { lieferant: LF_B, bilanzkreis: x.BK_B } });
    const [a, msb, both] = await Promise.all([m.a, m.msb, token].map((as) => malo(id, FIELDS, as)));
    expect([msb.bilanzkreis, both.bilanzkreis]).toEqual([null, BK_A]);
    expect(both.withheld).toEqual(a.withheld.filter((path) => msb.withheld.includes(path)));
    expect(both.messlokationen).toEqual(msb.messlokationen);
    const later = 'bilanzkreis lieferant { id } withheld';
    expect(await malo(id, later, token, '2026-10-01')).toEqual(await malo(id, later, m.msb, '2026-10-01'));
    expect(await malo(id, FIELDS, { token, marktpartner: MSB })).toEqual(msb);
    expect(await refusal('{ cursor }', { token, marktpartner: NB })).toMatch(/^FORBIDDEN/);
    expect(await refusal('{ fristen { nodes { __typename } } }', token)).toMatch(/Choose one by X-Marktpartner/);

    for (const list of [
      'lokationen(at: "2026-06-01") { nodes { id: lokationId } }',
      'vorgaenge { nodes { id: vorgangsnummer } }',
    ]) {
      // The hub's own Vorgänge, whose numbers end in V1, are still being written.
      const idsOf = async (as) =>
        (await m.query(`{ list: ${list} }`, {}, as)).list.nodes
          .map((node) => node.id)
          .filter((one) => !one.endsWith('V1'));
      expect((await idsOf(token)).sort()).toEqual(
        [...new Set([...(await idsOf(m.a)), ...(await idsOf(m.msb))])].sort(),
      );
    }
  });

  test.each([3, 70])(
    'sees the parts of a bundle of %i flats that its suppliers see, and no neighbour',
    async (length) => {
      const flats = Array.from({ length }, freshIds);
      const [one, two, three] = flats;
      const strukturen = flats.map((ids) => {
        const { code, positionen } = x.standardStruktur({ ...ids, nelo: one.nelo });
        return { code, positionen: positionen.map(({ id, objektcode }) => ({ lokationId: id, objektcode })) };
      });
      await m.state(one.malo, '2026-01-01', { marktlokation: { lieferant: LF_A, lokationsbuendel: { strukturen } } });
      await m.state(two.malo, '2026-01-01', { marktlokation: { lieferant: LF_B } });
      const query = `{ lokation(id: "${one.nelo}") { lokationsbuendel { strukturen { positionen { lokation { lokationId } } } } } }`;
      const token = await party(LF_A, 'LF', undefined, [LF_B, 'LF']);
      const seen = JSON.stringify(await m.query(query, {}, token));
      expect([one, two, three].map((ids) => seen.includes(ids.malo))).toEqual([true, true, false]);

      for (const { malo } of [one, two])
        await m.state(malo, '2026-01-01', { marktlokation: { energierichtung: 'VERBRAUCH' } });
      const pays = (from, lieferantZahltBlindarbeit, as) =>
        m.state(one.nelo, from, { netzlokation: { lieferantZahltBlindarbeit } }, as);
      await pays('2026-01-01', true, m.a);
      await pays('2026-01-01', true, m.b);
      await pays('2026-05-01', false, m.b);
      const nelo = async (at, as) =>
        (await m.query(`{ lokation(id: "${one.nelo}", at: "${at}") { ambiguous validUntil } }`, {}, as)).lokation;
      expect(await nelo('2026-04-01', token)).toEqual({
        ambiguous: [],
        validUntil: expect.stringMatching(/^2026-0(4-30|5-01)/),
      });
      expect((await nelo('2026-06-01', token)).ambiguous).toEqual(['lieferantZahltBlindarbeit']);
      expect((await nelo('2026-06-01', m.a)).ambiguous).toEqual([]);
      const table = await (
        await call('GET', '/csv?at=2026-06-01&objekttyp=NETZLOKATION&columns=lieferantZahltBlindarbeit', token)
      ).text();
      expect(table).toMatch(new RegExp(`;ambiguous\\r\\n.*${one.nelo}[^\\n]*;lieferantZahltBlindarbeit`, 's'));
    },
  );

  test('submits for each of them in its role, and retracts it', async () => {
    const token = await party(NB, 'NB', undefined, [MSB, 'MSB']);
    const { malo: id, melo } = await m.house();
    const meter = { messlokation: { zaehler: [{ geraetenummer: `N${id}` }] } };
    const codeOf = async (input) =>
      (await m.push(input, token)).problems.find(({ severity }) => severity === 'ERROR')?.code;
    expect(await codeOf(pushOf(melo, meter))).toBe('MISSING_VALUE');
    expect(await codeOf(pushOf(melo, meter, { sender: LF_A }))).toBe('WRONG_SENDER');
    expect(await codeOf(pushOf(melo, meter, { sender: NB }))).toBe('NOT_RESPONSIBLE');
    const changes = [pushOf(melo, meter, { sender: MSB }), pushOf(id, jahresmenge(7), { sender: NB })];
    const mass =
      'mutation ($input: MassChangeInput!) { done: pushStammdatenaenderungen(input: $input) { applied changeSet { id } } }';
    const { done } = await m.query(mass, { input: { reference: 'both', changes } }, token);
    expect(done.applied).toBe(2);
    const sets = async (as) => (await m.query('{ changeSets(first: 1) { nodes { id } } }', {}, as)).changeSets.nodes;
    expect(await sets(token)).toEqual([done.changeSet]);
    expect(await sets(m.msb)).not.toEqual([done.changeSet]);
    expect((await m.query(RETRACT, done.changeSet, token)).retract.applied).toBe(2);
    const outbox = async (as) => (await m.query('{ outbox { nodes { reference } } }', {}, as)).outbox.nodes;
    expect(await outbox(token)).toEqual(expect.arrayContaining(await outbox(m.nb)));
  });

  test('has one feed, in which no event is lost or doubled at any page size', async () => {
    const token = await party(LF_A, 'LF', undefined, [MSB, 'MSB']);
    const ON = 'cursor ... on StammdatenEvent { recordedAt lokationId }';
    const keyOf = ({ recordedAt, lokationId }) => `${recordedAt} ${lokationId}`;
    const page = async (as, args) =>
      (await m.query(`{ events(${args}) { nodes { ${ON} } cursor hasMore } }`, {}, as)).events;
    const live = await m.subscribe(
      `subscription { stammdatenChanged(consumer: "erp") { ${ON} deltas { stammdatum } } }`,
      {},
      token,
    );
    const start = (await m.query('{ cursor }', {}, token)).cursor;
    await m.house();
    const fresh = (await page(token, `after: "${start}"`)).nodes;
    expect((await live.take(fresh.length)).map(keyOf)).toEqual(fresh.map(keyOf));
    await live.close();

    const apart = await Promise.all([m.a, m.msb].map(async (as) => (await page(as, 'first: 1000')).nodes.map(keyOf)));
    const read: any[] = [];
    for (let next: any = { hasMore: true }; next.hasMore; read.push(...next.nodes))
      next = await page(token, next.cursor ? `first: 3, after: "${next.cursor}"` : 'first: 3');
    expect(read.map(keyOf).sort()).toEqual([...new Set(apart.flat())].sort());
    expect(read.length).toBeLessThan(apart.flat().length);
    expect((await m.query('{ cursor }', {}, token)).cursor).toBe(read.at(-1).cursor);

    await m.query(`mutation { acknowledgeEvents(consumer: "erp", cursor: "${fresh[0].cursor}") }`, {}, token);
    expect((await m.query('{ consumers { pending } }', {}, token)).consumers).toEqual([{ pending: fresh.length - 1 }]);
    const sent = '{ vorgangEvents(filter: { direction: SENT }) { nodes { cursor } } }';
    const numbers = async (as) => (await m.query(sent, {}, as)).vorgangEvents.nodes.length;
    expect(await numbers(token)).toBe((await numbers(m.a)) + (await numbers(m.msb)));
  });
});

describe('INGEST_RECEIVED', () => {
  const vouching = (id) => party(id, 'LF', ['READ', 'PUSH', 'INGEST_RECEIVED']);
  const load = async (token, rows, query = '') =>
    (await call('POST', `/csv?at=2026-01-01&netzbetreiber=${NB_2}${query}`, token, rows.join('\n'))).json() as any;
  const HEAD =
    'lokationId;lieferant;messstellenbetreiber;bilanzkreis;haushaltskunde;messlokationen;Zähler Gerätenummer;until';

  test('covers what was addressed to the party by an absent sender, on record and retractable', async () => {
    const [token, { malo: id }] = [await vouching(LF_A), freshIds()];
    expect(outcomes(await m.edifact(confirmation(id, LF_A), m.a))).toEqual(['WRONG_SENDER']);
    expect(outcomes(await m.edifact(confirmation(id, LF_B), token))).toEqual(['WRONG_SENDER']);
    expect(outcomes(await m.edifact(confirmation(id, LF_A, NB), token))).toEqual(['WRONG_SENDER']);
    const own = x.anmeldung({ sender: LF_A, recipient: NB_2, sent: '2026-01-02', id, date: '2026-02-01' });
    expect(outcomes(await m.edifact(edifact(own), token))).toEqual(['FORBIDDEN']);
    const { receipts } = await m.edifact(confirmation(id, LF_A), token);
    expect(await malo(id, 'lieferant { id }', token)).toEqual({ lieferant: { id: LF_A } });
    const set = { id: receipts[0].changeSetId };
    const { changeSet } = await m.query(
      'query ($id: ID!) { changeSet(id: $id) { submittedBy { marktpartner { id } } } }',
      set,
    );
    expect(changeSet.submittedBy.marktpartner.id).toBe(LF_A);
    expect((await m.query(RETRACT, set, m.a)).retract).toEqual({ applied: 0, problems: [{ code: 'FORBIDDEN' }] });
    expect((await m.query(RETRACT, set, token)).retract.applied).toBe(1);
    expect(await malo(id, 'lokationId')).toBeNull();
  });

  test('loads what a supplier supplies by its table, and shuts another supplier out of it', async () => {
    const [a, b] = [await vouching(LF_A), await vouching(LF_B)];
    const [own, other, third] = [freshIds(), freshIds(), freshIds()];
    const rows = [
      HEAD,
      `${own.malo};${LF_A};${MSB_2};${BK_A};ja;${own.melo};;2026-09-01`,
      `${own.melo};;${MSB_2};;;;Z${own.malo};`,
    ];
    const foreign = [`${other.malo};${LF_C};;${BK_A};;;;`, `${other.melo};;${MSB_2};;;;Z1;`];
    expect((await load(a, [...rows, ...foreign], '&dryRun=true')).counts).toMatchObject({ applied: 2, rejected: 2 });
    const loaded = await load(a, rows);
    expect(loaded.counts, JSON.stringify(loaded)).toMatchObject({ applied: 2, rejected: 0 });
    expect(await malo(own.malo, 'bilanzkreis haushaltskunde messlokationen { zaehler { geraetenummer } }', a)).toEqual({
      bilanzkreis: BK_A,
      haushaltskunde: true,
      messlokationen: [{ zaehler: [{ geraetenummer: `Z${own.malo}` }] }],
    });
    const after = await m.query(`{ messlokation(id: "${own.melo}", at: "2026-10-01") { zaehler { geraetenummer } } }`);
    expect(after.messlokation?.zaehler ?? null).toBeNull();
    const set = await m.query(
      `{ changeSet(id: "${loaded.changeSetId}") { vorgaenge { nodes { sender { id } } } } }`,
      {},
      a,
    );
    expect(set.changeSet.vorgaenge.nodes).toContainEqual({ sender: { id: NB_2 } });
    const sameMeter = [
      HEAD,
      `${third.malo};${LF_B};${MSB_2};;;${third.melo};;`,
      `${third.melo};;${MSB_2};;;;Z${own.malo};`,
    ];
    expect(JSON.stringify(await load(b, sameMeter))).not.toContain(own.melo);
    expect((await load(a, rows)).counts).toMatchObject({ duplicate: 2 });

    for (const dryRun of [true, false])
      expect(outcomes(await m.edifact(confirmation(own.malo, LF_B), b, { dryRun }))).toEqual(['SHARED_OBJECT']);
    const grab = await load(b, [HEAD, `${other.malo};${LF_B};;;;${own.melo};;`]);
    expect(grab.problems).toContainEqual(expect.objectContaining({ code: 'SHARED_OBJECT' }));
    expect(
      (await m.query(`{ lokation(id: "${own.melo}", at: "2026-06-01") { lokationId } }`, {}, b)).lokation,
    ).toBeNull();
    expect(await rebuild(m.hub, { verify: true })).toMatchObject({ changedStatements: 0, changedStatuses: 0 });
    expect((await m.query(RETRACT, { id: loaded.changeSetId }, a)).retract.problems).toEqual([]);
    expect(await malo(own.malo, 'lokationId')).toBeNull();
  });

  test('lets only one of two suppliers that come at once have an object', async () => {
    const [a, b, { malo: id }] = [await vouching(LF_A), await vouching(LF_B), freshIds()];
    const both = await Promise.all([m.edifact(confirmation(id, LF_A), a), m.edifact(confirmation(id, LF_B), b)]);
    expect(both.flatMap(outcomes).sort()).toEqual(['APPLIED', 'SHARED_OBJECT']);
  });

  test('lets the sender have a token once what was vouched for is retracted', async () => {
    const [token, sender] = [await vouching(LF_A), '9900000777001'];
    const set = { id: (await m.edifact(confirmation(freshIds().malo, LF_A, sender), token)).receipts[0].changeSetId };
    const listed = await m.query(`{ changeSets(filter: { vouchedFor: "${sender}" }) { nodes { id } } }`);
    expect(listed.changeSets.nodes).toEqual([set]);
    await expect(party(sender, 'NB')).rejects.toThrow(/VOUCHED_FOR/);
    await m.query(RETRACT, set);
    expect(await party(sender, 'NB')).toMatch(/^sdh_/);
  });

  test('warns the operator of the first Vorgang of others on a claimed object, even without READ', async () => {
    const [token, { malo: id }] = [await vouching(LF_A), freshIds()];
    const gateway = await issue({ operator: true, scopes: ['INGEST'] });
    await m.edifact(confirmation(id, LF_A), token);
    const warned: boolean[] = [];
    for (const [n, recipient] of [LF_A, LF_B, LF_C].entries()) {
      const file = edifact(
        x.bestaetigung({ sender: NB_2, recipient, sent: '2026-01-03', id, date: `2026-0${n + 3}-01` }),
      );
      warned.push((await m.edifact(file, gateway)).receipts[0].problems.some(({ code }) => code === 'VOUCHED_OBJECT'));
    }
    expect(warned).toEqual([false, true, false]);
  });

  test('ends when the sender gets a token, or first comes with a JWT', async () => {
    const token = await vouching(LF_A);
    const submit = () => m.edifact(confirmation(freshIds().malo, LF_A), token);
    const before = { id: (await submit()).receipts[0].changeSetId };
    const input = { marktpartnerId: LF_C, rolle: 'LF', furtherParties: [{ marktpartnerId: NB_2, rolle: 'NB' }] };
    const vouchedFor = new RegExp(`^VOUCHED_FOR: .*${before.id} of ${LF_A}.*retract`);
    expect(await refusal(CREATE, undefined, { input })).toMatch(vouchedFor);
    const start = `mutation { setSender(input: { id: "${NB_2}", sending: true }) { sending } }`;
    expect(await refusal(start, undefined)).toMatch(vouchedFor);
    const { id } = (await m.query(CREATE, { input: { ...input, acceptVouched: true } })).createToken;
    expect(outcomes(await submit())).toEqual(['WRONG_SENDER']);
    expect(await refusal(RETRACT, token, before)).toMatch(/only the operator may retract/);
    await m.query(`mutation { revokeToken(id: "${id}") }`);
    expect(outcomes(await submit())).toEqual(['APPLIED']);
    const warn = vi.spyOn(m.hub.logger, 'warn');
    await m.query('{ cursor }', {}, await issuer.sign({ mp_id: NB_2, roles: ['NB'] }));
    expect(warn).toHaveBeenCalledWith({ party: NB_2 }, expect.stringContaining(before.id));
    expect(outcomes(await submit())).toEqual(['WRONG_SENDER']);
  });
});

test.each([
  [{ mp_id: LF_A, roles: ['LF', 'INGEST_RECEIVED'] }, 'READ PUSH INGEST OUTBOX LF'],
  [{ mp_id: LF_A, roles: ['LF'], hub_scopes: 'openid READ INGEST_RECEIVED ADMIN' }, 'READ INGEST_RECEIVED LF'],
  [{ mp_id: [`${NB}:NB`, `${MSB}:MSB`], hub_scopes: ['PUSH'] }, 'PUSH NB MSB'],
  [{ roles: ['op', 'reader'] }, 'READ'],
  [{ roles: ['op'], hub_scopes: ['INGEST', 'OUTBOX'] }, 'INGEST OUTBOX'],
  [{ roles: ['op'], hub_scopes: [] }, 'UNAUTHENTICATED'],
  [{ mp_id: [`${NB}:NB`, MSB], roles: ['MSB'] }, 'UNAUTHENTICATED'],
])('a JWT with %j is %s', async (claims, expected) => {
  const { data, errors } = await m.graphql('{ viewer { scopes parties { rolle } } }', {}, await issuer.sign(claims));
  const rights = data && [...data.viewer.scopes, ...data.viewer.parties.map(({ rolle }) => rolle)].join(' ');
  expect(rights ?? errors![0]!.extensions.code).toBe(expected);
});
