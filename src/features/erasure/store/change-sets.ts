import type { Sql } from '../../../store/sql.js';

// A retraction names its set in `about` even where it has left these Vorgänge as they were.
const FIND = `
  with own as (select distinct unnest(array[change_set, retraction]) as id from vorgang where id = any($1::bigint[]))
  select id from change_set
   where (id = any(array(select id from own)) or about = any(array(select id::text from own)))
     and (name <> 'ERASED' or reason <> 'ERASED')`;

const REWRITE = `
  update change_set
     set name = case when name is not null then 'ERASED' end, reason = case when reason is not null then 'ERASED' end
   where id = any($1::uuid[])`;

/** The change sets that stored or retracted one of these Vorgänge, and still have a name or a reason. */
export async function findChangeSetsWithNotes(sql: Sql, vorgaenge: readonly number[]): Promise<string[]> {
  return (await sql.query<{ id: string }>(FIND, [vorgaenge])).map(({ id }) => id);
}

/** Free text can spell or describe a person in any way, so it goes whole and whatever it says. */
export async function eraseNotes(sql: Sql, changeSets: readonly string[]): Promise<void> {
  await sql.query(REWRITE, [changeSets]);
}
