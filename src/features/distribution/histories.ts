import type { Statement } from '../../domain/statement.js';
import { loadAwake, statementsIn } from '../../hub/commit/wake.js';
import type { Sql } from '../../store/sql.js';
import { findUnfoldedChanges, unpack, type StatementSource } from '../../store/write/find-statements.js';
import type { Retraction } from './plan/corrections.js';
import { findRetractions } from './store/retractions.js';

/**
 * All statements about connected objects by any party that ever had a say there. `Told` finds out from them what each
 * party knows.
 */
export interface History {
  /** The IDs of its objects, among other fold keys. */
  keys: readonly string[];
  /** The statements in their order of arrival. */
  statements: Statement[];
  /** The retracted Vorgänge about its objects, from which the hub may have told something. */
  retractions: Retraction[];
}

/** The histories of these objects and of all connected ones, by ID. They are unmasked: check rights with `viewOf`. */
export async function loadHistories(
  sql: Sql,
  lokationIds: Iterable<string>,
  source: StatementSource = statementsIn(sql),
  awaiting?: Parameters<typeof loadAwake>[2],
): Promise<Map<string, History>> {
  const seeds = [...lokationIds].map((id) => [id]);
  const { components } = await loadAwake(source, seeds, awaiting);
  const histories = new Map<string, History>();
  for (const { keys, stored } of new Set(components.values())) {
    const history = { keys, statements: stored.map((one) => unpack(one).statement), retractions: [] };
    for (const key of keys) histories.set(key, history);
  }
  for (const { statement, lokationen } of await findUnfoldedChanges(sql, [...histories.keys()])) {
    for (const history of new Set(lokationen.map((id) => histories.get(id)))) history?.statements.push(statement);
  }
  for (const { key, ...retraction } of await findRetractions(sql, [...histories.keys()]))
    histories.get(key)!.retractions.push(retraction);
  for (const { statements } of new Set(histories.values())) statements.sort((a, b) => a.id - b.id);
  return histories;
}
