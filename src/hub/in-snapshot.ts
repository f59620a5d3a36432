import { readHead, type Head } from '../store/head.js';
import type { Sql } from '../store/sql.js';
import { planByIndex } from '../store/write/plan-by-index.js';
import type { Hub } from './hub.js';

/** Runs `work` on the hub as of one commit. It takes no lock, and the database refuses it any write. */
export function inSnapshot<T>(hub: Hub, work: (sql: Sql, head: Head) => Promise<T>): Promise<T> {
  return hub.database.transaction(async (sql) => {
    await sql.query('set transaction isolation level repeatable read, read only');
    await planByIndex(sql);
    return work(sql, await readHead(sql));
  });
}
