import type { Instant } from '../../../domain/period.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { textArray } from '../../../store/text-array.js';
import type { Retraction } from '../plan/corrections.js';
import type { Touch } from './cursors.js';
import { dueAtOnce } from './redistribution.js';

// A retraction clears `folds` on its Vorgang's links, so only such links need a look.
const FIND = prepared(`
  select key, id, retracted
    from link, lateral (select id, retracted from vorgang where id = link.vorgang and retracted is not null offset 0) gone
   where key = any($1::text[]) and not folds`);

const TOLD = `
    from distribution_cursor cursor, unnest($1::text[], $2::bigint[]) touch (object, id)
   where touch.id <= greatest(cursor.vorgang, cursor.horizon)
      or exists (select from link
                  where key = object and folds and link.vorgang > cursor.opened and link.vorgang <= cursor.vorgang
                    and (select status = 'APPLIED' from vorgang where id = link.vorgang))
      or exists (select from link
                  where key = object and not folds and link.vorgang > touch.id
                    and (select origin = 'HUB' and pid = any($3::text[]) from vorgang where id = link.vorgang))`;

const MARK = prepared(
  `insert into redistribution (due, sender, object) select $4, sender, object ${TOLD} on conflict do nothing`,
);

const SENDERS = prepared(`select distinct sender ${TOLD}`);

export function findRetractions(sql: Sql, keys: readonly string[]): Promise<(Retraction & { key: string })[]> {
  return sql.query(FIND, [textArray(keys)]);
}

/**
 * Marks an object for each sender that may have told of its retracted Vorgang: a round may have seen that Vorgang, or
 * the hub has written about the object since, as by `resend`. It also marks an object with an earlier change, which a
 * round may have passed over because the retracted Vorgang made it HELD.
 */
export async function markTold(sql: Sql, touches: readonly Touch[], known: Instant): Promise<void> {
  await sql.query(MARK, [...parametersOf(touches), dueAtOnce(known)]);
}

/** The senders for which `markTold` would mark an object. */
export async function findToldSenders(sql: Sql, touches: readonly Touch[]): Promise<string[]> {
  return (await sql.query<{ sender: string }>(SENDERS, parametersOf(touches))).map(({ sender }) => sender);
}

function parametersOf(touches: readonly Touch[]): unknown[] {
  return [
    textArray(touches.map(({ object }) => object)),
    touches.map(({ vorgang }) => vorgang),
    [...CHANGE_PIDS.keys()],
  ];
}
