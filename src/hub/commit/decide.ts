import type { Logger } from 'pino';
import { statesOf } from '../../domain/fold/fold.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import type { Verdict } from '../verdict.js';
import { changedOutcomes, outcomeOf } from './component-fold.js';
import { DeviceCheck } from './device-check.js';
import { judge } from './judge.js';
import type { Loaded } from './load.js';
import { StateChanges } from './state-changes.js';

/** All that a commit stores. */
export interface Decision {
  /** A verdict on each submission, in their order. */
  verdicts: readonly Verdict[];
  /** By journal ID, the status of each accepted Vorgang after the whole batch. Its verdict may come from an earlier fold. */
  outcomes: ReadonlyMap<number, StoredStatement>;
  /** The Vorgänge of earlier commits that have another status now, or concern other objects. */
  earlierOutcomes: readonly StoredStatement[];
  changes: StateChanges;
  devices: DeviceCheck;
}

/** The second step of a commit. It reads and writes nothing. */
export async function decide(loaded: Loaded, logger: Logger): Promise<Decision> {
  const outcomes = new Map<number, StoredStatement>();
  const earlierOutcomes: StoredStatement[] = [];
  const changes = new StateChanges(loaded.states);
  const devices = new DeviceCheck();
  const verdicts = await judge(loaded, logger, ({ component, stored, accepted }, result) => {
    changes.add(component.keys, statesOf(result));
    for (const outcome of changedOutcomes(stored, result)) earlierOutcomes.push(outcome);
    for (const verdict of accepted) {
      outcomes.set(verdict.id!, outcomeOf(verdict.statement!, result));
      devices.add(verdict, result);
    }
  });
  return { verdicts, outcomes, earlierOutcomes, changes, devices };
}
