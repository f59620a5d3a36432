import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { changedSince, inFuture } from '../../hub/commit/unchanged-since.js';
import { HubError } from '../../hub/errors.js';
import { readHead } from '../../store/head.js';
import { findStates } from '../../store/read/find-states.js';
import type { Sql } from '../../store/sql.js';

/**
 * Checks `ifUnchangedSince` as a push does, for an act that may push nothing. It goes by what `party` sees of the
 * objects.
 */
export async function requireUnchanged(
  sql: Sql,
  lokationIds: readonly string[],
  party: MpId,
  since: Instant | null | undefined,
): Promise<void> {
  if (since === null || since === undefined) return;
  const { known, now } = await readHead(sql);
  refuse(inFuture(since, Math.max(known, now)));
  for (const id of new Set(lokationIds)) {
    const found = await findStates(sql, [
      { id, knownAt: since },
      { id, knownAt: undefined },
    ]);
    const [then, today] = found.map(({ states }) => states?.known);
    refuse(changedSince(since, party, then, today));
  }
}

function refuse(problem: Problem | undefined): void {
  if (problem) throw new HubError(problem.code, problem.message);
}
