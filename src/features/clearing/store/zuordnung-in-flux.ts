import type { StatementDraft } from '../../../domain/statement.js';
import { HOUR } from '../../../domain/time.js';
import { ZUORDNUNG_PIDS } from '../../../katalog/pids/zuordnung-pids.js';
import { prepared, type Sql } from '../../../store/sql.js';

/** How long a message may be under way. Our assumption: its APERAK is due after 45 minutes. */
const TRANSIT_MS = HOUR;

const FIND = prepared(`
  select from vorgang
   where id = any(array(select vorgang from link where key = $1))
     and pid = any($2::text[]) and status <> 'REJECTED' and retracted is null
     and sender = any($3::text[]) and recipient = any($3::text[])
     and (nachrichtendatum >= $4
          or pid in ('55001', '55077') and exists (select from frist where sender = vorgang.sender
                                                      and vorgangsnummer = vorgang.vorgangsnummer and kind = 'ANTWORT'))
   limit 1`);

/**
 * Whether the two parties of a change may each have had another Zuordnung in mind: an Anmeldung between them waits for its
 * answer, or a message of theirs about the Zuordnung may still have been under way when the change was written.
 */
export async function isZuordnungInFlux(sql: Sql, lokationId: string, change: StatementDraft): Promise<boolean> {
  const { sender, recipient, nachrichtendatum } = change;
  const values = [lokationId, [...ZUORDNUNG_PIDS.keys()], [sender, recipient], nachrichtendatum - TRANSIT_MS];
  return (await sql.query(FIND, values)).length > 0;
}
