import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { IS_CAUSE } from './cursors.js';

export interface KeptBackQuery {
  /** The search begins after this journal ID. */
  after: number;
  /** A party that must be the Vorgang's sender or recipient. */
  party: MpId | undefined;
  object: string | undefined;
  limit: number;
}

const FIND_FIRST = prepared(`
  with young as not materialized (select id, change_set from vorgang where id > $1 and known > $2),
       next_set as (select change_set from young where change_set is not null order by id limit 1),
       opening as (select id, known from vorgang where change_set = (table next_set) order by change_set, id limit 1)
  select least((select id from young order by id limit 1), (select id from opening where known > $3)) as id`);

const FIND = `
  select id from vorgang
   where id > $1 and ${IS_CAUSE} and lokationen <> '{}'
     and ($2::text is null or $2 in (sender, recipient))
     and ($3::text is null or id in (select vorgang from link where key = $3) and $3 = any(lokationen))
   order by id limit $4`;

const RETRACTED = prepared('select from vorgang where id = any($1::bigint[]) and retracted is not null limit 1');

/**
 * The first Vorgang after the journal ID `after` that was recorded later than `dueUpTo`, or null. A change set that is
 * only due in part is kept back whole, unless it began by `overdueUpTo`.
 */
export async function findFirstKeptBack(
  sql: Sql,
  after: number,
  dueUpTo: Instant,
  overdueUpTo: Instant,
): Promise<number | null> {
  return (await sql.query<{ id: number | null }>(FIND_FIRST, [after, dueUpTo, overdueUpTo]))[0]!.id;
}

/** The journal IDs of the Vorgänge that distribution has yet to look at, oldest first. */
export async function findKeptBack(sql: Sql, { after, party, object, limit }: KeptBackQuery): Promise<number[]> {
  return (await sql.query<{ id: number }>(FIND, [after, party, object, limit])).map(({ id }) => id);
}

export async function isAnyRetracted(sql: Sql, statements: readonly { id: number }[]): Promise<boolean> {
  return (await sql.query(RETRACTED, [statements.map(({ id }) => id)])).length > 0;
}
