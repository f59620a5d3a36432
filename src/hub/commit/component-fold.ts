import { buendelTooLarge } from '../../domain/buendel/size-limit.js';
import { foldWithinLimit, type Folded } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import { flatMap } from '../../domain/groups.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { NO_WAITS, Waits, type Wait } from '../../domain/waiting/waits.js';
import { unpack, type StoredStatement } from '../../store/write/find-statements.js';
import type { Hub } from '../hub.js';
import { located, verdictOn, type KeyedSubmission, type Verdict } from '../verdict.js';
import type { Backlog } from './backlog.js';
import type { Component } from './components.js';

/** What a fold makes of one of its statements. Without `waits`, it is joined under all its keys, which is never wrong. */
export function outcomeOf(statement: Statement, result: Folded, waits = NO_WAITS): StoredStatement {
  const lokationen = [...new Set(result.lokationenOf(statement.id).map(({ id }) => id))];
  return { statement, status: result.statusOf(statement.id), lokationen, waits };
}

/** The stored statements of a component on which a new fold decides otherwise, such as a HELD one that now counts. */
export function changedOutcomes(
  stored: readonly StoredStatement[],
  result: Folded,
  waitsOf = renewedWaits(stored, result),
): StoredStatement[] {
  let place = 0;
  return flatMap(stored, ({ statement, status, lokationen, waits }) => {
    const now = outcomeOf(statement, result, waitsOf(place++));
    const isSame = now.status === status && now.lokationen.join() === lokationen.join();
    return isSame && (now.waits === waits || now.waits.join() === waits.join()) ? [] : [now];
  });
}

/** Gives today's waits of the statement at a place, if it waits already. One that is joined needlessly is no fault. */
function renewedWaits(stored: readonly StoredStatement[], result: Folded): (place: number) => readonly Wait[] {
  const statements = stored.map(({ statement }) => statement);
  const waits = new Waits(statements, result);
  return (at) => (stored[at]!.waits.length > 0 ? waits.of(statements[at]!, foldKeys(statements[at]!)) : NO_WAITS);
}

type Pending = { keyed: KeyedSubmission; statement: Statement };

/** One component while a batch adds statements to it. */
export class ComponentFold {
  /** The verdicts on the statements that the fold has accepted. */
  readonly accepted: Verdict[] = [];
  /** The fold of `statements`, once one is accepted. */
  result?: Folded;
  /** Where the statements of `result` wait. */
  waits?: Waits;
  private pending: Pending[] = [];
  private decoded?: StoredStatement[];
  private oneByOne = false;

  constructor(
    readonly component: Component,
    private readonly backlog: Backlog,
    private readonly hub: Pick<Hub, 'logger' | 'settings'>,
  ) {}

  /** The stored statements, decoded on first use, so that only the component in hand is in memory as objects. */
  get stored(): readonly StoredStatement[] {
    return (this.decoded ??= this.component.stored.map(unpack));
  }

  /** The stored statements, then the accepted ones. */
  get statements(): Statement[] {
    return [...this.stored, ...this.accepted].map(({ statement }) => statement!);
  }

  get settled(): boolean {
    return this.pending.length === 0;
  }

  add(keyed: KeyedSubmission, statement: Statement): void {
    this.pending.push({ keyed, statement });
    // Whether a push is accepted depends on who is responsible, and no later statement may have a say in that.
    if (keyed.submission.origin === 'PUSH') this.oneByOne = true;
  }

  /** One fold decides on all pending statements, unless one of them is a push or must be rejected. Then each needs its own. */
  foldOnce(): [KeyedSubmission, Verdict][] {
    const tried = this.pending.slice(0, this.oneByOne ? 1 : undefined);
    const [earlier, added] = [this.statements, tried.map(({ statement }) => statement)];
    const { result, problems: found } = this.attempt(earlier, added);
    const passed = result && !found.some(hasError);
    if (!passed && tried.length > 1) {
      this.oneByOne = true;
      return [];
    }
    if (passed) {
      const waits = new Waits([...earlier, ...added], result);
      const refused = this.refuseExcess(tried, result, waits);
      if (refused.length > 0) return refused;
      [this.result, this.waits] = [result, waits];
    }
    this.pending.splice(0, tried.length);
    return tried.map(({ keyed, statement }, index) => {
      const { submission } = keyed;
      const problems = [...submission.parsed.problems, ...found[index]!.map((one) => located(one, submission))];
      const outcome = passed ? outcomeOf(statement, result) : { status: 'REJECTED' as const };
      const verdict = verdictOn(keyed, { id: statement.id, problems, ...outcome });
      if (passed) this.accepted.push(verdict);
      return [keyed, verdict];
    });
  }

  /** Rejects all at once that their senders have no room for, so that the others need only one more fold. */
  private refuseExcess(tried: readonly Pending[], result: Folded, waits: Waits): [KeyedSubmission, Verdict][] {
    const refused = new Map<KeyedSubmission, Verdict>();
    for (const { keyed, statement } of tried) {
      const { submission, keys } = keyed;
      const held = result.statusOf(statement.id) === 'HELD' ? keys : waits.of(statement, keys).map(([key]) => key);
      if (held.length === 0) continue;
      this.backlog.countJoined(this.component, this.stored);
      const excess = this.backlog.admitHeld(statement, held);
      if (!excess) continue;
      const problems = [...submission.parsed.problems, located(excess, submission)];
      refused.set(keyed, verdictOn(keyed, { id: statement.id, status: 'REJECTED', problems }));
    }
    if (refused.size > 0) this.pending = this.pending.filter(({ keyed }) => !refused.has(keyed));
    return [...refused];
  }

  private attempt(earlier: Statement[], added: Statement[]): { result?: Folded; problems: (readonly Problem[])[] } {
    try {
      const { maxBuendelObjects } = this.hub.settings;
      const result = foldWithinLimit(earlier, added, maxBuendelObjects);
      return {
        result,
        problems: added.map(({ id }) => result?.problemsOf(id) ?? [buendelTooLarge(maxBuendelObjects)]),
      };
    } catch (fault) {
      // Stored, a statement that breaks the fold would block its objects for good; thrown, it would stop its file.
      this.hub.logger.error({ err: fault, keys: this.component.keys.slice(0, 10) }, 'the fold failed');
      const message = 'The hub failed on this Vorgang and has applied nothing of it. Ask the operator to see the log.';
      return { problems: added.map(() => [error('INTERNAL_ERROR', message)]) };
    }
  }
}
