// With HUB_OUTBOX_DELAY, distribution follows the journal that far behind. The last Vorgang that is due is its horizon,
// and it plans as if nothing had come after that. So a change neither leaves early with an older one, nor holds an
// older one up.
import { cached } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { forEachPaced } from '../../hub/pace.js';
import { batched } from '../../hub/read/batch.js';
import { sendersOf, sendsFor } from '../../hub/senders.js';
import type { Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { loadConnected, type ConnectedObjects } from './connected.js';
import { isSameOwed } from './owed.js';
import type { Owed, Planner } from './plan/plan.js';
import { findCursors } from './store/cursors.js';
import { findFirstKeptBack } from './store/kept-back.js';

declare module '../../hub/settings.js' {
  interface HubSettings {
    /** How long a change is kept back before it is distributed. Unset: not at all. */
    outboxDelayMs?: number;
  }
}

/** The longest that distribution waits for the end of a bulk load, which may yet change the same objects again. */
export const MAX_DEFERRAL_MS = 60_000;

/** Names a series of Vorgänge: those of one sender to one recipient, about one object and by one PID. */
export interface Address {
  /** The object to tell of. For the Abrechnungsdaten of a Tranche, that is the Tranche. */
  lokationId: string;
  sender: MpId;
  recipient: MpId;
  pid: string;
}

/** The last Vorgang of the journal that is due by the database's clock. */
export async function lastDue(hub: Hub, sql: Sql, { now, lastVorgang }: Head): Promise<number> {
  const { outboxDelayMs } = hub.settings;
  if (!outboxDelayMs) return lastVorgang;
  const after = Math.min(lastVorgang, ...(await findCursors(sql, sendersOf(hub))).map(({ horizon }) => horizon));
  const dueUpTo = now - outboxDelayMs;
  const first = await findFirstKeptBack(sql, after, dueUpTo, dueUpTo - MAX_DEFERRAL_MS);
  return first === null ? lastVorgang : Math.max(after, first - 1);
}

/**
 * Finds each sender's horizon, which is the last Vorgang that its messages may tell of. Without a delay there is no
 * bound.
 */
export async function findHorizons(hub: Hub, sql: Sql): Promise<(sender: MpId) => number> {
  const cursors = hub.settings.outboxDelayMs ? await findCursors(sql, sendersOf(hub)) : [];
  return (sender) => cursors.find((cursor) => cursor.sender === sender)?.horizon ?? Infinity;
}

/** Plans what is owed at one address. There may be several Vorgänge, as each order has a route of its own. */
export function planAt(planner: Planner, { lokationId, sender, recipient, pid }: Address, againFrom?: Instant): Owed[] {
  return planner
    .routes(sender, [lokationId])
    .filter((route) => route.recipient === recipient && route.use.pid === pid)
    .flatMap((route) => planner.plan(route, againFrom) ?? []);
}

/** Whether the plan `later` has a Vorgang that the plan `now` lacks. */
export function differs(later: readonly Owed[], now: readonly Owed[]): boolean {
  return later.some((one) => !now.some((other) => isSameOwed(one, other)));
}

const keptBackOf = perHub((hub) =>
  batched<Address, boolean>(JSON.stringify, async (addresses) => {
    const now = Date.now();
    const ids = new Set(addresses.map(({ lokationId }) => lokationId));
    const [horizonOf, loaded] = await inSnapshot(
      hub,
      async (sql) => [await findHorizons(hub, sql), await loadConnected(sql, ids)] as const,
    );
    const byObject = new Map(loaded.flatMap((connected) => connected.ids.map((id) => [id, connected] as const)));
    const planners = new Map<string, Planner>();
    const plannerOf = (connected: ConnectedObjects, horizon?: number): Planner =>
      cached(planners, `${connected.ids[0]} ${horizon}`, () => connected.planner(now, horizon));
    const found: boolean[] = [];
    await forEachPaced(addresses, (address) => {
      const connected = byObject.get(address.lokationId)!;
      const planned = (horizon?: number): Owed[] => planAt(plannerOf(connected, horizon), address);
      found.push(differs(planned(), planned(horizonOf(address.sender))));
    });
    return found;
  }),
);

/** Whether the delay keeps back a Vorgang at this address, which must be that of a stored object. */
export async function isKeptBack(hub: Hub, address: Address): Promise<boolean> {
  return !!hub.settings.outboxDelayMs && sendsFor(hub, address.sender) && keptBackOf(hub)(address);
}
