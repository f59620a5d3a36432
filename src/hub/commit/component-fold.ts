import type { Logger } from 'pino';
import { buendelTooLarge } from '../../domain/buendel/size-limit.js';
import { foldWithinLimit, type Folded } from '../../domain/fold/fold.js';
import { flatMap } from '../../domain/groups.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { unpack, type StoredStatement } from '../../store/write/find-statements.js';
import { located, verdictOn, type KeyedSubmission, type Verdict } from '../verdict.js';
import type { Component } from './components.js';

/** What a fold makes of one of its statements. */
export function outcomeOf(statement: Statement, result: Folded): StoredStatement {
  const lokationen = [...new Set(result.lokationenOf(statement.id).map(({ id }) => id))];
  return { statement, status: result.statusOf(statement.id), lokationen };
}

/** The stored statements of a component on which a new fold decides otherwise, such as a HELD one that now counts. */
export function changedOutcomes(stored: readonly StoredStatement[], result: Folded): StoredStatement[] {
  return flatMap(stored, ({ statement, status, lokationen }) => {
    const now = outcomeOf(statement, result);
    return now.status === status && now.lokationen.join() === lokationen.join() ? [] : [now];
  });
}

/** One component while a batch adds statements to it. */
export class ComponentFold {
  /** The verdicts on the statements that the fold has accepted. */
  readonly accepted: Verdict[] = [];
  /** The fold of `statements`, once one is accepted. */
  result?: Folded;
  private readonly pending: { keyed: KeyedSubmission; statement: Statement }[] = [];
  private decoded?: StoredStatement[];
  private oneByOne = false;

  constructor(
    readonly component: Component,
    private readonly logger: Logger,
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
    const { result, problems: found } = this.attempt(tried.map(({ statement }) => statement));
    const passed = result && !found.some(hasError);
    if (!passed && tried.length > 1) {
      this.oneByOne = true;
      return [];
    }
    this.pending.splice(0, tried.length);
    if (passed) this.result = result;
    return tried.map(({ keyed, statement }, index) => {
      const { submission } = keyed;
      const problems = [...submission.parsed.problems, ...found[index]!.map((one) => located(one, submission))];
      const outcome = passed ? outcomeOf(statement, result) : { status: 'REJECTED' as const };
      const verdict = verdictOn(keyed, { id: statement.id, problems, ...outcome });
      if (passed) this.accepted.push(verdict);
      return [keyed, verdict];
    });
  }

  private attempt(added: Statement[]): { result?: Folded; problems: (readonly Problem[])[] } {
    try {
      const result = foldWithinLimit(this.statements, added);
      return { result, problems: added.map(({ id }) => result?.problemsOf(id) ?? [buendelTooLarge()]) };
    } catch (fault) {
      // Stored, a statement that breaks the fold would block its objects for good; thrown, it would stop its file.
      this.logger.error({ err: fault, keys: this.component.keys.slice(0, 10) }, 'the fold failed');
      const message = 'The hub failed on this Vorgang and has applied nothing of it. Ask the operator to see the log.';
      return { problems: added.map(() => [error('INTERNAL_ERROR', message)]) };
    }
  }
}
