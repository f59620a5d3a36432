import { setImmediate as nextTurn } from 'node:timers/promises';
import { cached } from '../../domain/groups.js';
import type { Reader } from '../../domain/view.js';
import {
  findEndOfFeed,
  findEvents,
  type EventQuery,
  type FeedEvent,
  type FeedPosition,
} from '../../store/read/find-events.js';
import { perHub, type Hub } from '../hub.js';
import { Semaphore } from '../semaphore.js';
import { batched } from '../read/batch.js';
import { noteCommitted } from '../read/known-at.js';
import type { Reading } from '../read/reading.js';
import { writeCursor } from './cursor.js';
import type { EventFilter } from './event-filter.js';

export type { FeedEvent };

export interface EventPage {
  nodes: FeedEvent[];
  cursor: string;
  hasMore: boolean;
}

/** The positions in one reader's feed that its subscribers read from at once. Each read may bring a whole commit. */
const READS_PER_READER = 4;
const EVENTS_PER_ROUND = 1_000;
/** A page ends once its filter has passed over this many events. */
const MAX_SKIPPED = 20_000;

const keyOf = ({ after, atLeast }: EventQuery): string => `${after.reader} ${after.known} ${after.n} ${atLeast}`;

/** All subscribers that one commit wakes are served by one statement, and those of one party by the same rows. */
const eventLoaderOf = perHub((hub) =>
  batched<EventQuery, FeedEvent[]>(keyOf, async (queries) => {
    const found = await findEvents(hub.database, queries);
    for (const events of found) noteCommitted(hub, events.at(-1)?.position.known ?? 0);
    return found;
  }),
);

const readsOf = perHub(() => ({
  places: new Map<Reader, Semaphore>(),
  waiting: new Map<string, Promise<FeedEvent[]>>(),
}));

/** A subscriber's read. Those at one position share it, as long as it has not begun: one that has could miss a commit. */
export function readInTurn(hub: Hub, query: EventQuery): Promise<FeedEvent[]> {
  const { places, waiting } = readsOf(hub);
  const key = keyOf(query);
  const own = cached(places, query.after.reader, () => new Semaphore(READS_PER_READER));
  const begin = async (): Promise<FeedEvent[]> => {
    await nextTurn();
    waiting.delete(key);
    return eventLoaderOf(hub)(query);
  };
  return cached(waiting, key, () => own.during(begin));
}

/** A filter may leave the page short or empty although `hasMore`. Its cursor lies behind what was passed over all the same. */
export async function readEvents(
  reading: Reading,
  start: FeedPosition,
  first: number,
  filter?: EventFilter,
): Promise<EventPage> {
  const nodes: FeedEvent[] = [];
  let after = start;
  const page = (hasMore: boolean): EventPage => ({ nodes, cursor: writeCursor(after), hasMore });
  for (let skipped = 0; skipped < MAX_SKIPPED; await reading.turn()) {
    const atLeast = filter ? EVENTS_PER_ROUND : Math.min(first + 1 - nodes.length, EVENTS_PER_ROUND);
    const round = await eventLoaderOf(reading.hub)({ after, atLeast });
    for (const event of round) {
      if (filter && !filter.matches(event)) skipped++;
      else if (nodes.length < first) nodes.push(event);
      else return page(true);
      after = event.position;
    }
    if (round.length < atLeast) return page(false);
  }
  return page(true);
}

/** The cursor behind the reader's own last event, so that it tells nothing of other parties' commits. */
export async function readEndOfFeed(hub: Hub, reader: Reader): Promise<string> {
  return writeCursor(await findEndOfFeed(hub.database, reader));
}
