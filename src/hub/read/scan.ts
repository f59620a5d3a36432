import type { Instant, Period } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import type { View } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { findCandidates } from '../../store/read/find-candidates.js';
import { indexesFor, type Conditions } from './filter.js';
import { DEFAULT_PAGE_SIZE } from './page.js';
import type { Reading } from './reading.js';

export interface Scan {
  objekttypen: readonly Objekttyp[];
  period: Period;
  knownAt: Instant;
  conditions: Conditions;
  /** Only IDs above this one. */
  after: string;
  /** How many objects the caller hopes to take. The first round reads just so many. */
  expected: number;
}

/** A page of the default size, and the object that shows whether there is a next one. */
const ORDINARY_PAGE = DEFAULT_PAGE_SIZE + 1;

/** The reader's views of the objects that may meet the conditions, in the order of their IDs. The caller checks each. */
export async function* scanViews(reading: Reading, scan: Scan): AsyncGenerator<View[]> {
  const { objekttypen, period, knownAt } = scan;
  const { database } = reading.hub;
  const readers = membersOf(reading.reader).map((reader) => ({ reader, ...indexesFor(reader, scan.conditions) }));
  let after = scan.after;
  for (let limit = scan.expected; ; limit *= 4) {
    await reading.turn();
    // An ordinary page stays one round.
    limit = Math.min(limit, Math.max(reading.maxRound, after === scan.after ? ORDINARY_PAGE : 0));
    const query = { objekttypen, period, after, limit };
    const found = await Promise.all(
      readers.map((one) => findCandidates(database.replica ?? database, { ...one, ...query })),
    );
    const ids = found.length === 1 ? found[0]! : [...new Set(found.flat())].sort().slice(0, limit);
    const views = await Promise.all(ids.map((id) => reading.viewOnce(id, knownAt)));
    yield views.filter((view): view is View => view !== undefined && objekttypen.includes(view.objekttyp));
    if (ids.length < limit) return;
    after = ids.at(-1)!;
  }
}
