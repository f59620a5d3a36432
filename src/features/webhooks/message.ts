import { deltaJson, showDelta } from '../../api/types/delta.js';
import type { Delta } from '../../domain/deltas.js';
import { groupBy } from '../../domain/groups.js';
import { FOREVER } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import { filterOf } from '../../hub/feed/event-filter.js';
import { readEffect } from '../../hub/feed/read-effect.js';
import type { FeedEvent } from '../../hub/feed/read-events.js';
import type { Hub } from '../../hub/hub.js';
import { Reading } from '../../hub/read/reading.js';
import { isObjekttyp, type Objekttyp } from '../../katalog/market.js';
import { partyOfFeed } from '../requests/feed.js';
import type { LeasedWebhook } from './store/leases.js';

export interface Message {
  /** The ID is the same in every attempt, and no other message has it. */
  id: string;
  body: string;
}

/** A message that an endpoint refuses as too large blocks all later ones, and some frameworks take only 100 KB by default. */
const MAX_DELTA_BYTES = 64 * 1024;

/** Each attempt makes the message anew, so that a late one holds no value that was erased or whose right was lost meanwhile. */
export async function messageOf(hub: Hub, webhook: LeasedWebhook, event: FeedEvent): Promise<Message> {
  const { position, from, ...said } = event;
  const type = typeOf(event);
  const data = {
    marktpartnerId: partyOfFeed(position.reader),
    cursor: writeCursor(position),
    ...(event.request ? requestJson(event) : { ...said, from: formatInstant(from) }),
    ...(type.startsWith('stammdaten.') && (await effectJson(hub, webhook, event))),
  };
  return {
    id: `${webhook.id}_${position.known}_${position.n}`,
    body: JSON.stringify({ type, timestamp: formatInstant(position.known), data }),
  };
}

/** The journal ID stays within the hub, as it counts the traffic of all parties. */
function requestJson({ request, lokationId, from }: FeedEvent): object {
  return { ...request, vorgang: undefined, lokationId: lokationId || null, dueAt: formatInstant(from) };
}

function typeOf(event: FeedEvent): string {
  if (event.request) return 'request.changed';
  if (event.anfrage) return 'anfrage.changed';
  if (!isObjekttyp(event.objekttyp)) return 'mabis.changed';
  return event.erasure ? 'stammdaten.erased' : 'stammdaten.changed';
}

async function effectJson(hub: Hub, webhook: LeasedWebhook, event: FeedEvent): Promise<object> {
  const { kind, periods, deltas } = await readEffect(new Reading(hub, webhook.reader), event);
  if (!webhook.withDeltas) return { kind };
  return {
    kind,
    periods: periods.map(({ from, until }) => ({
      from: formatInstant(from),
      until: until === FOREVER ? null : formatInstant(until),
    })),
    ...fitted(event.objekttyp as Objekttyp, await deltas(filterOf(webhook)?.paths)),
  };
}

/** A Stammdatum has all its deltas in the message, or none and its path in `omitted`. */
function fitted(objekttyp: Objekttyp, all: readonly Delta[]): { deltas: object[]; omitted: string[] } {
  const deltas: object[] = [];
  const omitted: string[] = [];
  let room = MAX_DELTA_BYTES;
  for (const [path, own] of groupBy(all, ({ stammdatum }) => stammdatum)) {
    const printed: object[] = [];
    let left = room;
    for (const delta of own) {
      printed.push(deltaJson(showDelta(objekttyp, delta)));
      if ((left -= Buffer.byteLength(JSON.stringify(printed.at(-1))) + 1) < 0) break;
    }
    if (left < 0) omitted.push(path);
    else {
      deltas.push(...printed);
      room = left;
    }
  }
  return { deltas, omitted };
}
