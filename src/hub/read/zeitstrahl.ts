import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { slicesOf } from '../../domain/view.js';
import { Cursors, KNOWN_TIME, pageOf, periodOf, VALID_TIME, type Page, type PageRequest } from './page.js';
import type { Reading, VisibleSlice } from './reading.js';

export interface SlicesRequest extends PageRequest {
  from?: Instant;
  until?: Instant;
  knownAt?: Instant;
}

const CURSORS = new Cursors('Zeitstrahl', z.tuple([z.string(), KNOWN_TIME, VALID_TIME, VALID_TIME]));

/** The slices of one object, oldest first. */
export async function readZeitstrahl(
  reading: Reading,
  id: string,
  request: SlicesRequest,
): Promise<Page<VisibleSlice>> {
  let period = periodOf(request);
  let wanted = request.knownAt;
  if (request.after !== undefined) {
    const [object, pinned, from, until] = CURSORS.read(request.after);
    if (object !== id) throw CURSORS.refusal(request.after);
    [wanted, period] = [pinned, { from, until }];
  }
  const knownAt = await reading.knownAt(wanted);
  const view = await reading.view(id, knownAt);
  const found: VisibleSlice[] = [];
  for (const slice of view ? slicesOf(view, period) : []) {
    if (found.push(reading.visible(view!, slice, knownAt)) > request.first) break;
  }
  return pageOf(found, request, ({ slice }) => CURSORS.write([id, knownAt, slice.until, period.until]));
}
