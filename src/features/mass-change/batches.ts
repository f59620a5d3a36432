import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BatchSize } from '../../hub/batch-size.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { readPushOf } from '../../hub/intake/push.js';
import type { Receipt } from '../../hub/receipt.js';
import { submissionOf, type Submission } from '../../hub/submission.js';
import type { Change, Changes, Outcome } from './change.js';

export interface Batch {
  changes: Change[];
  /** A submission for each change that has a push. They belong to no change set yet. */
  submissions: Submission[];
  isLast: boolean;
}

const MAX_CHARACTERS = 2_000_000;
const CHANGES_PER_TURN = 50;

/** Reads changes into batches. There is always a last one, which may be empty. */
export async function* inBatches(
  hub: Hub,
  caller: Caller,
  changes: Changes,
  size: Pick<BatchSize, 'current'>,
): AsyncGenerator<Batch> {
  let batch: Batch = { changes: [], submissions: [], isLast: false };
  let characters = 0;
  for await (const change of changes) {
    if (batch.changes.length >= size.current || characters >= MAX_CHARACTERS) {
      yield batch;
      [batch, characters] = [{ changes: [], submissions: [], isLast: false }, 0];
    }
    if (batch.changes.push(change) % CHANGES_PER_TURN === 0) await nextTurn();
    if (!change.push) continue;
    const parsed = readPushOf(hub, caller, change.push);
    characters += parsed.source.text.length;
    batch.submissions.push(submissionOf(caller, 'PUSH', parsed, undefined, change.ofOwnTable));
  }
  yield { ...batch, isLast: true };
}

/** `receipts` are those of the batch's submissions. Their journal IDs count the traffic of all parties, and are left out. */
export function outcomesOf({ changes }: Batch, receipts: readonly (Receipt & { journalId?: number })[]): Outcome[] {
  const given = receipts.map(({ journalId: _id, ...receipt }) => receipt).values();
  const unread = { vorgangsnummer: null, pruefidentifikator: null, status: 'REJECTED', recordedAt: null } as const;
  return changes.map(({ place, push, problems = [] }) => ({
    place,
    receipt: push ? given.next().value! : { ...unread, lokationIds: [], problems },
  }));
}
