import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { RedistributionRow } from './entities.js';

// Marks are set for every party that has a cursor, as the process that sets them need not have HUB_SEND_FOR.
const MARK_CHANGED = prepared(`
  insert into redistribution (due, sender, object)
  select $1, sender, unnest($2::text[]) from distribution_cursor on conflict do nothing`);

const GIVEN = 'select * from unnest($1::text[], $2::bigint[], $3::text[])';
const ADD = prepared(`insert into redistribution (sender, due, object) ${GIVEN} on conflict do nothing`);
const REMOVE = prepared(`delete from redistribution where (sender, due, object) in (${GIVEN}) returning sender`);

const FIND = prepared(`
  select sender, due, object from redistribution
   where sender = any($1::text[]) and due <= $2 order by sender, due, object limit $3`);

/**
 * The `due` of a commit's marks. It is negative, so that they are due even where the commit lies ahead of the hub's clock.
 * It differs for each commit, so that a round removes no mark that was set while it ran.
 */
export const dueAtOnce = (known: Instant): number => -known;

/** Marks objects that a commit has changed without a Vorgang, which distribution would not find in the journal. */
export async function markForRedistribution(sql: Sql, known: Instant, objects: readonly string[]): Promise<void> {
  if (objects.length > 0) await sql.query(MARK_CHANGED, [dueAtOnce(known), textArray(objects)]);
}

export function findMarks(
  sql: Sql,
  senders: readonly MpId[],
  dueBy: Instant,
  limit: number,
): Promise<RedistributionRow[]> {
  return sql.query(FIND, [senders, dueBy, limit]);
}

export async function addMarks(sql: Sql, marks: readonly RedistributionRow[]): Promise<void> {
  if (marks.length > 0) await sql.query(ADD, columnsOf(marks));
}

/** Removes marks, and gives false where another process has removed any of them. */
export async function removeMarks(sql: Sql, marks: readonly RedistributionRow[]): Promise<boolean> {
  return marks.length === 0 || (await sql.query(REMOVE, columnsOf(marks))).length === marks.length;
}

function columnsOf(marks: readonly RedistributionRow[]): unknown[] {
  return [marks.map(({ sender }) => sender), marks.map(({ due }) => due), textArray(marks.map(({ object }) => object))];
}
