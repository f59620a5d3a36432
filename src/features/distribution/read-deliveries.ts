import { cached, groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { statementsIn } from '../../hub/commit/wake.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { FIRST_TRIED_ID } from '../../domain/claimed.js';
import { batched } from '../../hub/read/batch.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Receipt } from '../../hub/receipt.js';
import { Semaphore } from '../../hub/semaphore.js';
import { sendersOf } from '../../hub/senders.js';
import type { Address } from './delay.js';
import { loadHistories, type History } from './histories.js';
import { loadRetracting, planCorrections } from './plan-corrections.js';
import { planDeliveries, type PlannedDelivery } from './plan-deliveries.js';
import { findOfChangeSet } from './store/change-sets.js';
import { findCursors } from './store/cursors.js';

export interface Delivery extends Address {
  /** The reasons why the Vorgang is not written. The list is empty for one that is. */
  problems: Problem[];
  keptBackUntil: Instant | undefined;
}

/** The part of a receipt by which its deliveries are found. */
export type Cause = Pick<
  Receipt,
  'vorgangsnummer' | 'pruefidentifikator' | 'lokationIds' | 'changeSetId' | 'tried' | 'retracts'
> & {
  status: string;
};

type Tried = NonNullable<Receipt['tried']>;
/**
 * The upload that a receipt belongs to: the ID of a change set, the statements of a dry run, or the journal IDs that
 * the dry run of a retraction takes back.
 */
type Act = string | Tried | ReadonlySet<number>;
/** The deliveries about connected objects, by the number and PID of their cause. Null where the reader may not know them. */
type Planned = ReadonlyMap<string, Delivery[]> | null;

/** What an act causes about connected objects. */
interface Part {
  history: History;
  found: PlannedDelivery[] | null;
  leavesAt?: (cause: Statement) => Instant;
}

/** The most receipts whose histories are in memory together. */
const ROUND = 100;
/** The estimated memory of a delivery. */
const BYTES_PER_DELIVERY = 300;

const finders = new WeakMap<Reading, DeliveryFinder>();

/** Only a Vorgang that counts can change what a party is owed. A held one does so later, through the one that wakes it. */
export function mayCauseDeliveries({ status }: Cause): boolean {
  return status === 'APPLIED' || status === 'RECORDED';
}

/** Finds who is told of a Vorgang or push. It gives null where that is unknown, or where the reader may not know it. */
export async function readDeliveries(reading: Reading, cause: Cause): Promise<Delivery[] | null> {
  if (!mayCauseDeliveries(cause)) return [];
  const act = cause.tried ?? cause.retracts ?? cause.changeSetId;
  return act ? cached(finders, reading, () => new DeliveryFinder(reading)).find(act, cause) : null;
}

/** Plans connected objects once for each act, however many receipts of one answer name them. */
class DeliveryFinder {
  private readonly planned = new Map<Act, Map<string, Planned>>();
  private readonly turns = new Semaphore(1);
  private asked = 0;
  private readonly load = batched<{ act: Act; ids: readonly string[] }, unknown>(
    () => this.asked++,
    async (wanted) => {
      for (const [act, own] of groupBy(wanted, (one) => one.act)) {
        for (let at = 0; at < own.length; at += ROUND) {
          const ids = own.slice(at, at + ROUND).flatMap((one) => one.ids);
          await this.turns.during(() => this.plan(act, ids));
        }
      }
      return wanted;
    },
  );

  constructor(private readonly reading: Reading) {}

  async find(act: Act, { lokationIds, vorgangsnummer, pruefidentifikator, status }: Cause): Promise<Delivery[] | null> {
    await this.load({ act, ids: lokationIds });
    const found = [...new Set(lokationIds.map((id) => this.planned.get(act)!.get(id)))];
    // The dry run of a large mass change has forgotten its later statements by now.
    const isForgotten =
      typeof act !== 'object' && status === 'APPLIED' && found.every((planned) => planned === undefined);
    if (isForgotten || found.includes(null)) return null;
    return found.flatMap((planned) => planned?.get(keyOf(vorgangsnummer, pruefidentifikator)) ?? []);
  }

  private async plan(act: Act, lokationIds: readonly string[]): Promise<void> {
    const planned = cached(this.planned, act, () => new Map<string, Planned>());
    const ids = new Set(lokationIds.filter((id) => !planned.has(id)));
    if (ids.size === 0) return;
    await this.reading.turn();
    const parts = typeof act === 'object' ? this.ofRetraction(act, ids) : this.ofSubmission(act, ids);
    for await (const { history, found, leavesAt } of parts) {
      this.reading.options.budget?.hold((found?.length ?? 0) * BYTES_PER_DELIVERY);
      const byCause = new Map<string, Delivery[]>();
      for (const { route, problems, notBefore, cause } of found ?? []) {
        const { subject, sender, recipient, use } = route;
        const waits = [leavesAt?.(cause), notBefore].filter((until) => until !== undefined);
        const keptBackUntil = problems.length === 0 && waits.length > 0 ? Math.max(...waits) : undefined;
        const delivery = { lokationId: subject.id, sender, recipient, pid: use.pid, problems, keptBackUntil };
        cached(byCause, keyOf(cause.vorgangsnummer, cause.pid), () => []).push(delivery);
      }
      for (const key of history.keys) planned.set(key, found && byCause);
      await this.reading.turn();
    }
  }

  private async *ofRetraction(retracts: ReadonlySet<number>, ids: ReadonlySet<string>): AsyncGenerator<Part> {
    const { hub, reader, now } = this.reading;
    for (const one of await inSnapshot(hub, (sql) => loadRetracting(hub, sql, ids, retracts)))
      yield { history: one.history, found: await planCorrections(hub, reader, one, now) };
  }

  private async *ofSubmission(act: string | Tried, ids: ReadonlySet<string>): AsyncGenerator<Part> {
    const { hub, reader, now } = this.reading;
    const isDryRun = typeof act !== 'string';
    const { histories, recorded, cursors } = await inSnapshot(hub, async (sql) => {
      const source = isDryRun ? act(statementsIn(sql)) : undefined;
      const loaded = [...new Set((await loadHistories(sql, ids, source)).values())];
      const all = loaded.flatMap(({ statements }) => statements.map(({ id }) => id));
      return {
        histories: loaded,
        recorded: isDryRun
          ? new Map(all.filter((id) => id >= FIRST_TRIED_ID).map((id) => [id, now]))
          : await findOfChangeSet(sql, act, all),
        cursors: await findCursors(sql, sendersOf(hub)),
      };
    });
    const opened = new Map(cursors.map((cursor) => [cursor.sender, cursor.opened]));
    const { outboxDelayMs } = hub.settings;
    const leavesAt = outboxDelayMs ? ({ id }: Statement) => recorded.get(id)! + outboxDelayMs : undefined;
    for (const history of histories) {
      const own = history.statements.filter(({ id }) => recorded.has(id));
      if (own.length === 0) continue;
      yield { history, found: await planDeliveries(hub, reader, { history, own, isDryRun, opened }, now), leavesAt };
    }
  }
}

function keyOf(vorgangsnummer: string | null, pid: string | null | undefined): string {
  return `${pid ?? ''} ${vorgangsnummer}`;
}
