import type { Marktrolle } from '../../katalog/market.js';
import { prepared, type Sql } from '../sql.js';
import type { VorgangNumber } from './find-numbers.js';
import { textArray } from '../text-array.js';

const ROLLEN = prepared(`
  select marktpartner as party, rolle
    from token
   where marktpartner = any($1::text[]) and revoked_at is null
   union
  select party, sent.rolle
    from unnest($1::text[]) party,
         lateral (select rolle
                    from (select sender_rolle as rolle
                            from vorgang
                           where sender = party and status <> 'REJECTED'
                           order by vorgangsnummer
                           limit 20) sample
                   where rolle is not null) sent`);

/** The roles that parties have by their tokens, and by a sample of the Vorgänge that they have sent. */
export function findRollen(sql: Sql, parties: readonly string[]): Promise<{ party: string; rolle: Marktrolle }[]> {
  return sql.query(ROLLEN, [textArray(parties)]);
}

export interface SentVorgang extends VorgangNumber {
  recipient: string;
  una: string;
  source: string;
}

const SENT = prepared(`
  select sent.*
    from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer),
         lateral (select sender, vorgangsnummer, recipient, source,
                         (select una from envelope where id = vorgang.envelope) as una
                    from vorgang
                   where sender = wanted.sender and vorgangsnummer = wanted.vorgangsnummer
                     and status <> 'REJECTED' and retracted is null and origin <> 'PUSH'
                   limit 1) sent`);

export async function findSent(sql: Sql, numbers: readonly VorgangNumber[]): Promise<SentVorgang[]> {
  if (numbers.length === 0) return [];
  return sql.query(SENT, [textArray(numbers.map((n) => n.sender)), textArray(numbers.map((n) => n.vorgangsnummer))]);
}
