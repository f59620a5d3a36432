import type { Instant } from '../../domain/period.js';
import { prepared, type Sql } from '../sql.js';

const SINCE = prepared('select from erasure where known > $1 limit 1');

/**
 * Whether an erasure was committed after `known`. Code that reads outside the commit lock and writes under it must ask
 * first, or it could bring an erased name back.
 */
export async function erasedSince(sql: Sql, known: Instant): Promise<boolean> {
  return (await sql.query(SINCE, [known])).length > 0;
}
