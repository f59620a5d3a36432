// @module-tag both-databases
import { expect, onTestFinished, test } from 'vitest';
import { serverUrl } from '../support/database.js';
import { anmeldung, bilanzierung, edifact, freshIds, LF_A, LF_B, NB } from '../support/messages/index.js';
import { startTestHub } from '../support/server.js';
import { codesOf, useMarket } from './market.js';

// No poll comes in time, so what arrives here was woken by NOTIFY.
const m = useMarket({ sendFor: [NB], clearing: { answers: ['aperak'] }, server: { feedPollMs: 600_000 } });

const EVENT = 'cursor vorgang { origin status vorgangsnummer pruefidentifikator problems { code } }';
const RECORDED = `subscription ($after: Cursor, $filter: VorgangFilter) { vorgangRecorded(after: $after, filter: $filter) { ${EVENT} } }`;
const POLL = `query ($after: Cursor, $filter: VorgangFilter, $first: Int) {
  vorgangEvents(after: $after, filter: $filter, first: $first) { cursor hasMore nodes { ${EVENT} } } }`;

const request = (nr: string, sender = LF_A, recipient = NB, id = freshIds().malo) =>
  anmeldung({ sender, recipient, nr, id, sent: '2026-05-04', date: '2026-06-01' });
const cursorOf = async (as?) => (await m.query('{ vorgangCursor }', {}, as)).vorgangCursor;
const numbersOf = (events) => events.map(({ vorgang }) => vorgang.vorgangsnummer);

async function subscribe(variables: object, as?: string, hub: Pick<typeof m, 'subscribe'> = m) {
  const subscription = await hub.subscribe(RECORDED, variables, as);
  onTestFinished(async () => void (await subscription.close()));
  return subscription;
}

async function pollAll(variables: object, as?: string) {
  const events: any[] = [];
  for (let page: any = { hasMore: true }; page.hasMore; events.push(...page.nodes)) {
    page = (await m.query(POLL, { ...variables, ...(page.cursor && { after: page.cursor }) }, as)).vorgangEvents;
  }
  return events;
}

test('an Anmeldung and the APERAK that the hub writes for it reach both sides and the operator, and no stranger', async () => {
  const [nb, a, operator, b] = await Promise.all([m.nb, m.a, undefined, m.b].map((as) => subscribe({}, as)));
  await m.edifact(edifact(request('FIRST')));
  for (const [side, problems] of [
    [nb, null],
    [a, []],
    [operator, []],
  ] as const) {
    expect(await side!.take(2)).toMatchObject([
      { vorgang: { origin: 'UTILMD', status: 'RECORDED', vorgangsnummer: 'FIRST', problems } },
      { vorgang: { origin: 'HUB', vorgangsnummer: expect.stringMatching(/^APERAK/) } },
    ]);
  }
  await m.edifact(edifact(request('OWN', LF_B)));
  expect(numbersOf(await b!.take(1))).toEqual(['OWN']);
});

test('a cursor resumes during parallel writes with no gap and no repeat, and polling agrees', async () => {
  const [after, filter] = [await cursorOf(m.nb), { direction: 'RECEIVED', pruefidentifikator: '55001' }];
  const numbers = Array.from({ length: 240 }, (_, n) => `R${n}`);
  await m.edifact(edifact(...numbers.slice(0, 230).map((nr) => request(nr))));
  const writes = Promise.all(numbers.slice(230).map((nr) => m.edifact(edifact(request(nr)))));
  const events = await (await subscribe({ after, filter }, m.nb)).take(240);
  await writes;
  expect(numbersOf(events).sort()).toEqual(numbers.sort());
  expect(await pollAll({ after, filter, first: 100 }, m.nb)).toEqual(events);
  expect(await (await subscribe({ after: events[237].cursor, filter }, m.nb)).take(2)).toEqual(events.slice(238));
});

test('each filter selects what it selects in `vorgaenge`', async () => {
  const { malo: id } = freshIds();
  const change = bilanzierung({
    sender: LF_B,
    recipient: LF_B,
    sent: '2026-05-31',
    id,
    timeline: [['2026-06-01', {}]],
  });
  await m.edifact(edifact(request('B1', LF_B, NB, id), request('B1', LF_B), change));
  const list = 'query ($filter: VorgangFilter) { vorgaenge(filter: $filter) { nodes { vorgangsnummer } } }';
  const filters = [
    { direction: 'SENT' },
    { direction: 'RECEIVED' },
    { status: 'REJECTED' },
    { lokationId: id, pruefidentifikator: '55001' },
    { sender: LF_B, vorgangsnummer: 'B1' },
    { recipient: NB },
  ];
  const all = await pollAll({}, m.b);
  for (const filter of filters) {
    const listed = (await m.query(list, { filter }, m.b)).vorgaenge.nodes.map(({ vorgangsnummer }) => vorgangsnummer);
    expect(listed.length, JSON.stringify(filter)).toSatisfy((count) => count > 0 && count < all.length);
    expect(numbersOf(await pollAll({ filter, first: 1 }, m.b))).toEqual(listed.reverse());
  }
  expect(await pollAll({ filter: { vorgangsnummer: 'B1\0\ud800' } }, m.b)).toEqual([]);
});

test("a cursor of another party or of the events is refused, and so is the operator's direction", async () => {
  for (const after of ['nonsense', await cursorOf(m.nb), (await m.query('{ cursor }', {}, m.a)).cursor]) {
    expect(codesOf(await m.graphql(POLL, { after }, m.a))).toEqual(['BAD_USER_INPUT']);
    expect(codesOf(await (await subscribe({ after }, m.a)).next())).toEqual(['BAD_USER_INPUT']);
  }
  expect(codesOf(await m.graphql(POLL, { filter: { direction: 'SENT' } }))).toEqual(['BAD_USER_INPUT']);
});

test.runIf(serverUrl)('a second hub delivers the Vorgänge of the first', async () => {
  const second = await startTestHub({ database: m.location, server: { feedPollMs: 600_000 } });
  onTestFinished(() => second.close());
  const subscription = await subscribe({}, m.a, second);
  await m.edifact(edifact(request('ELSEWHERE')));
  expect(numbersOf(await subscription.take(1))).toEqual(['ELSEWHERE']);
});
