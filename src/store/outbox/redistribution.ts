import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import type { RedistributionRow } from '../entities/distribution.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

// For every party that has a cursor, as the process that marks them need not have HUB_SEND_FOR.
const MARK = prepared(`
  insert into redistribution (known, sender, object)
  select $1, sender, unnest($2::text[]) from distribution_cursor on conflict do nothing`);

const FIND = prepared(`
  select sender, known, object from redistribution where sender = any($1::text[]) order by sender, known, object limit $2`);

const REMOVE = prepared(`
  delete from redistribution
   where (sender, known, object) in (select * from unnest($1::text[], $2::bigint[], $3::text[])) returning sender`);

/** For objects that a commit has changed without a Vorgang, which distribution would not find in the journal. */
export async function markForRedistribution(sql: Sql, known: Instant, objects: readonly string[]): Promise<void> {
  if (objects.length > 0) await sql.query(MARK, [known, textArray(objects)]);
}

export function findMarks(sql: Sql, senders: readonly MpId[], limit: number): Promise<RedistributionRow[]> {
  return sql.query(FIND, [senders, limit]);
}

/** False where another process has removed any of them. */
export async function removeMarks(sql: Sql, marks: readonly RedistributionRow[]): Promise<boolean> {
  if (marks.length === 0) return true;
  const removed = await sql.query(REMOVE, [
    marks.map(({ sender }) => sender),
    marks.map(({ known }) => known),
    textArray(marks.map(({ object }) => object)),
  ]);
  return removed.length === marks.length;
}
