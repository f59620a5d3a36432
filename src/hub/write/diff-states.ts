import { isDeepStrictEqual } from 'node:util';
import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { StoredEvent } from '../../store/event-codec.js';
import type { Sql } from '../../store/sql.js';
import { decodeState, encodeState } from '../../store/state-codec.js';
import { candidatesOf, mergeCandidates } from '../../store/write/candidates.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { insertEvents } from '../../store/write/insert-events.js';
import { insertStates } from '../../store/write/insert-states.js';
import { forEachPaced } from './pace.js';

export interface FoldedComponent {
  keys: readonly string[];
  objects: ReadonlyMap<string, ObjectState>;
}

export interface StateChange {
  id: string;
  before?: ObjectState;
  after: ObjectState;
  /** `after`, encoded. */
  body: string;
}

export interface Diff {
  states: StateChange[];
  /** By reader. */
  feeds: Map<string, StoredEvent[]>;
}

/** Compares what has been folded with what is stored. */
export async function diffStates(sql: Sql, components: readonly FoldedComponent[]): Promise<Diff> {
  const folded = new Map<string, ObjectState | undefined>();
  for (const { keys } of components) for (const key of keys) folded.set(key, undefined);
  for (const { objects } of components) for (const [id, state] of objects) folded.set(id, state);
  const stored = await findNewestStates(sql, [...folded.keys()]);

  const diff: Diff = { states: [], feeds: new Map() };
  await forEachPaced(folded, ([id, state]) => {
    const storedBody = stored.get(id);
    let body = state && encodeState(state);
    if (body === storedBody) return;
    const before = storedBody === undefined ? undefined : decodeState(id, storedBody);
    const after = state ?? emptyState(id, before!.objekttyp);
    body ??= encodeState(after);
    const changes = changesBetween(before, after);
    // The same state may be encoded with its keys in another order.
    if (changes.length === 0 && isDeepStrictEqual(before, decodeState(id, body))) return;
    diff.states.push({ id, before, after, body });
    for (const { reader, from, stammdaten } of changes) {
      if (!diff.feeds.has(reader)) diff.feeds.set(reader, []);
      diff.feeds.get(reader)!.push({ lokationId: id, objekttyp: after.objekttyp, from, stammdaten });
    }
  });
  return diff;
}

export async function storeDiff(sql: Sql, known: Instant, { states, feeds }: Diff): Promise<void> {
  await insertStates(sql, known, states);
  await mergeCandidates(sql, candidatesOf(states));
  await insertEvents(sql, known, feeds);
}
