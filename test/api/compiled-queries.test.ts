import { getNamedType, isAbstractType, isLeafType, parse, type GraphQLObjectType } from 'graphql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEAR } from '../../src/api/guards/check-cost.js';
import { COMPILE_AFTER, CompiledQueries, MAX_TOTAL_SIZE } from '../../src/api/server/compiled-queries.js';
import { Share } from '../../src/hub/pace.js';
import { loadSeeds } from '../console/seeds.js';
import { LF_A } from '../support/messages/index.js';
import { schema } from '../support/schema.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import { codesOf, jahresmenge, useMarket } from './market.js';

const m = useMarket();

/** Tells which answers came from compiled code. */
function watch() {
  const spy = vi.spyOn(CompiledQueries.prototype, 'answer');
  onTestFinished(() => spy.mockRestore());
  return async () => {
    const answer = await spy.mock.results.at(-1)?.value;
    spy.mockClear();
    return answer !== undefined;
  };
}

/** Asks often enough for the query to be compiled, and waits for that: a token that owes a pause compiles after it. */
async function repeat(query: string, variables: object, as?: string) {
  const steps = vi.spyOn(Share.prototype, 'runUnsliced');
  for (let n = 0; n < COMPILE_AFTER; n++) await m.graphql(query, variables, as);
  await Promise.allSettled(steps.mock.results.map(({ value }) => value));
  steps.mockRestore();
}

/** Every field that a compiled query may have. Of a connected object, the ID and the slice's start. */
function selectionOf(type: GraphQLObjectType, above: unknown[] = []): string {
  const fields = Object.values(type.getFields()).flatMap(({ name, type: own, args, extensions }) => {
    const named: any = getNamedType(own);
    if (isAbstractType(named) || args.some((arg) => arg.name === 'first')) return [];
    if ((extensions.complexity as number) >= DEAR) return [];
    if (isLeafType(named)) return [name];
    if (named.getInterfaces().length > 0) return [`${name} { lokationId validFrom }`];
    return above.includes(named) ? [] : [`${name} ${selectionOf(named, [...above, named])}`];
  });
  return `{ ${fields.join(' ')} }`;
}

test('each field of each object of the demo reads the same when compiled, for the operator and for a supplier', async () => {
  await loadSeeds(m);
  const compiled = watch();
  const { nodes } = (await m.query('{ zeitscheiben(first: 1000) { nodes { __typename lokationId validFrom } } }'))
    .zeitscheiben;
  const types = new Set<string>(nodes.map(({ __typename }) => __typename));
  expect(types.size).toBe(6);
  for (const type of types) {
    const field = type[0]!.toLowerCase() + type.slice(1);
    const query = `query ($id: ID!, $at: Instant) { ${field}(id: $id, at: $at) ${selectionOf(schema.getType(type) as any)} }`;
    await repeat(query, { id: 'none' });
    for (const { lokationId: id, validFrom: at } of nodes.filter(({ __typename }) => __typename === type)) {
      for (const as of [OPERATOR_TOKEN, m.a]) {
        const quick = await m.query(query, { id, at }, as);
        expect(await compiled(), `${type} ${id}`).toBe(true);
        // A directive keeps it with Apollo.
        expect(quick).toEqual(await m.query(query.replace('at: $at)', '$& @skip(if: false)'), { id, at }, as));
        expect(await compiled()).toBe(false);
      }
    }
  }
});

test("a compiled look-up has each caller's own rights, and sees the newest commit", async () => {
  const compiled = watch();
  const { malo } = await m.house(jahresmenge(1000).marktlokation);
  const query = 'query ($id: ID!) { marktlokation(id: $id) { lieferant { id } veranschlagteJahresmenge { wert } } }';
  await repeat(query, { id: malo }, m.a);
  await m.state(malo, '2026-01-01', jahresmenge(2000));

  expect(await m.query(query, { id: malo }, m.a)).toEqual({
    marktlokation: { lieferant: { id: LF_A }, veranschlagteJahresmenge: { wert: '2000' } },
  });
  expect(await m.query(query, { id: malo }, m.b)).toEqual({ marktlokation: null });
  expect(await compiled()).toBe(true);
  expect(codesOf(await m.graphql(query, { id: malo }, 'wrong'))).toEqual(['UNAUTHENTICATED']);
});

test.each([
  ['no date', { id: '1', knownAt: '2026-02-30' }],
  ['a knownAt in the future', { id: '1', knownAt: '2999-01-01' }],
  ['no ID', {}],
  ['variables that are a list', []],
])('%s is refused alike before and after compiling', async (name, variables) => {
  const query = `# ${name}\nquery ($id: ID!, $knownAt: Instant) { marktlokation(id: $id, knownAt: $knownAt) { at } }`;
  const before = await m.graphql(query, variables);
  expect(before.errors).toHaveLength(1);
  await repeat(query, { id: '1' });
  expect(await m.graphql(query, variables)).toEqual(before);
});

