// @module-tag both-databases
import { createClient } from 'graphql-ws';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { insertEvents } from '../../src/store/write/insert-events.js';
import { serverUrl } from '../support/database.js';
import {
  bilanzierung,
  BK_A,
  BK_B,
  edifact,
  freshIds,
  LF_A,
  LF_B,
  LF_C,
  MSB,
  MSB_2,
  NB,
} from '../support/messages/index.js';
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

const PAGE = `query ($after: Cursor, $since: Instant, $consumer: String, $stammdaten: [String!], $objekttypen: [Objekttyp!], $first: Int) {
  events(after: $after, since: $since, consumer: $consumer, stammdaten: $stammdaten, objekttypen: $objekttypen, first: $first) {
    cursor hasMore nodes { cursor recordedAt ... on StammdatenEvent {
      lokationId kind erasure periods { from until } deltas { stammdatum from until before after } } } } }`;
const page = async (variables: object, as?) => (await m.query(PAGE, variables, as)).events;
const refusal = async (query: string, variables: object, as?) =>
  (await m.graphql(query, variables, as)).errors?.[0]?.message;
const day = (instant) => instant?.slice(0, 10) ?? null;
const rowsOf = ({ deltas }, path: string) =>
  deltas.filter(({ stammdatum }) => stammdatum === path).map((d) => [day(d.from), day(d.until), d.before, d.after]);

describe('kind and deltas', () => {
  const bilanzkreis = (value) => ({ marktlokation: { bilanzkreis: value } });
  const about = async (id: string, after: string, as?) =>
    (await page({ after }, as)).nodes.filter(({ lokationId }) => lokationId === id);

  test('a change shows each period, and a switch takes the lost time out of every event', async () => {
    const [afterA, afterB] = [await cursorOf(m.a), await cursorOf(m.b)];
    const { malo } = await m.house({ bilanzkreis: BK_A });
    await m.state(malo, '2026-09-01', bilanzkreis(BK_B));
    await m.state(malo, '2026-03-01', { until: '2026-11-01', ...bilanzkreis(null) });
    expect(rowsOf((await about(malo, afterA, m.a)).at(-1), 'bilanzkreis')).toEqual([
      ['2026-03-01', '2026-09-01', BK_A, null],
      ['2026-09-01', '2026-11-01', BK_B, null],
    ]);

    await m.state(malo, '2026-07-01', { marktlokation: { lieferant: LF_B } });
    const events = (await about(malo, afterA, m.a)).filter((event) => rowsOf(event, 'bilanzkreis').length > 0);
    expect(events.map((event) => [event.kind, ...rowsOf(event, 'bilanzkreis')])).toEqual([
      ['GAINED', ['2026-01-01', '2026-07-01', null, BK_A]],
      // Neither BK_B nor its September and November are shown any longer.
      ['CHANGED', ['2026-03-01', '2026-07-01', BK_A, null], ['2026-07-01', null, null, null]],
      ['LOST', ['2026-07-01', null, null, null]],
    ]);
    expect(events[2].periods).toEqual([{ from: '2026-01-01T00:00:00+01:00', until: '2026-07-01T00:00:00+02:00' }]);
    const [gained] = await about(malo, afterB, m.b);
    expect([gained.kind, ...rowsOf(gained, 'lieferant')]).toEqual(['GAINED', ['2026-07-01', null, null, LF_B]]);
  });

  test("an erasure clears a name in a client's copy, and in the events before it", async () => {
    const { malo } = await m.house();
    const after = await cursorOf(m.a);
    await m.state(malo, '2026-02-01', { marktlokation: { kundeDesLieferanten: { nachname: 'Vergessen' } } }, m.a);
    expect(JSON.stringify(await about(malo, after, m.a))).toContain('Vergessen');
    await m.query(`mutation { erasePersonalData(input: { lokationId: "${malo}", from: "2026-01-01" }) { id } }`);
    const [stated, erased] = await about(malo, after, m.a);
    expect(stated.deltas).toEqual([]);
    expect([erased.kind, ...rowsOf(erased, 'kundeDesLieferanten')]).toEqual([
      'CHANGED',
      ['2026-02-01', null, null, null],
    ]);
  });

  test('an object that a retraction removes is LOST, also for the operator', async () => {
    const { malo } = freshIds();
    const { vorgangsnummer } = await m.state(malo, '2026-01-01', { marktlokation: { lieferant: LF_A } });
    // The operator may still read the past, and the supplier may not.
    const starts = [
      [await cursorOf(), undefined, LF_A],
      [await cursorOf(m.a), m.a, null],
    ];
    await m.query(
      `mutation { retract(input: { vorgang: { sender: "${NB}", vorgangsnummer: "${vorgangsnummer}" }, reason: "typo" }) { applied } }`,
    );
    for (const [after, as, before] of starts) {
      const [lost] = await about(malo, after, as);
      expect([lost.kind, lost.periods, rowsOf(lost, 'lieferant')]).toEqual([
        'LOST',
        [],
        [['2026-01-01', null, before, null]],
      ]);
    }
  });

  test('the events of a page share their statements', async () => {
    const after = await cursorOf(m.a);
    await m.edifact(fileOf(300));
    const spy = vi.spyOn(m.hub.database, 'query');
    onTestFinished(() => spy.mockRestore());
    const { nodes } = await page({ after, first: 1000 }, m.a);
    expect(nodes.filter(({ kind, deltas }) => kind === 'GAINED' && deltas.length > 0)).toHaveLength(300);
    expect(spy.mock.calls.filter(([statement]) => /from state\b/.test((statement as any).text)).length).toBeLessThan(
      20,
    );
  });
});

