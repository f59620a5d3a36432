import type { Instant } from '../../domain/period.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

const INSERT = prepared('insert into state (known, object, body) select $1, * from unnest($2::text[], $3::text[])');
const DELETE = prepared('delete from state where object = any($2::text[]) and known = $1');

/** Lets a commit that is stored in parts write the states of these objects again. */
export async function forgetStates(sql: Sql, known: Instant, states: readonly { id: string }[]): Promise<void> {
  await sql.query(DELETE, [known, textArray(states.map((s) => s.id))]);
}

export async function insertStates(
  sql: Sql,
  known: Instant,
  states: readonly { id: string; body: string }[],
): Promise<void> {
  if (states.length === 0) return;
  await sql.query(INSERT, [known, textArray(states.map((s) => s.id)), textArray(states.map((s) => s.body))]);
}
