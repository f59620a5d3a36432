import type { Instant } from '../../domain/period.js';
import type { ErasureRow } from '../entities/erasure.js';
import { prepared, type Sql } from '../sql.js';

const INSERT = `
  insert into erasure (known, object, valid_from, valid_until, stammdaten, reference, token, vorgaenge, states,
                       interchanges, parties)
  values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)`;

const FIND = `
  select known, object, valid_from as "from", valid_until as "until", stammdaten, reference, token, vorgaenge, states,
         interchanges, parties
    from erasure
   where ($1::text is null or object = $1) and ($2::bigint is null or known < $2)
   order by known desc limit $3`;

const SINCE = prepared('select from erasure where known > $1 limit 1');

export async function insertErasure(sql: Sql, row: ErasureRow): Promise<void> {
  const { known, object, from, until, stammdaten, reference, token, vorgaenge, states, interchanges, parties } = row;
  await sql.query(INSERT, [
    known,
    object,
    from,
    until,
    stammdaten,
    reference,
    token,
    vorgaenge,
    states,
    interchanges,
    parties,
  ]);
}

/** Newest first. */
export function findErasures(
  sql: Sql,
  query: { object?: string; before?: Instant; limit: number },
): Promise<ErasureRow[]> {
  return sql.query(FIND, [query.object ?? null, query.before ?? null, query.limit]);
}

/** Whoever writes what it has read outside the lock asks this under the lock, or it could bring a name back. */
export async function erasedSince(sql: Sql, known: Instant): Promise<boolean> {
  return (await sql.query(SINCE, [known])).length > 0;
}
