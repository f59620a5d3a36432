import type { MpId } from '../../../domain/statement.js';
import type { Head } from '../../../store/head.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import type { Journalled } from '../utilmd/message.js';

const MESSAGES = `
  select vorgang.id, known, pid, sender, recipient, vorgangsnummer, nachrichtendatum, una, header, source
    from vorgang join envelope on envelope.id = vorgang.envelope
   where status <> 'REJECTED' and retracted is null and origin <> 'PUSH' and pid is not null`;

const BY_NUMBER = prepared(`${MESSAGES} and sender = $1 and vorgangsnummer = $2`);

const BY_LINK = prepared(`
  ${MESSAGES} and vorgang.id = any(array(select vorgang from link where key = any($1::text[]) and vorgang <= $2))
     and pid = any($3::text[]) and $4 in (sender, recipient)
   order by vorgang.id desc limit $5`);

// Naming both values of `folds` lets the index of `link` skip the older Vorgänge.
const CHANGED = prepared(`
  select exists (select from link
                  where key = any($1::text[]) and folds = any('{false, true}') and vorgang > $2
                    and (select status <> 'REJECTED' and $4 in (sender, recipient) from vorgang where id = link.vorgang))
      or exists (select from link
                  where key = any($1::text[]) and not folds
                    and (select retracted > $3 and $4 in (sender, recipient) from vorgang where id = link.vorgang))
      or exists (select from state where object = any($1::text[]) and known > $3)
      or exists (select from erasure where known > $3) as changed`);

const REFUSED = prepared('select from antwort where sender = $1 and vorgangsnummer = $2 and answerer = $3 and rejects');

const BY_GERAETENUMMER = prepared(`select object from term where field = 'geraetenummer' and value = $1 limit $2`);

/** The most rows that one query of a decision reads. No object sees this many Vorgänge while a process is open. */
const MAX_MESSAGES = 500;

export async function findMessage(
  sql: Sql,
  { sender, vorgangsnummer }: VorgangNumber,
): Promise<Journalled | undefined> {
  return (await sql.query<Journalled>(BY_NUMBER, [sender, vorgangsnummer]))[0];
}

/** The Vorgänge that a party sent or received, oldest first. `keys` are objects' IDs and reference keys. */
export async function findMessages(
  sql: Sql,
  { keys, head, pids, party }: { keys: readonly string[]; head: Head; pids: readonly string[]; party: MpId },
): Promise<Journalled[]> {
  if (keys.length === 0) return [];
  return (await sql.query<Journalled>(BY_LINK, [keys, head.lastVorgang, pids, party, MAX_MESSAGES])).reverse();
}

/**
 * Whether a commit after `head` has changed a state, or added or retracted a Vorgang of the party's, under any of these keys,
 * or erased a name that an answer might repeat. Other Vorgänge do not count, or a stranger could keep a request from being answered.
 */
export async function hasChangedSince(sql: Sql, head: Head, keys: readonly string[], party: MpId): Promise<boolean> {
  return (await sql.query<{ changed: boolean }>(CHANGED, [keys, head.lastVorgang, head.known, party]))[0]!.changed;
}

/** Whether the recipient has said by an APERAK or a CONTRL that it has not taken the Vorgang in. */
export async function isRefused(
  sql: Sql,
  { sender, vorgangsnummer, recipient }: VorgangNumber & { recipient: MpId },
): Promise<boolean> {
  return (await sql.query(REFUSED, [sender, vorgangsnummer, recipient])).length > 0;
}

/** The objects that ever had a device with this number, in the form of `termValue`. */
export async function findByGeraetenummer(sql: Sql, term: string): Promise<string[]> {
  return (await sql.query<{ object: string }>(BY_GERAETENUMMER, [term, MAX_MESSAGES])).map(({ object }) => object);
}
