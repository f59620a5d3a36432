import { setTimeout as sleep } from 'node:timers/promises';
import * as m from '../../test/support/messages/index.js';
import { firstBlock, multiplied } from '../filled-hub.js';
import { BLOCK_SIZE, START } from '../market.js';
import { figure, progress, whole, type Findings } from '../report.js';
import type { RunningHub, Stage } from '../stage.js';
import { watchMemory } from './lists.js';

const HEAP_MB = 256;
const MUSS_OF_55126 = {
  lieferant: m.LF_A,
  uebertragungsnetzbetreiber: m.UENB,
  regelzone: m.REGELZONE,
  bilanzkreis: m.BK_A,
  bilanzierungsgebiet: m.BILANZIERUNGSGEBIET,
  zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
  veranschlagteJahresmenge: { wert: '3000', einheit: 'KWH' },
  aggregationsverantwortung: 'NB',
  prognosegrundlage: 'PROFILE',
  prognosedetails: ['SLP_SEP'],
  standardprofil: { art: 'STANDARDLASTPROFIL', verfahren: 'SYNTHETISCH', code: 'H0' },
};

interface Run {
  /** The seconds until the change is stored, and until its last message is written too. */
  stored: number;
  written: number;
  peakMegabytes: number;
}

/**
 * One filter moves all MaLos of an NB to a new Bilanzierungsgebiet, through `POST /push`, on a copied hub with `--max-
 * old-space-size=256` whose first load was marked as communicated. The time runs until the outbox holds one 55126 for
 * each MaLo, and nothing else. The smaller change is one transaction, and the larger is stored in batches. One round
 * each.
 */
export async function massChange(stage: Stage): Promise<Findings> {
  // A first load that is marked as communicated owes nothing, so the hub writes only what the mass change causes.
  const firstLoad = firstBlock(stage).map(({ id }) => ({
    vorgangsnummer: `B-${id}`,
    lokationId: id,
    sender: m.NB,
    nachrichtendatum: START,
    alreadyCommunicated: true,
    zeitscheiben: [{ from: START, marktlokation: MUSS_OF_55126 }],
  }));
  const template = await stage.database();
  const hub = await stage.hub(template, { profiled: false });
  await push(hub, stage.operatorToken, firstLoad, BLOCK_SIZE);
  await hub.stop();

  const fewer = Math.max(stage.size.small / 10, BLOCK_SIZE);
  const sizes = [fewer, fewer * 10] as const;
  const [small, large] = [await run(stage, template, sizes[0]), await run(stage, template, sizes[1])];
  const facts = [small, large].map(({ stored, written, peakMegabytes }, index) => [
    whole(sizes[index]!),
    figure(stored),
    figure(written),
    whole(peakMegabytes),
  ]);
  return {
    comparisons: [
      {
        work: `A new Bilanzierungsgebiet for ${whole(sizes[1])} MaLos, with its messages written`,
        measured: `${figure(large.written)} s`,
        beside: `For ${whole(sizes[0])}: ${figure(small.written)} s`,
        ratio: large.written / small.written,
        target: { atMost: 12 },
      },
    ],
    tables: [
      [
        ['MaLos', 'Seconds until stored', 'Until written', `Peak MB of the hub, with a heap of ${HEAP_MB} MB`],
        ...facts,
      ],
    ],
  };
}

async function run(stage: Stage, template: string, malos: number): Promise<Run> {
  const database = await (malos > BLOCK_SIZE ? multiplied(stage, template, malos) : stage.database(template));
  const hub = await stage.hub(database, { node: [`--max-old-space-size=${HEAP_MB}`], env: { HUB_SEND_FOR: m.NB } });
  const token = await hub.token(m.NB, 'NB');
  const count = async (rows: string): Promise<number> =>
    Number((await stage.cluster.query(`select count(*) from ${rows}`, database))[0].count);
  const peak = watchMemory(hub);
  const change = {
    reference: 'new-bilanzierungsgebiet',
    where: { marktlokationen: { bilanzierungsgebiet: m.BILANZIERUNGSGEBIET } },
    zeitscheiben: [
      { from: `${new Date().getFullYear() + 2}-01-01`, marktlokation: { bilanzierungsgebiet: m.eic('11YBENCH-NEU') } },
    ],
  };

  const start = performance.now();
  await push(hub, token, change, malos);
  const stored = (performance.now() - start) / 1000;
  while ((await count(`(select from outbox having sum(last_vorgang - first_vorgang + 1) >= ${malos}) sent`)) === 0) {
    if ((await count('unsent')) > 0) throw new Error('The change cannot be sent.');
    await sleep(200);
  }
  const written = (performance.now() - start) / 1000;

  const [all, owed] = [
    await count(`vorgang where origin = 'HUB'`),
    await count(`vorgang where origin = 'HUB' and pid = '55126'`),
  ];
  if (all !== malos || owed !== malos)
    throw new Error(`For ${malos} MaLos the hub wrote ${all} Vorgänge, ${owed} of them 55126.`);
  const peakMegabytes = peak() / 1e6;
  await hub.stop();
  progress(`${whole(malos)} MaLos: stored in ${figure(stored)} s, written in ${figure(written)} s`);
  return { stored, written, peakMegabytes };
}

async function push({ url }: RunningHub, token: string, input: object, applied: number): Promise<void> {
  const request = { method: 'POST', headers: { authorization: `Bearer ${token}` }, body: JSON.stringify(input) };
  const lines = await (await fetch(`${url}/push?progress=true`, request)).text();
  const last = lines.trimEnd().split('\n').at(-1)!;
  if ((JSON.parse(last) as { applied?: number }).applied !== applied)
    throw new Error(`Not all were applied: ${last.slice(0, 1000)}`);
}
