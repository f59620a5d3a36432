import { getFile } from '../hub/client.js';
import type { Filter } from './filters.js';
import { filtersOf, searchPage, type PendingFilter, type Search } from './search.js';

/** A record of the hub's CSV, whose quoted cells may hold line breaks. */
const RECORD = /[^"\r]*(?:"[^"]*"[^"\r]*)*\r\n/gy;

/** All hits, not only those on the screen: the hub's export for each filter that the search text may mean, joined. */
export async function csvOf(search: Search): Promise<Blob> {
  if (!search.text) return getFile('csv', { at: search.at });
  let header = '';
  const rows = new Map<string, string>();
  for (const filter of filtersOf(search)) {
    const { hausnummer, ...parameters } = filter;
    const file = await getFile('csv', { ...parameters, at: search.at });
    const [first = '', ...records] = (await file.text()).match(RECORD) ?? [];
    header = first;
    // The hub filters by street and not by house number, so the rows of other houses are dropped here.
    const wanted = hausnummer ? await idsOf(search, filter) : undefined;
    for (const record of records) {
      const id = record.slice(0, record.indexOf(';'));
      if (!wanted || wanted.has(id)) rows.set(id, record);
    }
  }
  // Decoding has taken off the BOM, which Excel needs.
  return new Blob(['\ufeff', header, ...rows.values()], { type: 'text/csv' });
}

async function idsOf(search: Search, filter: Filter): Promise<Set<string>> {
  const ids = new Set<string>();
  for (let pending: PendingFilter[] = [{ filter }]; pending.length > 0;) {
    const page = await searchPage(search, pending);
    for (const { lokationId } of page.hits) ids.add(lokationId);
    pending = page.pending;
  }
  return ids;
}
