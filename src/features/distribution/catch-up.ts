import { LRUCache } from 'lru-cache';
import { equal } from '../../domain/equal.js';
import type { MpId } from '../../domain/statement.js';

/** The most planned objects that a pass remembers, some 20 MB. An object that was forgotten is merely planned again. */
const MAX_OBJECTS = 200_000;

/**
 * Remembers the objects that one pass over the journal has planned. A round plans an object from all its Vorgänge up to
 * `end`, so the later ones among these need no plan of their own. Planning it again for each, the benchmark's
 * `ingest-and-send` takes 33% more CPU time.
 */
export class CatchUp {
  // With `max` in place of `maxSize`, each pass would allocate room for all objects, however few it meets.
  private readonly planned = new LRUCache<string, true>({ maxSize: MAX_OBJECTS, sizeCalculation: () => 1 });
  private senders: readonly MpId[] = [];

  constructor(readonly end: number) {}

  /** Drops the touches whose object this pass has planned already. It drops none beyond `end`, or for other senders. */
  unplanned<T extends { object: string }>(touches: readonly T[], senders: readonly MpId[], to: number): readonly T[] {
    if (to > this.end || !equal(senders, this.senders)) return touches;
    return touches.filter(({ object }) => !this.planned.has(object));
  }

  /** Notes objects as planned. Call it only after their round has committed. */
  remember(objects: readonly string[], senders: readonly MpId[]): void {
    if (!equal(senders, this.senders)) this.planned.clear();
    this.senders = senders;
    for (const id of objects) this.planned.set(id, true);
  }
}
