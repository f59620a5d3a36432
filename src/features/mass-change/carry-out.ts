import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { count, isRejected, noCounts, type Changes, type Counts, type Result, type Step } from './change.js';
import { checkChanges } from './check-changes.js';
import { CheckedChanges } from './checked-changes.js';
import type { Reference } from './reference.js';
import { storeAtOnce, storeInBatches, type Storing } from './store-changes.js';

export interface CarryOptions {
  dryRun?: boolean;
  /** How many receipts of a dry run get their `changes`. */
  previews?: number;
}

/**
 * Checks all changes, and stores them only if none is rejected: in one transaction if they are few enough, and else batch
 * by batch. One that has begun to be stored is not checked again, since refusing the rest would leave it half done for good.
 */
export async function* carryOut(
  hub: Hub,
  caller: Caller,
  reference: Reference,
  changes: Changes,
  { dryRun = false, previews = 0 }: CarryOptions,
): AsyncGenerator<Step> {
  const { earlier } = reference;
  if (earlier && !dryRun) return yield* batchByBatch({ hub, caller, reference, changes, total: earlier.total });

  const checked = new CheckedChanges(hub.settings);
  try {
    const counts = noCounts();
    let done = 0;
    for await (const { batch, outcomes } of checkChanges(hub, caller, changes, dryRun ? previews : 0)) {
      count(counts, outcomes);
      done += outcomes.length;
      if (counts.rejected === 0) await checked.add(batch.changes);
      const step: Step = { phase: 'checking', done, outcomes: dryRun ? outcomes : outcomes.filter(isRejected) };
      if (batch.isLast && (dryRun || counts.rejected > 0)) {
        const isRefused = counts.rejected > 0 && !earlier;
        return yield {
          ...step,
          result: isRefused ? refused(counts) : { ...counts, changeSetId: null, refused: false },
        };
      }
      yield step;
    }

    const storing = { hub, caller, reference, changes: checked, total: counts.applied };
    if (!checked.fitOneTransaction) return yield* batchByBatch(storing);
    const outcomes = await storeAtOnce(storing);
    const stored = count(noCounts(), outcomes);
    const result =
      stored.rejected > 0 ? refused(stored) : { ...stored, changeSetId: reference.changeSetId, refused: false };
    yield { phase: 'storing', done: result.applied, total: storing.total, outcomes, result };
  } finally {
    await checked.close();
  }
}

export function refused(counts: Counts = noCounts()): Result {
  return { ...counts, applied: 0, changeSetId: null, refused: true };
}

async function* batchByBatch(storing: Storing): AsyncGenerator<Step> {
  const { reference, total } = storing;
  const counts = noCounts();
  for await (const { outcomes, isLast } of storeInBatches(storing)) {
    const done = (reference.earlier?.done ?? 0) + count(counts, outcomes).applied;
    const result = isLast ? { ...counts, changeSetId: reference.changeSetId, refused: false } : undefined;
    yield { phase: 'storing', done, total, outcomes, result };
  }
}
