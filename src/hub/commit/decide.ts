import { statesOf } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Wait } from '../../domain/waiting/waits.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import type { Verdict } from '../verdict.js';
import { changedOutcomes, outcomeOf, type FoldingHub } from './component-fold.js';
import { DeviceCheck, type DeviceFindings } from './device-check.js';
import { judge } from './judge.js';
import type { Loaded } from './load.js';
import { StateChanges, type Changes } from './state-changes.js';

/** All that a commit stores of one batch. */
export interface BatchDecision {
  /** A verdict on each submission, in their order. */
  verdicts: readonly Verdict[];
  /** By journal ID, the status of each accepted Vorgang after the whole batch. Its verdict may come from an earlier fold. */
  outcomes: ReadonlyMap<number, StoredStatement>;
  /** The Vorgänge of earlier commits that have another status now, concern other objects, or wait otherwise. */
  earlierOutcomes: readonly StoredStatement[];
  /** The objects of earlier statements that now wait on some of them. The batch's own objects may no longer lead to these. */
  detached: readonly string[];
  changes: Changes;
  devices: DeviceFindings;
}

/** The second step of a commit. It reads and writes nothing. */
export async function decide(loaded: Loaded, hub: FoldingHub): Promise<BatchDecision> {
  const outcomes = new Map<number, StoredStatement>();
  const earlierOutcomes: StoredStatement[] = [];
  const detached = new Set<string>();
  const changes = new StateChanges(loaded.states);
  const devices = new DeviceCheck();
  const verdicts = await judge(loaded, hub, ({ component, stored, accepted, waits }, result) => {
    changes.add(component.keys, statesOf(result));
    const waitsOf = (at: number): readonly Wait[] => waits!.of(stored[at]!.statement, component.stored[at]!.keys);
    for (const outcome of changedOutcomes(stored, result, waitsOf)) {
      earlierOutcomes.push(outcome);
      for (const id of detachedBy(outcome, loaded.states)) detached.add(id);
    }
    for (const verdict of accepted) {
      const statement = verdict.statement!;
      outcomes.set(statement.id, outcomeOf(statement, result, waits!.of(statement, verdict.keys)));
      devices.add(verdict, result);
    }
  });
  const { states, candidates, events } = changes;
  return {
    verdicts,
    outcomes,
    earlierOutcomes,
    detached: [...detached],
    changes: { states, candidates, events },
    devices: devices.findings,
  };
}

/** The objects that a changed outcome may no longer join. */
export function detachedBy({ statement, waits }: StoredStatement, states: ReadonlyMap<string, string>): string[] {
  const objects = waits.length > 0 ? foldKeys(statement).filter((key) => states.has(key)) : [];
  return objects.length > 1 ? objects : [];
}

/** One decision from those on two parts of a batch that share no footprint. `verdicts` has those of both, in their order. */
export function joinDecisions(a: BatchDecision, b: BatchDecision, verdicts: readonly Verdict[]): BatchDecision {
  const both = <T>(of: (decision: BatchDecision) => Iterable<T>): T[] => [...of(a), ...of(b)];
  return {
    verdicts,
    outcomes: new Map(both(({ outcomes }) => outcomes)),
    earlierOutcomes: both(({ earlierOutcomes }) => earlierOutcomes),
    detached: both(({ detached }) => detached),
    changes: {
      states: both(({ changes }) => changes.states),
      events: both(({ changes }) => changes.events),
      candidates: {
        access: both(({ changes }) => changes.candidates.access),
        terms: both(({ changes }) => changes.candidates.terms),
        search: both(({ changes }) => changes.candidates.search),
      },
    },
    devices: { warnings: both(({ devices }) => devices.warnings), mountings: both(({ devices }) => devices.mountings) },
  };
}
