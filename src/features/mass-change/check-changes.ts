import { readHead } from '../../store/head.js';
import { BatchSize } from '../../hub/batch-size.js';
import type { Caller } from '../../hub/caller.js';
import { withPushesInOrder } from '../../hub/clock.js';
import type { Hub } from '../../hub/hub.js';
import { DryRun } from '../../hub/intake/dry-run.js';
import { inBatches, outcomesOf, type Batch } from './batches.js';
import type { Changes, Outcome } from './change.js';
import { Shelf } from './shelf.js';

/** Judges all changes as a commit would, each after those before it. The first `previews` receipts get their `changes`. */
export async function* checkChanges(
  hub: Hub,
  caller: Caller,
  changes: Changes,
  previews: number,
): AsyncGenerator<{ batch: Batch; outcomes: Outcome[] }> {
  const shelf = await Shelf.open();
  try {
    const options = { preview: false };
    const dryRun = new DryRun(hub, caller, options, shelf);
    const size = new BatchSize(() => false);
    let checked = 0;
    for await (const batch of inBatches(hub, caller, changes, size)) {
      options.preview = checked < previews;
      checked += batch.changes.length;
      const dated = await withPushesInOrder(hub, hub.database, await readHead(hub.database), batch.submissions);
      yield { batch, outcomes: outcomesOf(batch, await size.measure(batch.changes.length, () => dryRun.try(dated))) };
    }
  } finally {
    await shelf.close();
  }
}
