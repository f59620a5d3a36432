import { createClient } from 'graphql-ws';
import { describe, expect, test, vi } from 'vitest';
import WebSocket from 'ws';
import { serverUrl } from '../support/database.js';
import { bilanzierung, edifact, freshIds, LF_A, LF_B, LF_C, MSB, MSB_2, NB } from '../support/messages/index.js';
import { startTestHub } from '../support/server.js';
import { codesOf, jahresmenge, useMarket } from './market.js';

// No poll comes in time, so what arrives here was woken by NOTIFY.
const m = useMarket({ server: { feedPollMs: 600_000 } });

const CHANGED = `subscription ($after: Cursor, $ids: [ID!], $withBuendel: Boolean) {
  stammdatenChanged(after: $after, lokationIds: $ids, withBuendel: $withBuendel) {
    cursor lokationId stammdaten lokation { ... on Marktlokation { veranschlagteJahresmenge { wert } } } } }`;
const EVENTS =
  'query ($after: Cursor, $first: Int) { events(after: $after, first: $first) { cursor hasMore nodes { cursor } } }';
const cursorOf = async (as?) => (await m.query('{ cursor }', {}, as)).cursor;
const wertOf = ({ lokation }) => lokation.veranschlagteJahresmenge.wert;
const fileOf = (count: number, recipient = LF_A) =>
  edifact(
    ...Array.from({ length: count }, () =>
      bilanzierung({ sender: NB, recipient, sent: '2026-05-31', id: freshIds().malo, timeline: [['2026-06-01', {}]] }),
    ),
  );

test('two changes to one object arrive with their own values, and not at a stranger', async () => {
  const { malo } = await m.house();
  const [own, stranger] = [await m.subscribe(CHANGED, {}, m.a), await m.subscribe(CHANGED, {}, m.b)];
  await m.state(malo, '2026-07-01', jahresmenge(1));
  await m.state(malo, '2026-07-01', jahresmenge(2));
  const events = await own.take(2);
  expect(events.map(wertOf)).toEqual(['1', '2']);
  expect(events[1]).toMatchObject({ stammdaten: ['veranschlagteJahresmenge'], cursor: await cursorOf(m.a) });
  const other = await m.house({ lieferant: LF_B });
  expect([other.malo, other.melo]).toContain((await stranger.take(1))[0].lokationId);
});

test('the stock graphql-ws client subscribes', async () => {
  const { malo } = await m.house();
  const after = await cursorOf(m.a);
  await m.state(malo, '2026-07-01', jahresmenge(7));
  const client = createClient({
    url: `${m.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${m.a}` },
  });
  const { value } = await client.iterate<any>({ query: CHANGED, variables: { after } }).next();
  expect(wertOf(value.data.stammdatenChanged)).toBe('7');
  await client.dispose();
});

test('replay turns live during parallel writes with no gap and no repeat, and polling agrees', async () => {
  const after = await cursorOf(m.a);
  await m.edifact(fileOf(250));
  const writes = Promise.all(Array.from({ length: 30 }, () => m.edifact(fileOf(3))));
  const subscription = await m.subscribe(
    'subscription ($after: Cursor) { stammdatenChanged(after: $after) { cursor lokationId } }',
    { after },
    m.a,
  );
  await writes;
  const events = await subscription.take(340);
  expect(new Set(events.map(({ lokationId }) => lokationId)).size).toBe(340);
  const polled: string[] = [];
  for (let page = { cursor: after, hasMore: true, nodes: [] }; page.hasMore;) {
    page = (await m.query(EVENTS, { after: page.cursor, first: 37 }, m.a)).events;
    polled.push(...page.nodes.map(({ cursor }) => cursor));
  }
  expect(polled).toEqual(events.map(({ cursor }) => cursor));
  expect((await m.query(EVENTS, { after: polled.at(-1) }, m.a)).events).toEqual({
    cursor: polled.at(-1),
    hasMore: false,
    nodes: [],
  });
  await subscription.close();
});

test("a cursor that is none, or another party's, is refused", async () => {
  for (const after of ['nonsense', await cursorOf(m.nb)]) {
    expect(codesOf(await m.graphql(EVENTS, { after }, m.a))).toEqual(['BAD_USER_INPUT']);
    expect(codesOf(await (await m.subscribe(CHANGED, { after }, m.a)).next())).toEqual(['BAD_USER_INPUT']);
  }
});

