import { isDeepStrictEqual } from 'node:util';
import { changesBetween, isInlineFormOf } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import { Graph } from '../../domain/graph.js';
import { cached } from '../../domain/groups.js';
import type { ObjectState } from '../../domain/state.js';
import type { Reader } from '../../domain/view.js';
import type { Typ } from '../../katalog/market.js';
import type { StoredEvent } from '../../store/event-codec.js';
import { decodeGraph, encodeGraph } from '../../store/graph-codec.js';
import { decodeState, encodeState } from '../../store/state-codec.js';
import { addCandidates, noCandidates, type Candidates } from '../../store/write/candidates.js';

interface Row {
  id: string;
  body: string;
}

/** The rows that folds have made due. */
export interface Changes {
  /** The new states and graphs, encoded. */
  readonly states: Row[];
  readonly candidates: Candidates;
  readonly events: { reader: Reader; event: StoredEvent }[];
}

/** A graph of a fold, while its members are compared. */
interface Shared {
  differs: boolean;
  /** The rows that wait for a member to change: the graph's own, and those of members that only take a new form. */
  waiting: Row[];
  due: boolean;
}

/**
 * How folded objects differ from the stored ones. Only the rows to write are kept of each component that is added:
 * folds that lived as long as their batch would cost more in garbage collection than in folding.
 */
export class StateChanges implements Changes {
  readonly states: Row[] = [];
  readonly candidates = noCandidates();
  readonly events: Changes['events'] = [];
  private readonly shared = new WeakMap<Graph, Shared>();
  /** The stored graphs that the component in hand refers to, by key. */
  private readonly storedGraphs = new Map<string, Graph>();

  /**
   * `stored` has what `findNewestStates` finds for the objects that are added. Objects whose states each hold a large
   * bundle begin to share a graph when one of them changes, or at once with `converting`.
   */
  constructor(
    private readonly stored: ReadonlyMap<string, string>,
    private readonly converting = false,
  ) {}

  /** Each object of a fold is among the keys of its component. */
  add(keys: readonly string[], objects: ReadonlyMap<string, ObjectState<Typ>>): void {
    for (const id of keys) this.compare(id, objects.get(id));
    if (this.storedGraphs.size > 0) this.storedGraphs.clear();
  }

  private compare(id: string, folded: ObjectState<Typ> | undefined): void {
    const storedBody = this.stored.get(id);
    const shared = folded?.graph && this.sharedBy(folded, folded.graph);
    let body = folded && encodeState(folded);
    if (body === storedBody && !shared?.differs) return;
    const own = storedBody === undefined ? undefined : body === storedBody ? folded : decodeState<Typ>(id, storedBody);
    const after = folded ?? emptyState(id, own!.objekttyp);
    body ??= encodeState(after);
    const sameGraph = shared && !shared.differs && own?.graphKey === after.graphKey;
    const before = own?.graphKey ? { ...own, graph: sameGraph ? after.graph : this.storedGraph(own.graphKey) } : own;
    const changes = changesBetween(before, after);
    for (const { reader, from, stammdaten } of changes) {
      this.events.push({ reader, event: { lokationId: id, objekttyp: after.objekttyp, from, stammdaten } });
    }

    const unseen = before !== undefined && changes.length === 0;
    if (shared && !shared.due && !this.converting && unseen && !before.graphKey && isInlineFormOf(before, after))
      return void shared.waiting.push({ id, body });
    if (shared && !shared.due) {
      shared.due = true;
      for (const row of shared.waiting.splice(0)) this.states.push(row);
    }
    // The same state may be encoded with its keys in another order.
    if (body === storedBody || (unseen && isDeepStrictEqual(own, decodeState(id, body)))) return;
    this.states.push({ id, body });
    addCandidates(this.candidates, after, before);
  }

  private sharedBy({ graphKey }: ObjectState<Typ>, graph: Graph): Shared {
    return cached(this.shared, graph, () => {
      const row = { id: graphKey!, body: encodeGraph(graph) };
      const differs = row.body !== this.stored.get(row.id);
      return { differs, waiting: differs ? [row] : [], due: false };
    });
  }

  /** A graph whose row is lost counts as empty, so that `rebuild` brings it back. */
  private storedGraph(key: string): Graph {
    return cached(this.storedGraphs, key, () => {
      const body = this.stored.get(key);
      return body ? decodeGraph(body) : new Graph({ objects: new Map(), stints: [], links: [], presences: new Map() });
    });
  }
}
