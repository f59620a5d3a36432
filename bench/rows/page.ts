import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { filledHub } from '../filled-hub.js';
import { Connection, load, type Question } from '../load.js';
import { SUPPLIERS } from '../market.js';
import { figure, inTurn, median, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const PAGE = `query ($first: Int, $after: String) { marktlokationen(first: $first, after: $after, at: "2026-06-15") {
  pageInfo { endCursor hasNextPage }
  nodes {
    lokationId bilanzkreis
    lokationsbuendel { strukturen { code positionen { objektcode lokation { lokationId } } } }
    messlokationen { lokationId zaehler { geraetenummer typ } }
  } } }`;

/**
 * A supplier pages through its portfolio on one connection; the median time. A relay in front of PostgreSQL counts the
 * statements.
 */
export async function page(stage: Stage): Promise<Findings> {
  const { small, seconds, rounds } = stage.size;
  const database = await filledHub(stage, small);
  const hub = await stage.hub(database);
  const token = await hub.token(SUPPLIERS[0]!, 'LF');
  const timeOf = (first: number) => async (): Promise<number> =>
    median((await load(hub.url, 1, seconds, pager(first, token))).latencies);
  await timeOf(100)();
  const times = await inTurn(rounds, { hundred: timeOf(100), one: timeOf(1) });
  await hub.stop();

  const relay = await countingRelay(stage.cluster.url(database));
  const counted = await stage.hub(database, { env: { DATABASE_URL: relay.url } });
  const statementsOf = async (first: number): Promise<number> => {
    const next = pager(first, token);
    const counts: number[] = [];
    const connection = await Connection.open(counted.url);
    while (counts.length < 21) {
      const { body, verify } = next();
      verify(await connection.post(body, token));
      counts.push(relay.take());
    }
    connection.close();
    // Now and then the hub also looks the token up, or opens a connection.
    return median(counts);
  };
  const [hundred, one] = [await statementsOf(100), await statementsOf(1)];
  await counted.stop();
  relay.close();

  const work = 'A page of 100 MaLos with bundle, MeLos and Zähler';
  return {
    comparisons: [
      {
        work,
        measured: `${figure(times.hundred)} ms`,
        beside: `A page of 1: ${figure(times.one)} ms`,
        ratio: times.hundred / times.one,
        target: { atMost: 25 },
      },
      {
        work: 'Its SQL statements',
        measured: `${hundred}`,
        beside: `A page of 1: ${one}`,
        ratio: hundred / one,
        target: { atMost: 1 },
      },
    ],
  };
}

export function pager(first: number, token: string): () => Question {
  let after: string | undefined;
  return () => ({
    token,
    body: JSON.stringify({ query: PAGE, variables: { first, after } }),
    verify(answer) {
      const { nodes, pageInfo } = JSON.parse(answer).data?.marktlokationen ?? {};
      const whole = ({ lokationId, lokationsbuendel, messlokationen }: typeof nodes): boolean =>
        lokationsbuendel.strukturen.length > 0 && JSON.stringify(messlokationen).includes(`"1DEM${lokationId}"`);
      if (!nodes?.every(whole) || (pageInfo.hasNextPage && nodes.length !== first))
        throw new Error(`A wrong page: ${answer}`);
      after = pageInfo.hasNextPage ? pageInfo.endCursor : undefined;
    },
  });
}

/** Stands between a hub and PostgreSQL, and counts the messages by which PostgreSQL says that it awaits a statement. */
async function countingRelay(databaseUrl: string): Promise<{ url: string; take(): number; close(): void }> {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  let count = 0;
  const relay = createServer((client) => {
    const server = connect(target);
    server.on('data', (chunk) => (count += chunk.toString('latin1').split('Z\0\0\0\x05').length - 1));
    for (const side of [client, server]) side.on('error', () => (client.destroy(), server.destroy()));
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  function take(): number {
    const taken = count;
    count = 0;
    return taken;
  }
  return { url: url.href, take, close: () => relay.close() };
}
