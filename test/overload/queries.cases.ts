import { once } from 'node:events';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { bilanzierung, edifact, LF_A, maloId, NB } from '../support/messages/index.js';
import type { SmallHub } from './hub.js';

const MB = 1024 ** 2;
const CHANGED = 'subscription ($ids: [ID!]) { stammdatenChanged(lokationIds: $ids) { lokationId } }';
const codesOf = ({ errors }: { errors?: { extensions: { code: string } }[] }) =>
  errors?.map(({ extensions }) => extensions.code);
const aliased = (count: number, field: string) =>
  `{ ${Array.from({ length: count }, (_, n) => `a${n}: ${field}`).join(' ')} }`;
const fileOf = (ids: string[]) =>
  edifact(
    ...ids.map((id) =>
      bilanzierung({ sender: NB, recipient: LF_A, sent: '2026-05-31', id, timeline: [['2026-06-01', {}]] }),
    ),
  );

export function cases(hub: () => SmallHub) {
  const reader = () => hub().token(LF_A, 'LF', { readOnly: true });

  test('subscriptions do not keep an unused variable of 15 MB, and still get their events', async () => {
    const [socket, id] = [await hub().connect(await reader()), maloId(5_100_000)];
    const variables = { ids: [id], unused: '€'.padEnd(15 * MB, 'x') };
    const subscriptions = [];
    // The euro sign makes each string take 30 MB, so together they are larger than the heap.
    for (let n = 0; n < 9; n++) subscriptions.push(await socket.subscribe(CHANGED, variables));
    await hub().edifact(fileOf([id]));
    for (const each of subscriptions) expect(await each.take(1)).toEqual([{ lokationId: id }]);
    await socket.close();
  });

  test('too many empty lists are refused unparsed, on the socket and on HTTP', async () => {
    const [token, variables] = [await reader(), { unused: Array(300_000).fill([]) }];
    await expect(hub().subscribe(CHANGED, variables, token)).rejects.toMatchObject({ code: 1009 });
    expect(codesOf(await hub().graphql('{ cursor }', variables, token))).toEqual(['REQUEST_TOO_LARGE']);
  });

  test("what a token's subscriptions need is bounded, and an ended one frees its part", async () => {
    const socket = await hub().connect(await reader());
    const variables = { ids: ['x'.repeat(6 * MB)] };
    const [first, second, third] = await socket.subscribeMany(3, CHANGED, variables);
    expect([first!.results, second!.results]).toEqual([[], []]);
    expect(codesOf(await third!.next())).toEqual(['TOO_MANY_SUBSCRIPTIONS']);
    first!.stop();
    expect((await socket.subscribe(CHANGED, variables)).results).toEqual([]);
    await socket.close();
  });

  test('a connection_init of 15 MB without a token is cut off', async () => {
    const socket = new WebSocket(`${hub().url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
    await once(socket, 'open');
    socket.on('error', () => {}).send(`{"type":"connection_init","payload":{"x":[${'[],'.repeat(5 * MB)}[]]}}`);
    expect(await new Promise((resolve) => socket.on('close', resolve))).toBe(1009);
  });

  test.each([
    [90, 'marktlokationen(first: 2000) { nodes { bo4e } }'],
    [300, 'vorgaenge { nodes { segments } }'],
    [300, 'schiefstaende { nodes { lokationId } }'],
  ])('%i aliases of %s cost too much', async (count, field) => {
    expect(codesOf(await hub().graphql(aliased(count, field), {}, await reader()))).toEqual(['QUERY_TOO_COSTLY']);
  });

  test('an answer that outgrows the memory is stopped, and the next one has all of it again', async () => {
    const ids = Array.from({ length: 300 }, (_, n) => maloId(5_100_001 + n));
    await hub().edifact(fileOf(ids));
    const token = await reader();
    const page = (field: string) => `{ marktlokationen(first: 300, at: "2026-06-01") { nodes { ${field} } } }`;
    const refused = await hub().graphql(page(`${'x'.repeat(MB)}: lokationId`), {}, token);
    expect([refused.data, codesOf(refused)]).toEqual([null, ['OPERATION_TOO_LARGE']]);
    const { nodes } = (await hub().query(page('bo4e'), {}, token)).marktlokationen;
    expect(nodes.filter(({ bo4e }) => bo4e._typ === 'MARKTLOKATION')).toHaveLength(300);
  });

  test('a long answer is the same on HTTP and on the socket', async () => {
    const token = await reader();
    const query = '{ marktlokationen(first: 300, at: "2026-06-01") { nodes { lokationId bo4e } } }';
    const answer = await (await (await hub().connect(token)).subscribe(query)).next();
    expect(answer.data.marktlokationen.nodes).toHaveLength(300);
    expect(answer.data).toEqual(await hub().query(query, {}, token));
  });

  test('fields that no resolver of the hub answers count as memory too', async () => {
    const names = aliased(900, '__typename');
    const query = `{ __schema { types ${aliased(20, 'fields { ...F }')} } } fragment F on __Field ${names}`;
    const refused = await hub().graphql(query, {}, await reader());
    expect([refused.data, codesOf(refused)]).toEqual([null, ['OPERATION_TOO_LARGE']]);
  });

  test.each([
    ['comments', `{ cursor }${'#\n'.repeat(4 * MB)}`, 'QUERY_TOO_LARGE'],
    ['one unknown name', `{ ${'x'.repeat(12 * MB)} }`, 'GRAPHQL_VALIDATION_FAILED'],
  ])('a document of 12 MB of %s is refused', async (_, query, code) => {
    expect(codesOf(await hub().graphql(query, {}, await reader()))).toEqual([code]);
  });
}
