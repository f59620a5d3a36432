import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { NB, type Vorgang } from '../../test/support/messages/index.js';
import { RELEASE } from '../earlier-build.js';
import { filledHub, indexed } from '../filled-hub.js';
import {
  BLOCK_SIZE,
  endlessMessages,
  FIRST_WORD,
  HISTORY,
  messagesOf,
  RESTATEMENT,
  writeMessages,
  type Malo,
} from '../market.js';
import { figure, inTurn, whole, type Findings } from '../report.js';
import type { Stage } from '../stage.js';

const ROWS_PER_INSERT = 1_000;
/** An idle connection reports its statistics within ten seconds. */
const STATISTICS_DELAY_MS = 11_000;
const vorgaenge = (rate: number): string => `${whole(rate)} Vorgänge/s`;

/** Each round has MaLos of its own. The first block of newcomers warms a hub up. */
function newcomersOf({ market, size }: Stage, round: number): Malo[] {
  return market.newcomers(BLOCK_SIZE + round * size.newcomers, size.newcomers);
}

interface WarmHub {
  /** The Vorgänge per second. It returns once the hub is idle, so that no work of it falls into another measurement. */
  rate(messages: Iterable<Vorgang[]>): Promise<number>;
  stop(): Promise<void>;
}

async function warmHub(stage: Stage, database: string, options: Parameters<Stage['hub']>[1] = {}): Promise<WarmHub> {
  const hub = await stage.hub(database, options);
  const behind = 'select from distribution_cursor, head where vorgang < last_vorgang';
  async function rate(messages: Iterable<Vorgang[]>): Promise<number> {
    const file = await writeMessages(stage.path('ingest.edi'), messages);
    const start = performance.now();
    let seconds = await hub.ingest(file);
    if (options.env?.HUB_SEND_FOR) {
      while ((await stage.cluster.query(behind, database)).length > 0) await sleep(200);
      seconds = (performance.now() - start) / 1000;
    }
    if (!options.cli) await indexed(stage, database);
    return file.vorgaenge / seconds;
  }
  await rate(messagesOf(stage.market.newcomers(0, BLOCK_SIZE / 2)));
  return { rate, stop: () => hub.stop() };
}

/**
 * `POST /edifact`, from the first byte to the last receipt, with events. Beside it, each Vorgang's bytes go into a
 * table with a primary key by `unnest`, 1,000 in a commit. PostgreSQL's time is its `active_time` for the hub's
 * database. The bytes for each MaLo are those of the hub after the whole histories.
 */
export async function ingest(stage: Stage): Promise<Findings> {
  const { rounds, newcomers } = stage.size;
  const database = await stage.database();
  const hub = await warmHub(stage, database);
  const history = (round: number): Iterable<Vorgang[]> => messagesOf(newcomersOf(stage, round));
  const rates = await inTurn(rounds, {
    hub: (round) => hub.rate(history(round)),
    unnest: (round) => unnestRate(stage, history(round)),
  });
  const inDatabase = await databaseRate(stage, database);
  const storage = await storageTable(stage, database, BLOCK_SIZE / 2 + rounds * newcomers);
  const others = await inTurn(rounds, {
    sorted: (round) => hub.rate(messagesOf(newcomersOf(stage, 2 * rounds + round), HISTORY, 2)),
    restated: (round) => hub.rate(messagesOf(newcomersOf(stage, round), RESTATEMENT)),
    first: (round) => hub.rate(messagesOf(newcomersOf(stage, rounds + round), FIRST_WORD)),
    unnest: (round) => unnestRate(stage, messagesOf(newcomersOf(stage, round), RESTATEMENT)),
  });
  await hub.stop();
  const compare = (work: string, rate: number, unnest: number) => {
    return { work, measured: vorgaenge(rate), beside: `\`unnest\`: ${whole(unnest)} rows/s`, ratio: rate / unnest };
  };
  return {
    comparisons: [
      { ...compare('Ingest of whole histories', rates.hub, rates.unnest), target: { atLeast: 0.07 } },
      compare("The same, counting only PostgreSQL's time", inDatabase, rates.unnest),
      compare('The same, sorted by MaLo', others.sorted, rates.unnest),
      compare('Ingest of one 55126 for each new MaLo', others.first, others.unnest),
      compare('Ingest of one 55126 for each known MaLo', others.restated, others.unnest),
    ],
    tables: [storage],
  };
}

/** New MaLos, with IDs scattered among the others, into the large hub and into a new one. */
export async function ingestAtScale(stage: Stage): Promise<Findings> {
  const { large, rounds } = stage.size;
  const full = await warmHub(stage, await filledHub(stage, large));
  const empty = await warmHub(stage, await stage.database());
  const rates = await inTurn(rounds, {
    full: (round) => full.rate(messagesOf(newcomersOf(stage, round))),
    empty: (round) => empty.rate(messagesOf(newcomersOf(stage, round))),
  });
  await Promise.all([full.stop(), empty.stop()]);
  const work = `Ingest into a hub of ${whole(large)} MaLos`;
  const beside = `Into a new hub: ${vorgaenge(rates.empty)}`;
  return {
    comparisons: [
      { work, measured: vorgaenge(rates.full), beside, ratio: rates.full / rates.empty, target: { atLeast: 0.6 } },
    ],
  };
}

