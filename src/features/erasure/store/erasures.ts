import type { ErasureRow } from '../../../store/entities/erasure.js';
import type { Sql } from '../../../store/sql.js';

const INSERT = `
  insert into erasure (known, object, valid_from, valid_until, stammdaten, reference, token, vorgaenge, states,
                       interchanges, parties)
  values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)`;

/** This is SQL because it belongs to the erasure's commit, and a repository would use another connection. */
export async function insertErasure(sql: Sql, row: ErasureRow): Promise<void> {
  const counts = [row.vorgaenge, row.states, row.interchanges];
  const { known, object, from, until, stammdaten, reference, token, parties } = row;
  await sql.query(INSERT, [known, object, from, until, stammdaten, reference, token, ...counts, parties]);
}
