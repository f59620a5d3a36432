/** How long one batch should take, while it is the only writer and while small batches come too. */
const TARGET_MS = { alone: 200, inCompany: 50 };
/** The fewest Vorgänge in a batch. With fewer, a slow disk or a distant database would do nothing but commit. */
const MIN_BATCH_SIZE = 100;
export const MAX_BATCH_SIZE = 2_000;
/** The most Vorgänge that a large component makes a batch grow to while others write. Storing them takes the lock. */
const MAX_GROWN_IN_COMPANY = 300;

/** Sizes each batch by how long the last one took, so that no one else waits much longer than `TARGET_MS` to write. */
export class BatchSize {
  private timed = MIN_BATCH_SIZE;
  private component = 0;
  private lastEnd = -Infinity;

  constructor(private readonly hasCompany: () => boolean = () => true) {}

  get current(): number {
    return Math.max(this.timed, Math.min(this.component, this.hasCompany() ? MAX_GROWN_IN_COMPANY : MAX_BATCH_SIZE));
  }

  /**
   * Hears how many statements the last batch's largest component had. Each batch folds them all again, so a smaller
   * batch would be no quicker, and a file that builds one large bundle would cost the square of its length.
   */
  noteComponent(statements: number): void {
    this.component = statements;
  }

  /** Runs a batch of `count` Vorgänge and times it. Of batches that overlap, each counts from the end of the one before. */
  async measure<T>(count: number, work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    const end = performance.now();
    const target = this.hasCompany() ? TARGET_MS.inCompany : TARGET_MS.alone;
    const fitting = (count * target) / Math.max(end - Math.max(start, this.lastEnd), 1);
    const smoothed = Math.min((this.timed + fitting) / 2, this.timed * 2);
    this.timed = Math.round(Math.max(MIN_BATCH_SIZE, Math.min(smoothed, MAX_BATCH_SIZE)));
    this.lastEnd = end;
    return result;
  }
}
