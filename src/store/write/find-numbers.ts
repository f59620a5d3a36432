import type { Instant } from '../../domain/period.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

export interface VorgangNumber {
  sender: string;
  vorgangsnummer: string;
}

export function numberKey({ sender, vorgangsnummer }: Partial<VorgangNumber>): string {
  return `${sender}:${vorgangsnummer}`;
}

export interface UsedNumber extends VorgangNumber {
  /** The hash that tells duplicates, in hex. */
  hash: string;
  lokationen: string[];
  /** The commit that used the number; null for a Vorgang of the same dry run. */
  known: Instant | null;
  /** The Vorgang is retracted, so its number is free again. It is found only if personal data was erased from it. */
  isRetracted?: boolean;
}

const FIND = prepared(`
  select used.*
    from unnest($1::text[], $2::text[]) wanted (sender, vorgangsnummer),
         lateral (select sender, vorgangsnummer, encode(hash, 'hex') as hash, lokationen, known,
                         retracted is not null as "isRetracted"
                    from vorgang
                   where sender = wanted.sender and vorgangsnummer = wanted.vorgangsnummer and status <> 'REJECTED'
                     and (retracted is null or problems::text like '%"ERASED"%')
                   order by retracted desc nulls first limit 1) used`);

export async function findNumbers(sql: Sql, numbers: readonly VorgangNumber[]): Promise<UsedNumber[]> {
  if (numbers.length === 0) return [];
  return sql.query(FIND, [textArray(numbers.map((n) => n.sender)), textArray(numbers.map((n) => n.vorgangsnummer))]);
}
