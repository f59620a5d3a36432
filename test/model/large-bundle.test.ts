// The features, on a bundle that grows until its members share a graph and then shrinks.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { MAX_INLINE_OBJECTS } from '../../src/domain/fold/graphs.js';
import { distribute } from '../../src/features/distribution/distribute.js';
import { HubError } from '../../src/hub/errors.js';
import { Reading } from '../../src/hub/read/reading.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import * as m from '../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';

const { NB, LF_A, LF_B, MSB, MSB_2 } = m;
const [JAN, AT] = ['2026-01-01', '2026-06-01'];
const { nelo } = m.freshIds();
const flats = Array.from({ length: MAX_INLINE_OBJECTS / 2 + 1 }, () => ({ ...m.freshIds(), nelo }));
const [own, ...neighbours] = flats as [(typeof flats)[0], ...typeof flats];
const HIDDEN = new RegExp(['graph:', ...neighbours.flatMap(({ malo, melo }) => [malo, melo])].join('|'));

let hub: TestHub;
let graphKey: string;
const known: Record<string, string> = {};
const to = (recipient: string, sent = '2025-12-01T10:00') => ({ sender: NB, recipient, sent });

async function feed(...vorgaenge: m.Vorgang[]) {
  const { receipts } = await hub.edifact(m.edifact(...vorgaenge));
  expect(receipts.map(({ status }) => status)).toEqual(vorgaenge.map(() => 'APPLIED'));
  await distribute(hub.hub);
  return (await hub.query('{ viewer { knownAt } }')).viewer.knownAt;
}
const restate = (sent: string, some: typeof flats) =>
  feed(m.buendelAnMsb({ ...to(MSB_2, sent), timeline: [[JAN, { strukturen: some.map(m.standardStruktur) }]] }));

async function get(path: string, marktpartner: string) {
  const headers = { authorization: `Bearer ${OPERATOR_TOKEN}`, 'x-marktpartner': marktpartner };
  const response = await fetch(hub.url + path, { headers });
  return `${response.status} ${await response.text()}`;
}

async function members(marktpartner: string, knownAt?: string) {
  const query = `query ($id: ID!, $at: Instant, $knownAt: Instant) {
    marktlokation(id: $id, at: $at, knownAt: $knownAt) { lokationsbuendel { strukturen { positionen { objektcode } } } }
  }`;
  const { marktlokation } = await hub.query(query, { id: own.malo, at: AT, knownAt }, { marktpartner });
  return marktlokation.lokationsbuendel.strukturen.length;
}

beforeAll(async () => {
  hub = await startTestHub({ sendFor: [NB], background: { schiefstaende: true } });
  await feed(
    ...flats.flatMap(({ malo: id, melo }) => [
      m.bestaetigung({ ...to(id === own.malo ? LF_A : LF_B), id, date: JAN }),
      m.meloDaten({ ...to(id === own.malo ? LF_A : LF_B), id: melo, timeline: [[JAN, { msb: MSB }]] }),
      m.maloDaten({ ...to(id === own.malo ? LF_A : LF_B), id, timeline: [[JAN, { msb: MSB }]] }),
    ]),
    m.kundenDaten({ sender: LF_A, recipient: NB, sent: '2025-12-02T10:00', id: own.malo, timeline: [[JAN, {}]] }),
  );
  known.small = await restate('2025-12-03T10:00', flats.slice(0, 2));
  known.cursor = (await hub.query('{ cursor }', {}, { marktpartner: LF_A })).cursor;
  known.large = await restate('2025-12-04T10:00', flats);
  [{ object: graphKey }] = await hub.hub.database.query<any>(`select object from state where object like 'graph:%'`);
});
afterAll(() => hub.close());

