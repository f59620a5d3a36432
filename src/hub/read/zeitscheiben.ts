import { z } from 'zod';
import { slicesOf, type View } from '../../domain/view.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { Cursors, KNOWN_TIME, pageOf, periodOf, VALID_TIME, type Page } from './page.js';
import type { Reading, VisibleSlice } from './reading.js';
import { scanViews } from './scan.js';
import type { SlicesRequest } from './zeitstrahl.js';

const CURSORS = new Cursors(
  'list of Zeitscheiben',
  z.tuple([KNOWN_TIME, VALID_TIME, VALID_TIME, z.string(), VALID_TIME]),
);

/** Every slice of the reader's portfolio that touches the period, by ID and then by time. */
export async function readZeitscheiben(
  reading: Reading,
  request: SlicesRequest & { objekttyp?: Objekttyp },
): Promise<Page<VisibleSlice>> {
  const asked = periodOf(request);
  const [wanted, from, until, lastId, lastEnd] =
    request.after === undefined ? [request.knownAt, asked.from, asked.until, '', 0] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const objekttypen = request.objekttyp ? [request.objekttyp] : OBJEKTTYPEN;

  const found: VisibleSlice[] = [];
  /** True once the page is full. */
  const take = (view: View, start: number): boolean => {
    for (const slice of slicesOf(view, { from: start, until })) {
      if (found.push(reading.visible(view, slice, knownAt)) > request.first) return true;
    }
    return false;
  };
  const unfinished = await reading.viewOnce(lastId, knownAt);
  if (!(unfinished && take(unfinished, lastEnd))) {
    const scan = { objekttypen, period: { from, until }, knownAt, conditions: {}, after: lastId };
    for await (const views of scanViews(reading, { ...scan, expected: request.first + 1 })) {
      if (views.some((view) => take(view, from))) break;
    }
  }
  return pageOf(found, request, ({ slice }) => CURSORS.write([knownAt, from, until, slice.lokationId, slice.until]));
}
