import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import { withoutNulls, type Conditions, type Filter } from './filter.js';
import { Matcher, type Match } from './matcher.js';
import { Cursors, KNOWN_TIME, pageOf, VALID_TIME, type Page, type PageRequest } from './page.js';
import type { Reading, VisibleSlice } from './reading.js';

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

interface PortfolioSearch {
  objekttypen: readonly Objekttyp[];
  at: Instant;
  knownAt: Instant;
  conditions: Conditions;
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
  search: PortfolioSearch,
  after: string,
  expected: number,
): AsyncGenerator<Match[]> {
  const period = { from: search.at, until: search.at + 1 };
  const matcher = await Matcher.of(reading, { ...search, period });
  for await (const round of matcher.scan(after, expected))
    yield round.flatMap((candidate) => [...matcher.matchesIn(candidate)]);
}
