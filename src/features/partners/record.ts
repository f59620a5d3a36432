import type { Instant } from '../../domain/period.js';
import type { Caller } from '../../hub/caller.js';
import { newChangeSet, recordAct } from '../../hub/change-sets/change-set.js';
import { readHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';

/** Puts an act on record within its transaction, and gives the change set's ID and time. */
export async function record(
  sql: Sql,
  caller: Caller,
  act: Parameters<typeof newChangeSet>[1],
): Promise<{ id: string; at: Instant }> {
  const { known, now } = await readHead(sql);
  const [changeSet, at] = [newChangeSet(caller, act), Math.max(known, now)];
  await recordAct(sql, at, changeSet);
  return { id: changeSet.id, at };
}
