import { prepared, type Sql } from '../../../store/sql.js';
import type { OwnPartyRow } from './entities.js';

const FIND = prepared(
  'select id, sending, inbox_dir as "inboxDir", outbox_dir as "outboxDir" from own_party order by id',
);

const SAVE = `
  insert into own_party (id, sending, inbox_dir, outbox_dir) values ($1, $2, $3, $4)
      on conflict (id) do update set sending = $2, inbox_dir = $3, outbox_dir = $4`;

const FIND_IN_USE = `
  select distinct sender, filed_in as directory from outbox where acknowledged_at is null and filed_in is not null`;

export function findOwnParties(sql: Sql): Promise<OwnPartyRow[]> {
  return sql.query(FIND);
}

/** Reads the parties and locks their table, so that two of them cannot take one directory at once. */
export async function lockOwnParties(transaction: Sql): Promise<OwnPartyRow[]> {
  await transaction.query('lock table own_party in exclusive mode');
  return findOwnParties(transaction);
}

export async function saveOwnParty(sql: Sql, { id, sending, inboxDir, outboxDir }: OwnPartyRow): Promise<void> {
  await sql.query(SAVE, [id, sending, inboxDir, outboxDir]);
}

/** The parties' outbox directories, past ones too, that hold an interchange which is not acknowledged. */
export function findOutboxesInUse(sql: Sql): Promise<{ sender: string; directory: string }[]> {
  return sql.query(FIND_IN_USE);
}
