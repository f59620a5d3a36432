import { prepared, type Sql } from '../sql.js';

const FIND_REFERENCE = prepared(`
  select reference, id as vorgang
    from vorgang, lateral (select * from outbox where last_vorgang >= vorgang.id order by last_vorgang limit 1) outbox
   where vorgang.sender = $1 and vorgangsnummer = $2 and status <> 'REJECTED' and first_vorgang <= vorgang.id`);

/** The interchange that holds a Vorgang which the hub wrote, and that Vorgang's place in the journal. */
export async function findSentVorgang(
  sql: Sql,
  sender: string,
  vorgangsnummer: string,
): Promise<{ reference: string; vorgang: number } | undefined> {
  return (await sql.query<{ reference: string; vorgang: number }>(FIND_REFERENCE, [sender, vorgangsnummer]))[0];
}
