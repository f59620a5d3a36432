import { hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { sliceAt, viewOf, type Reader, type Slice, type View } from '../../domain/view.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import type { FoundState } from '../../store/read/find-states.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import type { Share } from '../pace.js';
import { Semaphore } from '../semaphore.js';
import { newestCommit, noteCommitted, requireFinal } from './known-at.js';
import { loadState } from './load-state.js';

/** A slice, with all that following its edges takes. */
export interface VisibleSlice {
  reading: Reading;
  knownAt: Instant;
  view: View;
  slice: Slice;
}

export interface ReadingOptions {
  /** The most objects that an answer may hold. Unset: any number. */
  maxObjects?: number;
  /** Whether the answer is no longer wanted. Long scans ask. */
  abandoned?: () => boolean;
  /** The share of the thread in which scans and large loads take their turns. Unset: they run at full speed. */
  share?: Share;
  /** The operation that the reading is for. `hold` counts memory, and it and `requireWanted` throw to stop the reading. */
  budget?: { requireWanted(): void; hold(bytes: number): void; release(bytes: number): void };
}

/** The most objects in one round of loading: some 5 ms of decoding, after which other requests get their turn. */
export const MAX_ROUND = 251;
/** The most objects in a round while other tokens are active. Their look-ups share a statement with a round, and wait for all of it. */
const MAX_SHARED_ROUND = 26;

/** The estimated memory of an object's state and view, of each entry of its tracks, of a slice, and of an awaited edge. */
const BYTES_PER_VIEW = 1_500;
const BYTES_PER_ENTRY = 120;
const BYTES_PER_SLICE = 1_000;
const BYTES_PER_EDGE = 400;

/** One reader's look at the hub, for one operation or one event. It is the only way from stored state to an answer. */
export class Reading {
  readonly now: Instant = Date.now();
  /** What a missing `knownAt` stands for. The first look-up fixes it, so that one answer shows one moment. */
  private head: Instant | undefined;
  private readonly views = new Map<string, Promise<View | undefined>>();
  /**
   * The slice last taken of each view, as a bundle and the edges lead to the same objects. Taking each slice anew, the
   * benchmark's `page` takes 8% more CPU time.
   */
  private readonly slices = new Map<View, Slice>();
  private objects = 0;
  /** The edges that are being followed. */
  private following = 0;
  private tooMany: HubError | undefined;
  private loads: Semaphore | undefined;
  /** The views and slices whose memory has been counted. */
  private held: WeakSet<View | Slice> | undefined;

  constructor(
    readonly hub: Hub,
    readonly reader: Reader,
    readonly options: ReadingOptions = {},
  ) {}

  /** The `knownAt` to read with: the given one once it is final, or else the newest commit. */
  async knownAt(given: Instant | undefined): Promise<Instant> {
    if (given !== undefined) {
      await requireFinal(this.hub, given);
      return given;
    }
    const newest = this.head ?? (await newestCommit(this.hub));
    return (this.head ??= newest);
  }

  /** An object that the caller names. Without `knownAt` it takes one statement, which also tells the newest commit. */
  async find(id: string, at = this.now, knownAt?: Instant): Promise<VisibleSlice | undefined> {
    if (knownAt !== undefined || this.head !== undefined) return this.follow(id, at, await this.knownAt(knownAt));
    if (!isLokationId(id)) return undefined;
    const found = await loadState(this.hub, { id, knownAt: undefined });
    noteCommitted(this.hub, found.knownAt);
    this.head ??= found.knownAt;
    if (this.head !== found.knownAt) return this.follow(id, at, this.head);
    return this.visibleSliceAt(this.viewOfFound(found), at, found.knownAt);
  }

  /** An object that an edge or an event leads to. `knownAt` must be final, here and in the methods below. */
  async follow(id: string, at: Instant, knownAt: Instant): Promise<VisibleSlice | undefined> {
    const { budget, maxObjects = Infinity } = this.options;
    // The members of large bundles are followed all at once, long before the first of them is counted.
    if (this.following >= maxObjects) throw this.tooManyObjects();
    budget?.hold(BYTES_PER_EDGE);
    this.following++;
    try {
      return this.visibleSliceAt(await this.view(id, knownAt), at, knownAt);
    } finally {
      this.following--;
      budget?.release(BYTES_PER_EDGE);
    }
  }

  view(id: string, knownAt: Instant): Promise<View | undefined> {
    if (!isLokationId(id)) return Promise.resolve(undefined);
    const key = `${id}@${knownAt}`;
    let view = this.views.get(key);
    if (!view)
      this.views.set(key, (view = this.options.share ? this.viewInRound(id, knownAt) : this.viewOnce(id, knownAt)));
    return view;
  }

  /** Counts a scanned slice as part of the answer, and keeps its view, so that no edge back to it needs a query. */
  keep(view: View, slice: Slice, knownAt: Instant): VisibleSlice {
    this.slices.set(view, slice);
    this.views.set(`${view.lokationId}@${knownAt}`, Promise.resolve(view));
    return this.visible(view, slice, knownAt);
  }

  /** Loads a view without keeping it, as a scan must not hold on to all objects that it passes. */
  async viewOnce(id: string, knownAt: Instant): Promise<View | undefined> {
    return isLokationId(id) ? this.viewOfFound(await loadState(this.hub, { id, knownAt })) : undefined;
  }

  /** Throws if the caller no longer wants the answer. */
  requireWanted(): void {
    this.options.budget?.requireWanted();
    if (this.options.abandoned?.()) throw new HubError('UNAVAILABLE', 'The request was abandoned. Send it again.');
  }

  /** Lets other tokens have their turn, and then does as `requireWanted`. A scan awaits it before each round. */
  async turn(): Promise<void> {
    await this.options.share?.turn();
    this.requireWanted();
  }

  /** The most objects that the next round of a scan should load. */
  get maxRound(): number {
    return this.options.share?.isShared ? MAX_SHARED_ROUND : MAX_ROUND;
  }

  /** Runs a short step in the reader's share of the thread. */
  async paced<T>(step: () => T): Promise<T> {
    const { share } = this.options;
    return share ? await share.run(() => (this.requireWanted(), step())) : step();
  }

  /** Counts a slice as part of the answer. */
  visible(view: View, slice: Slice, knownAt: Instant): VisibleSlice {
    this.count(1);
    this.holdView(view);
    this.holdOnce(slice, () => BYTES_PER_SLICE);
    return { reading: this, knownAt, view, slice };
  }

  count(objects: number): void {
    const { maxObjects = Infinity } = this.options;
    if ((this.objects += objects) > maxObjects) throw this.tooManyObjects();
  }

  private tooManyObjects(): HubError {
    const message = `The answer holds more than the limit of ${this.options.maxObjects} objects. Ask for smaller pages or fewer edges.`;
    return (this.tooMany ??= new HubError('TOO_MANY_OBJECTS', message));
  }

  private holdOnce(kept: View | Slice, bytes: () => number): void {
    const { budget } = this.options;
    if (!budget || (this.held ??= new WeakSet()).has(kept)) return;
    this.held.add(kept);
    budget.hold(bytes());
  }

  /** Loads MAX_ROUND objects at a time, so that a large bundle neither stalls the thread nor takes the whole pool. */
  async inRound<T>(load: () => Promise<T>): Promise<T> {
    const loads = (this.loads ??= new Semaphore(MAX_ROUND));
    const wait = loads.take();
    try {
      if (wait) await wait.then(() => this.paced(() => {}));
      return await load();
    } finally {
      loads.give();
    }
  }

  /** Counts the memory of a view that the answer keeps. */
  holdView(view: View | undefined): View | undefined {
    if (view) this.holdOnce(view, () => bytesOfView(view));
    return view;
  }

  private viewInRound(id: string, knownAt: Instant): Promise<View | undefined> {
    return this.inRound(async () => this.holdView(await this.viewOnce(id, knownAt)));
  }

  private visibleSliceAt(view: View | undefined, at: Instant, knownAt: Instant): VisibleSlice | undefined {
    if (!view) return undefined;
    const last = this.slices.get(view);
    const slice = last?.at === at ? last : sliceAt(view, at);
    if (!slice) return undefined;
    this.slices.set(view, slice);
    return this.visible(view, slice, knownAt);
  }

  private viewOfFound({ states }: FoundState): View | undefined {
    return states && viewOf(states.known, states.today, this.reader);
  }
}

function bytesOfView({ state }: View): number {
  return Object.values(state.tracks).reduce((sum, track) => sum + track.length * BYTES_PER_ENTRY, BYTES_PER_VIEW);
}

function isLokationId(id: string): boolean {
  return OBJEKTTYPEN.some((objekttyp) => hasFormOf(id, objekttyp));
}