describe('starts and filters', () => {
  test('since, stammdaten and objekttypen narrow a page and a subscription alike', async () => {
    const { malo, melo } = await m.house();
    const { recordedAt: since } = await m.state(malo, '2026-07-01', jahresmenge(1));
    const zaehler = [{ geraetenummer: `Z${malo}`, fernschaltung: true }];
    await m.state(melo, '2026-07-01', { messlokation: { zaehler } }, m.msb);
    const text = `subscription ($since: Instant, $stammdaten: [String!], $objekttypen: [Objekttyp!]) {
      stammdatenChanged(since: $since, stammdaten: $stammdaten, objekttypen: $objekttypen) { lokationId } }`;
    for (const [filter, ids] of [
      [{}, [malo, melo]],
      [{ stammdaten: ['zaehler', 'bilanzkreis'] }, [melo]],
      [{ objekttypen: ['MESSLOKATION'] }, [melo]],
      [{ stammdaten: ['veranschlagteJahresmenge'] }, [malo]],
    ] as [object, string[]][]) {
      const expected = ids.map((lokationId) => ({ lokationId }));
      expect(await page({ since, ...filter })).toMatchObject({ nodes: expected, cursor: await cursorOf() });
      const subscription = await m.subscribe(text, { since, ...filter });
      expect(await subscription.take(ids.length)).toEqual(expected);
      await subscription.close();
    }
  });

  test.each([
    [{ stammdaten: ['bilanzkreiss'] }, /"bilanzkreiss" is no Stammdatum. Did you mean "bilanzkreis"/],
    [{ stammdaten: ['Jahresmenge'] }, /Did you mean .*"veranschlagteJahresmenge"/],
    [{ stammdaten: ['anschrift.ort'] }, /Did you mean "anschrift"/],
    [{ stammdaten: [] }, /empty list/],
    [{ stammdaten: ['zaehler'], objekttypen: ['MARKTLOKATION'] }, /belongs to MESSLOKATION/],
    [{ since: '2026-01-01', after: 'any' }, /after and since/],
    [{ since: '2999-01-01' }, /lies in the future/],
    [{ consumer: 'x'.repeat(101) }, /1 to 100 characters/],
    [{ consumer: '' }, /is no name/],
  ])('%j is refused', async (variables, message) => expect(await refusal(PAGE, variables)).toMatch(message));

  test('a filter that matches seldom ends its page early, and the cursor goes on', async () => {
    const marktpartner = '9900000000998';
    const event = { lokationId: freshIds().malo, objekttyp: 'MARKTLOKATION', from: 0 } as const;
    const feed = (length: number, path: string) =>
      new Map([[marktpartner, Array(length).fill({ ...event, stammdaten: [path] })]]);
    await insertEvents(m.hub.database, 1, feed(20_000, 'regelzone'));
    await insertEvents(m.hub.database, 2, feed(1, 'bilanzkreis'));
    const first = await page({ stammdaten: ['bilanzkreis'] }, { marktpartner });
    expect(first).toMatchObject({ nodes: [], hasMore: true });
    const second = await page({ stammdaten: ['bilanzkreis'], after: first.cursor }, { marktpartner });
    expect(second).toMatchObject({ nodes: [{ lokationId: event.lokationId }], hasMore: false });
  });
});

