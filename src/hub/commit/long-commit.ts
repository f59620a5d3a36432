import { cached } from '../../domain/groups.js';
import type { MpId } from '../../domain/statement.js';
import type { Caller } from '../caller.js';
import { perHub, type Hub } from '../hub.js';
import { Semaphore } from '../semaphore.js';

/** A commit that has held the writers' lock for no longer than this is followed by no rest. */
const FREE_MS = 1_000;

const turnsOf = perHub(() => new Map<MpId, Semaphore>());

/**
 * Runs a transaction that may hold the writers' lock for long, and calls `onLocked` once it has the lock. A party runs one
 * at a time, and its next one waits for as long as the last has held the lock, even if that stored nothing. So repeating
 * them leaves the other writers half of the time.
 */
export async function longCommit<T>(
  hub: Hub,
  caller: Caller,
  transaction: (onLocked: () => void) => Promise<T>,
): Promise<T> {
  if (caller.kind === 'operator') return transaction(() => {});
  const turn = cached(turnsOf(hub), caller.marktpartnerId, () => new Semaphore(1));
  await turn.take();
  let lockedAt = Infinity;
  try {
    return await transaction(() => void (lockedAt = performance.now()));
  } finally {
    const heldMs = performance.now() - lockedAt;
    if (heldMs > FREE_MS) setTimeout(() => turn.give(), heldMs).unref();
    else turn.give();
  }
}
