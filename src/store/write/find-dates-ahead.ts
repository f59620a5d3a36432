import type { Instant } from '../../domain/period.js';
import { DAY } from '../../domain/time.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

const FIND = prepared(`
  select key, max(nachrichtendatum) as date
    from link join vorgang on vorgang.id = link.vorgang
   where key = any($1::text[]) and folds and status not in ('HELD', 'REJECTED') and retracted is null
     and nachrichtendatum > case origin when 'PUSH' then $2::bigint else $2::bigint + ${DAY} end
   group by key`);

/** By object, the latest Nachrichtendatum that a clock which shows `now` would neither have given nor accepted. */
export async function findDatesAhead(sql: Sql, objects: string[], now: Instant): Promise<Map<string, Instant>> {
  const rows = await sql.query<{ key: string; date: Instant }>(FIND, [textArray(objects), now]);
  return new Map(rows.map(({ key, date }) => [key, date]));
}
