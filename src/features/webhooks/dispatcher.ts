import { setMaxListeners } from 'node:events';
import type { Hub } from '../../hub/hub.js';
import { COMMIT_CHANNEL, readersIn } from '../../store/head.js';
import { deliver, type Delivery } from './deliver.js';
import { findWebhookReaders, leaseDueWebhooks, type LeasedWebhook } from './store/leases.js';

export interface DispatcherOptions {
  /** How long an endpoint has to answer. A lease lasts twice as long. */
  timeoutMs?: number;
  firstRetryMs?: number;
  /** How often the table is read although no NOTIFY came. */
  pollMs?: number;
  /** How long `stop` waits for running attempts. */
  drainMs?: number;
}

export interface Dispatcher {
  /** Gives all leases back, so that another process goes on at once. */
  stop(): Promise<void>;
}

/** Delivers the webhooks that no other process is delivering, each on its own, so that none waits for another. */
export async function startWebhooks(hub: Hub, options: DispatcherOptions = {}): Promise<Dispatcher> {
  const { timeoutMs = 15_000, firstRetryMs = 1_000, pollMs = 2_000, drainMs = timeoutMs } = options;
  const [stopping, cancel] = [new AbortController(), new AbortController()];
  setMaxListeners(0, cancel.signal);
  const delivery: Delivery = {
    timeoutMs,
    leaseMs: 2 * timeoutMs,
    firstRetryMs,
    stopping: stopping.signal,
    cancel: cancel.signal,
  };
  const running = new Set<Promise<void>>();
  /** The readers that have a webhook. The commits of all others cost no query. */
  let readers = new Set<string>();
  let looking: Promise<void> | undefined;
  let again = false;

  // An event whose delivery was not noted is sent again once its lease has run out.
  const report = ({ message }: Error): void => hub.logger.warn({ reason: message }, 'webhooks interrupted');

  function wake(): void {
    if (stopping.signal.aborted) return;
    again = looking !== undefined;
    looking ??= look()
      .catch(report)
      .finally(() => {
        looking = undefined;
        if (again) wake();
      });
  }

  async function look(): Promise<void> {
    readers = new Set(await findWebhookReaders(hub.database));
    if (readers.size > 0) (await leaseDueWebhooks(hub.database, delivery.leaseMs)).forEach(start);
  }

  function start(webhook: LeasedWebhook): void {
    const run: Promise<void> = deliver(hub, webhook, delivery)
      // A longer wait is left to the poll.
      .then((dueInMs) => void (dueInMs < pollMs && setTimeout(wake, dueInMs + 1).unref()), report)
      .finally(() => running.delete(run));
    running.add(run);
  }

  const stopListening = await hub.database.listen(COMMIT_CHANNEL, (payload) => {
    if (readersIn(payload)?.some((reader) => readers.has(reader)) ?? true) wake();
  });
  const poll = setInterval(wake, pollMs).unref();

  return {
    async stop() {
      stopping.abort();
      clearInterval(poll);
      const timer = setTimeout(() => cancel.abort(), drainMs);
      await Promise.all([stopListening(), looking]);
      await Promise.all(running);
      clearTimeout(timer);
    },
  };
}
