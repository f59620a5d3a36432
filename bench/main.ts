import { Argument, Command, Option } from 'commander';
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { RELEASE } from './earlier-build.js';
import { profileTable } from './profile.js';
import { comparisonTable, markdownTable, progress, whole, type Findings } from './report.js';
import { bundles } from './rows/bundles.js';
import { check } from './rows/check.js';
import { flats } from './rows/flats.js';
import { ingest, ingestAndSend, ingestAtScale, ingestBesideRelease, largeFile } from './rows/ingest.js';
import { lists } from './rows/lists.js';
import { lookUp, lookUpAtScale, lookUpDuringIngest } from './rows/look-up.js';
import { massChange } from './rows/mass-change.js';
import { neighbour } from './rows/neighbour.js';
import { page } from './rows/page.js';
import { periods, pushToEvent } from './rows/push.js';
import { schiefstaende } from './rows/schiefstaende.js';
import { search } from './rows/search.js';
import { strangers } from './rows/strangers.js';
import { switches } from './rows/switches.js';
import { Stage, type Size } from './stage.js';

/** In the order in which they run: those that write into a filled hub come after those that only read it. */
const ROWS: Record<string, (stage: Stage) => Promise<Findings>> = {
  'look-up': lookUp,
  'look-up-at-scale': lookUpAtScale,
  page,
  schiefstaende,
  search,
  'look-up-during-ingest': lookUpDuringIngest,
  ingest,
  'ingest-beside-release': ingestBesideRelease,
  'ingest-at-scale': ingestAtScale,
  'ingest-and-send': ingestAndSend,
  check,
  push: pushToEvent,
  'large-file': largeFile,
  periods,
  bundles,
  flats,
  strangers,
  lists,
  'mass-change': massChange,
  neighbour,
  switches,
};

const SIZES = {
  full: {
    small: 100_000,
    large: 1_000_000,
    newcomers: 6_000,
    checkBytes: 50e6,
    largeFileBytes: 200e6,
    list: 50_000,
    switches: 500,
    seconds: 8,
    rounds: 3,
  },
  medium: {
    small: 100_000,
    large: 200_000,
    newcomers: 2_000,
    checkBytes: 20e6,
    largeFileBytes: 50e6,
    list: 10_000,
    switches: 200,
    seconds: 5,
    rounds: 3,
  },
  quick: {
    small: 10_000,
    large: 40_000,
    newcomers: 1_000,
    checkBytes: 10e6,
    largeFileBytes: 10e6,
    list: 4_000,
    switches: 40,
    seconds: 2,
    rounds: 1,
  },
} satisfies Record<string, Size>;

const command = new Command('npm run bench --')
  .description('Measures the hub beside its peers, on a PostgreSQL cluster of its own, and prints Markdown.')
  .addArgument(new Argument('[rows...]', 'what to measure; all by default').choices(Object.keys(ROWS)))
  .addOption(
    new Option('--size <size>', 'medium is for a slow machine, and quick for trying a change')
      .choices(Object.keys(SIZES))
      .default('full'),
  )
  .option('--seed <number>', 'of the generator', '1')
  .option('--beside <commit>', 'the commit that is built to compare ingest with', RELEASE)
  .option('--profile', "also print each row's CPU profile; that slows the hub down")
  .parse();
const options = command.opts<{ size: keyof typeof SIZES; seed: string; beside: string; profile?: true }>();
if (!/^\d{1,6}$/.test(options.seed)) command.error(`error: --seed must have 1 to 6 digits, but is "${options.seed}".`);

const profiles = options.profile && (await mkdtemp(join(tmpdir(), 'hub-profiles-')));
const stage = await Stage.open(SIZES[options.size], Number(options.seed), options.beside, profiles);
const findings: Findings[] = [];
const [{ server_version: postgres }] = await stage.cluster.query('show server_version');

let failed = false;

function fail(name: string, fault: unknown): void {
  console.error(fault);
  failed = true;
  findings.push({ comparisons: [{ work: `\`${name}\``, measured: 'Failed', beside: '', met: false }] });
}

async function measure(): Promise<void> {
  for (const [name, row] of Object.entries(ROWS)) {
    if (command.args.length > 0 && !command.args.includes(name)) continue;
    if (stage.closed) return;
    progress(name);
    await row(stage).then(
      (found) => findings.push(found),
      (fault) => fail(name, fault),
    );
    if (profiles) findings.push({ tables: [await profileTable(name, profiles)] });
  }
}

const interrupted = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
await Promise.race([measure(), interrupted.then(() => (failed = true))]);

const comparisons = findings.flatMap((found) => found.comparisons ?? []);
const tables = [
  ...(comparisons.length > 0 ? [comparisonTable(comparisons)] : []),
  ...findings.flatMap((found) => found.tables ?? []),
];
const machine = `${availableParallelism()} cores (${cpus()[0]!.model.trim()}), ${whole(totalmem() / 2 ** 30)} GB`;
const setting = `Size \`${options.size}\`, seed ${options.seed}, on ${machine}, Node.js ${process.versions.node}, PostgreSQL ${parseFloat(postgres)}.`;
console.log([setting, ...tables.map(markdownTable)].join('\n\n'));

await stage.close();
if (profiles) await rm(profiles, { recursive: true });
progress('done');
// After a failure, the row's own sockets are still open.
process.exit(failed ? 1 : 0);
