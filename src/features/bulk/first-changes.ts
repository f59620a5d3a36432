import type { Change, Receipt } from '../../hub/receipt.js';
import { PREVIEWED_PUSHES } from './row-pushing.js';

/** The most changes in a preview. It exceeds the number of pushes, as one push of a bundle changes each of its members. */
const MAX_CHANGES = 200;

export interface RowChange extends Change {
  row: number;
}

export interface Previewed {
  /** What the first pushes would change, as the caller sees it. */
  changes: RowChange[];
  /** Whether the table has further pushes or changes than those. */
  moreChanges: boolean;
}

/** Keeps the first changes of a table's dry run. */
export class FirstChanges {
  private readonly changes: RowChange[] = [];
  private pushes = 0;
  private hasMore = false;

  add(row: number, { status, changes = [] }: Receipt): void {
    const room = ++this.pushes > PREVIEWED_PUSHES ? 0 : MAX_CHANGES - this.changes.length;
    if (status !== 'APPLIED') return;
    this.hasMore ||= room === 0 || changes.length > room;
    this.changes.push(...changes.slice(0, room).map((change) => ({ ...change, row })));
  }

  /** `isStored` says of a row whether a real run would store its accepted pushes. */
  of(isStored: (row: number) => boolean): Previewed {
    return { changes: this.changes.filter(({ row }) => isStored(row)), moreChanges: this.hasMore };
  }
}
