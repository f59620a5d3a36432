import { hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { sliceAt, viewOf, type Reader, type Slice, type View } from '../../domain/view.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import type { FoundState } from '../../store/read/find-states.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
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
}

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
    return this.visibleSliceAt(await this.view(id, knownAt), at, knownAt);
  }

  view(id: string, knownAt: Instant): Promise<View | undefined> {
    const key = `${id}@${knownAt}`;
    let view = this.views.get(key);
    if (!view) this.views.set(key, (view = this.viewOnce(id, knownAt)));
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

  /** Throws if the caller no longer wants the answer. A scan asks before each round. */
  requireWanted(): void {
    if (this.options.abandoned?.()) throw new HubError('UNAVAILABLE', 'The request was abandoned. Send it again.');
  }

  /** Counts a slice as part of the answer. */
  visible(view: View, slice: Slice, knownAt: Instant): VisibleSlice {
    this.count(1);
    return { reading: this, knownAt, view, slice };
  }

  count(objects: number): void {
    const { maxObjects = Infinity } = this.options;
    if ((this.objects += objects) > maxObjects) {
      const message = `The answer holds more than the limit of ${maxObjects} objects. Ask for smaller pages or fewer edges.`;
      throw new HubError('TOO_MANY_OBJECTS', message);
    }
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

function isLokationId(id: string): boolean {
  return OBJEKTTYPEN.some((objekttyp) => hasFormOf(id, objekttyp));
}
