import type { Instant } from '../../domain/period.js';
import type { Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';
import type { Submission } from '../submission.js';
import type { KeyedSubmission } from '../verdict.js';
import type { Component } from './components.js';
import { decideOnThread } from './decide-on-thread.js';
import { decide, joinDecisions, type BatchDecision } from './decide.js';
import { footprintOf, marksOf, overlap, watchersOf, type Footprint, type Passage } from './footprint.js';
import { loadAt, MAX_CHARACTERS_UNDER_LOCK, TooMuchToLoad, type Loaded } from './load.js';

/**
 * What the commits since a draft's snapshot mean for it. `unknown` stands for one that another process made, or that stored
 * no batch, as an erasure does.
 */
export type Validity = 'holds' | 'outdated' | 'unknown';

/** The most submissions of a draft that are left to be decided under the lock. */
const MAX_DEFERRED = 60;

/** A batch that is loaded from a snapshot and decided without the lock. It must be closed. */
export class Draft {
  snapshot!: Head;
  /** The footprint of the whole batch. */
  reach: Footprint = new Set();
  /** The footprint of the part that is decided as a draft, which leaves out what is deferred. */
  private footprint: Footprint = this.reach;
  /** The journal ID after which the draft's own begin, and the last of them. */
  ids = { after: 0, last: 0 };
  /** The number of stored statements in the largest component. */
  largestComponent = 0;
  private loaded: Loaded | undefined;
  private decision!: BatchDecision;
  /** The places of the submissions that are left to be decided under the lock. */
  private deferred = new Set<number>();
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
    this.deferred.clear();
    await inSnapshot(this.hub, async (sql, head) => {
      this.snapshot = head;
      this.loaded = await loadAt(this.hub, sql, head, this.submissions);
    });
    this.reach = this.footprint = footprintOf(this.loaded!);
    for (const { stored } of this.loaded!.components.values())
      this.largestComponent = Math.max(this.largestComponent, stored.length);
  }

  /**
   * Leaves out of the draft what these batches, or those that were stored since its snapshot, have touched. So a few
   * neighbours in the batch before do not make all of this one wait. False: that is too much, and nothing is left out.
   */
  defer(unstored: readonly Footprint[]): boolean {
    const { batch, components } = this.loaded!;
    const others = [...unstored, ...this.storedSince];
    const isTouched = (mark: string): boolean => others.some((footprint) => footprint.has(mark));
    const touched = new Set([...components].filter(([key]) => isTouched(key)).map(([, component]) => component));
    const componentOf = ({ keys }: KeyedSubmission): Component | undefined => components.get(keys[0]!);
    for (const keyed of batch) if (marksOf(keyed).some(isTouched)) touched.add(componentOf(keyed)!);
    const isDeferred = (keyed: KeyedSubmission): boolean =>
      componentOf(keyed) ? touched.has(componentOf(keyed)!) : marksOf(keyed).some(isTouched);
    const places = [...batch.keys()].filter((place) => isDeferred(batch[place]!));
    if (places.length > MAX_DEFERRED || places.length === batch.length) return false;
    if (places.length === 0) return true;
    this.deferred = new Set(places);
    this.loaded = {
      ...this.loaded!,
      batch: batch.filter((_, place) => !this.deferred.has(place)),
      components: new Map([...components].filter(([, component]) => !touched.has(component))),
    };
    this.footprint = footprintOf(this.loaded);
    return true;
  }

  /**
   * Decides the batch on the second thread. States name their sources by journal ID, so the IDs are fixed first. They
   * follow `after` and all stored IDs, behind a gap of `room` IDs for what others commit meanwhile.
   */
  async decide(after: number, room: number): Promise<void> {
    const stored = [this.snapshot, ...this.passages.values()].map(({ lastVorgang }) => lastVorgang);
    const lastVorgang = stored.reduce((a, b) => Math.max(a, b), after) + room;
    this.ids = { after: lastVorgang, last: lastVorgang + this.submissions.length };
    const drafted = [...this.submissions.keys()].filter((place) => !this.deferred.has(place));
    const loaded = { ...this.loaded!, ids: this.idsAt(drafted) };
    this.loaded = undefined;
    this.decision = await decideOnThread(loaded, this.hub);
  }

  /** Decides what was deferred, under the lock. Undefined: it has grown too large, or into the rest of the draft. */
  async complete(sql: Sql, head: Head): Promise<{ decision: BatchDecision; footprint: Footprint } | undefined> {
    const { hub, decision, footprint, deferred } = this;
    if (deferred.size === 0) return { decision, footprint };
    const submissions = this.submissions.filter((_, place) => deferred.has(place));
    const loaded = await loadAt(hub, sql, head, submissions, MAX_CHARACTERS_UNDER_LOCK).catch((fault: unknown) => {
      if (!(fault instanceof TooMuchToLoad)) throw fault;
    });
    const own = loaded && footprintOf(loaded);
    if (!own || overlap(own, footprint)) return undefined;
    const rest = await decide({ ...loaded, ids: this.idsAt([...deferred]) }, hub);
    const [early, late] = [decision.verdicts.values(), rest.verdicts.values()];
    const verdicts = this.submissions.map((_, place) => (deferred.has(place) ? late : early).next().value!);
    return { decision: joinDecisions(decision, rest, verdicts), footprint: new Set([...footprint, ...own]) };
  }

  private idsAt(places: readonly number[]): number[] {
    return places.map((place) => this.ids.after + 1 + place);
  }

  private get storedSince(): Footprint[] {
    return [...this.passages.values()].flatMap(({ to, footprints }) => (to > this.snapshot.known ? footprints : []));
  }

  /** Whether a commit of this process has touched what the draft has loaded. */
  get overtaken(): boolean {
    return this.storedSince.some((other) => overlap(other, this.footprint));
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
