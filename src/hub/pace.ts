import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 4;

/** Like `for … of`, but other requests get a turn every few milliseconds. */
export async function forEachPaced<T>(items: Iterable<T>, work: (item: T) => void): Promise<void> {
  let due = performance.now() + SLICE_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < due) continue;
    await nextTurn();
    due = performance.now() + SLICE_MS;
  }
}
