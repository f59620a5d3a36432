import { emptyState, fold, type Folded } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import type { Objects } from '../../domain/state.js';
import type { Statement } from '../../domain/statement.js';
import { isObjekttyp } from '../../katalog/market.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import { decodeStates, findNewestStates } from '../../store/write/find-newest-states.js';
import { loadHistories, type History } from './histories.js';
import { Planner } from './plan/plan.js';

/** Connected objects, ready to be planned for. */
export interface ConnectedObjects {
  /** The IDs of the objects, sorted. */
  ids: string[];
  statements: readonly Statement[];
  /** Plans as if nothing had come after the Vorgang `horizon`, but for the changes that the hub has written. */
  planner(now: Instant, horizon?: number): Planner;
}

/**
 * Loads these objects with all that are connected to them. `sql` must see one commit: a snapshot, or a transaction with
 * the writers' lock.
 */
export async function loadConnected(sql: Sql, lokationIds: Iterable<string>): Promise<ConnectedObjects[]> {
  const histories = await loadHistories(sql, lokationIds);
  const bodies = await findNewestStates(sql, [...histories.keys()]);
  return [...new Set(histories.values())].map((history) => {
    const ids = history.keys.filter((key) => bodies.has(key)).sort();
    function planner(now: Instant, horizon = Infinity): Planner {
      const statements = statementsUpTo(history, horizon);
      const folded = statements.length < history.statements.length ? foldOf(statements).objects : undefined;
      const states = decodeStates(bodies, ids)
        .filter(({ objekttyp }) => isObjekttyp(objekttyp))
        .map((stored) => (folded ? (folded.get(stored.id) ?? emptyState(stored.id, stored.objekttyp)) : stored));
      return plannerOf({ ...history, statements }, new Map(states.map((state) => [state.id, state])), now);
    }
    return { ids, statements: history.statements, planner };
  });
}

export function plannerOf({ statements, retractions }: History, objects: Objects, now: Instant): Planner {
  return new Planner(objects, statements, now, retractions);
}

/** Folds statements of a history. It leaves out those that only record what was told, such as the hub's own changes. */
export function foldOf(statements: readonly Statement[]): Folded {
  return fold(statements.filter((statement) => foldKeys(statement).length > 0));
}

/** Cuts a history off after the Vorgang `horizon`. The changes that the hub has written since stay, as their recipients have them. */
export function statementsUpTo({ statements }: History, horizon: number): Statement[] {
  return statements.filter(({ id, origin, pid }) => id <= horizon || (origin === 'HUB' && CHANGE_PIDS.has(pid!)));
}
