const TARGET_MS = 100;
/** The fewest Vorgänge in a batch. With fewer, a slow disk or a distant database would do nothing but commit. */
const MIN = 100;
export const MAX_BATCH_SIZE = 2_000;

/** Sizes each batch by how long the last one took, so that no one else waits much longer than `TARGET_MS` to write. */
export class BatchSize {
  current = MIN;

  async measure<T>(count: number, work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    const fitting = (count * TARGET_MS) / Math.max(performance.now() - start, 1);
    const smoothed = Math.min((this.current + fitting) / 2, this.current * 2);
    this.current = Math.round(Math.max(MIN, Math.min(smoothed, MAX_BATCH_SIZE)));
    return result;
  }
}
