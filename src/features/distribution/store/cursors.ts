import type { MpId } from '../../../domain/statement.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { DistributionCursorRow } from './entities.js';

const OPEN = prepared(`
  insert into distribution_cursor (sender, vorgang, opened, horizon)
  select unnest($1::text[]), last_vorgang, last_vorgang, last_vorgang from head on conflict do nothing`);

const FIND = prepared(`
  select sender, vorgang, opened, greatest(vorgang, horizon) as horizon from distribution_cursor
   where sender = any($1::text[]) order by vorgang, sender`);

const ADVANCE = prepared(`
  update distribution_cursor set vorgang = $3, horizon = $4
   where sender = any($1::text[]) and vorgang = $2 and horizon <= $4 returning sender`);

// A recorded change applies no value, but may tell a party something. The hub's own never causes another round.
export const IS_CAUSE = `retracted is null and (
  status = 'APPLIED' or status = 'RECORDED' and origin = 'UTILMD' and pid in ('${[...CHANGE_PIDS.keys()].join("', '")}'))`;

const FIND_CAUSES = prepared(`
  select object, min(id) as vorgang from vorgang, unnest(lokationen) object
   where id > $1 and id <= $2 and ${IS_CAUSE}
   group by object order by vorgang, object`);

/** A party that the hub has not sent for before begins with the next Vorgang, so that history floods nobody. */
export async function openCursors(sql: Sql, senders: readonly MpId[]): Promise<void> {
  await sql.query(OPEN, [senders]);
}

/** The cursor of each sender. The one that lags most comes first. */
export function findCursors(sql: Sql, senders: readonly MpId[]): Promise<DistributionCursorRow[]> {
  return sql.query(FIND, [senders]);
}

/** Moves the senders' cursors on, and gives false where another process has moved any of them. */
export async function advanceCursors(
  sql: Sql,
  senders: readonly MpId[],
  { from, to, horizon }: { from: number; to: number; horizon: number },
): Promise<boolean> {
  return (await sql.query(ADVANCE, [senders, from, to, horizon])).length === senders.length;
}

/** An object, with the journal ID of the first Vorgang in a range that is about it. */
export interface Touch {
  object: string;
  vorgang: number;
}

/** The objects about which these Vorgänge may have changed the truth, or what a party was told, in the journal's order. */
export function findTouches(sql: Sql, after: number, upTo: number): Promise<Touch[]> {
  return sql.query(FIND_CAUSES, [after, upTo]);
}
