import type { Instant } from '../../../domain/period.js';
import type { ObjectState } from '../../../domain/state.js';
import type { Sql } from '../../../store/sql.js';
import { decodeState, encodeState } from '../../../store/state-codec.js';
import { newTermsOf } from '../../../store/terms.js';
import { indexStates } from '../../../store/write/search-index.js';

export interface StateVersion {
  known: Instant;
  state: ObjectState;
}

/** An object's states of all commits, oldest first. */
export async function findStateVersions(sql: Sql, object: string): Promise<StateVersion[]> {
  const text = 'select known, body from state where object = $1 order by known';
  const rows = await sql.query<{ known: Instant; body: string }>(text, [object]);
  return rows.map(({ known, body }) => ({ known, state: decodeState(object, body) as ObjectState }));
}

/** Stores the versions that differ, and drops the search terms and keys that no version has any longer. */
export async function rewriteStates(
  sql: Sql,
  before: readonly StateVersion[],
  after: readonly StateVersion[],
): Promise<void> {
  for (const [index, { known, state }] of after.entries()) {
    if (state === before[index]!.state) continue;
    await sql.query('update state set body = $3 where object = $1 and known = $2', [
      state.id,
      known,
      encodeState(state),
    ]);
  }
  await sql.query('delete from search where object = $1', [before[0]?.state.id]);
  await indexStates(
    sql,
    after.map(({ state }) => state),
  );
  const termsIn = (versions: readonly StateVersion[]) =>
    new Map(versions.flatMap(({ state }) => newTermsOf(state).map((term) => [term.join(), term] as const)));
  const left = termsIn(after);
  for (const [key, [field, value]] of termsIn(before)) {
    if (left.has(key)) continue;
    await sql.query('delete from term where field = $1 and value = $2 and object = $3', [
      field,
      value,
      before[0]!.state.id,
    ]);
  }
}
