import { BatchSize } from '../../hub/batch-size.js';
import type { Caller } from '../../hub/caller.js';
import type { ChangeSetDraft } from '../../hub/change-sets/change-set.js';
import type { LockHolder } from '../../hub/commit/as-writer.js';
import { gateOf, writersHaveCompany } from '../../hub/commit/commit-queue.js';
import { decideOnThread } from '../../hub/commit/decide-on-thread.js';
import { footprintOf } from '../../hub/commit/footprint.js';
import { loadAt } from '../../hub/commit/load.js';
import { longCommit } from '../../hub/commit/long-commit.js';
import type { Hub } from '../../hub/hub.js';
import type { JournalReceipt } from '../../hub/writer.js';
import { inBatches, outcomesOf, type Batch } from './batches.js';
import { isRejected, Refusal, type Changes, type Outcome } from './change.js';
import type { Reference } from './reference.js';

export interface Storing {
  hub: Hub;
  caller: Caller;
  reference: Reference;
  changes: Changes;
  /** How many changes the check has accepted. */
  total: number;
}

/** Undoes the transaction in which a change was rejected. */
class Undone extends Error {}

/** Stores all changes as one commit. Where a writer has got in since the check and any is rejected now, it stores none, and gives only those. */
export async function storeAtOnce({ hub, caller, reference, changes, total }: Storing): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  const size = new BatchSize(() => false);
  const { maxAtomicSeconds } = hub.settings;
  let changeSetId: string | null = null;
  const work = async (writer: LockHolder): Promise<JournalReceipt[]> => {
    writer.joinCommits();
    const deadline = performance.now() + maxAtomicSeconds * 1000;
    const changeSet = await reference.changeSetFor(writer.sql);
    const receipts: JournalReceipt[] = [];
    for await (const batch of inBatches(hub, caller, changes, size)) {
      if (performance.now() > deadline) throw tooSlow(maxAtomicSeconds);
      const own = await size.measure(batch.changes.length, () => commit(hub, writer, batch, changeSet, size));
      receipts.push(...own);
      outcomes.push(...outcomesOf(batch, own));
    }
    if (outcomes.some(isRejected)) throw new Undone();
    changeSetId = storedIn(reference, changeSet, receipts);
    if (changeSetId) await reference.save(writer.sql, changeSetId, { total, reached: null, finished: true });
    return receipts;
  };
  try {
    await longCommit(hub, caller, (onLocked) => gateOf(hub).pass((writer) => (onLocked(), work(writer))));
  } catch (fault) {
    if (!(fault instanceof Undone)) throw fault;
    return outcomes
      .filter(isRejected)
      .map(({ place, receipt }) => ({ place, receipt: { ...receipt, changeSetId: undefined } }));
  }
  reference.changeSetId = changeSetId;
  return outcomes;
}

/** Stores each batch in a transaction of its own, which also records how far the mass change has come. */
export async function* storeInBatches({
  hub,
  caller,
  reference,
  changes,
  total,
}: Storing): AsyncGenerator<{ outcomes: Outcome[]; isLast: boolean }> {
  const size = new BatchSize(() => writersHaveCompany(hub));
  let hasGap = false;
  for await (const batch of inBatches(hub, caller, changes, size)) {
    let outcomes: Outcome[] = [];
    let changeSetId: string | null = null;
    const work = async (writer: LockHolder): Promise<JournalReceipt[]> => {
      const changeSet = await reference.changeSetFor(writer.sql);
      const receipts = await commit(hub, writer, batch, changeSet, size);
      outcomes = outcomesOf(batch, receipts);
      // A sender that goes on after an interruption may not have heard of a rejection, so it begins before the first one.
      hasGap ||= outcomes.some(isRejected);
      const reached = (!hasGap && batch.changes.at(-1)?.place) || null;
      changeSetId = storedIn(reference, changeSet, receipts);
      if (changeSetId) await reference.save(writer.sql, changeSetId, { total, reached, finished: batch.isLast });
      return receipts;
    };
    await size.measure(batch.changes.length, () => gateOf(hub).pass(work));
    reference.changeSetId = changeSetId;
    yield { outcomes, isLast: batch.isLast };
  }
}

/** Like `writer.submit`, but it decides on the second thread, so that readers are answered while a large bundle is folded. */
async function commit(
  hub: Hub,
  writer: LockHolder,
  batch: Batch,
  changeSet: ChangeSetDraft,
  size: BatchSize,
): Promise<JournalReceipt[]> {
  const { sql, head, lastVorgang } = writer;
  const submissions = batch.submissions.map((submission) => ({ ...submission, changeSet }));
  const loaded = await loadAt(hub, sql, { ...head, lastVorgang }, submissions);
  size.noteComponent([...loaded.components.values()].reduce((most, { stored }) => Math.max(most, stored.length), 0));
  // The lock's idle limit is for a process that hangs, and this one only waits. The next statement reports any fault.
  const pulse = setInterval(() => sql.query('select').catch(() => {}), (hub.settings.maxLockIdleSeconds * 1000) / 4);
  const decision = await decideOnThread(loaded, hub).finally(() => clearInterval(pulse));
  return writer.store({ decision, footprint: footprintOf(loaded) });
}

/** A change set exists only once it has a Vorgang, and duplicates give it none. */
function storedIn(reference: Reference, { id }: ChangeSetDraft, receipts: readonly JournalReceipt[]): string | null {
  return reference.changeSetId ?? (receipts.some(({ journalId }) => journalId !== undefined) ? id : null);
}

function tooSlow(seconds: number): Refusal {
  const message = `Storing it at once kept all other writers waiting for more than the limit of ${seconds} s (HUB_MAX_ATOMIC_SECONDS), so nothing is stored. Split it into several.`;
  return new Refusal('MASS_CHANGE_TOO_LARGE', message);
}
