import type { Hub } from '../hub.js';
import { Semaphore } from '../semaphore.js';
import type { Receipt } from '../receipt.js';
import type { JournalReceipt } from '../writer.js';
import { asWriter, type LockHolder } from './as-writer.js';

const COMPANY_MS = 1_000;

/** Batches wait here and not at the database's lock, where each would hold a connection that readers need. */
export class Gate {
  private readonly place = new Semaphore(1);
  private lastSmallAt = -Infinity;

  constructor(private readonly hub: Hub) {}

  /** Whether small batches have come lately, from any token. A large batch should then hold the lock only briefly. */
  get hasCompany(): boolean {
    return performance.now() - this.lastSmallAt < COMPANY_MS;
  }

  noteCompany(): void {
    this.lastSmallAt = performance.now();
  }

  /** Runs `work` as the writer, in its turn. Where `work` gives no receipts, it has stored nothing. */
  pass(work: (writer: LockHolder) => Promise<JournalReceipt[]>): Promise<Receipt[]>;
  pass(work: (writer: LockHolder) => Promise<JournalReceipt[] | undefined>): Promise<Receipt[] | undefined>;
  pass(work: (writer: LockHolder) => Promise<JournalReceipt[] | undefined>): Promise<Receipt[] | undefined> {
    return this.place.during(async () => {
      const start = performance.now();
      const [submitted, events] = await asWriter(
        this.hub,
        async (writer) => [await work(writer), writer.events] as const,
      );
      if (!submitted) return undefined;
      // Journal IDs count the traffic of all parties, so they stay within the hub.
      const receipts = submitted.map(({ journalId: _id, ...receipt }) => receipt);
      this.hub.metrics.committed?.({ receipts, events, milliseconds: performance.now() - start });
      return receipts;
    });
  }
}
