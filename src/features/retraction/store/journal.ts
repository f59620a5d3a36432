import type { VorgangRow } from '../../../store/entities/vorgang.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';

export interface Numbered extends Pick<VorgangRow, 'id' | 'status' | 'retracted' | 'changeSet'> {
  writtenByHub: boolean;
}

export interface Members {
  /** The journal IDs of the accepted Vorgänge that are not retracted, and of those that are. */
  live: number[];
  retracted: number[];
  writtenByHub: boolean;
}

// The status is always true, but it lets the planner combine the two partial indexes on the number.
const NUMBERED = prepared(`
  select id, status, retracted, change_set as "changeSet",
         origin = 'HUB' or exists (select from change_set where id = vorgang.change_set and kind = 'ANSWER') as "writtenByHub"
    from vorgang
   where sender = $1 and vorgangsnummer = $2 and (status = 'REJECTED' or status <> 'REJECTED')
     and ($3::text is null or sender = $3 or recipient = $3)
   order by status = 'REJECTED', id desc limit 1`);

const MEMBERS = prepared(`
  select coalesce(json_agg(id order by id) filter (where retracted is null), '[]') as live,
         coalesce(json_agg(id) filter (where retracted is not null), '[]') as retracted,
         coalesce(bool_or(origin = 'HUB'), false) as "writtenByHub"
    from vorgang where change_set = $1 and status <> 'REJECTED'`);

const VOUCHED = prepared(`
  select distinct unnest(lokationen) as object from vorgang
   where change_set = $1 and sender <> all($2::text[]) and status <> 'REJECTED' and retracted is null`);

const COUNT_OBJECTS = prepared(`
  select count(distinct object) from vorgang, unnest(lokationen) object where id = any($1::bigint[])`);

const CLOSE = prepared(`
  update change_set set retracted = (select max(retracted) from vorgang where change_set = $1)
   where id = $1
     and not exists (select from vorgang where change_set = $1 and status <> 'REJECTED' and retracted is null)`);

const DESCRIBE = prepared('update change_set set details = $2 where id = $1');

/** The newest Vorgang of this number that `party` sent or received, and an accepted one before any other. Null: any party. */
export async function findNumbered(
  sql: Sql,
  { sender, vorgangsnummer }: VorgangNumber,
  party: string | null,
): Promise<Numbered | undefined> {
  return (await sql.query<Numbered>(NUMBERED, [sender, vorgangsnummer, party]))[0];
}

export async function findMembers(sql: Sql, changeSetId: string): Promise<Members> {
  return (await sql.query<Members>(MEMBERS, [changeSetId]))[0]!;
}

/** The objects of a party's change set on which it has submitted in the name of others than `own`. */
export async function findVouchedObjects(sql: Sql, changeSetId: string, own: readonly string[]): Promise<string[]> {
  return (await sql.query<{ object: string }>(VOUCHED, [changeSetId, own])).map(({ object }) => object);
}

export async function countObjects(sql: Sql, ids: readonly number[]): Promise<number> {
  return (await sql.query<{ count: number }>(COUNT_OBJECTS, [ids]))[0]!.count;
}

/** Marks a change set as retracted, if none of its Vorgänge is left. */
export async function closeChangeSet(sql: Sql, changeSetId: string): Promise<void> {
  await sql.query(CLOSE, [changeSetId]);
}

/** Notes on a retraction's change set how many Vorgänge it has taken so far, which is all that an interrupted one has done. */
export async function countRetracted(sql: Sql, changeSetId: string, count: number): Promise<void> {
  await sql.query(DESCRIBE, [changeSetId, `${count} ${count === 1 ? 'Vorgang' : 'Vorgänge'}`]);
}