describe('named consumers', () => {
  const ACK =
    'mutation ($consumer: String!, $cursor: Cursor!) { acknowledgeEvents(consumer: $consumer, cursor: $cursor) }';
  const DELETE = 'mutation ($consumer: String!) { deleteConsumer(consumer: $consumer) }';
  const acknowledge = async (consumer, cursor, as) => (await m.query(ACK, { consumer, cursor }, as)).acknowledgeEvents;
  const listed = async (name, as?) =>
    (await m.query('{ consumers { name cursor pending pendingSince } }', {}, as)).consumers.find(
      (c) => c.name === name,
    );

  test.each(['none', 'since'])(
    'the stock client loses and repeats nothing when it reconnects (start: %s)',
    async (start) => {
      const { malo } = await m.house();
      const token = await m.token(LF_A, 'LF', { readOnly: true });
      const consumer = `stock ${start}`;
      const since = start === 'since' ? (await m.state(malo, '2026-07-01', jahresmenge(9))).recordedAt : undefined;
      let socket: WebSocket;
      let offline = Promise.resolve();
      const client = createClient({
        url: `${m.url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: { authorization: `Bearer ${token}` },
        retryWait: () => offline,
        on: { connected: (opened) => void (socket = opened as WebSocket) },
      });
      onTestFinished(() => client.dispose());
      const query = `subscription ($consumer: String, $since: Instant) {
      stammdatenChanged(consumer: $consumer, since: $since) { cursor deltas { after } } }`;
      const events = client.iterate<any>({ query, variables: { consumer, since } });
      const next = async () => {
        const { cursor, deltas } = (await events.next()).value.data.stammdatenChanged;
        await acknowledge(consumer, cursor, token);
        return JSON.parse(deltas[0].after).wert;
      };
      const changeWhileOffline = (wert: number) => {
        offline = m.state(malo, '2026-07-01', jahresmenge(wert)).then(() => {});
        socket.terminate();
      };
      await vi.waitFor(async () => expect(await listed(consumer, m.a)).toBeDefined());
      if (since) expect(await next()).toBe('9');
      for (const wert of [1, 2]) {
        changeWhileOffline(wert);
        expect(await next()).toBe(String(wert));
      }
    },
  );

  test('an acknowledgement moves only forwards, within the feed, and only by the party itself', async () => {
    const { malo } = await m.house();
    const [consumer, start] = ['billing', await cursorOf(m.a)];
    for (const wert of [1, 2, 3]) await m.state(malo, '2026-07-01', jahresmenge(wert));
    const { nodes } = await page({ consumer, after: start }, m.a);
    expect(await acknowledge(consumer, nodes[1].cursor, m.a)).toBe(true);
    expect(await acknowledge(consumer, nodes[0].cursor, m.a)).toBe(false);

    const [list, reader, known, n] = JSON.parse(Buffer.from(nodes[2].cursor, 'base64url').toString());
    const beyond = Buffer.from(JSON.stringify([list, reader, known, n + 1])).toString('base64url');
    expect(await refusal(ACK, { consumer, cursor: beyond }, m.a)).toMatch(/^cursor: it lies beyond the end/);
    expect(await refusal(ACK, { consumer, cursor: await cursorOf(m.b) }, m.a)).toMatch(/^cursor: .*another caller/);
    const asParty = { marktpartner: LF_A };
    for (const [text, name] of [
      [ACK, consumer],
      [DELETE, consumer],
      [PAGE, 'new'],
    ] as const) {
      const answer = await m.graphql(text, { consumer: name, cursor: nodes[2].cursor }, asParty);
      expect(codesOf(answer)).toEqual(['FORBIDDEN']);
    }

    for (const as of [await m.token(LF_A, 'LF'), asParty]) {
      expect((await page({ consumer, after: start }, as)).nodes).toEqual([nodes[2]]);
      expect(await listed(consumer, as)).toMatchObject({
        cursor: nodes[1].cursor,
        pending: 1,
        pendingSince: nodes[2].recordedAt,
      });
    }
    expect([await listed(consumer, m.b), await listed(consumer)]).toEqual([undefined, undefined]);
    expect(await m.query(DELETE, { consumer }, m.b)).toEqual({ deleteConsumer: false });
    expect(await m.query(DELETE, { consumer }, m.a)).toEqual({ deleteConsumer: true });
    expect((await page({ consumer, after: start }, m.a)).nodes).toHaveLength(3);
  });

  test('a feed has at most 100, however many are created at once', async () => {
    const aliases = Array.from({ length: 103 }, (_, n) => `c${n}: events(consumer: "c${n}", first: 0) { cursor }`);
    const answers = await Promise.all(
      [0, 1].map((half) => m.graphql(`{ ${aliases.filter((_, n) => n % 2 === half).join(' ')} }`, {}, m.msb)),
    );
    expect(new Set(answers.flatMap((answer) => codesOf(answer) ?? []))).toEqual(new Set(['TOO_MANY_CONSUMERS']));
    await vi.waitFor(async () =>
      expect((await m.query('{ consumers { name } }', {}, m.msb)).consumers).toHaveLength(100),
    );
  });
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
