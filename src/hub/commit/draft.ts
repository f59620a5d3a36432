import type { Instant } from '../../domain/period.js';
import type { Head } from '../../store/head.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';
import type { Submission } from '../submission.js';
import { decideOnThread } from './decide-on-thread.js';
import type { Decision } from './decide.js';
import { footprintOf, overlap, watchersOf, type Footprint, type Passage } from './footprint.js';
import { loadAt, type Loaded } from './load.js';

/**
 * What the commits since a draft's snapshot mean for it. `unknown` stands for one that another process made, or that stored
 * no batch, as an erasure does.
 */
export type Validity = 'holds' | 'outdated' | 'unknown';

/** A batch that is loaded from a snapshot and decided without the lock. It must be closed. */
export class Draft {
  snapshot!: Head;
  footprint: Footprint = new Set();
  decision!: Decision;
  /** The journal ID after which the draft's own begin, and the last of them. */
  ids = { after: 0, last: 0 };
  /** The number of stored statements in the largest component. */
  largestComponent = 0;
  private loaded: Loaded | undefined;
  private readonly passages = new Map<Instant, Passage>();
  private readonly watch = (passage: Passage): void => void this.passages.set(passage.from, passage);

  constructor(
    private readonly hub: Hub,
    readonly submissions: readonly Submission[],
  ) {
    watchersOf(hub).add(this.watch);
  }

  async load(): Promise<void> {
    this.passages.clear();
    await inSnapshot(this.hub, async (sql, head) => {
      this.snapshot = head;
      this.loaded = await loadAt(this.hub, sql, head, this.submissions);
    });
    this.footprint = footprintOf(this.loaded!);
    for (const { stored } of this.loaded!.components.values())
      this.largestComponent = Math.max(this.largestComponent, stored.length);
  }

  /** The states name their sources by journal ID, so the IDs are fixed here: after `after` and all stored ones, and `room` more. */
  async decide(after: number, room: number): Promise<void> {
    const stored = [this.snapshot, ...this.passages.values()].map(({ lastVorgang }) => lastVorgang);
    const lastVorgang = stored.reduce((a, b) => Math.max(a, b), after) + room;
    this.decision = await decideOnThread({ ...this.loaded!, lastVorgang }, this.hub);
    this.loaded = undefined;
    const last = this.decision.verdicts.findLast(({ id }) => id !== undefined)?.id;
    this.ids = { after: lastVorgang, last: last ?? after };
  }

  /** Whether a commit of this process has touched what the draft has loaded. */
  get overtaken(): boolean {
    return [...this.passages.values()].some(
      ({ to, footprints }) => to > this.snapshot.known && footprints.some((other) => overlap(other, this.footprint)),
    );
  }

  validityAt(head: Head): Validity {
    for (let at = this.snapshot.known; at !== head.known;) {
      const passage = this.passages.get(at);
      if (!passage) return 'unknown';
      at = passage.to;
    }
    return this.overtaken || head.lastVorgang > this.ids.after ? 'outdated' : 'holds';
  }

  close(): void {
    watchersOf(this.hub).delete(this.watch);
  }
}
