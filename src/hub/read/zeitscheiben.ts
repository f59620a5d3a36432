import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import { withoutNulls, type Filter } from './filter.js';
import { Matcher, type Candidate } from './matcher.js';
import { Cursors, KNOWN_TIME, pageOf, periodOf, VALID_TIME, type Page } from './page.js';
import type { Reading, VisibleSlice } from './reading.js';
import type { SlicesRequest } from './zeitstrahl.js';

const CURSORS = new Cursors(
  'list of Zeitscheiben',
  z.tuple([KNOWN_TIME, VALID_TIME, VALID_TIME, z.string(), VALID_TIME]),
);

/** Every slice of the reader's portfolio that touches the period and matches the filter, by ID and then by time. */
export async function readZeitscheiben(
  reading: Reading,
  request: SlicesRequest & { objekttypen: readonly Objekttyp[]; filter?: Filter },
): Promise<Page<VisibleSlice>> {
  const asked = periodOf(request);
  const conditions = withoutNulls(request.filter ?? {});
  const [wanted, from, until, lastId, lastEnd] =
    request.after === undefined ? [request.knownAt, asked.from, asked.until, '', 0] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const { objekttypen } = request;
  const matcher = await Matcher.of(reading, { objekttypen, period: { from, until }, knownAt, conditions });

  const found: VisibleSlice[] = [];
  /** True once the page is full. */
  const take = (candidate: Candidate, start: Instant): boolean => {
    for (const { view, slice } of matcher.matchesIn(candidate, start)) {
      if (found.push(reading.visible(view, slice, knownAt)) > request.first) return true;
    }
    return false;
  };
  const unfinished = await matcher.find(lastId);
  if (!(unfinished && take(unfinished, lastEnd))) {
    for await (const round of matcher.scan(lastId, request.first + 1)) {
      if (round.some((candidate) => take(candidate, from))) break;
    }
  }
  return pageOf(found, request, ({ slice }) => CURSORS.write([knownAt, from, until, slice.lokationId, slice.until]));
}
