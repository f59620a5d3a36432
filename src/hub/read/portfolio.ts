import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { sliceAt, type Slice, type View } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { matches, withoutNulls, type Conditions, type Filter } from './filter.js';
import { Cursors, KNOWN_TIME, pageOf, VALID_TIME, type Page, type PageRequest } from './page.js';
import { MAX_ROUND, type Reading, type VisibleSlice } from './reading.js';
import { scanViews } from './scan.js';

export interface PortfolioRequest extends PageRequest {
  objekttypen: readonly Objekttyp[];
  at?: Instant;
  knownAt?: Instant;
  filter?: Filter;
}

export interface Portfolio extends Page<VisibleSlice> {
  /** Counts the objects of all pages. That reads each of them, since only a view tells whether the reader sees it. */
  count(atMost?: number): Promise<number>;
}

interface Search {
  objekttypen: readonly Objekttyp[];
  at: Instant;
  knownAt: Instant;
  conditions: Conditions;
}

interface Match {
  view: View;
  slice: Slice;
}

const CURSORS = new Cursors('portfolio', z.tuple([VALID_TIME, KNOWN_TIME, z.string()]));

/** What the reader sees at one instant, by ID. A cursor names the last object shown, never a candidate passed over. */
export async function readPortfolio(reading: Reading, request: PortfolioRequest): Promise<Portfolio> {
  const conditions = withoutNulls(request.filter ?? {});
  const [at, wanted, after] =
    request.after === undefined ? [request.at ?? reading.now, request.knownAt, ''] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const search = { objekttypen: request.objekttypen, at, knownAt, conditions };

  const found: VisibleSlice[] = [];
  for await (const round of findMatches(reading, search, after, request.first + 1)) {
    const missing = request.first + 1 - found.length;
    for (const { view, slice } of round.slice(0, missing)) found.push(reading.keep(view, slice, knownAt));
    if (found.length > request.first) break;
  }
  return {
    ...pageOf(found, request, ({ slice }) => CURSORS.write([at, knownAt, slice.lokationId])),
    async count(atMost = Infinity) {
      let count = 0;
      if (after === '' && found.length <= request.first) count = found.length;
      else {
        for await (const round of findMatches(reading, search, '', Math.max(atMost, 1))) {
          if ((count += round.length) >= atMost) break;
        }
      }
      return Math.min(count, atMost);
    },
  };
}

/** The matches with an ID above `after`, round by round. The reading keeps none of them. */
export async function* findMatches(
  reading: Reading,
  search: Search,
  after: string,
  expected: number,
): AsyncGenerator<Match[]> {
  if (search.conditions.geraetenummer === undefined) yield* scanMatches(reading, search, after, expected);
  else yield (await findByMeter(reading, search)).filter(({ slice }) => slice.lokationId > after);
}

async function* scanMatches(
  reading: Reading,
  search: Search,
  after: string,
  expected: number,
): AsyncGenerator<Match[]> {
  const period = { from: search.at, until: search.at + 1 };
  for await (const views of scanViews(reading, { ...search, period, after, expected })) yield matching(views, search);
}

/** The MeLos that have the meter, and the MaLos that they serve. A meter number is rare enough to sort them here. */
async function findByMeter(reading: Reading, search: Search): Promise<Match[]> {
  const { geraetenummer, ...conditions } = search.conditions;
  const meterSearch: Search = { ...search, objekttypen: ['MESSLOKATION'], conditions: { geraetenummer } };
  const ids = new Set<string>();
  for await (const round of scanMatches(reading, meterSearch, '', MAX_ROUND)) {
    for (const { slice } of round) {
      for (const id of [slice.lokationId, ...((slice.values.marktlokationen ?? []) as string[])]) ids.add(id);
    }
  }
  const views = await Promise.all([...ids].sort().map((id) => reading.view(id, search.knownAt)));
  return matching(views, { ...search, conditions });
}

function matching(views: readonly (View | undefined)[], { objekttypen, at, conditions }: Search): Match[] {
  return views.flatMap((view) => {
    const slice = view && objekttypen.includes(view.objekttyp) && sliceAt(view, at);
    return slice && matches(slice, conditions) ? [{ view, slice }] : [];
  });
}
