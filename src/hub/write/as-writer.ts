import { setTimeout as sleep } from 'node:timers/promises';
import type { Instant } from '../../domain/period.js';
import { lockHead, nextKnown, type Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import type { Hub } from '../hub.js';

/** A clock that was set far back is not waited for. Reads without `knownAt` see the commit all the same. */
const MAX_CLOCK_WAIT_MS = 1_000;

/** A process that hangs, or whose machine is gone, must not keep the lock from all others. */
const MAX_IDLE = '60s';

/**
 * Runs `work` as the only writer of all processes, in one transaction, which is recorded at `known` if it advances the
 * head. It returns once that instant has come, so that a read as known "now" sees the commit.
 */
export async function asWriter<T>(hub: Hub, work: (sql: Sql, head: Head, known: Instant) => Promise<T>): Promise<T> {
  let due = 0;
  const result = await hub.database.transaction(async (sql) => {
    const limits = hub.database.embedded ? [] : [`idle_in_transaction_session_timeout = '${MAX_IDLE}'`];
    const [, head] = await Promise.all([planByIndex(sql, ...limits), lockHead(sql)]);
    const known = nextKnown(head);
    due = performance.now() + Math.min(known - head.now, MAX_CLOCK_WAIT_MS);
    return work(sql, head, known);
  });
  while (performance.now() < due) await sleep(due - performance.now());
  return result;
}
