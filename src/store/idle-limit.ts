import type { Prepared, Sql } from './sql.js';

/** PostgreSQL's code for a transaction that it has ended by `idle_in_transaction_session_timeout`. */
const IDLE_TOO_LONG = '25P03';

/**
 * A transaction that the server ends after `maxMs` without a statement. A process whose thread was busy all that time
 * would write to the closed connection before it has read why, and take the failure for an outage.
 */
export function withIdleLimit(sql: Sql, maxMs: number): Sql {
  let [running, idleSince] = [0, performance.now()];
  return {
    async query<Row>(statement: Prepared | string, values?: readonly unknown[]): Promise<Row[]> {
      if (running === 0 && performance.now() - idleSince >= maxMs) {
        throw Object.assign(new Error(`The transaction was idle for more than ${maxMs} ms`), { code: IDLE_TOO_LONG });
      }
      running++;
      try {
        return await sql.query<Row>(statement, values);
      } finally {
        running--;
        idleSince = performance.now();
      }
    },
  };
}
