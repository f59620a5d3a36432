import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { readsFor, type Reader } from '../../domain/reader.js';
import { badInput } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { sendersOf } from '../../hub/senders.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { ALL_KINDS, OPEN, type RequestKind, type RequestStatus } from './store/request.js';
import { countRequests, findRequest, findRequests, type StoredRequest } from './store/requests.js';

export interface RequestFilter {
  status?: RequestStatus[] | null;
  kind?: RequestKind[] | null;
  overdue?: boolean | null;
  dueBefore?: Instant | null;
  recipient?: string | null;
  lokationId?: string | null;
}

export interface ListedRequest extends StoredRequest {
  header: VorgangHeader;
  overdue: boolean;
}

const CURSORS = new Cursors('list of requests', z.tuple([z.int(), z.int()]));
const { MAX_SAFE_INTEGER: LAST, MIN_SAFE_INTEGER: FIRST } = Number;

/** The requests to the reader as of `now`, the soonest Frist first. */
export async function readRequests(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: RequestFilter },
  now: Instant,
): Promise<Page<ListedRequest>> {
  const filter = withoutNulls(request.filter ?? {});
  const { status = OPEN, kind = ALL_KINDS, overdue, dueBefore = LAST, recipient, lokationId } = filter;
  if (status.length === 0 || kind.length === 0)
    throw badInput(`filter.${kind.length ? 'status' : 'kind'}: an empty list matches nothing. Leave it out.`);
  const rows = await findRequests(hub.database, {
    recipients: sendersOf(hub).filter((party) => readsFor(reader, party) && (recipient ?? party) === party),
    statuses: [...new Set(status)].filter((one) => overdue === undefined || OPEN.includes(one)),
    kinds: [...new Set(kind)],
    after: request.after === undefined ? [overdue === false ? now : FIRST, LAST] : CURSORS.read(request.after),
    dueBefore: overdue ? Math.min(dueBefore, now + 1) : dueBefore,
    lokationId: lokationId?.replaceAll('\0', '\uFFFD'),
    limit: request.first + 1,
  });
  return pageOf(await listed(hub, rows, now), request, ({ due, vorgang }) => CURSORS.write([due, vorgang]));
}

/** A request that an event in the caller's feed names. */
export async function readRequest(hub: Hub, vorgang: number, now: Instant): Promise<ListedRequest | undefined> {
  const row = await findRequest(hub.database, vorgang);
  return row && (await listed(hub, [row], now))[0];
}

async function listed(hub: Hub, rows: readonly StoredRequest[], now: Instant): Promise<ListedRequest[]> {
  const headers = await findVorgangHeaders(
    hub.database,
    rows.map(({ vorgang }) => vorgang),
  );
  return rows.map((row, at) => ({
    ...row,
    header: headers[at]!,
    overdue: OPEN.includes(row.status) && row.due <= now,
  }));
}

export const REQUEST_GAUGES = [
  {
    name: 'hub_requests_overdue',
    help: 'Open requests whose Frist has passed.',
    read: (hub: Hub): Promise<number> => countRequests(hub.database, sendersOf(hub), { dueBefore: Date.now() + 1 }),
  },
  {
    name: 'hub_requests_needing_person',
    help: 'Requests that are not answered unless a person acts.',
    read: (hub: Hub): Promise<number> => countRequests(hub.database, sendersOf(hub), { statuses: ['NEEDS_PERSON'] }),
  },
];
