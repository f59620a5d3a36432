import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Reader } from '../../domain/view.js';
import { findEndOfFeed, findEvents, type EventQuery, type FeedEvent } from '../../store/read/find-events.js';
import { perHub, type Hub } from '../hub.js';
import { Semaphore } from '../semaphore.js';
import { batched } from '../read/batch.js';
import { noteCommitted } from '../read/known-at.js';
import type { PageRequest } from '../read/page.js';
import type { Reading } from '../read/reading.js';
import { readCursor, writeCursor } from './cursor.js';

export type { FeedEvent };

export interface EventPage {
  nodes: FeedEvent[];
  cursor: string;
  hasMore: boolean;
}

/** The positions in one reader's feed that its subscribers read from at once. Each read may bring a whole commit. */
const READS_PER_READER = 4;
const EVENTS_PER_ROUND = 1_000;

/** All subscribers that one commit wakes are served by one statement, and those of one party by the same rows. */
const eventLoaderOf = perHub((hub) =>
  batched<EventQuery, FeedEvent[]>(
    ({ after, atLeast }) => `${after.reader} ${after.known} ${after.n} ${atLeast}`,
    async (queries) => {
      const found = await findEvents(hub.database, queries);
      for (const events of found) noteCommitted(hub, events.at(-1)?.position.known ?? 0);
      return found;
    },
  ),
);

const readsOf = perHub(() => ({
  places: new Map<Reader, Semaphore>(),
  waiting: new Map<string, Promise<FeedEvent[]>>(),
}));

/** A subscriber's read. Those at one position share it, as long as it has not begun: one that has could miss a commit. */
export function readInTurn(hub: Hub, query: EventQuery): Promise<FeedEvent[]> {
  const { places, waiting } = readsOf(hub);
  const { reader, known, n } = query.after;
  const key = `${reader} ${known} ${n} ${query.atLeast}`;
  if (!places.has(reader)) places.set(reader, new Semaphore(READS_PER_READER));
  const begin = async (): Promise<FeedEvent[]> => {
    await nextTurn();
    waiting.delete(key);
    return eventLoaderOf(hub)(query);
  };
  if (!waiting.has(key)) waiting.set(key, places.get(reader)!.during(begin));
  return waiting.get(key)!;
}

export async function readEvents(reading: Reading, { first, after }: PageRequest): Promise<EventPage> {
  const { hub, reader } = reading;
  const start = after === undefined ? { reader, known: 0, n: 0 } : await readCursor(hub, reader, after);
  let found: FeedEvent[] = [];
  for (;;) {
    const atLeast = Math.min(first + 1 - found.length, EVENTS_PER_ROUND);
    const round = await eventLoaderOf(hub)({ after: found.at(-1)?.position ?? start, atLeast });
    found = found.concat(round);
    if (round.length < atLeast || found.length > first) break;
    await reading.turn();
  }
  const nodes = found.slice(0, first);
  return { nodes, cursor: writeCursor(nodes.at(-1)?.position ?? start), hasMore: found.length > first };
}

/** The cursor behind the reader's own last event, so that it tells nothing of other parties' commits. */
export async function readEndOfFeed(hub: Hub, reader: Reader): Promise<string> {
  return writeCursor(await findEndOfFeed(hub.database, reader));
}
