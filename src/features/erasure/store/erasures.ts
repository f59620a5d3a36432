import type { Instant } from '../../../domain/period.js';
import type { ErasureRow } from '../../../store/entities/erasure.js';
import { prepared, type Sql } from '../../../store/sql.js';

const INSERT = `
  insert into erasure (known, object, valid_from, valid_until, stammdaten, reference, token, vorgaenge, states,
                       interchanges, parties)
  values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)`;

const SINCE = prepared('select from erasure where known > $1 limit 1');

/** This is SQL because it belongs to the erasure's commit, and a repository would use another connection. */
export async function insertErasure(sql: Sql, row: ErasureRow): Promise<void> {
  const counts = [row.vorgaenge, row.states, row.interchanges];
  const { known, object, from, until, stammdaten, reference, token, parties } = row;
  await sql.query(INSERT, [known, object, from, until, stammdaten, reference, token, ...counts, parties]);
}

/**
 * Whether an erasure was committed after `known`. Code that reads outside the commit lock and writes under it must ask
 * first, or it could bring an erased name back.
 */
export async function erasedSince(sql: Sql, known: Instant): Promise<boolean> {
  return (await sql.query(SINCE, [known])).length > 0;
}
