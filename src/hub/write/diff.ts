import { isDeepStrictEqual } from 'node:util';
import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import { addTo } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Typ } from '../../katalog/market.js';
import type { StoredEvent } from '../../store/event-codec.js';
import type { Sql } from '../../store/sql.js';
import { decodeState, encodeState } from '../../store/state-codec.js';
import { addCandidates, mergeCandidates, type Candidates } from '../../store/write/candidates.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { insertEvents } from '../../store/write/insert-events.js';
import { insertStates } from '../../store/write/insert-states.js';

/**
 * Where folded objects differ from the stored ones. It takes one component at a time and keeps only the rows to write:
 * folds that lived as long as their batch would cost more in garbage collection than in folding.
 */
export class Diff {
  /** The objects that have a new state. */
  readonly objects: string[] = [];
  events = 0;
  /** The encoded states that have been loaded and not compared yet. */
  private readonly stored = new Map<string, string>();
  private states: { id: string; body: string }[] = [];
  private candidates: Candidates = { access: [], terms: [] };
  /** By reader. */
  private readonly feeds = new Map<string, StoredEvent[]>();

  /** A component's keys must be loaded before it is added. */
  async load(sql: Sql, keys: readonly string[]): Promise<void> {
    for (const [id, body] of await findNewestStates(sql, keys)) this.stored.set(id, body);
  }

  /** Each object of a fold is among the keys of its component. */
  add(keys: readonly string[], objects: ReadonlyMap<string, ObjectState<Typ>>): void {
    for (const id of keys) this.compare(id, objects.get(id));
  }

  /** The objects of which someone sees something else now. */
  get changed(): string[] {
    return [...new Set([...this.feeds.values()].flat().map(({ lokationId }) => lokationId))];
  }

  announce(reader: string, event: StoredEvent): void {
    addTo(this.feeds, reader, event);
    this.events++;
  }

  async store(sql: Sql, known: Instant): Promise<void> {
    await Promise.all([this.storeStates(sql, known), insertEvents(sql, known, this.feeds)]);
  }

  /** Those that have been added since the last call. */
  async storeStates(sql: Sql, known: Instant): Promise<void> {
    const { states, candidates } = this;
    this.states = [];
    this.candidates = { access: [], terms: [] };
    await Promise.all([insertStates(sql, known, states), mergeCandidates(sql, candidates)]);
  }

  private compare(id: string, folded: ObjectState<Typ> | undefined): void {
    const storedBody = this.stored.get(id);
    this.stored.delete(id);
    let body = folded && encodeState(folded);
    if (body === storedBody) return;
    const before = storedBody === undefined ? undefined : decodeState<Typ>(id, storedBody);
    const after = folded ?? emptyState(id, before!.objekttyp);
    body ??= encodeState(after);
    const changes = changesBetween(before, after);
    // The same state may be encoded with its keys in another order.
    if (changes.length === 0 && isDeepStrictEqual(before, decodeState(id, body))) return;

    this.objects.push(id);
    this.states.push({ id, body });
    addCandidates(this.candidates, after, before);
    for (const { reader, from, stammdaten } of changes) {
      this.announce(reader, { lokationId: id, objekttyp: after.objekttyp, from, stammdaten });
    }
  }
}
