import { getFile } from '../hub/client.js';
import { joinTables } from '../parts/join-tables.js';
import type { Criteria } from './criteria.js';
import { allTextHitsOf } from './selection.js';

/** A URL takes 16 KB, and a MeLo's ID has 33 characters. */
const IDS_PER_REQUEST = 300;

/** All hits, not only those on the screen. */
export async function csvOf(criteria: Criteria & { at: string }): Promise<Blob> {
  const { text, at, filter } = criteria;
  if (!text) {
    const parameters = Object.entries(filter).map(([name, value]) => [name, String(value)]);
    return getFile('csv', { ...Object.fromEntries(parameters), at });
  }
  const ids = (await allTextHitsOf(criteria)).map(({ lokationId }) => lokationId).sort();
  const tables: Blob[] = [];
  while (ids.length > 0) tables.push(await getFile('csv', { at, lokationIds: ids.splice(0, IDS_PER_REQUEST).join() }));
  return joinTables(tables);
}
