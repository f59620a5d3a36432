import { prepared, type Sql } from './sql.js';

const ASK = prepared(`select current_setting('transaction_read_only') = 'off' as writable from head`);

/** Whether the server takes writes. A standby does not, nor does a server that has paused at the end of a recovery. */
export async function isWritable(sql: Sql): Promise<boolean> {
  return (await sql.query<{ writable: boolean }>(ASK))[0]!.writable;
}
