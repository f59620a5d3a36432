import type { Instant } from '../../../domain/period.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { Retraction } from '../plan/corrections.js';
import type { Touch } from './cursors.js';

// No link of a retracted Vorgang folds.
const FIND = prepared(`
  select key, id, retracted
    from link, lateral (select id, retracted from vorgang where id = link.vorgang and retracted is not null offset 0) gone
   where key = any($1::text[]) and not folds`);

const MARK = prepared(`
  insert into redistribution (due, sender, object)
  select $1, sender, object
    from distribution_cursor cursor, unnest($2::text[], $3::bigint[]) touch (object, id)
   where touch.id <= greatest(cursor.vorgang, cursor.horizon)
      or exists (select from link
                  where key = object and folds and link.vorgang > cursor.opened and link.vorgang <= cursor.vorgang
                    and (select status = 'APPLIED' from vorgang where id = link.vorgang))
      or exists (select from link
                  where key = object and not folds and link.vorgang > touch.id
                    and (select origin = 'HUB' and pid = any($4::text[]) from vorgang where id = link.vorgang))
      on conflict do nothing`);

export function findRetractions(sql: Sql, keys: readonly string[]): Promise<(Retraction & { key: string })[]> {
  return sql.query(FIND, [textArray(keys)]);
}

/**
 * Marks each object whose Vorgang a round may have seen, or of which the hub has told a party since, as by `resend`. It
 * also marks one with an earlier change, which a round may have passed over while the retracted Vorgang held it.
 */
export async function markTold(sql: Sql, touches: readonly Touch[], due: Instant): Promise<void> {
  const [objects, ids] = [touches.map(({ object }) => object), touches.map(({ vorgang }) => vorgang)];
  await sql.query(MARK, [due, textArray(objects), ids, [...CHANGE_PIDS.keys()]]);
}
