import { equal } from '../../domain/equal.js';
import type { MpId } from '../../domain/statement.js';

/** Some 15 MB. To forget them costs time only. */
const MAX_OBJECTS = 200_000;

/**
 * One pass over the journal, up to the Vorgang `end`. A round plans an object from all that is known of it, so its
 * further Vorgänge up to there call for nothing more.
 */
export class CatchUp {
  private readonly planned = new Set<string>();
  private senders: readonly MpId[] = [];

  constructor(readonly end: number) {}

  /** Those of these objects that still need a plan for the Vorgänge up to `to`. */
  unplanned(objects: readonly string[], senders: readonly MpId[], to: number): readonly string[] {
    return to <= this.end && equal(senders, this.senders) ? objects.filter((id) => !this.planned.has(id)) : objects;
  }

  /** Only what a round has committed. */
  remember(objects: readonly string[], senders: readonly MpId[]): void {
    if (!equal(senders, this.senders) || this.planned.size >= MAX_OBJECTS) this.planned.clear();
    this.senders = senders;
    for (const id of objects) this.planned.add(id);
  }
}
