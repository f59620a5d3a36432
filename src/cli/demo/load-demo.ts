import { readdir, readFile } from 'node:fs/promises';
import { parseInstant } from '../../domain/time.js';
import { backfill } from '../../features/backfill/backfill.js';
import type { ArchiveFile } from '../../features/backfill/read-archive.js';
import { isUnused } from '../../features/backfill/unused-hub.js';
import { readNamed } from '../../features/partners/read-partners.js';
import { setMarktpartner } from '../../features/partners/set-partners.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { ingestWhole } from '../../hub/intake/ingest.js';
import { push } from '../../hub/intake/push.js';
import type { IngestReport } from '../../hub/receipt.js';
import { packagePath } from '../common/package-root.js';
import { readDemoMarket } from './demo-market.js';

/** An entry of seeds/pushes.json. */
interface DemoPush {
  vorgangsnummer: string;
  sender: string;
  lokationId: string;
  zeitscheiben: { from: string }[];
}

/** The seeds are an archive, which a first start backfills. An interrupted one is completed by the next. */
export async function loadDemo(hub: Hub): Promise<void> {
  const names = (await readdir(packagePath('seeds'))).filter((name) => name.endsWith('.edi')).sort();
  const seeds = await Promise.all(
    names.map(async (name) => ({ name, input: await readFile(packagePath(`seeds/${name}`)) })),
  );
  if (await isUnused(hub)) await backfill(hub, seeds, { onReport: requireAccepted });
  else if (!(await holdsAny(hub, seeds))) {
    throw new Error(
      'This hub holds data that is not the demo. Leave --demo out, or set HUB_DATA_DIR or DATABASE_URL to an empty one.',
    );
  }
  await pushTheRest(hub);
  await namePartners(hub);
}

/** A later start leaves alone what has been changed since. */
async function namePartners(hub: Hub): Promise<void> {
  for (const party of (await readDemoMarket()).parties) {
    const kontakte = [{ zustaendigkeit: 'Stammdaten', name: 'Demo-Team', email: `${party.id}@demo.example` }];
    if (!(await readNamed(hub, party.id))) await setMarktpartner(hub, OPERATOR_CALLER, { ...party, kontakte });
  }
}

function requireAccepted(seed: string, { receipts, problems }: IngestReport): void {
  const fault = [problems, ...receipts.map((r) => r.problems)].flat().find(({ severity }) => severity === 'ERROR');
  if (fault) throw new Error(`The demo's file ${seed} was rejected: ${fault.message}`);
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

async function holdsAny(hub: Hub, seeds: readonly ArchiveFile[]): Promise<boolean> {
  for (const { input } of seeds) {
    const { receipts } = await ingestWhole(hub, OPERATOR_CALLER, input, { dryRun: true });
    if (receipts.some(({ status }) => status === 'DUPLICATE')) return true;
  }
  return false;
}
