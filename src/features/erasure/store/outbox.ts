import type { Sql } from '../../../store/sql.js';
import type { UnsentRow } from '../../distribution/store/entities.js';
import type { OutboxRow } from '../../outbox/store/entities.js';

const FIND = `
  select distinct on (reference) reference, type, sender, recipient, created_at as "createdAt", problems, content,
         first_vorgang as "firstVorgang", last_vorgang as "lastVorgang", filed_at as "filedAt",
         filed_in as "filedIn", acknowledged_at as "acknowledgedAt"
    from unnest($1::bigint[]) wanted (id),
         lateral (select * from outbox where last_vorgang >= wanted.id order by last_vorgang limit 1) outbox
   where first_vorgang <= wanted.id
   order by reference`;

/** The interchanges in which the hub wrote these Vorgänge. */
export function findInterchangesOf(sql: Sql, vorgaenge: readonly number[]): Promise<OutboxRow[]> {
  return sql.query(FIND, [vorgaenge]);
}

export async function rewriteInterchange(sql: Sql, { reference, content, problems }: OutboxRow): Promise<void> {
  const text = 'update outbox set content = $2, problems = $3::json where reference = $1';
  await sql.query(text, [reference, content, problems && JSON.stringify(problems)]);
}

export async function rewriteUnsent(sql: Sql, { object, sender, recipient, pid, problems }: UnsentRow): Promise<void> {
  const text =
    'update unsent set problems = $5::json where object = $1 and sender = $2 and recipient = $3 and pid = $4';
  await sql.query(text, [object, sender, recipient, pid, JSON.stringify(problems)]);
}
