import type { Instant } from '../../domain/period.js';
import { encodeEvents, type StoredEvent } from '../event-codec.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

const INSERT = prepared(`
  insert into event (known, reader, count, body) select $1, * from unnest($2::text[], $3::integer[], $4::text[])`);

/** Appends to each reader's feed. */
export async function insertEvents(sql: Sql, known: Instant, feeds: ReadonlyMap<string, StoredEvent[]>): Promise<void> {
  if (feeds.size === 0) return;
  const readers = [...feeds.keys()];
  const events = [...feeds.values()];
  const columns = [textArray(readers), events.map((e) => e.length), textArray(events.map(encodeEvents))];
  await sql.query(INSERT, [known, ...columns]);
}
