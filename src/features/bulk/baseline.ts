import { FOREVER, overlaps, type Instant, type Period } from '../../domain/period.js';
import { OPERATOR, viewOf, type Reader, type View } from '../../domain/view.js';
import type { Hub } from '../../hub/hub.js';
import { batched } from '../../hub/read/batch.js';
import { loadState } from '../../hub/read/load-state.js';
import { Reading, type VisibleSlice } from '../../hub/read/reading.js';
import type { Head } from '../../store/head.js';
import { findPasts, type Past } from './store/find-past.js';

/** How many of an object's newest states are searched for the one from which a row was exported. */
const MAX_COMMITS = 100;

/**
 * The hub as it stood when a load began, so that a dry run and both passes find the same changes. It keeps all that it has
 * read, so it serves one round of rows.
 */
export class Baseline {
  private readonly reading: Reading;
  /** An object's past, unmasked: it may decide how a change is pushed, and nothing of it may be shown. */
  readonly pastOf: (id: string) => Promise<Past>;

  constructor(
    private readonly hub: Hub,
    private readonly reader: Reader,
    private readonly head: Head,
  ) {
    this.reading = new Reading(hub, reader);
    this.pastOf = batched<string, Past>(String, (ids) => findPasts(hub.database, ids, head, MAX_COMMITS));
  }

  view(id: string): Promise<View | undefined> {
    return this.reading.view(id, this.head.known);
  }

  visible(id: string, at: Instant, knownAt = this.head.known): Promise<VisibleSlice | undefined> {
    return this.reading.follow(id, at, knownAt);
  }

  /** The Stammdaten that were erased within a period. Only a reader who was told of that can have a copy, or may learn of it. */
  async erasedPaths(id: string, period: Period): Promise<string[]> {
    const { erasures } = await this.pastOf(id);
    return erasures
      .filter(({ parties }) => this.reader === OPERATOR || parties.includes(this.reader))
      .filter(({ from, until }) => overlaps({ from, until: until ?? FOREVER }, period))
      .flatMap(({ stammdaten }) => stammdaten);
  }

  /** The view of another reader than the caller, which tells for how long the sender of a push is responsible. */
  async viewAs(reader: Reader, id: string): Promise<View | undefined> {
    const { states } = await loadState(this.hub, { id, knownAt: this.head.known });
    return states && viewOf(states.known, states.today, reader);
  }
}
