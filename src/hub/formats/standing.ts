import type { Instant } from '../../domain/period.js';
import { viewOf, type Reader, type View } from '../../domain/view.js';
import type { Head } from '../../store/head.js';
import { findPasts, type Past } from '../../store/read/find-past.js';
import type { Hub } from '../hub.js';
import { batched } from '../read/batch.js';
import { loadState } from '../read/load-state.js';
import { Reading, type Sight } from '../read/reading.js';

/** So many of an object's newest states are searched for the one from which a row was exported. */
const MAX_COMMITS = 100;

/**
 * The hub as it stood when a load began, so that a dry run and both passes find the same changes. It keeps all that it has
 * read, so it serves one round of rows.
 */
export class Standing {
  private readonly reading: Reading;
  /** Unmasked: it may decide how a change is pushed, and nothing of it may be shown. */
  readonly pastOf: (id: string) => Promise<Past>;

  constructor(
    private readonly hub: Hub,
    reader: Reader,
    private readonly head: Head,
  ) {
    this.reading = new Reading(hub, reader);
    this.pastOf = batched<string, Past>(String, (ids) => findPasts(hub.database, ids, head, MAX_COMMITS));
  }

  view(id: string): Promise<View | undefined> {
    return this.reading.view(id, this.head.known);
  }

  sight(id: string, at: Instant, knownAt = this.head.known): Promise<Sight | undefined> {
    return this.reading.follow(id, at, knownAt);
  }

  /** For the time in which the sender of a push is responsible. */
  async viewAs(reader: Reader, id: string): Promise<View | undefined> {
    const { states } = await loadState(this.hub, { id, knownAt: this.head.known });
    return states && viewOf(states.known, states.today, reader);
  }
}
