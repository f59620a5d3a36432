import { readdir, readFile } from 'node:fs/promises';
import { parseInstant } from '../../domain/time.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { ingestWhole } from '../../hub/intake/ingest.js';
import { push } from '../../hub/intake/push.js';
import type { IngestReport } from '../../hub/receipt.js';
import { readHead } from '../../store/head.js';
import { packagePath } from '../common/package-root.js';

/** An entry of seeds/pushes.json. */
interface DemoPush {
  vorgangsnummer: string;
  sender: string;
  lokationId: string;
  zeitscheiben: { from: string }[];
}

/** Every start sends all seeds: those that are there are duplicates, and an interrupted first start is completed. */
export async function loadDemo(hub: Hub): Promise<void> {
  const seeds = (await readdir(packagePath('seeds'))).filter((name) => name.endsWith('.edi')).sort();
  if ((await readHead(hub.database)).lastVorgang > 0 && !(await holds(hub, seeds[0]!))) {
    throw new Error(
      'This hub holds data that is not the demo. Leave --demo out, or set HUB_DATA_DIR or DATABASE_URL to an empty one.',
    );
  }
  // The seeds are old traffic, which is not to be answered now, nor its answers awaited.
  const silent = { ...hub, settings: { ...hub.settings, sendFor: [] } };
  for (const seed of seeds) {
    const { receipts, problems } = await send(silent, seed, false);
    const fault = [problems, ...receipts.map((r) => r.problems)].flat().find(({ severity }) => severity === 'ERROR');
    if (fault) throw new Error(`The demo's file ${seed} was rejected: ${fault.message}`);
  }
  await pushTheRest(hub);
}

/** Pushes what the NB has in its own systems and no seed says. Without that, most changes would lack a Muss datum. */
async function pushTheRest(hub: Hub): Promise<void> {
  for (const one of JSON.parse(await readFile(packagePath('seeds/pushes.json'), 'utf8')) as DemoPush[]) {
    const zeitscheiben = one.zeitscheiben.map((slice) => ({ ...slice, from: parseInstant(slice.from)! }));
    const { status, problems } = await push(hub, OPERATOR_CALLER, { ...one, zeitscheiben, alreadyCommunicated: true });
    if (status === 'REJECTED')
      throw new Error(`The demo's push ${one.vorgangsnummer} was rejected: ${problems[0]!.message}`);
  }
}

async function holds(hub: Hub, seed: string): Promise<boolean> {
  return (await send(hub, seed, true)).receipts.some(({ status }) => status === 'DUPLICATE');
}

async function send(hub: Hub, seed: string, dryRun: boolean): Promise<IngestReport> {
  const bytes = await readFile(packagePath(`seeds/${seed}`));
  return ingestWhole(hub, OPERATOR_CALLER, bytes, { dryRun });
}
