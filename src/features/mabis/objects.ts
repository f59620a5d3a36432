import { z } from 'zod';
import { mabisKey, type Identity } from '../../domain/mabis-keys.js';
import { parseMonth } from '../../domain/month.js';
import type { Instant, Period } from '../../domain/period.js';
import { sliceAt, slicesOf, viewOf, type Slice, type View } from '../../domain/view.js';
import { HubError } from '../../hub/errors.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { loadState } from '../../hub/read/load-state.js';
import { Cursors, KNOWN_TIME, pageOf, VALID_TIME, type Page, type PageRequest } from '../../hub/read/page.js';
import { MAX_ROUND, type Reading } from '../../hub/read/reading.js';
import type { MabisValues } from '../../katalog/mabis/index.js';
import type { MabisTyp } from '../../katalog/market.js';
import { findMabisKeys } from './store/find-keys.js';

/** A MaBiS object as a reader sees it in one period. */
export interface MabisSlice<T extends MabisTyp = MabisTyp> extends Period {
  view: View<MabisTyp>;
  knownAt: Instant;
  at: Instant;
  values: MabisValues<T>;
}

export interface MabisRequest extends PageRequest {
  /** The Stichtag. Unset: each object is read as it begins. */
  at?: Instant;
  knownAt?: Instant;
  filter?: Identity;
}

const CURSORS = new Cursors('list of MaBiS objects', z.tuple([VALID_TIME.nullable(), KNOWN_TIME, z.string()]));

/** The reader's view of a MaBiS object. `knownAt` must be final, as `Reading.knownAt` gives it, here and below. */
export async function mabisView(reading: Reading, key: string, knownAt: Instant): Promise<View<MabisTyp> | undefined> {
  const { states } = await loadState<MabisTyp>(reading.hub, { id: key, knownAt });
  return states && viewOf(states.known, states.today, reading.reader);
}

/** By key, the reader's views of the objects whose keys begin as `identity` says. */
export async function* scanMabis(
  reading: Reading,
  typ: MabisTyp,
  identity: Identity,
  knownAt: Instant,
  after = '',
): AsyncGenerator<View<MabisTyp>> {
  const prefix = mabisKey(typ, identity);
  // Rounds start small, so that a caller who wants only the first object does not load a full round of states.
  for (let limit = 16; ; limit = Math.min(limit * 8, MAX_ROUND)) {
    await reading.turn();
    const keys = await findMabisKeys(reading.hub.database, reading.reader, typ, { prefix, after, limit });
    for (const view of await Promise.all(keys.map((key) => mabisView(reading, key, knownAt)))) if (view) yield view;
    if (keys.length < limit) return;
    after = keys.at(-1)!;
  }
}

/** The slice of a MaBiS object at an instant or, without `at`, its first slice. */
export function mabisSliceAt<T extends MabisTyp>(
  view: View<MabisTyp> | undefined,
  at: Instant | undefined,
  knownAt: Instant,
): MabisSlice<T> | undefined {
  const slice = view && sliceAt(view, at ?? view.access[0]!.from);
  return slice && hasValues(slice) ? typed(view, slice, knownAt) : undefined;
}

export function mabisSlices<T extends MabisTyp>(
  view: View<MabisTyp>,
  period: Period,
  knownAt: Instant,
): MabisSlice<T>[] {
  return [...slicesOf(view, period)].filter(hasValues).map((slice) => typed<T>(view, slice, knownAt));
}

/** The objects of one kind to which the reader is a party, in the order of their keys. */
export async function readMabisObjects<T extends MabisTyp>(
  reading: Reading,
  typ: T,
  request: MabisRequest,
): Promise<Page<MabisSlice<T>>> {
  const filter = withoutNulls(request.filter ?? {});
  const [at, wanted, after] =
    request.after === undefined ? [request.at ?? null, request.knownAt, ''] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const found: MabisSlice<T>[] = [];
  for await (const view of scanMabis(reading, typ, filter, knownAt, after)) {
    const slice = mabisSliceAt<T>(view, at ?? undefined, knownAt);
    if (slice && meets(slice.values, filter) && found.push(slice) > request.first) break;
  }
  return pageOf(found, request, ({ view }) => CURSORS.write([at, knownAt, view.lokationId]));
}

export function meets(values: Identity, filter: Identity): boolean {
  return Object.entries(filter).every(([field, wanted]) => wanted === undefined || values[field] === wanted);
}

export function monthIn(monat: string): Period {
  const month = parseMonth(monat);
  if (month) return month;
  throw new HubError(
    'BAD_USER_INPUT',
    `monat: ${JSON.stringify(monat.slice(0, 20))} is no month. Write it as 2026-11.`,
  );
}

/** A slice between two Verwendungszeiträume may have no values. */
function hasValues({ values }: Slice<MabisTyp>): boolean {
  return Object.keys(values).length > 0;
}

function typed<T extends MabisTyp>(view: View<MabisTyp>, slice: Slice<MabisTyp>, knownAt: Instant): MabisSlice<T> {
  const { from, until, at } = slice;
  return { view, knownAt, at, from, until, values: slice.values as MabisValues<T> };
}
