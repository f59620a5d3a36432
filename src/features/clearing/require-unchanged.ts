import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { formatInstant } from '../../domain/time.js';
import { HubError } from '../../hub/errors.js';
import { readHead } from '../../store/head.js';
import { findStates } from '../../store/read/find-states.js';
import type { Sql } from '../../store/sql.js';

/** The `ifUnchangedSince` of a push, for an act that may push nothing. It goes by what `party` sees of the objects. */
export async function requireUnchanged(
  sql: Sql,
  lokationIds: readonly string[],
  party: MpId,
  since: Instant | null | undefined,
): Promise<void> {
  if (since === null || since === undefined) return;
  const refusal = (code: string, fault: string): HubError =>
    new HubError(code, `ifUnchangedSince: ${formatInstant(since)} ${fault}`);
  const { known, now } = await readHead(sql);
  if (since > Math.max(known, now))
    throw refusal('INVALID_VALUE', 'lies in the future. Give the knownAt of your read, or a recordedAt.');
  for (const id of new Set(lokationIds)) {
    const found = await findStates(sql, [
      { id, knownAt: since },
      { id, knownAt: undefined },
    ]);
    const [then, today] = found.map(({ states }) => states?.known);
    if (!then && !today) continue;
    const [change] = changesBetween(then, today ?? emptyState(id, then!.objekttyp), [party]);
    if (!change) continue;
    const what = change.stammdaten.join(', ') || 'the time of your role';
    throw refusal('CHANGED_MEANWHILE', `is out of date: ${id} has changed in ${what}. Read it again.`);
  }
}