test('a MaLo can be followed with its bundle, as members join and leave', async () => {
  const [{ malo, melo }, other, { tr }] = [await m.house(), await m.house(), freshIds()];
  const alone = await m.subscribe(CHANGED, { ids: [malo] }, m.nb);
  const whole = await m.subscribe(CHANGED, { ids: [malo], withBuendel: true }, m.nb);
  const meter = { messlokation: { zaehler: [{ geraetenummer: 'NEU' }] } };
  const taken = async (subscription, count) =>
    (await subscription.take(count)).map(({ lokationId }) => lokationId).sort();
  await m.state(other.melo, '2026-02-01', meter, m.msb);
  await m.state(melo, '2026-02-01', meter, m.msb);
  expect(await taken(whole, 1)).toEqual([melo]);
  const positionen = [{ lokationId: malo }, { lokationId: tr }];
  await m.state(malo, '2026-03-01', { marktlokation: { lokationsbuendel: { strukturen: [{ positionen }] } } });
  expect(await taken(whole, 3)).toEqual([malo, melo, tr].sort());
  await m.state(melo, '2026-04-01', { messlokation: { messstellenbetreiber: MSB_2 } });
  await m.state(malo, '2026-04-01', jahresmenge(1));
  expect(await taken(whole, 1)).toEqual([malo]);
  expect(await taken(alone, 2)).toEqual([malo, malo]);
});

test('1,000 subscribers share the statement that reads the feed', async () => {
  const { malo } = await m.house({ lieferant: LF_C });
  const socket = await m.connect({ marktpartner: LF_C });
  const subscriptions = await socket.subscribeMany(1000, 'subscription { stammdatenChanged { lokationId } }');
  await m.state(malo, '2026-07-01', jahresmenge(1));
  await Promise.all(subscriptions.map((each) => each.take(1)));
  const spy = vi.spyOn(m.hub.database, 'query');
  await m.state(malo, '2026-07-01', jahresmenge(2));
  const events = await Promise.all(subscriptions.map((each) => each.take(1)));
  const reads = spy.mock.calls.filter(([statement]) => /from event\b/.test((statement as any).text));
  spy.mockRestore();
  expect(events).toEqual(Array(1000).fill([{ lokationId: malo }]));
  // The NOTIFY of the commit before may come late, and cause a read of its own.
  expect([1, 2]).toContain(reads.length);
  await socket.close();
});

test('a subscriber that stops reading is sent no more, delays nobody and misses nothing', async () => {
  // Some 50 MB in all, which no socket buffer holds.
  const heavy = `subscription { stammdatenChanged { lokationId ${'x'.repeat(250_000)}: from } }`;
  const token = await m.token(LF_B, 'LF');
  const socket = await m.connect(token);
  const stalled = await socket.subscribe(heavy);
  const lively = await m.subscribe('subscription { stammdatenChanged { lokationId } }', {}, token);
  socket.ws.pause();
  const sent = vi.spyOn(WebSocket.prototype, 'send');
  await m.edifact(fileOf(200, LF_B));
  const expected = (await lively.take(200)).map(({ lokationId }) => lokationId);
  expect(sent.mock.calls.filter(([data]) => String(data).length > 250_000).length).toBeLessThan(100);
  sent.mockRestore();
  socket.ws.resume();
  expect((await stalled.take(200)).map(({ lokationId }) => lokationId)).toEqual(expected);
  await Promise.all([socket.close(), lively.close()]);
});

describe('tokens on the socket', () => {
  const issue = async () =>
    (await m.query(`mutation { createToken(input: {marktpartnerId: "${MSB}", rolle: MSB}) { id token } }`)).createToken;
  const revoke = (id) => m.query('mutation ($id: ID!) { revokeToken(id: $id) }', { id });

  test('none, a wrong one, and a party reading as another are refused', async () => {
    for (const as of [null, 'wrong', { token: m.a, marktpartner: LF_B }, { marktpartner: '' }]) {
      await expect(m.connect(as)).rejects.toMatchObject({ code: 4403 });
    }
  });

  test.concurrent('it closes when its token is revoked', async () => {
    const { id, token } = await issue();
    const { closed } = await m.subscribe(CHANGED, {}, token);
    await revoke(id);
    expect(await closed).toMatchObject({ code: 4403, reason: expect.stringContaining('revoked') });
  });

  test.concurrent('it closes when its token expires', async () => {
    const token = await m.token(MSB, 'MSB', { expiresAt: new Date(Date.now() + 2_500).toISOString() });
    const { closed } = await m.subscribe(CHANGED, {}, token);
    expect(await closed).toMatchObject({ code: 4403, reason: expect.stringContaining('expired') });
  });

  test
    .runIf(serverUrl)
    .concurrent('a second hub delivers the events of the first, and hears of a revocation', async () => {
      const second = await startTestHub({ database: m.location });
      const { id, token } = await issue();
      const subscription = await second.subscribe(CHANGED, {}, token);
      const { malo, melo } = await m.house();
      expect([malo, melo]).toContain((await subscription.take(1))[0].lokationId);
      await revoke(id);
      expect((await subscription.closed).code).toBe(4403);
      await second.close();
    });
});
