import { readdir, readFile } from 'node:fs/promises';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { ingest } from '../../hub/write/ingest.js';
import { isJournalEmpty } from '../../hub/write/is-journal-empty.js';
import type { IngestReport } from '../../hub/write/receipt.js';
import { packagePath } from '../package-root.js';

/** Every start sends all seeds: those that are there are duplicates, and an interrupted first start is completed. */
export async function loadDemo(hub: Hub): Promise<void> {
  const seeds = (await readdir(packagePath('seeds'))).filter((name) => name.endsWith('.edi')).sort();
  if (!(await isJournalEmpty(hub)) && !(await holds(hub, seeds[0]!))) {
    throw new Error(
      'This hub holds data that is not the demo. Leave --demo out, or set HUB_DATA_DIR or DATABASE_URL to an empty one.',
    );
  }
  for (const seed of seeds) {
    const { receipts, problems } = await send(hub, seed, false);
    const fault = [problems, ...receipts.map((r) => r.problems)].flat().find(({ severity }) => severity === 'ERROR');
    if (fault) throw new Error(`The demo's file ${seed} was rejected: ${fault.message}`);
  }
}

async function holds(hub: Hub, seed: string): Promise<boolean> {
  return (await send(hub, seed, true)).receipts.some(({ status }) => status === 'DUPLICATE');
}

async function send(hub: Hub, seed: string, dryRun: boolean): Promise<IngestReport> {
  const bytes = await readFile(packagePath(`seeds/${seed}`));
  const report: IngestReport = { receipts: [], problems: [] };
  for await (const { receipts, problems } of ingest(hub, OPERATOR_CALLER, bytes, { dryRun })) {
    report.receipts.push(...receipts);
    report.problems.push(...problems);
  }
  return report;
}
