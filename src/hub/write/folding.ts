import type { Logger } from 'pino';
import { buendelTooLarge } from '../../domain/buendel/size-limit.js';
import { foldWithinLimit, type Folded } from '../../domain/fold/fold.js';
import { flatMap } from '../../domain/groups.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { unpack, type StoredStatement } from '../../store/write/find-statements.js';
import type { Component } from './components.js';
import type { Verdict } from './verdict.js';

/** What a fold makes of one of its statements. */
export function outcomeOf(statement: Statement, result: Folded): StoredStatement {
  const lokationen = [...new Set(result.lokationenOf(statement.id).map(({ id }) => id))];
  return { statement, status: result.statusOf(statement.id), lokationen };
}

/** Those of a component's stored statements on which a new fold decides otherwise, such as a HELD one that now counts. */
export function changedOutcomes(stored: readonly StoredStatement[], result: Folded): StoredStatement[] {
  return flatMap(stored, ({ statement, status, lokationen }) => {
    const now = outcomeOf(statement, result);
    return now.status === status && now.lokationen.join() === lokationen.join() ? [] : [now];
  });
}

/** One component while a batch adds statements to it. */
export class Folding {
  readonly stored: readonly StoredStatement[];
  /** The stored statements, then the accepted ones. */
  readonly statements: Statement[];
  readonly accepted: Verdict[] = [];
  /** The fold of `statements`, once one is accepted. */
  result?: Folded;
  private readonly pending: Verdict[] = [];
  private oneByOne = false;

  constructor(
    readonly component: Component,
    private readonly logger: Logger,
  ) {
    this.stored = component.stored.map(unpack);
    this.statements = this.stored.map(({ statement }) => statement);
  }

  get settled(): boolean {
    return this.pending.length === 0;
  }

  add(verdict: Verdict): void {
    this.pending.push(verdict);
    // Whether a push is accepted depends on who is responsible, and no later statement may have a say in that.
    if (verdict.submission.origin === 'PUSH') this.oneByOne = true;
  }

  /** Folds once. That decides on all pending statements, unless one of them is a push or must be rejected. */
  settleSome(): void {
    const tried = this.pending.slice(0, this.oneByOne ? 1 : undefined);
    const { result, problems } = this.attempt(tried.map(({ statement }) => statement!));
    const passed = result && !problems.some(hasError);
    if (!passed && tried.length > 1) {
      this.oneByOne = true;
      return;
    }
    this.pending.splice(0, tried.length);
    if (passed) this.result = result;
    tried.forEach((verdict, index) => {
      const segment = verdict.submission.reading.position;
      const located = problems[index]!.map((problem) => (segment === undefined ? problem : { segment, ...problem }));
      verdict.problems = [...verdict.problems, ...located];
      if (!passed) return void Object.assign(verdict, { status: 'REJECTED', statement: undefined });
      Object.assign(verdict, outcomeOf(verdict.statement!, result));
      this.statements.push(verdict.statement!);
      this.accepted.push(verdict);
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
