import type { Instant } from '../../../domain/period.js';
import { prepared, type Sql } from '../../../store/sql.js';

const FIND = prepared('select id, known from vorgang where id = any($2::bigint[]) and change_set = $1');

/** Picks the Vorgänge that belong to a change set, and gives the commit of each by its journal ID. */
export async function findOfChangeSet(sql: Sql, changeSetId: string, ids: number[]): Promise<Map<number, Instant>> {
  const rows = await sql.query<{ id: number; known: Instant }>(FIND, [changeSetId, ids]);
  return new Map(rows.map(({ id, known }) => [id, known]));
}
