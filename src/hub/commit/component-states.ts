import { claimedTimeOf, FIRST_TRIED_ID, type ClaimedTime } from '../../domain/claimed.js';
import type { Graph } from '../../domain/graph.js';
import { cached } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { objectsAfter } from '../../domain/rounds/transitions.js';
import type { Objects, ObjectState } from '../../domain/state.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { viewOf } from '../../domain/view.js';
import { decodeGraph } from '../../store/graph-codec.js';
import { decodeState } from '../../store/state-codec.js';
import { pastKey } from '../../store/write/find-past-states.js';
import type { Loaded } from './load.js';

/** The states of one component from before its batch, each decoded when a push first asks for it. */
export class ComponentStates {
  private readonly states = new Map<string, ObjectState | undefined>();
  /** By their bodies, so that a past graph that has not changed is today's, and compares at no cost. */
  private readonly graphs = new Map<string, Graph>();
  private readonly claimedTimes = new Map<MpId, ClaimedTime>();
  private tried?: Objects | null;

  constructor(
    private readonly loaded: Pick<Loaded, 'states' | 'past' | 'now'>,
    private readonly statements: () => Statement[],
  ) {}

  /** Every later commit is recorded after this instant. */
  get now(): Instant {
    return this.loaded.now;
  }

  /** The stored state or, in a dry run, what its earlier batches have made of that. */
  beforeBatch(id: string): ObjectState | undefined {
    if (this.tried === undefined) {
      const statements = this.statements();
      this.tried = statements.some((statement) => statement.id >= FIRST_TRIED_ID) ? objectsAfter(statements) : null;
    }
    return this.tried ? this.tried.get(id) : this.stored(id);
  }

  /** The state as known at an `ifUnchangedSince` of the batch. It lacks its graph where that was too much to load. */
  knownAt(id: string, knownAt: Instant): ObjectState | undefined {
    const { bodies, places } = this.loaded.past;
    return this.decode(id, (key) => bodies[places.get(pastKey([key, knownAt])) ?? -1]);
  }

  /** The periods whose values a dry run hides from a sender. */
  claimedTime(sender: MpId): ClaimedTime {
    return cached(this.claimedTimes, sender, () =>
      claimedTimeOf(sender, this.statements(), (id) => {
        const state = this.stored(id);
        return state && viewOf(state, state, sender);
      }),
    );
  }

  private stored(id: string): ObjectState | undefined {
    return cached(this.states, id, () => this.decode(id, (key) => this.loaded.states.get(key)));
  }

  private decode(id: string, bodyOf: (key: string) => string | undefined): ObjectState | undefined {
    const body = bodyOf(id);
    const state = body === undefined ? undefined : decodeState(id, body);
    const graph = state?.graphKey && bodyOf(state.graphKey);
    if (graph) state.graph = cached(this.graphs, graph, () => decodeGraph(graph));
    return state;
  }
}
