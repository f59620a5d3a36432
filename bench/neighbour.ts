// The noisy neighbour of the row `neighbour`. It is a process of its own, so that its work delays no measurement.
// Arguments: the hub's URL, a token, the kind of neighbour, and a file to upload. It prints one line when it begins.
import { readFile } from 'node:fs/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import type { NeighbourKind } from './rows/neighbour.js';

const [url, token, kind, path] = process.argv.slice(2) as [string, string, NeighbourKind, string];
const authorization = `Bearer ${token}`;
const times = (count: number, text: (n: number) => string): string =>
  Array.from({ length: count }, (_, n) => text(n)).join(' ');

/** A refusal would cost the hub nothing and flatter the result, so it ends this process. "Try again" does not. */
async function send(route: string, body?: string | Buffer): Promise<void> {
  const headers = { authorization, 'content-type': 'application/json' };
  const response = await fetch(`${url}${route}`, { method: body ? 'POST' : 'GET', headers, body });
  let start: string | undefined;
  for await (const chunk of response.body!) start ??= Buffer.from(chunk.subarray(0, 300)).toString();
  const isRefused = response.status !== 429 && (!response.ok || start?.startsWith('{"errors"'));
  if (isRefused) throw new Error(`The neighbour "${kind}" was refused with ${response.status}: ${start}`);
}

const ask = (query: string, variables?: object): Promise<void> =>
  send('/graphql', JSON.stringify({ query, variables }));

function repeat(connections: number, work: (round: number) => Promise<void>): void {
  let rounds = 0;
  const go = async (): Promise<void> => {
    for (;;) await work(rounds++);
  };
  for (let n = 0; n < connections; n++) void go();
}

const NEIGHBOURS: Record<NeighbourKind, () => unknown> = {
  'Dear queries on 100 connections'() {
    const queries = [
      `{ ${times(4, (n) => `a${n}: marktlokationen(first: 10000, at: "2026-06-15") { nodes { bo4e } }`)} }`,
      `{ ${times(200, (n) => `a${n}: vorgaenge { nodes { segments } }`)} }`,
      `{ ${times(50, (n) => `a${n}: schiefstaende { nodes { lokationId } }`)} }`,
    ];
    repeat(100, (round) => ask(queries[round % queries.length]!));
  },
  'Small queries on 100 connections': () => repeat(100, (round) => ask(`{ a${round}: cursor viewer { rolle } }`)),
  'Requests of 15 MB'() {
    const unused = Array.from({ length: 240_000 }, (_, n) => String(n).padEnd(60, 'x'));
    const body = Buffer.from(JSON.stringify({ query: '{ cursor }', variables: { unused } }));
    repeat(4, () => send('/graphql', body));
  },
  'Documents of 90,000 tokens'() {
    const operations = times(11_000, (n) => `query Q${n} { viewer { rolle } }`);
    repeat(4, (round) => send('/graphql', JSON.stringify({ query: `${operations} #${round}`, operationName: 'Q0' })));
  },
  async '2,000 subscriptions that replay the feed'() {
    const response = await fetch(`${url}/graphql?query={events(first:1){cursor}}`, { headers: { authorization } });
    const { cursor } = ((await response.json()) as { data: { events: { cursor: string } } }).data.events;
    const query = `subscription { stammdatenChanged(after: "${cursor}") { lokation { bo4e } } }`;
    const address = `${url.replace('http', 'ws')}/graphql`;
    const client = createClient({ url: address, webSocketImpl: WebSocket, connectionParams: { authorization } });
    const error = (fault: unknown): void => (console.error(fault), process.exit(1));
    for (let n = 0; n < 2_000; n++) client.subscribe({ query }, { next() {}, error, complete() {} });
  },
  Exports: () => repeat(4, (round) => send(round % 2 ? '/csv?at=2026-06-15' : '/bo4e?at=2026-06-15')),
  async 'A large dry run'() {
    const file = await readFile(path);
    repeat(1, () => send('/edifact?dryRun=true', file));
  },
  async 'A large upload'() {
    const file = await readFile(path);
    repeat(1, () => send('/edifact', file));
  },
};

await NEIGHBOURS[kind]();
console.log('Begun');
