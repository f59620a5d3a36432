import type { Sql } from '../sql.js';

/**
 * Makes the planner use indexes for the rest of this transaction. A statement that was planned while a table was nearly
 * empty would go on scanning it through a first load of millions, until the statistics caught up.
 */
export async function planByIndex(sql: Sql, ...moreSettings: string[]): Promise<void> {
  const settings = ['enable_seqscan = off', 'jit = off', ...moreSettings];
  await sql.query(settings.map((setting) => `set local ${setting}`).join('; '));
}
