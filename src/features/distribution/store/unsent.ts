import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { UnsentRow } from './entities.js';

export type UnsentKey = readonly [object: string, sender: MpId, recipient: MpId, pid: string];

export interface UnsentQuery {
  senders?: readonly MpId[];
  recipient?: MpId;
  object?: string;
  pid?: string;
  after?: UnsentKey;
  limit: number;
}

const REPLACE = prepared(`
  with found as (
    select * from unnest($3::text[], $4::text[], $5::text[], $6::text[], $7::text[]) given (object, sender, recipient, pid, problems)
  ), cleared as (
    delete from unsent
     where object = any($1::text[]) and sender = any($2::text[])
       and (object, sender, recipient, pid) not in (select object, sender, recipient, pid from found)
  )
  insert into unsent (object, sender, recipient, pid, problems, since)
  select object, sender, recipient, pid, problems::json, $8 from found
      on conflict (object, sender, recipient, pid) do update set problems = excluded.problems`);

const FIND = `
  select object, sender, recipient, pid, since, problems from unsent
   where ($1::text[] is null or sender = any($1)) and ($2::text is null or recipient = $2)
     and ($3::text is null or object = $3) and ($4::text is null or pid = $4)
     and (object, sender, recipient, pid) > ($5, $6, $7, $8)
   order by object, sender, recipient, pid limit $9`;

/** Replaces what these senders cannot send about these objects by `rows`. A row that stays keeps its `since`. */
export async function replaceUnsent(
  sql: Sql,
  objects: readonly string[],
  senders: readonly MpId[],
  rows: readonly Omit<UnsentRow, 'since'>[],
  now: Instant,
): Promise<void> {
  await sql.query(REPLACE, [
    textArray(objects),
    senders,
    rows.map((row) => row.object),
    rows.map((row) => row.sender),
    rows.map((row) => row.recipient),
    rows.map((row) => row.pid),
    textArray(rows.map((row) => JSON.stringify(row.problems))),
    now,
  ]);
}

export function findUnsent(sql: Sql, query: UnsentQuery): Promise<UnsentRow[]> {
  const { senders, recipient, object, pid, after = ['', '', '', ''], limit } = query;
  return sql.query(FIND, [senders, recipient, object, pid, ...after, limit]);
}
