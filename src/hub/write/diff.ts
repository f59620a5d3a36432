import { isDeepStrictEqual } from 'node:util';
import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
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
import type { Component } from './components.js';

/** Fewer are not worth a round trip of their own. */
const STATES_AT_ONCE = 50;

/**
 * Where folded objects differ from the stored ones. It takes one component at a time and keeps only the rows to write:
 * folds that lived as long as their batch would cost more in garbage collection than in folding.
 */
export class Diff {
  readonly states: { id: string; body: string }[] = [];
  private readonly candidates: Candidates = { access: [], terms: [] };
  /** By reader. */
  private readonly feeds = new Map<string, StoredEvent[]>();
  events = 0;
  private statesStored = 0;
  /** Called whenever there may be more to store. */
  private onAdded: (() => void) | undefined;

  private constructor(private readonly stored: ReadonlyMap<string, string>) {}

  static async against(sql: Sql, components: readonly Component[]): Promise<Diff> {
    const keys = components.flatMap((component) => component.keys);
    return new Diff(await findNewestStates(sql, keys));
  }

  /** Each object of a fold is one of its component's keys. */
  add({ keys }: Component, objects: ReadonlyMap<string, ObjectState<Typ>>): void {
    for (const id of keys) this.compare(id, objects.get(id));
    this.onAdded?.();
  }

  /** Lets the database store the first states while `work` folds the next. `work` must leave `sql` alone. */
  async storeDuring(sql: Sql, known: Instant, work: () => Promise<void>): Promise<void> {
    let storing: Promise<void> | undefined;
    this.onAdded = () => {
      if (storing || this.states.length - this.statesStored < STATES_AT_ONCE) return;
      storing = this.storeStates(sql, known);
      // After a failure it stays, to be thrown below.
      storing.then(
        () => (storing = undefined),
        () => {},
      );
    };
    try {
      await work();
    } finally {
      this.onAdded = undefined;
      await storing;
    }
  }

  /** The objects of which someone sees something else now. */
  get changed(): string[] {
    return [...new Set([...this.feeds.values()].flat().map(({ lokationId }) => lokationId))];
  }

  announce(reader: string, event: StoredEvent): void {
    if (!this.feeds.has(reader)) this.feeds.set(reader, []);
    this.feeds.get(reader)!.push(event);
    this.events++;
  }

  async store(sql: Sql, known: Instant): Promise<void> {
    await this.storeStates(sql, known);
    await insertEvents(sql, known, this.feeds);
  }

  private async storeStates(sql: Sql, known: Instant): Promise<void> {
    const states = this.states.slice(this.statesStored);
    const candidates = { access: this.candidates.access.splice(0), terms: this.candidates.terms.splice(0) };
    this.statesStored = this.states.length;
    await insertStates(sql, known, states);
    await mergeCandidates(sql, candidates);
  }

  private compare(id: string, folded: ObjectState<Typ> | undefined): void {
    const storedBody = this.stored.get(id);
    let body = folded && encodeState(folded);
    if (body === storedBody) return;
    const before = storedBody === undefined ? undefined : decodeState<Typ>(id, storedBody);
    const after = folded ?? emptyState(id, before!.objekttyp);
    body ??= encodeState(after);
    const changes = changesBetween(before, after);
    // The same state may be encoded with its keys in another order.
    if (changes.length === 0 && isDeepStrictEqual(before, decodeState(id, body))) return;

    this.states.push({ id, body });
    addCandidates(this.candidates, after, before);
    for (const { reader, from, stammdaten } of changes) {
      this.announce(reader, { lokationId: id, objekttyp: after.objekttyp, from, stammdaten });
    }
  }
}