test('a supplier finds its neighbours in no export, message or Schiefstand, and gets no event when they join', async () => {
  const outbox = '{ outbox(first: 100) { nodes { recipient { id } edifact } } }';
  const sent = async (id: string) =>
    JSON.stringify((await hub.query(outbox)).outbox.nodes.filter(({ recipient }: any) => recipient.id === id));
  const list = '{ schiefstaende(first: 1000) { nodes { subjectId lokationId } } }';
  const ways = (marktpartner: string) => [
    get(`/csv?at=${AT}`, marktpartner),
    get(`/bo4e?at=${AT}`, marktpartner),
    hub.query(list, {}, { marktpartner }).then(JSON.stringify),
    sent(marktpartner),
  ];
  const [csv, bo4e, schiefstaende, messages] = await Promise.all(ways(LF_A));
  for (const text of [csv, bo4e, messages]) expect(text).toContain(own.melo);
  expect(messages).toContain('Z13:55175');
  expect([csv, bo4e, schiefstaende, messages].join()).not.toMatch(HIDDEN);
  expect(await sent(MSB)).toMatch(new RegExp(`Z13:55173.*${neighbours.at(-1)!.melo}`));

  const events = 'query ($after: Cursor) { events(after: $after) { nodes { __typename } } }';
  expect((await hub.query(events, { after: known.cursor }, { marktpartner: LF_A })).events.nodes).toEqual([]);
});

test('the key of a graph is answered like any other text that is no ID', async () => {
  const operations = [
    '{ lokation(id: $) { __typename } }',
    '{ zeitstrahl(id: $) { __typename } }',
    '{ schiefstaende(filter: { lokationId: $ }) { nodes { subjectId } } }',
    '{ erasures(lokationId: $) { nodes { id } } }',
    `mutation { erasePersonalData(input: { lokationId: $, from: "${JAN}" }) { id } }`,
    `mutation { raiseAnfrage(input: { lokationId: $, sender: "${NB}", erwartet: [{ from: "${JAN}", marktlokation: { haushaltskunde: true } }] }) { id } }`,
    `mutation { resendStammdaten(input: { lokationId: $, sender: "${NB}", recipient: "${LF_A}", pruefidentifikator: "55616" }) { status } }`,
    `mutation { answerGeschaeftsdatenanfrage(input: { lokationId: $, sender: "${NB}", recipient: "${LF_A}", rolle: LF, anfrage: "1", at: "${AT}" }) { status } }`,
    `mutation { pushStammdatenaenderung(input: { lokationId: $, sender: "${NB}", vorgangsnummer: "1", zeitscheiben: [{ from: "${JAN}", marktlokation: { spannungsebene: MITTELSPANNUNG } }] }) { status problems { code } } }`,
  ];
  const tokens = [OPERATOR_TOKEN, await hub.token(NB, 'NB')];
  async function answers(id: string) {
    const all: string[] = [];
    for (const token of tokens) {
      for (const text of operations)
        all.push(JSON.stringify(await hub.graphql(text.replace('$', `"${id}"`), {}, token)));
      const body = `lokationId;spannungsebene\n${id};MITTELSPANNUNG\n`;
      const headers = { authorization: `Bearer ${token}` };
      all.push(await (await fetch(`${hub.url}/csv?at=${AT}`, { method: 'POST', headers, body })).text());
    }
    return all.map((text) => text.replaceAll(id, 'ID'));
  }
  const given = await answers(graphKey);
  expect(given).toEqual(await answers(graphKey.replace('graph', 'grape')));
  expect(given.join('\n')).not.toMatch(/INTERNAL|GRAPHQL_/);
});

const RECEIPT = '{ status vorgangsnummer recordedAt problems { code } }';
const pushOf = (vorgangsnummer: string, flat = 0, sender = NB) =>
  `pushStammdatenaenderung(input: { lokationId: "${flats[flat]!.malo}", sender: "${sender}", vorgangsnummer: "${vorgangsnummer}", zeitscheiben: [{ from: "${AT}", marktlokation: { spannungsebene: MITTELSPANNUNG } }] }`;
const journalled = async (prefix: string) =>
  (
    await hub.hub.database.query<any>(`select vorgangsnummer from vorgang where vorgangsnummer like $1 order by id`, [
      `${prefix}%`,
    ])
  ).map(({ vorgangsnummer }) => vorgangsnummer);

