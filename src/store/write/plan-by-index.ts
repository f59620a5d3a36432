import type { Sql } from '../sql.js';

/**
 * For the rest of this transaction. A statement that was planned while a table was nearly empty would go on scanning
 * it through a first load of millions, until the statistics caught up.
 */
export async function planByIndex(sql: Sql): Promise<void> {
  await sql.query('set local enable_seqscan = off; set local jit = off');
}
