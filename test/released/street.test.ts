// @module-tag both-databases
// Release 0.1.0 stored the whole bundle in each member's state. The file beside this one holds its export of a street with
// a block of 70 flats and a house of 10, and the hashes of its answers. It never changes.
import { execFileSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { importHub } from '../../src/hub/transfer/import-hub.js';
import { startProcess } from '../support/cli.js';
import { createTestDatabase, temporaryDirectory } from '../support/database.js';
import * as m from '../support/messages/index.js';
import { clientOf, OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';
import { NO_DIFFERENCE } from './record.js';

const FILE = join(import.meta.dirname, 'street-of-0.1.0.json.br');
const [BLOCK, HOUSE] = [
  { first: 1, flats: 70 },
  { first: 101, flats: 10 },
];
const PARTIES = [undefined, ...[m.NB, m.LF_A, m.LF_B, m.MSB_2].map((marktpartner) => ({ marktpartner }))];
const dayOf = (day: number) => m.addDays('2026-01-01', day);
type Client = ReturnType<typeof clientOf>;

/** Every flat has LF_A, but each twentieth. The third of each building has an MSB. */
function joining({ first }: typeof BLOCK, n: number, day: number, recipient = n % 20 === 1 ? m.LF_B : m.LF_A) {
  const ids = { malo: m.maloId(first + n), melo: m.meloId(first + n), nelo: m.neloId(first) };
  const [date, to] = [dayOf(day), { sender: m.NB, recipient, sent: dayOf(day - 5) }];
  const nr = (kind: string) => `${kind}-${first + n}-${day}`;
  return [
    m.bestaetigung({ ...to, nr: nr('START'), id: ids.malo, date }),
    m.buendelAnLf({ ...to, nr: nr('PART'), timeline: [[date, { strukturen: [m.standardStruktur(ids)] }]] }),
    ...(n === 2 ? [m.meloDaten({ ...to, nr: nr('MSB'), id: ids.melo, timeline: [[date, { msb: m.MSB_2 }]] })] : []),
  ];
}

async function send(client: Client, ...vorgaenge: m.Vorgang[]): Promise<string> {
  const { receipts } = await client.edifact(m.edifact(...vorgaenge));
  expect(receipts.map(({ status }) => status)).toEqual(vorgaenge.map(() => 'APPLIED'));
  return receipts.at(-1).recordedAt;
}

const EVENTS = `query ($after: Cursor) {
  events(after: $after, first: 5000) { cursor nodes { cursor ... on StammdatenEvent { lokationId from stammdaten } } }
}`;
const SLICES = `query ($id: ID!, $knownAt: Instant) { zeitstrahl(id: $id, knownAt: $knownAt) { nodes {
  validFrom validUntil funktionen provenance { stammdatum vorgangsnummer }
  ... on Marktlokation { messlokationen { lokationId } netzlokationen { lokationId } }
  ... on Netzlokation { marktlokationen { lokationId } }
  lokationsbuendel { problems { code } strukturen { code positionen { objektcode lokation { lokationId } } } }
} } }`;

async function answersOf(client: Client, commits: string[]) {
  const answers: Record<string, string> = {};
  for (const as of PARTIES) {
    const note = async (name: string, query: string, variables: object) => {
      const data = await client.query(query, variables, as);
      answers[`${as?.marktpartner ?? 'operator'} ${name}`] = hash('sha256', JSON.stringify(data)).slice(0, 16);
      return data;
    };
    const { events } = await note('events', EVENTS, {});
    await note('later events', EVENTS, { after: events.nodes.at(-3).cursor });
    for (const id of [m.maloId(BLOCK.first + 1), m.neloId(BLOCK.first), m.maloId(HOUSE.first + 1)])
      for (const knownAt of [commits[0], commits[1], undefined])
        await note(`${id} ${knownAt}`, SLICES, { id, knownAt });
  }
  return answers;
}

async function record(checkout: string) {
  const database = await createTestDatabase();
  const env = { ...database.env, PORT: '0', HUB_OPERATOR_TOKEN: OPERATOR_TOKEN };
  const cli = join(checkout, 'dist/src/cli/main.js');
  const release = startProcess(process.execPath, [cli, 'serve'], { env });
  const client = clientOf((await release.waitFor(/^Listening on (\S+) /m))[1]!);
  const both = (make: (building: typeof BLOCK) => m.Vorgang[]) => send(client, ...make(BLOCK), ...make(HOUSE));
  const commits = [
    await both((one) => Array.from({ length: one.flats - 1 }, (_, n) => joining(one, n, n % 2)).flat()),
    await both((one) => joining(one, one.flats - 1, 10)),
    await both((one) => joining(one, 4, 20, m.LF_B)),
  ];
  const answers = await answersOf(client, commits);
  await release.stop();
  const path = join(await temporaryDirectory(), 'export');
  execFileSync(process.execPath, [cli, 'export', path], { env });
  const json = JSON.stringify({ commits, answers, exported: readFileSync(path, 'utf8') });
  const params = { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 9 };
  writeFileSync(FILE, brotliCompressSync(json, { params }), { flag: 'wx' });
  await database.drop();
}

if (process.env.RECORD_STREET_WITH) await record(process.env.RECORD_STREET_WITH);

const released = JSON.parse(brotliDecompressSync(readFileSync(FILE)).toString());
let hub: TestHub;
beforeAll(async () => {
  hub = await startTestHub();
  await importHub(hub.hub, released.exported.split('\n'));
});
afterAll(() => hub.close());

const graphs = async () =>
  (await hub.hub.database.query<any>(`select distinct object from state where object like 'graph:%'`)).length;

test('the large bundle gets its graph in the upgrade, and every answer stays', async () => {
  expect(await graphs()).toBe(1);
  expect(await answersOf(hub, released.commits)).toEqual(released.answers);
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject(NO_DIFFERENCE);
});

test('the first change gives the smaller bundle its graph, and is news only where it changes something', async () => {
  const cursors = await Promise.all(PARTIES.map(async (as) => (await hub.query(EVENTS, {}, as)).events.cursor));
  for (const building of [BLOCK, HOUSE]) await send(hub, ...joining(building, 4, 30, m.LF_C));
  expect(await graphs()).toBe(2);

  const news = async (place: number) => {
    const { events } = await hub.query(EVENTS, { after: cursors[place] }, PARTIES[place]);
    return events.nodes.map(({ lokationId }) => lokationId).sort();
  };
  const inBoth = (ids: (first: number) => string[]) => [BLOCK, HOUSE].flatMap(({ first }) => ids(first)).sort();
  expect(await news(1)).toEqual(inBoth((first) => [m.maloId(first + 4)]));
  expect(await news(2)).toEqual([]);
  // LF_B loses the flat, and no longer sees it from its other flats and the NeLo.
  const ofB = (flat: number) => [m.maloId(flat), m.meloId(flat)];
  const lost = inBoth((first) => [first + 1, first + 4].flatMap(ofB).concat(m.neloId(first)));
  expect(await news(3)).toEqual([...lost, ...[22, 42, 62].flatMap(ofB)].sort());
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject(NO_DIFFERENCE);
});