test('a page is never compiled, so its size is checked each time', async () => {
  const query = 'query ($n: Int) { marktlokation(id: "1") { zeitstrahl(first: $n) { pageInfo { hasNextPage } } } }';
  await repeat(query, { n: 1 });
  expect(codesOf(await m.graphql(query, { n: 1_000_000 }))).toEqual(['PAGE_TOO_LARGE']);
});

test('a variable named __proto__ keeps its value, however often it is sent', async () => {
  const { malo } = await m.house(jahresmenge(1000).marktlokation);
  const query = `query ($__proto__: Instant) { marktlokation(id: "${malo}", at: $__proto__) { at } }`;
  const variables = JSON.parse('{"__proto__": "2026-06-01"}');
  await repeat(query, variables);
  expect(await m.query(query, variables)).toEqual({ marktlokation: { at: '2026-06-01T00:00:00+02:00' } });
});

/** Notes enough answers to have a query compiled, and gives a function that tells whether it is. */
function offer(queries: CompiledQueries, query: string, accept?: string) {
  const document = parse(query);
  for (let n = 0; n < COMPILE_AFTER; n++) queries.note(document, {}, accept, { headers: {} })?.();
  return async () => {
    let ran = false;
    await queries.answer(document, {}, accept, () => ((ran = true), {} as never));
    return ran;
  };
}

const aliased = (count: number, field: string) => Array.from({ length: count }, (_, n) => `a${n}: ${field}`).join(' ');
const nested = (depth: number, fields: string) =>
  `${'messlokationen { marktlokationen { '.repeat(depth)}${fields}${' } }'.repeat(depth)}`;

test.each([
  ['a long alias above many fields', `{ ${'x'.repeat(5_000)}: marktlokation(id: "1") { ${aliased(100, 'at')} } }`],
  ['many fields far down', `{ marktlokation(id: "1") { ${nested(8, aliased(400, 'at'))} } }`],
  [
    'a long argument in a fragment that is spread often',
    `{ ${aliased(50, 'marktlokation(id: "1") { ...F }')} }
     fragment F on Marktlokation { verantwortlichkeiten(path: "${'x'.repeat(5_000)}") { __typename } }`,
  ],
  ['a long Accept header', '{ __typename }', `application/json; x=${'x'.repeat(1_000)}`],
])('%s would take too much memory, and stays with Apollo', async (_, query, accept?: string) => {
  expect(await offer(new CompiledQueries(schema), query, accept)()).toBe(false);
});

test('older code goes when all of it together grows too large', async () => {
  const queries = new CompiledQueries(schema);
  const query = `{ __typename } # ${'x'.repeat(MAX_TOTAL_SIZE / 20)}`;
  const first = offer(queries, query);
  expect(await first()).toBe(true);
  const later = Array.from({ length: 20 }, () => offer(queries, query));
  expect([await first(), await later.at(-1)!()]).toEqual([false, true]);
});

describe('a look-up that finds nothing', () => {
  const QUERY = 'query ($id: ID!) { it: marktlokation(id: $id) { lokationId } }';
  const noticeOf = (code: string, message: RegExp) => ({
    notices: [{ path: ['it'], code, message: expect.stringMatching(message) }],
  });

  test('says why, alike by Apollo, when compiled, and on the socket', async () => {
    const { melo } = await m.house();
    const socket = await m.connect(m.a);
    onTestFinished(async () => void (await socket.close()));
    const cases = [
      ['4137355924', noticeOf('INVALID_ID', /"4137355924" is no MaLo-ID, which has 11 digits/)],
      // The BDEW's own example of a MaLo-ID is 41373559241.
      ['41373559242', noticeOf('INVALID_ID', /check digit 2, but its other characters give 1/)],
      [melo, noticeOf('WRONG_OBJEKTTYP', /Ask `messlokation`/)],
      ['E0000000027', noticeOf('WRONG_OBJEKTTYP', /Ask `netzlokation`/)],
      ['41373559241', undefined],
    ] as const;
    const compiled = watch();
    for (const isCompiled of [false, true]) {
      for (const [id, extensions] of cases) {
        expect(await m.graphql(QUERY, { id }, m.a)).toEqual({ status: 200, data: { it: null }, extensions });
        expect(await compiled()).toBe(isCompiled);
        expect(await (await socket.subscribe(QUERY, { id })).next()).toEqual({ data: { it: null }, extensions });
      }
      await repeat(QUERY, { id: melo });
    }
    const { extensions } = (await m.graphql(
      '{ lokation(id: "x") { at } zeitstrahl(id: "x") { nodes { at } } }',
    )) as any;
    expect(extensions.notices.map(({ path, code }) => `${path} ${code}`).sort()).toEqual([
      'lokation INVALID_ID',
      'zeitstrahl INVALID_ID',
    ]);
  });

  test('tells a MaLo from a Tranche only to a party that may read it', async () => {
    const { malo } = await m.house();
    const ask = (as: string) => m.graphql(`{ it: tranche(id: "${malo}") { lokationId } }`, {}, as);
    expect(await ask(m.a)).toMatchObject({ extensions: noticeOf('WRONG_OBJEKTTYP', /Ask `marktlokation`/) });
    expect(await ask(m.b)).toStrictEqual({ status: 200, data: { it: null } });
  });
});