/**
 * The files of `ingest` go into today's hub and into that of the earlier commit. Today's hub indexes Schiefstände after
 * each file, which is not timed.
 */
export async function ingestBesideRelease(stage: Stage): Promise<Findings> {
  const earlier = await warmHub(stage, await stage.database(), { cli: await stage.earlierCli() });
  const today = await warmHub(stage, await stage.database());
  const rates = await inTurn(stage.size.rounds, {
    today: (round) => today.rate(messagesOf(newcomersOf(stage, round))),
    earlier: (round) => earlier.rate(messagesOf(newcomersOf(stage, round))),
  });
  await Promise.all([today.stop(), earlier.stop()]);
  return besideEarlier(stage, 'Ingest of whole histories', rates, 1.5);
}

/**
 * `ingest-beside-release` with `HUB_SEND_FOR`, until the NB's hub has also written each APERAK and Rückmeldung and all
 * that the Berechtigte are owed.
 */
export async function ingestAndSend(stage: Stage): Promise<Findings> {
  const earlier = await sendingHub(stage, await stage.earlierCli());
  const today = await sendingHub(stage);
  const rates = await inTurn(stage.size.rounds, { today: today.rate, earlier: earlier.rate });
  await Promise.all([today.stop(), earlier.stop()]);
  return besideEarlier(stage, 'Ingest with all answers and distribution written', rates, 2);
}

/** The NB's own hub, which also answers what it receives and writes what the others are owed. */
async function sendingHub(
  stage: Stage,
  cli?: string,
): Promise<{ rate(round: number): Promise<number>; stop(): Promise<void> }> {
  const { rate, stop } = await warmHub(stage, await stage.database(), { cli, env: { HUB_SEND_FOR: NB } });
  return { stop, rate: (round) => rate(messagesOf(newcomersOf(stage, round).slice(0, BLOCK_SIZE))) };
}

function besideEarlier(
  stage: Stage,
  work: string,
  { today, earlier }: Record<'today' | 'earlier', number>,
  atLeast: number,
): Findings {
  const beside = `Commit ${stage.beside}: ${vorgaenge(earlier)}`;
  const target = stage.beside === RELEASE ? { atLeast } : undefined;
  return { comparisons: [{ work, measured: vorgaenge(today), beside, ratio: today / earlier, target }] };
}

/** One upload to a hub with `--max-old-space-size=256`. */
export async function largeFile(stage: Stage): Promise<Findings> {
  const file = await writeMessages(stage.path('large.edi'), endlessMessages(stage.market), stage.size.largeFileBytes);
  const hub = await stage.hub(await stage.database(), { node: ['--max-old-space-size=256'] });
  const outcome = await hub.ingest(file).then(
    (seconds) => ({ met: true, measured: `${whole(file.vorgaenge)} receipts in ${whole(seconds)} s` }),
    (fault: Error) => ({ met: false, measured: fault.message }),
  );
  await hub.stop();
  return { comparisons: [{ work: `A file of ${whole(file.bytes / 1e6)} MB`, beside: 'A heap of 256 MB', ...outcome }] };
}

/** Each Vorgang's bytes as one row with a primary key. Each statement is a commit. */
async function unnestRate(stage: Stage, messages: Iterable<Vorgang[]>): Promise<number> {
  const texts = [...messages].flat().map(({ segments }) => `${segments.join("'\n")}'\n`);
  const client = new pg.Client(stage.cluster.url(await stage.database()));
  await client.connect();
  try {
    await client.query('create table raw (id bigint generated always as identity primary key, bytes text)');
    const text = 'insert into raw (bytes) select unnest($1::text[])';
    const start = performance.now();
    for (let first = 0; first < texts.length; first += ROWS_PER_INSERT) {
      await client.query({ name: 'insert', text, values: [texts.slice(first, first + ROWS_PER_INSERT)] });
    }
    return (texts.length * 1000) / (performance.now() - start);
  } finally {
    await client.end();
  }
}

/** The rate of a hub that took no time of its own, and had a database as busy with each Vorgang as this one was. */
async function databaseRate(stage: Stage, database: string): Promise<number> {
  await sleep(STATISTICS_DELAY_MS);
  const text = `select (select count(*) from vorgang) * 1000 / active_time as rate from pg_stat_database where datname = current_database()`;
  return (await stage.cluster.query(text, database))[0].rate;
}

async function storageTable(stage: Stage, database: string, malos: number): Promise<string[][]> {
  const sizes: Record<string, number>[] = await stage.cluster.query(
    `select relname as name, pg_table_size(relid)::float8 as heap, pg_indexes_size(relid)::float8 as indexes
       from pg_stat_user_tables where pg_total_relation_size(relid) > ${malos * 100} order by 2 desc`,
    database,
  );
  const rows = [];
  for (const { name, heap, indexes } of sizes) {
    const [{ count }] = await stage.cluster.query(`select count(*) from ${name}`, database);
    rows.push([`\`${name}\``, figure(count / malos), whole(heap! / malos), whole(indexes! / malos)]);
  }
  const total = (column: string): string => whole(sizes.reduce((sum, size) => sum + size[column]!, 0) / malos);
  return [
    ['For each MaLo', 'Rows', 'Bytes of table', 'Bytes of indexes'],
    ...rows,
    ['All', '', total('heap'), total('indexes')],
  ];
}
