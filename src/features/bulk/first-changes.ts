import type { Reading } from '../../hub/read/reading.js';
import type { Change, Receipt } from '../../hub/receipt.js';
import { readDeliveries, type Delivery } from '../distribution/read-deliveries.js';
import { PREVIEWED_PUSHES } from './row-pushing.js';

/** One push of a bundle changes each of its members. */
const [MAX_CHANGES, MAX_DELIVERIES] = [200, 1_000];

export interface RowChange extends Change {
  row: number;
}

export interface Previewed {
  /** What the first pushes would change, as the caller sees it. */
  changes: RowChange[];
  /** Who is told of those pushes. Null where a receipt's `deliveries` would be null for any of them. */
  deliveries: Delivery[] | null;
  /** Whether the table has further pushes, changes or deliveries than those. */
  moreChanges: boolean;
}

/** Keeps the first changes of a table's dry run. */
export class FirstChanges {
  private readonly changes: RowChange[] = [];
  private readonly receipts: { row: number; receipt: Receipt }[] = [];
  private pushes = 0;
  private hasMore = false;

  constructor(private readonly reading: Reading) {}

  add(row: number, receipt: Receipt): void {
    const { status, changes = [] } = receipt;
    const room = ++this.pushes > PREVIEWED_PUSHES ? 0 : MAX_CHANGES - this.changes.length;
    if (status !== 'APPLIED') return;
    this.hasMore ||= room === 0 || changes.length > room;
    if (room > 0) this.receipts.push({ row, receipt });
    this.changes.push(...changes.slice(0, room).map((change) => ({ ...change, row })));
  }

  /** `isStored` says of a row whether a real run would store its accepted pushes. */
  async of(isStored: (row: number) => boolean): Promise<Previewed> {
    const told = await Promise.all(
      this.receipts
        .filter(({ row }) => isStored(row))
        // A token without READ gets no changes, and learns of no recipient either.
        .map(({ receipt }) => (receipt.changes ? readDeliveries(this.reading, receipt) : null)),
    );
    const deliveries = told.every((some) => some !== null) ? told.flat() : null;
    return {
      changes: this.changes.filter(({ row }) => isStored(row)),
      deliveries: deliveries && deliveries.slice(0, MAX_DELIVERIES),
      moreChanges: this.hasMore || (deliveries?.length ?? 0) > MAX_DELIVERIES,
    };
  }
}
