import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { packagePath } from '../../src/cli/common/package-root.js';
import { HOUR } from '../../test/market/calendar.js';
import { complaintsOf, happenings } from '../../test/market/checks.js';
import { HubProcess } from '../../test/market/hub-process.js';
import { inspect } from '../../test/market/inspect.js';
import { Market } from '../../test/market/market.js';
import type { File } from '../../test/market/wire.js';
import { figure, progress, whole, type Findings } from '../report.js';
import { CLI, type Stage } from '../stage.js';

/** March 2027 has three holidays and the change to summer time. */
const marketOf = (stories: number) => ({
  from: '2027-03-01',
  days: Math.ceil((31 * stories) / 500),
  lead: 8,
  stories,
  malos: 150,
  kills: Math.ceil(stories / 40),
});
const PROGRAMS = { cli: CLI, preload: packagePath('test/market/preload.js') };

/** The market in test/market. Any complaint of its checks fails the row. */
export async function switches(stage: Stage): Promise<Findings> {
  const directory = stage.path('market');
  await mkdir(directory);
  const size = marketOf(stage.size.switches);
  const market = new Market({
    ...size,
    seed: stage.seed,
    ...PROGRAMS,
    directory,
    createDatabase: async () => stage.cluster.url(await stage.database()),
  });
  try {
    await market.open();
    progress(`playing ${size.days} days`);
    const [start, loaded] = [performance.now(), market.gateway.files.length];
    await market.play();
    const seconds = (performance.now() - start) / 1000;

    const happened = Object.entries(happenings(market));
    const missing = happened.filter(([, count]) => count === 0).map(([name]) => `No ${name}.`);
    const complaints = [...Object.values(complaintsOf(await inspect(market))).flat(), ...missing];
    if (complaints.length > 0) throw new Error(complaints.slice(0, 100).join('\n'));

    const { files } = market.gateway;
    const path = stage.path('market.edi');
    await writeFile(path, Buffer.concat(files.map(({ bytes }) => bytes)));
    await requireAhbConform(stage, path, market.now + HOUR);

    const plain = await secondsToTakeIn(stage, market, loaded);
    const perSecond = (time: number): string => `${figure(size.stories / time)} switches/s`;
    return {
      comparisons: [
        {
          work: `${size.stories} switches and moves over ${size.days} days on four hubs, in ${whole(files.length - loaded)} files`,
          measured: perSecond(seconds),
          beside: `One hub that only takes those files in: ${perSecond(plain)}`,
          ratio: plain / seconds,
        },
      ],
      tables: [[['In those days', 'Count'], ...happened.map(([name, count]) => [name, whole(count)])]],
    };
  } finally {
    await market.close();
  }
}

/** The check is given the market's time, as it refuses a message that is dated ahead. */
async function requireAhbConform(stage: Stage, path: string, now: number): Promise<void> {
  const shared = packagePath('../shared');
  if (!existsSync(join(shared, 'ahb'))) return progress('no AHB check, as ../shared is absent');
  // Of two tables for one use case, the one whose path sorts last holds.
  const tables = stage.path('ahb');
  for (const [n, name] of ['ahb', 'ahb-2610'].entries())
    await cp(join(shared, name), join(tables, String(n)), { recursive: true });
  const clock = `--import=data:text/javascript,Date.now=()=>${now}`;
  const child = stage.node([clock, CLI, 'check', '--quiet', '--ahb', tables, path], {
    env: { HUB_AHB_CHECK: 'reject' },
  });
  const [report] = await Promise.all([text(child.stdout!), once(child, 'close')]);
  const checked = /AHB: [1-9].*/.exec(report)?.[0];
  if (child.exitCode !== 0 || !checked || report.includes(' AHB_'))
    throw new Error(`The AHB check has failed:\n${report.slice(0, 5_000)}`);
  progress(checked);
}

/** The time that one more hub, which sends for nobody, takes to read the market's files from its inbox. The first load is not timed. */
async function secondsToTakeIn(stage: Stage, market: Market, loaded: number): Promise<number> {
  const hub = new HubProcess('', stage.cluster.url(await stage.database()), stage.path('onlooker'), PROGRAMS);
  async function takeIn(files: readonly File[]): Promise<number> {
    for (const { name, bytes } of files) await writeFile(join(hub.inbox, name), bytes);
    const start = performance.now();
    await hub.work();
    return (performance.now() - start) / 1000;
  }
  try {
    await hub.open(market.now - Date.now());
    await takeIn(market.gateway.files.slice(0, loaded));
    const seconds = await takeIn(market.gateway.files.slice(loaded));
    if (hub.log.length > 0) throw new Error(hub.log.slice(0, 20).join('\n'));
    return seconds;
  } finally {
    await hub.close();
  }
}
