import { setTimeout as sleep } from 'node:timers/promises';
import { epoch } from '../../test/support/messages/index.js';
import { firstBlock } from '../filled-hub.js';
import { BLOCK_SIZE, endlessMessages, prefixOf, writeMessages } from '../market.js';
import { askerOf, askHub, valuesOf, type Asker } from '../questions.js';
import { figure, inTurn, percentile, whole, type Findings } from '../report.js';
import { peerPath, type Stage } from '../stage.js';

const rateOf = (ask: Asker, seconds: number) => async (): Promise<number> => (await ask(seconds)).perSecond;
const requests = (rate: number): string => `${whole(rate)} requests/s`;

/**
 * A uniformly random MaLo at a random date, 12 fields, on 32 connections, with the token of its supplier on that date.
 * Each answer is compared with the generator's. The hub caches no result, but compiles the query. PostGraphile and bare
 * `node:http` read the same slices from a plain table, without rights.
 */
export async function lookUp(stage: Stage): Promise<Findings> {
  const { small, seconds, rounds } = stage.size;
  const { database, columns } = await plainTable(stage, small);
  const query = `query ($id: String!, $at: Datetime!) { sliceAt(id: $id, at: $at) { malo ${columns.join(' ')} } }`;
  const { hub, ask } = await askHub(stage, small);
  const postgraphile = await stage.serve([peerPath('postgraphile')], database);
  const bare = await stage.serve([peerPath('bare')], database, { COLUMNS: columns.join() });
  const rates = await inTurn(rounds, {
    hub: rateOf(ask, seconds),
    postgraphile: rateOf(await askerOf(stage, postgraphile.url, small, query), seconds),
    bare: rateOf(await askerOf(stage, bare.url, small, ''), seconds),
  });
  await Promise.all([hub.stop(), postgraphile.stop(), bare.stop()]);
  const measured = requests(rates.hub);
  return {
    comparisons: [
      {
        work: `Look-up among ${whole(small)} MaLos`,
        measured,
        beside: `PostGraphile 4: ${requests(rates.postgraphile)}`,
        ratio: rates.hub / rates.postgraphile,
        target: { atLeast: 1.5 },
      },
      {
        work: 'The same',
        measured,
        beside: `Bare node:http and pg: ${requests(rates.bare)}`,
        ratio: rates.hub / rates.bare,
      },
    ],
  };
}

/**
 * `look-up` on the large hub and on the small one. The large one exceeds the machine's memory, and is asked for 100 s
 * before the first round.
 */
export async function lookUpAtScale(stage: Stage): Promise<Findings> {
  const { small, large, seconds, rounds } = stage.size;
  const many = await askHub(stage, large);
  const few = await askHub(stage, small);
  const rates = await inTurn(rounds, { many: rateOf(many.ask, seconds), few: rateOf(few.ask, seconds) });
  await Promise.all([many.hub.stop(), few.hub.stop()]);
  const work = `Look-up among ${whole(large)} MaLos`;
  const beside = `Among ${whole(small)}: ${requests(rates.few)}`;
  return {
    comparisons: [
      { work, measured: requests(rates.many), beside, ratio: rates.many / rates.few, target: { atLeast: 0.7 } },
    ],
  };
}

/** `look-up` on an idle hub, and then while the same process takes a file. One round each. */
export async function lookUpDuringIngest(stage: Stage): Promise<Findings> {
  const { small, seconds, rounds } = stage.size;
  const { hub, ask } = await askHub(stage, small);
  const idle = await ask(seconds * rounds);
  // More than the hub can take in that time.
  const file = await writeMessages(stage.path('bulk.edi'), endlessMessages(stage.market), (seconds * rounds + 2) * 3e6);
  const journalled = async (): Promise<number> => {
    const metrics = await (await fetch(`${hub.url}/metrics`)).text();
    return Number(/status="APPLIED"} (\d+)/.exec(metrics)?.[1] ?? 0);
  };
  const leave = new AbortController();
  const ingesting = hub.ingest(file, leave.signal).then(
    () => Promise.reject(new Error('The file ended before the measurement.')),
    (fault) => (leave.signal.aborted ? undefined : Promise.reject(fault)),
  );
  const measuring = (async () => {
    while ((await journalled()) === 0) await sleep(100);
    const before = await journalled();
    const load = await ask(seconds * rounds);
    const ingestRate = ((await journalled()) - before) / (seconds * rounds);
    leave.abort();
    return { ...load, ingestRate };
  })();
  const [busy] = await Promise.all([measuring, ingesting]);
  await hub.stop();
  const [p99, idleP99] = [percentile(busy.latencies, 0.99), percentile(idle.latencies, 0.99)];
  return {
    comparisons: [
      {
        work: 'Look-up during an ingest, p99',
        measured: `${figure(p99)} ms, at ${requests(busy.perSecond)} and ${whole(busy.ingestRate)} Vorgänge/s`,
        beside: `Idle: ${figure(idleP99)} ms`,
        ratio: p99 / idleP99,
        target: { atMost: 10 },
      },
    ],
  };
}

/** The same slices as one row each, without rights and without the time of knowledge. */
async function plainTable(stage: Stage, malos: number): Promise<{ database: string; columns: string[] }> {
  const slices = firstBlock(stage).flatMap((malo) =>
    malo.supplies.map((supply, index) => ({
      malo: malo.id,
      valid_from: new Date(epoch(supply.from)),
      valid_until: malo.supplies[index + 1] ? new Date(epoch(malo.supplies[index + 1]!.from)) : 'infinity',
      ...valuesOf(malo, supply),
    })),
  );
  const columns = Object.keys(slices[0]!).slice(3);
  const prefixes = Array.from({ length: malos / BLOCK_SIZE }, (_, block) => prefixOf(block));
  const database = await stage.database();
  await stage.cluster.query(
    `create table slice (malo text collate "C", valid_from timestamptz, valid_until timestamptz,
                         ${columns.map((column) => `${column} text`).join()}, primary key (malo, valid_from));
     insert into slice
     select replace(malo, '${prefixOf(0)}', prefix), valid_from, valid_until, ${columns.join()}
       from unnest('{${prefixes.join()}}'::text[]) prefix, json_populate_recordset(null::slice, '${JSON.stringify(slices)}');
     create function slice_at(id text, at timestamptz) returns slice language plpgsql stable strict as $$ begin
       return (select slice from slice where malo = id and valid_from <= at and at < valid_until);
     end $$`,
    database,
  );
  await stage.cluster.query('vacuum analyze', database);
  return { database, columns };
}
