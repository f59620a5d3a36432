import type { Instant } from '../../../domain/period.js';
import type { Sql } from '../../../store/sql.js';

// A CONTRL and an APERAK have no PID, and a PARTIN begins with UNS. None of them is owed an APERAK.
const RECEIVED = `
  select act.known as since,
         (select count(*) from vorgang
           where recipient = $1 and known > 0 and known > act.known and origin = 'UTILMD' and pid is not null
             and source not like 'UNS%') as count
    from change_set act where about = $1 and kind = 'SENDER_SET' and starts_with(details, $2)
   order by act.known desc limit 1`;

/** How many Vorgänge a party has received since the last act on its sending whose details begin with `start`. */
export async function findReceivedSinceAct(
  sql: Sql,
  party: string,
  start: string,
): Promise<{ since: Instant; count: number } | undefined> {
  return (await sql.query<{ since: Instant; count: number }>(RECEIVED, [party, start]))[0];
}
