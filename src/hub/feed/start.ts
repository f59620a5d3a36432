import type { Instant } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import { findEndOfFeed, type FeedPosition } from '../../store/read/find-events.js';
import type { Caller } from '../caller.js';
import { badInput } from '../errors.js';
import type { Hub } from '../hub.js';
import { awaitFinal } from '../read/known-at.js';
import { placeOfConsumer } from './consumers.js';
import { readCursor } from './cursor.js';

/** Where a caller wants to begin. Null counts as unset. */
export interface StartRequest {
  after?: string | null;
  since?: Instant | null;
  /** A consumer that exists begins at its own place. A new one is created where the request would begin without it. */
  consumer?: string | null;
}

export async function readStart(
  hub: Hub,
  caller: Caller,
  { after = null, since = null, consumer = null }: StartRequest,
  byDefault: 'first' | 'next',
): Promise<FeedPosition> {
  const { reader } = caller;
  if (after !== null && since !== null) {
    throw badInput('after and since both say where to begin. Give since the first time, and after from then on.');
  }
  const requested = async (): Promise<FeedPosition> => {
    if (after !== null) return readCursor(hub, reader, after);
    if (since === null && byDefault === 'next') return findEndOfFeed(hub.database, reader);
    if (since === null || (await awaitFinal(hub, since))) return { reader, known: since ?? 0, n: 0 };
    throw badInput(
      `since: ${formatInstant(since)} lies in the future. It is when a change was recorded, not when it holds.`,
    );
  };
  const start = await requested();
  return consumer === null ? start : placeOfConsumer(hub, caller, consumer, start);
}