test('pushes that follow each other in a mutation share a commit, and each gets its own receipt', async () => {
  const input = {
    lokationId: flats[2]!.malo,
    sender: NB,
    vorgangsnummer: 'run-variable',
    zeitscheiben: [{ from: AT, marktlokation: { spannungsebene: 'HOCHSPANNUNG' } }],
  };
  const answer = await hub.query(
    `mutation ($input: StammdatenaenderungInput!, $yes: Boolean!) {
      first: ${pushOf('run-first')}) ${RECEIPT}
      skipped: ${pushOf('run-skipped')}) @skip(if: $yes) ${RECEIPT}
      __typename
      ... @include(if: false) { excluded: ${pushOf('run-excluded')}) ${RECEIPT} }
      ...Some
      first: ${pushOf('run-first')}) { status }
      ... on Mutation { variable: pushStammdatenaenderung(input: $input, dryRun: null) ${RECEIPT} }
      ...Some
      dry: ${pushOf('run-after', 3)}, dryRun: $yes) ${RECEIPT}
      after: ${pushOf('run-after', 3)}) ${RECEIPT}
      between: ingestUtilmd(edifact: "") { receipts { status } }
      last: ${pushOf('run-last', 4)}) ${RECEIPT}
    }
    fragment Some on Mutation {
      again: ${pushOf('run-first')}) ${RECEIPT}
      reused: ${pushOf('run-first', 1)}) ${RECEIPT}
      foreign: ${pushOf('run-foreign', 1, m.NB_2)}) ${RECEIPT}
    }`,
    { input, yes: true },
  );
  const { first, again, reused, foreign, variable, dry, after, last } = answer;
  expect([first, again, reused, foreign, variable, dry, after, last].map((one) => one.status)).toEqual(
    'APPLIED DUPLICATE REJECTED REJECTED APPLIED APPLIED APPLIED APPLIED'.split(' '),
  );
  expect([reused, foreign].map(({ problems }) => problems[0].code)).toEqual([
    'DUPLICATE_VORGANGSNUMMER',
    'NOT_RESPONSIBLE',
  ]);
  expect(variable).toMatchObject({ vorgangsnummer: 'run-variable', recordedAt: first.recordedAt });
  expect(new Set([first, after, last].map(({ recordedAt }) => recordedAt)).size).toBe(3);
  expect(await journalled('run-')).toEqual('first first foreign variable after last'.split(' ').map((n) => `run-${n}`));
});

test('a push whose input is refused ends the mutation, after the pushes before it and before those behind it', async () => {
  const { errors } = await hub.graphql(
    `mutation ($id: ID = "${own.malo}") {
      a: ${pushOf('end-a')}) { status }
      b: ${pushOf('end-b')}) { status }
      c: ${pushOf('end-c').replace(`"${own.malo}"`, '$id')}) { status }
      d: ${pushOf('end-d')}) { status }
    }`,
    { id: null },
  );
  expect(errors).toMatchObject([{ path: ['c'] }]);
  expect(await journalled('end-')).toEqual(['end-a', 'end-b']);
});

test('no commit of pushes begins once their operation has been stopped', async () => {
  const stop = new HubError('DEADLINE_EXCEEDED', 'The time is up.');
  const { turn } = Reading.prototype;
  const stopping = vi.spyOn(Reading.prototype, 'turn').mockImplementationOnce(function (this: any) {
    this.options.budget.stopped = stop;
    return turn.call(this);
  });
  const { errors } = await hub.graphql(
    `mutation { a: ${pushOf('stop-a')}) { status } b: ${pushOf('stop-b')}) { status } }`,
  );
  stopping.mockRestore();
  expect(errors).toMatchObject([{ message: stop.message }]);
  expect(await journalled('stop-')).toEqual([]);
});

test('after it has shrunk and a name is erased, each knownAt still has its own bundle', async () => {
  await restate('2025-12-05T10:00', flats.slice(0, 3));
  await hub.query('mutation ($input: ErasureInput!) { erasePersonalData(input: $input) { id } }', {
    input: { lokationId: own.malo, from: JAN },
  });
  expect(await hub.hub.database.query(`select object from state where body like '%Mustermann%'`)).toEqual([]);
  const over = (reader: string) => Promise.all([known.small, known.large, undefined].map((at) => members(reader, at)));
  expect(await over(NB)).toEqual([2, flats.length, 3]);
  expect(await over(LF_A)).toEqual([1, 1, 1]);
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject({ changedStatements: 0, changedObjects: 0 });
});
