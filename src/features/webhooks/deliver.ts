import { filterOf, type EventFilter } from '../../hub/feed/event-filter.js';
import type { Hub } from '../../hub/hub.js';
import { findEvents, type FeedEvent, type FeedPosition } from '../../store/read/find-events.js';
import { backOff } from './back-off.js';
import { messageOf } from './message.js';
import { post } from './post.js';
import { noteFailure, notePassed, releaseWebhook, type LeasedWebhook } from './store/leases.js';

export interface Delivery {
  timeoutMs: number;
  /** A lease must outlast an attempt, so that no other process begins while one is under way. */
  leaseMs: number;
  firstRetryMs: number;
  /** Once this is aborted, no new attempt begins. */
  stopping: AbortSignal;
  /** Once this is aborted, the running attempt is cut off. */
  cancel: AbortSignal;
}

const EVENTS_PER_READ = 200;

/**
 * Sends a leased webhook's events one by one until none is left or one fails, and gives the lease back. It holds no
 * connection to the database while it waits for the endpoint. It returns the milliseconds until the next turn.
 */
export async function deliver(hub: Hub, leased: LeasedWebhook, delivery: Delivery): Promise<number> {
  const { database, logger } = hub;
  const { timeoutMs, leaseMs, firstRetryMs, stopping, cancel } = delivery;
  let webhook = leased;
  for await (const { event, matches } of eventsAfter(hub, leased, filterOf(leased))) {
    if (webhook.paused || stopping.aborted) break;
    const failure = matches && (await post(webhook, await messageOf(hub, webhook, event), timeoutMs, cancel));
    if (failure && cancel.aborted) break;
    if (failure) {
      const { reason, gone = false, retryAfterMs } = failure;
      const failures = webhook.failures + 1;
      const retryInMs = backOff(failures, firstRetryMs, retryAfterMs);
      await noteFailure(database, webhook, { reason, retryInMs, pause: gone });
      logger.warn({ webhook: webhook.id, reason, failures }, 'webhook not delivered');
      return retryInMs;
    }
    const renewed = await notePassed(database, webhook, event.position, { leaseMs, delivered: matches });
    if (!renewed) return 0;
    webhook = renewed;
  }
  await releaseWebhook(database, webhook);
  // A commit since the last read found the webhook leased, and woke nobody for it.
  return 0;
}

/** The events that match, and the last one of each read, so that one write takes the webhook past all that do not. */
async function* eventsAfter(
  { database }: Hub,
  { reader, known, n }: FeedPosition,
  filter: EventFilter | undefined,
): AsyncGenerator<{ event: FeedEvent; matches: boolean }> {
  for (let after = { reader, known, n }; ;) {
    const [events = []] = await findEvents(database, [{ after, atLeast: EVENTS_PER_READ }]);
    if (events.length === 0) return;
    for (const event of events) {
      const matches = filter?.matches(event) ?? true;
      if (matches || event === events.at(-1)) yield { event, matches };
    }
    after = events.at(-1)!.position;
  }
}
