import { fold, statesOf, type Folded } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import { flatMap } from '../../domain/groups.js';
import type { ObjectState } from '../../domain/state.js';
import { awaitedWithout } from '../../domain/waiting/awaited.js';
import { Waits } from '../../domain/waiting/waits.js';
import type { Sql } from '../../store/sql.js';
import { decodeStates, findNewestStates } from '../../store/write/find-newest-states.js';
import { findStatements, unpack, type StoredStatement } from '../../store/write/find-statements.js';
import { changedOutcomes } from '../commit/component-fold.js';
import { detachedBy } from '../commit/decide.js';
import { StateChanges, type Changes } from '../commit/state-changes.js';
import { loadAwake, statementsIn } from '../commit/wake.js';
import { forEachPaced } from '../pace.js';

/** One component, folded without the Vorgänge that are retracted. Nothing in it is masked. */
export interface Refold {
  keys: readonly string[];
  leaving: readonly StoredStatement[];
  staying: readonly StoredStatement[];
  result: Folded;
  /** The stored states, decoded on first use. */
  before(): ReadonlyMap<string, ObjectState>;
  /** The objects that get a new state or an event. */
  changed: ReadonlySet<string>;
}

/** What one step of a retraction stores. */
export interface Removal {
  vorgaenge: StoredStatement[];
  /** The other Vorgänge that have another status now, concern other objects, or wait otherwise. */
  outcomes: StoredStatement[];
  /** As in a `BatchDecision`. */
  detached: string[];
  changes: Changes;
  /** The keys of all components that were folded. */
  keys: string[];
}

/**
 * Folds the components of the Vorgänge in `page` without any that is in `all`, so a step takes along those of later
 * pages that share a component. It writes nothing, and keeps no fold beyond the call of `onRefold`.
 */
export async function refoldWithout(
  sql: Sql,
  page: readonly number[],
  all: ReadonlySet<number>,
  onRefold: (refold: Refold) => void,
): Promise<Removal> {
  const named = await findStatements(sql, page);
  const { components } = await loadAwake(statementsIn(sql), named.map(joinedKeysOf), (stored) =>
    awaitedWithout(stored, all),
  );
  const states = await findNewestStates(sql, [...components.keys()]);
  const changes = new StateChanges(states);
  const removal: Removal = { vorgaenge: [], outcomes: [], detached: [], changes, keys: [...components.keys()] };

  function refold(keys: readonly string[], stored: readonly StoredStatement[]): void {
    const leaving = stored.filter(({ statement }) => all.has(statement.id));
    const staying = stored.filter(({ statement }) => !all.has(statement.id));
    const statements = staying.map(({ statement }) => statement);
    const result = fold(statements);
    const [rows, events] = [changes.states.length, changes.events.length];
    changes.add(keys, statesOf(result));
    const waits = new Waits(statements, result);
    for (const outcome of changedOutcomes(staying, result, (at) =>
      waits.of(statements[at]!, foldKeys(statements[at]!)),
    )) {
      removal.outcomes.push(outcome);
      for (const id of detachedBy(outcome, states)) removal.detached.push(id);
    }
    for (const one of leaving) removal.vorgaenge.push(one);
    const changed = new Set([
      ...changes.states.slice(rows).map(({ id }) => id),
      ...changes.events.slice(events).map(({ event }) => event.lokationId),
    ]);
    let decoded: Map<string, ObjectState> | undefined;
    const before = (): Map<string, ObjectState> =>
      (decoded ??= new Map(decodeStates(states, keys).map((state) => [state.id, state])));
    onRefold({ keys, leaving, staying, result, before, changed });
  }

  await forEachPaced(new Set(components.values()), ({ keys, stored }) => refold(keys, stored.map(unpack)));
  // The others are in no fold by their kind, or wait under all their keys.
  const folded = new Set(removal.vorgaenge.map(({ statement }) => statement.id));
  await forEachPaced(named, (one) => folded.has(one.statement.id) || refold([], [one]));
  return removal;
}

/** The keys under which a statement may have an effect. */
export function joinedKeysOf({ statement, waits }: StoredStatement): string[] {
  const waiting = new Set(flatMap(waits, ([key]) => key));
  return foldKeys(statement).filter((key) => !waiting.has(key));
}
