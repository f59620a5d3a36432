import type { Reader } from '../../domain/view.js';
import { findEndOfFeed, findEvents, type EventQuery, type FeedEvent } from '../../store/read/find-events.js';
import { perHub, type Hub } from '../hub.js';
import { batched } from '../read/batch.js';
import { noteCommitted } from '../read/known-at.js';
import type { PageRequest } from '../read/page.js';
import { readCursor, writeCursor } from './cursor.js';

export type { FeedEvent };

export interface EventPage {
  nodes: FeedEvent[];
  cursor: string;
  hasMore: boolean;
}

/** All subscribers that one commit wakes are served by one statement, and those of one party by the same rows. */
export const eventLoaderOf = perHub((hub) =>
  batched<EventQuery, FeedEvent[]>(
    ({ after, atLeast }) => `${after.reader} ${after.known} ${after.n} ${atLeast}`,
    async (queries) => {
      const found = await findEvents(hub.database, queries);
      for (const events of found) noteCommitted(hub, events.at(-1)?.position.known ?? 0);
      return found;
    },
  ),
);

export async function readEvents(hub: Hub, reader: Reader, { first, after }: PageRequest): Promise<EventPage> {
  const start = after === undefined ? { reader, known: 0, n: 0 } : await readCursor(hub, reader, after);
  const found = await eventLoaderOf(hub)({ after: start, atLeast: first + 1 });
  const nodes = found.slice(0, first);
  return { nodes, cursor: writeCursor(nodes.at(-1)?.position ?? start), hasMore: found.length > first };
}

/** The cursor behind the reader's own last event, so that it tells nothing of other parties' commits. */
export async function readEndOfFeed(hub: Hub, reader: Reader): Promise<string> {
  return writeCursor(await findEndOfFeed(hub.database, reader));
}
