import * as m from '../../test/support/messages/index.js';
import { START, SUPPLIERS, writeMessages } from '../market.js';
import { figure, inTurn, whole, type Comparison, type Findings } from '../report.js';
import type { RunningHub, Stage } from '../stage.js';

const MSBS = [m.MSB, m.MSB_2, '9900000000226'];
const MAX_DAYS = 1_000;
const HEAP_MB = 512;

/**
 * Flats of one MaLo and one MeLo behind one NeLo, with 20 suppliers and 3 MSBs, each joined on a day of its own by a
 * confirmation, a 55175 and a 55620. One change is those three for a new flat, the first two for a known flat, or a
 * 55616. The MB are those of the newest states.
 */
export async function bundles(stage: Stage): Promise<Findings> {
  const { rounds } = stage.size;
  // 1,000 flats in a full run, and 100 in a quick one.
  const flats = stage.size.small / 100;
  const [small, large] = [await Block.open(stage, flats / 10), await Block.open(stage, flats)];
  const comparisons: Comparison[] = [];
  const compare = (work: string, unit: string, of: { small: number; large: number }): void => {
    comparisons.push({
      work: `${work} in a bundle of ${whole(flats)} flats`,
      measured: `${figure(of.large)} ${unit}`,
      beside: `${whole(flats / 10)} flats: ${figure(of.small)} ${unit}`,
      ratio: of.large / of.small,
      target: { atMost: 12 },
    });
  };
  compare('The newest states', 'MB', { small: await small.megabytes(), large: await large.megabytes() });
  const changes: Record<string, (block: Block, round: number) => m.Vorgang[]> = {
    'A flat joins': (block, round) => joining(block.flats + round, block.flats + round),
    'A supplier switches': (block, round) => supply(round, round + 7, block.flats + rounds + round),
    'A plain value changes': (_, round) => [plainValue(round)],
  };
  for (const [work, change] of Object.entries(changes)) {
    const timed = (block: Block) => async (round: number) => 1000 * (await block.send(change(block, round)));
    compare(work, 'ms', await inTurn(rounds, { small: timed(small), large: timed(large) }));
  }
  await Promise.all([small.hub.stop(), large.hub.stop()]);

  const huge = await Block.open(stage, 5 * flats, [`--max-old-space-size=${HEAP_MB}`]);
  const seconds = await huge.send(joining(huge.flats, MAX_DAYS));
  comparisons.push({
    work: `A bundle of ${whole(huge.flats)} flats, joined on ${whole(Math.min(huge.flats, MAX_DAYS))} days, with a heap of ${HEAP_MB} MB`,
    measured: `Taken in ${figure(huge.loadSeconds)} s; one more flat in ${figure(seconds)} s`,
    beside: '',
    // `ingest` throws unless every Vorgang is APPLIED.
    met: true,
  });
  await huge.hub.stop();
  return { comparisons };
}

/** A hub that holds one bundle. */
class Block {
  loadSeconds = 0;

  private constructor(
    private readonly stage: Stage,
    private readonly database: string,
    readonly hub: RunningHub,
    readonly flats: number,
  ) {}

  static async open(stage: Stage, flats: number, node: string[] = []): Promise<Block> {
    const database = await stage.database();
    const block = new Block(stage, database, await stage.hub(database, { node }), flats);
    block.loadSeconds = await block.send(Array.from({ length: flats }, (_, n) => joining(n, n % MAX_DAYS)).flat());
    return block;
  }

  /** The seconds until the hub has applied these Vorgänge. */
  async send(vorgaenge: m.Vorgang[]): Promise<number> {
    const messages = vorgaenge.map((vorgang) => [vorgang]);
    return this.hub.ingest(await writeMessages(this.stage.path('bundle.edi'), messages));
  }

  async megabytes(): Promise<number> {
    const newest = 'select distinct on (object) octet_length(body) as bytes from state order by object, known desc';
    const [{ bytes }] = await this.stage.cluster.query(
      `select sum(bytes) as bytes from (${newest}) newest`,
      this.database,
    );
    return Number(bytes) / 1e6;
  }
}

function headerOf(supplier: number): m.Header {
  return { sender: m.NB, recipient: SUPPLIERS[supplier % SUPPLIERS.length]!, sent: m.addDays(START, -5) };
}

/** The confirmation, and the 55175 that follows it. */
function supply(flat: number, supplier: number, day: number): m.Vorgang[] {
  const ids = { malo: m.maloId(flat + 1), melo: m.meloId(flat + 1), nelo: m.neloId(1) };
  const [date, to] = [m.addDays(START, day), headerOf(supplier)];
  return [
    m.bestaetigung({ ...to, id: ids.malo, melo: ids.melo, date }),
    m.buendelAnLf({ ...to, timeline: [[date, { strukturen: [m.standardStruktur(ids)] }]] }),
  ];
}

/** A supply, and the MSB of the flat's MeLo. */
function joining(flat: number, day: number): m.Vorgang[] {
  const timeline = [[m.addDays(START, day), { msb: MSBS[flat % MSBS.length]! }]] as const;
  return [...supply(flat, flat, day), m.meloDaten({ ...headerOf(flat), id: m.meloId(flat + 1), timeline })];
}

function plainValue(flat: number): m.Vorgang {
  const timeline = [[m.addDays(START, flat), { spannungsebene: 'MITTELSPANNUNG' }]] as const;
  return m.maloDaten({ ...headerOf(flat), id: m.maloId(flat + 1), timeline });
}
