import type { Sql } from '../store/sql.js';
import type { Hub } from './hub.js';
import type { Writer } from './writer.js';

/**
 * The long part of a migration, which rewrites stored rows in steps. A migration asks for it by inserting its name into
 * the table `conversion`. It runs after all migrations, so it works with today's code on today's tables.
 */
export interface Conversion {
  name: string;
  /** How many items the conversion passes in all. Only the report of its progress uses this. */
  count(sql: Sql): Promise<number>;
  /**
   * Converts the items after a place that an earlier step gave, under the writers' lock. Undefined: none is left.
   * A step that appends states begins a commit with `writer`.
   */
  step(
    sql: Sql,
    after: string | null,
    within: { hub: Hub; writer: Writer },
  ): Promise<{ after: string; items: number } | undefined>;
}

export interface ConversionProgress {
  conversion: string;
  done: number;
  total: number;
}
