import { OPERATOR } from '../../domain/view.js';
import { asWriter } from '../../hub/commit/as-writer.js';
import type { Hub } from '../../hub/hub.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { sendersOf } from '../../hub/senders.js';
import { yieldingToLoad } from '../distribution/store/bulk-load.js';
import { INBOX_MS } from '../outbox/watch-directories.js';
import { attend } from './attend.js';
import { eventOf, requestFeedOf } from './feed.js';
import { followJournal } from './follow-journal.js';
import { findCompleteRegisters, findStretches } from './store/journal.js';
import { findWatched, postpone, saveLook, takeDue, wakeCurrent } from './store/looks.js';
import type { StoredRequest } from './store/requests.js';

const PAUSE_MS = 500;
const REGISTERS_MS = 5_000;
/** A process takes this many requests at once, and no other process takes them during the lease. */
const ROUND_REQUESTS = 20;
const LEASE_MS = 60_000;
/** A file may hold a request's answer or its Stornierung further down, so a bulk load is given this long to end. */
const MAX_DEFERRAL_MS = 10_000;

/** Keeps the work list, and answers what the hub may. All that is due is stored, so any process may go on with it. */
export async function keepAttending(hub: Hub): Promise<BackgroundWork> {
  const { database } = hub;
  let registers: string | undefined;
  let registersReadAt = -Infinity;
  const deferral = yieldingToLoad(database, MAX_DEFERRAL_MS);

  /**
   * Wakes the open requests for changes that no Vorgang brings: a start may bring new settings and trees, and a
   * register may be declared complete.
   */
  async function wakeIfBasisChanged(): Promise<void> {
    if (performance.now() - registersReadAt < REGISTERS_MS) return;
    const declared = await findCompleteRegisters(database);
    if (declared !== registers) await wakeCurrent(database, sendersOf(hub), Date.now() + INBOX_MS);
    [registers, registersReadAt] = [declared, performance.now()];
  }

  async function run(stop: AbortSignal): Promise<void> {
    if (sendersOf(hub).length === 0) return;
    await wakeIfBasisChanged();
    let stretches = await findStretches(database, sendersOf(hub));
    if (stretches.length > 0 && !(await deferral.mayGoOn())) return;
    deferral.end();

    for (; !stop.aborted; stretches = await findStretches(database, sendersOf(hub))) {
      const { lags } = await followJournal(hub, stretches);
      const now = Date.now();
      const due = await takeDue(database, sendersOf(hub), { now, until: now + LEASE_MS, limit: ROUND_REQUESTS });
      for (const row of due) {
        await (stop.aborted ? postpone(database, row, 0) : lookAt(hub, row)).catch((fault: unknown) =>
          hub.logger.error({ err: fault }, 'a request could not be stored, and will be tried again'),
        );
      }
      if (!lags && due.length === 0) return;
    }
  }
  return repeat(hub, [{ name: 'attending to requests', pauseMs: PAUSE_MS, run }]);
}

async function lookAt(hub: Hub, row: StoredRequest): Promise<void> {
  const { records, ...seen } = await attend(hub, row);
  const factsOf = ({ status, cause, due, findings }: typeof seen | StoredRequest): string =>
    JSON.stringify([status, cause, due, findings]);
  const isNews = factsOf(seen) !== factsOf(row);
  if (!isNews) {
    const watched = await findWatched(hub.database, row);
    if (seen.keys.every((key) => watched.has(key))) return postpone(hub.database, row, seen.lookAt);
  }
  // Under the lock, a Vorgang has either come in time for this check, or will find the new keys watched.
  await asWriter(hub, async (writer) => {
    if (await records?.isOutdated(writer.sql)) return postpone(writer.sql, row, Date.now());
    if (!(await saveLook(writer.sql, row, seen)) || !isNews) return;
    await writer.begin();
    for (const reader of [row.recipient, OPERATOR])
      writer.announce(requestFeedOf(reader), eventOf({ ...row, ...seen }));
  });
}
