import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { ObjectState } from '../../domain/state.js';
import type { MpId } from '../../domain/statement.js';
import { formatInstant } from '../../domain/time.js';

// The refusals of an `ifUnchangedSince`, which a push shares with the acts that may push nothing.

const MAX_NAMED = 10;

export function refusedSince(code: string, since: Instant, fault: string): Problem {
  return error(code, `ifUnchangedSince: ${formatInstant(since)} ${fault}`);
}

/** Each commit until an instant in the future would count as known to the sender. */
export function inFuture(since: Instant, now: Instant): Problem | undefined {
  if (since <= now) return undefined;
  return refusedSince('INVALID_VALUE', since, 'lies in the future. Give the knownAt of your read, or a recordedAt.');
}

/** Compares what a party saw of an object at `since` with what it sees today. */
export function changedSince(
  since: Instant,
  party: MpId,
  then: ObjectState | undefined,
  today: ObjectState | undefined,
): Problem | undefined {
  const any = today ?? then;
  if (!any) return undefined;
  const [change] = changesBetween(then, today ?? emptyState(any.id, any.objekttyp), [party]);
  if (!change) return undefined;
  const what = shortList(change.stammdaten) || 'the time of your role';
  return refusedSince('CHANGED_MEANWHILE', since, `is out of date: ${any.id} has changed in ${what}. Read it again.`);
}

export function shortList(names: readonly string[]): string {
  return (
    names.slice(0, MAX_NAMED).join(', ') + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '')
  );
}
