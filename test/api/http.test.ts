import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { pino } from 'pino';
import { describe, expect, test } from 'vitest';
import WebSocket from 'ws';
import { startServer } from '../../src/app.js';
import { bilanzierung, edifact, freshIds, kundenDaten, LF_A, LF_B, NB } from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN } from '../support/server.js';
import { codesOf, jahresmenge, useMarket } from './market.js';

const log: string[] = [];
const m = useMarket({
  maxUploadBytes: 1_000_000,
  maxVorgangBytes: 10_000,
  logger: pino({ level: 'debug' }, { write: (line) => log.push(line) }),
});

const authorization = `Bearer ${OPERATOR_TOKEN}`;
const post = (path: string, body: any, headers: object = {}) =>
  fetch(`${m.url}${path}`, {
    method: 'POST',
    body,
    duplex: 'half',
    headers: { authorization, 'content-type': 'application/json', ...headers },
  });
const change = (id = freshIds().malo) =>
  bilanzierung({
    sender: NB,
    recipient: LF_A,
    sent: '2026-05-31',
    id,
    timeline: [['2026-06-01', { jahresmenge: 3500 }]],
  });

describe('/graphql', () => {
  test('it meets every MUST of GraphQL over HTTP', async () => {
    const fetchFn = (url, init = {} as any) => fetch(url, { ...init, headers: { ...init.headers, authorization } });
    const musts = (await auditServer({ url: `${m.url}/graphql`, fetchFn })).filter(({ name }) =>
      name.startsWith('MUST'),
    );
    expect(musts.length).toBeGreaterThan(10);
    expect(musts.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
  });

  test('no token, no data', async () => {
    for (const as of [null, 'wrong']) {
      const answer = await m.graphql('{ __typename }', {}, as);
      expect([answer.status, answer.data, codesOf(answer)]).toEqual([401, undefined, ['UNAUTHENTICATED']]);
      expect(await m.edifact(edifact(change()), as)).toMatchObject({ status: 401, receipts: [] });
    }
    expect((await m.graphql('{ cursor }', {}, { token: m.a, marktpartner: LF_B })).status).toBe(403);
    expect((await post('/graphql', '{"query":"{ cursor }"}', { 'x-marktpartner': '' })).status).toBe(400);
  });

  test.each([
    ['broken JSON', '{"query":'],
    ['null', 'null'],
    ['a batch', '[{"query":"{ cursor }"}]'],
    ['bytes that are no UTF-8', Buffer.from('{"query":"\xfc"}', 'latin1')],
    ['a query that is no text', '{"query":7}'],
    ['a syntax error', '{"query":"{"}'],
    ['an unknown field', '{"query":"{ nothing }"}'],
    ['an unknown operation', '{"query":"query A { cursor }","operationName":"B"}'],
    ['a fragment cycle', '{"query":"{ ...A } fragment A on Query { ...A }"}'],
    ['a subscription', '{"query":"subscription { stammdatenChanged { cursor } }"}'],
    ['a negative page', '{"query":"{ events(first: -1) { cursor } }"}'],
    ['a page that is no number', '{"query":"query ($n: Int) { events(first: $n) { cursor } }","variables":{"n":"x"}}'],
    ['bottomless selections', JSON.stringify({ query: '{a'.repeat(30_000) })],
    [
      'a bottomless list',
      JSON.stringify({ query: `{ events(first: ${'['.repeat(30_000)}${']'.repeat(30_000)}) { cursor } }` }),
    ],
    [
      'a bottomless variable',
      `{"query":"query ($at: Instant) { lokation(id: 1, at: $at) { at } }","variables":{"at":${'['.repeat(30_000)}${']'.repeat(30_000)}}}`,
    ],
    ['one field ten thousand times', JSON.stringify({ query: `{ ${'cursor '.repeat(10_000)} }` })],
  ])('%s gives 400 with a code and no stack trace', async (_, body) => {
    const response = await post('/graphql', body);
    const text = await response.text();
    expect(response.status).toBe(400);
    expect(JSON.parse(text).errors[0].extensions).toEqual({ code: expect.not.stringContaining('INTERNAL') });
    expect(text).not.toMatch(/stack|node_modules/i);
  });

  test('introspection and a billing run are within the default limits', async () => {
    const { __schema } = await m.query(getIntrospectionQuery());
    const scalars = __schema.types
      .find(({ name }) => name === 'Marktlokation')
      .fields.filter(({ type }) => ['SCALAR', 'ENUM'].includes(type.kind));
    const fields = scalars.map(({ name }) => name).join(' ');
    expect(
      codesOf(
        await m.graphql(
          `{ zeitscheiben(first: 10000) { nodes { ... on Marktlokation { ${fields} messlokationen { zaehler { geraetenummer } } } } } }`,
        ),
      ),
    ).toBeUndefined();
  });

  test('a fault of the hub is logged, and the caller told no more than that', async () => {
    await m.hub.database.query('alter table event rename to away');
    const { errors } = await m.graphql('{ cursor }');
    await m.hub.database.query('alter table away rename to event');
    expect(errors).toMatchObject([
      { message: expect.not.stringContaining('relation'), extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    ]);
    expect(log.join()).toContain('relation');
  });

  test("a fault of the database is logged without the row's values", async () => {
    const refused = m.hub.database.query(`insert into link (key) values ('Geheim')`);
    const err = await refused.catch((fault) => fault);
    expect(err.detail).toContain('Geheim');
    m.hub.logger.error({ err }, 'as the tasks in the background log it');
    expect(log.at(-1)).toContain('violates not-null');
    expect(log.at(-1)).not.toContain('Geheim');
  });
});

describe('limits hold on HTTP and on the socket alike', () => {
  async function limited(limits: object, work: (client: ReturnType<typeof clientOf>) => Promise<void>) {
    const server = await startServer(m.hub, { port: 0, limits });
    await work(clientOf(server.url)).finally(server.close);
  }

  test.each([
    ['QUERY_TOO_DEEP', { maxQueryDepth: 2 }, '{ ...A } fragment A on Query { viewer { marktpartner { id } } }'],
    [
      'QUERY_TOO_COSTLY',
      { maxQueryCost: 150 },
      'query ($n: Int = 100) { events(first: $n) { nodes { cursor recordedAt } } }',
    ],
    ['QUERY_TOO_LARGE', { maxQueryTokens: 5 }, '{ viewer { operator readOnly } }'],
    ['TOO_MANY_ALIASES', { maxAliases: 1 }, '{ a: cursor b: cursor }'],
    ['PAGE_TOO_LARGE', { maxPageSize: 10 }, '{ events(first: 11) { cursor } }'],
    ['TOO_MANY_OBJECTS', { maxObjects: 1 }, '{ zeitscheiben { nodes { at } } }'],
    ['ANSWER_TOO_LARGE', { maxAnswerBytes: 100 }, '{ zeitscheiben { nodes { at validFrom } } }'],
    ['DEADLINE_EXCEEDED', { maxOperationSeconds: 0 }, '{ zeitscheiben { nodes { at } } }'],
    ['FORBIDDEN', {}, '{ tokens { id } }'],
    ['GRAPHQL_VALIDATION_FAILED', {}, '{ nothing }'],
    ['GRAPHQL_PARSE_FAILED', {}, '{'],
  ])('%s', async (code, limits, query) => {
    await m.house();
    await limited(limits, async (client) => {
      const overHttp = await client.graphql(query, {}, m.a);
      expect(codesOf(overHttp)).toEqual([code]);
      expect((await (await client.subscribe(query, {}, m.a)).next()).errors).toEqual(overHttp.errors);
      // As on HTTP, an operation that has begun to run is not logged.
      const logged = log.map((line) => JSON.parse(line)).some((line) => line.code === code && line.tokenId);
      expect(logged).toBe(overHttp.status === 400);
    });
  });

  test.each([
    ['FILE_TOO_LARGE', 1_000_000],
    ['SEGMENT_TOO_LONG', 20_000],
    ['VORGANG_TOO_LARGE', 10_000],
  ])('%s', async (code, length) => {
    const file = String(edifact(change()))
      .replace('LOC+', `FTX+ACB+++${'x'.repeat(length)}'LOC+`)
      .replace(/(?<=UNT\+)\d+/, (count) => String(Number(count) + 1));
    const query =
      'mutation ($file: String!) { ingestUtilmd(edifact: $file) { problems { code } receipts { problems { code } } } }';
    const reports = [
      await m.edifact(file),
      (await m.query(query, { file })).ingestUtilmd,
      ...(await (await m.subscribe(query, { file })).take(1)),
    ];
    for (const report of reports) {
      expect([report, ...report.receipts].flatMap(({ problems }) => problems)).toMatchObject([{ code }]);
    }
  });

  test('the size of a request', () =>
    limited({ maxRequestBytes: 500 }, async (client) => {
      const query = `{ cursor ${' '.repeat(500)} }`;
      expect((await client.graphql(query)).status).toBe(413);
      await expect(client.subscribe(query)).rejects.toMatchObject({ code: 1009 });
    }));

  test("operations beyond a token's running ones wait, and those beyond its waiting ones are refused", () =>
    limited({ maxRunningOperations: 1, maxWaitingOperations: 2 }, async (client) => {
      const statusesOf = async (count: number) =>
        (
          await Promise.all(Array.from({ length: count }, () => client.graphql('{ vorgaenge { nodes { segments } } }')))
        ).map(({ status }) => status);
      expect(await statusesOf(3)).toEqual([200, 200, 200]);
      expect(await statusesOf(30)).toContain(429);
    }));

  test('the oldest socket without a token makes room for a new one', () =>
    limited({ maxAnonymousSockets: 1 }, async (client) => {
      const silent = new WebSocket(`${client.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
      await once(silent, 'open');
      const [[code]] = await Promise.all([once(silent, 'close'), client.connect(m.a)]);
      expect(code).toBe(1013);
    }));

  test("the request rate, which is each token's own", () =>
    limited({ maxRequestsPerSecond: 2 }, async (client) => {
      const socket = await client.connect(m.a);
      const overSocket = await socket.subscribeMany(50, '{ __typename }');
      expect(codesOf(await overSocket.at(-1)!.next())).toEqual(['RATE_LIMITED']);
      const overHttp = await Promise.all(Array.from({ length: 20 }, () => client.graphql('{ __typename }', {}, m.a)));
      expect(overHttp.map(({ status }) => status)).toContain(429);
      expect((await client.graphql('{ __typename }', {}, m.b)).status).toBe(200);
    }));

  test("a token's subscriptions over all its sockets, of which an ended one frees its place", () =>
    limited({ maxSubscriptions: 1 }, async (client) => {
      const query = 'subscription { stammdatenChanged { cursor } }';
      const first = await client.subscribe(query, {}, m.a);
      const socket = await client.connect(m.a);
      expect(codesOf(await (await socket.subscribe(query)).next())).toEqual(['TOO_MANY_SUBSCRIPTIONS']);
      await first.close();
      await expect.poll(async () => (await socket.subscribe(query)).results).toEqual([]);
    }));
});

describe.each(['/graphql', '/edifact', '/csv', '/mabis/liste.csv'])('the body of POST %s', (path) => {
  test.each([
    ['with a token', 100, { authorization, 'content-length': 2 }],
    ['without a token', 401, { 'content-length': 2 }],
    ['with too large a body', 413, { authorization, 'content-length': 2 ** 30 }],
  ])('a client that asks first %s hears %i', async (_, status, given) => {
    const headers = { ...given, expect: '100-continue', 'content-type': 'application/json' };
    const asking = request(`${m.url}${path}`, { method: 'POST', headers }).on('error', () => {});
    const [first] = await Promise.race([once(asking, 'information'), once(asking, 'response')]);
    asking.destroy();
    expect(first.statusCode).toBe(status);
  });

  test('is read alike under a malformed Content-Type', async () => {
    const answerTo = async (type: string) => {
      const response = await post(path, '{"query":"{ __typename }"}', { 'content-type': type });
      return [response.status, await response.text()];
    };
    expect(await answerTo('Application/JSON ; charset=utf 8')).toEqual(await answerTo('application/json'));
    expect(await answerTo('edifact')).toEqual(await answerTo('application/octet-stream'));
  });
});

describe('POST /edifact', () => {
  test('a file beyond the memory buffer gets every receipt, and 422 for a rejection at its very end', async () => {
    const changes = Array.from({ length: 1500 }, () => change());
    const file = edifact(...changes, change('50074561188'));
    expect(file.length).toBeGreaterThan(256 * 1024);
    const { status, receipts } = await m.edifact(file, m.nb);
    expect(status).toBe(422);
    expect(receipts.slice(0, -1).map((each) => [each.vorgangsnummer, each.status])).toEqual(
      changes.map(({ nr }) => [nr, 'APPLIED']),
    );
    expect(receipts.at(-1)).toMatchObject({ status: 'REJECTED', recordedAt: null, problems: [{ code: 'INVALID_ID' }] });
  });

  test('a dry run tells what would change and stores nothing; a mistyped one does not run', async () => {
    const file = edifact(change());
    const [dry] = (await m.edifact(file, m.nb, { dryRun: true })).receipts;
    expect(dry.changes[0].from).toBe('2026-06-01T00:00:00+02:00');
    expect(dry.changes[0].differences).toContainEqual({ stammdatum: 'lieferant', before: null, after: LF_A });
    expect((await post('/edifact?dryrun=true', file)).status).toBe(400);
    expect(await m.edifact(gzipSync(file), m.nb)).toMatchObject({
      status: 200,
      receipts: [{ status: 'APPLIED', recordedAt: expect.stringMatching(/^2/) }],
    });
  });

  test('too much is 413: announced, streamed or packed', async () => {
    const large = Buffer.concat([edifact(change()), Buffer.alloc(1_000_000, '\n')]);
    for (const body of [large, new Blob([large]).stream(), gzipSync(large)]) {
      const response = await post('/edifact', body);
      expect([response.status, await response.json()]).toMatchObject([
        413,
        { receipts: [], problems: [{ code: 'FILE_TOO_LARGE' }] },
      ]);
    }
  });

  test('each other refusal has its status', async () => {
    expect((await m.edifact('')).status).toBe(422);
    expect((await m.edifact('%PDF-1.7')).status).toBe(422);
    expect((await m.edifact(edifact(change()), await m.token(NB, 'NB', { readOnly: true }))).status).toBe(403);
    expect((await post('/edifact', 'x', { 'content-type': 'multipart/form-data; boundary=x' })).status).toBe(415);
    expect((await fetch(`${m.url}/edifact`)).status).toBe(405);
    expect((await fetch(`${m.url}/nothing`)).status).toBe(404);
  });

  test('ingestUtilmd gives the same report', async () => {
    const file = edifact(change());
    const receipt =
      'vorgangsnummer pruefidentifikator lokationIds status recordedAt changeSetId problems { code severity message segment }';
    await m.edifact(file);
    const { ingestUtilmd } = await m.query(
      `mutation ($file: String!) { ingestUtilmd(edifact: $file) { receipts { ${receipt} } problems { code } } }`,
      { file: String(file) },
    );
    expect(await m.edifact(file)).toEqual({ status: 200, ...ingestUtilmd });
  });
});

test('metrics count receipts, held Vorgänge, feed lag and latency; the log has no token and no name', async () => {
  const { malo } = await m.house();
  const subscription = await m.subscribe('subscription { stammdatenChanged { cursor } }', {}, m.a);
  await m.state(malo, '2026-07-01', jahresmenge(1));
  await subscription.take(1);
  const timeline = [['2026-06-01', { kunde: { nachname: 'Geheim', vorname: 'Gerda' } }]] as const;
  await m.edifact(
    edifact(kundenDaten({ sender: LF_A, recipient: NB, sent: '2026-05-31', id: freshIds().malo, timeline })),
    m.a,
  );
  await fetch(`${m.url}/graphql?query=Geheim&token=${m.a}`, { headers: { authorization } });

  const metrics = await (await fetch(`${m.url}/metrics`)).text();
  expect(metrics).toMatch(/^hub_vorgaenge_total\{status="HELD"\} 1$/m);
  expect(metrics).toMatch(/^hub_vorgaenge_held 1$/m);
  expect(metrics).toMatch(/^hub_feed_lag_seconds_count 1$/m);
  expect(metrics).toMatch(/^hub_http_request_duration_seconds_count\{route="\/edifact",status="200"\} [1-9]/m);
  expect(log.join()).toContain('file ingested');
  for (const secret of [m.a, m.nb, OPERATOR_TOKEN, 'Geheim']) expect(log.join()).not.toContain(secret);
});
