import { buendelTooLarge } from '../../domain/buendel/size-limit.js';
import { foldWithinLimit, type Folded } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import { flatMap } from '../../domain/groups.js';
import { error, hasError, type Problem } from '../../domain/problem.js';
import { verdictFootprint } from '../../domain/rounds/footprint.js';
import { nextRound, type Turn } from '../../domain/rounds/next-round.js';
import { Relations } from '../../domain/rounds/relations.js';
import type { Statement } from '../../domain/statement.js';
import { NO_WAITS, Waits, type Wait } from '../../domain/waiting/waits.js';
import { unpack, type StoredStatement } from '../../store/write/find-statements.js';
import type { Hub } from '../hub.js';
import { located, verdictOn, type KeyedSubmission, type Verdict } from '../verdict.js';
import type { Backlog } from './backlog.js';
import type { Component } from './components.js';
import type { PendingPush, Resolved } from './pending-push.js';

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

/** All that deciding needs of the hub. */
export interface FoldingHub {
  logger: { error(details: object, message: string): void };
  settings: Pick<Hub['settings'], 'maxBuendelObjects'>;
}

interface Added {
  keyed: KeyedSubmission;
  statement: Statement;
  push?: PendingPush;
  /** The push as it has entered the latest fold. */
  resolved?: Resolved;
  verdict?: Verdict;
}

/** One component while a batch adds statements to it. */
export class ComponentFold {
  /** The fold of `statements`, once one is accepted and the component is settled. */
  result?: Folded;
  /** Where the statements of `result` wait. */
  waits?: Waits;
  /** The number of folds so far. */
  folds = 0;
  private readonly added: Added[] = [];
  private pending: Added[] = [];
  /** How many of `added` there were when the component was last settled. Their verdicts are final. */
  private final = 0;
  /** Whether `result` is not the fold of the accepted statements. */
  private stale = false;
  /** Whether each statement gets the verdict that it would get alone, and not that of the whole batch. */
  private inOrder = false;
  /** How many of the pending statements a round may choose from. It doubles after each round, up to `maxWidth`. */
  private width = Infinity;
  private maxWidth = Infinity;
  private decoded?: StoredStatement[];

  constructor(
    readonly component: Component,
    private readonly backlog: Backlog,
    private readonly hub: FoldingHub,
  ) {}

  /** The stored statements, decoded on first use, so that only the component in hand is in memory as objects. */
  get stored(): readonly StoredStatement[] {
    return (this.decoded ??= this.component.stored.map(unpack));
  }

  /** The verdicts on the statements that the fold has accepted, in their order of arrival. */
  get accepted(): Verdict[] {
    return flatMap(this.added, ({ verdict }) => (verdict?.statement ? [verdict] : []));
  }

  /** The stored statements, then the accepted ones. */
  get statements(): Statement[] {
    return [...this.stored, ...this.accepted].map(({ statement }) => statement!);
  }

  get settled(): boolean {
    return this.pending.length === 0 && !this.stale;
  }

  add(keyed: KeyedSubmission, statement: Statement, push?: PendingPush): void {
    const added = { keyed, statement, push };
    this.added.push(added);
    this.pending.push(added);
    // Whether a push is accepted depends on who is responsible, and no later statement may have a say in that.
    if (push) this.inOrder = true;
  }

  /** Folds once. The fold that settles the component gives the verdicts on all that was added since it last was settled. */
  foldOnce(): [KeyedSubmission, Verdict][] {
    // A push is resolved against the states that the accepted statements give, and no others.
    if (this.pending.length > 0 && !(this.stale && this.pending.some(({ push }) => push))) this.foldRound();
    else this.foldAccepted();
    if (!this.settled) return [];
    const verdicts = this.added
      .slice(this.final)
      .map(({ keyed, verdict }): [KeyedSubmission, Verdict] => [keyed, verdict!]);
    this.final = this.added.length;
    return verdicts;
  }

  /** One fold decides on all pending statements, unless one of them is a push or must be rejected. Then it takes a round. */
  private foldRound(): void {
    const earlier = this.statements;
    const planned = this.inOrder
      ? this.nextRound(earlier)
      : this.pending.map((item) => ({ item, footprint: undefined }));
    const round = planned.filter(({ item }) => this.resolve(item));
    if (round.length > 0) this.foldIn(earlier, round);
    this.pending = this.pending.filter(({ verdict }) => !verdict);
  }

  /** Rejects a push that its conditions keep out of the fold, and tells whether the statement may enter. */
  private resolve(item: Added): boolean {
    const objects = this.result?.objects;
    item.resolved = undefined;
    try {
      item.resolved = item.push?.resolve(objects && ((id) => objects.get(id)));
      if (item.resolved && hasError(item.resolved.problems)) reject(item, item.resolved.problems);
    } catch (fault) {
      reject(item, [this.failure(fault)]);
    }
    return !item.verdict;
  }

  private foldIn(earlier: Statement[], round: readonly Turn<Added>[]): void {
    const added = round.map(({ item }) => (item.resolved ?? item).statement);
    const { result, problems } = this.attempt(earlier, added);
    if (!this.inOrder && round.length > 1 && (!result || problems.some(hasError))) this.inOrder = true;
    else if (result) this.decide(round, result, problems, new Waits([...earlier, ...added], result));
    else this.narrow(round, problems[0]!);
  }

  private nextRound(earlier: readonly Statement[]): Turn<Added>[] {
    const candidates = this.pending.slice(0, this.width);
    const statements = candidates.map(({ statement }) => statement);
    let relations: Relations | undefined;
    try {
      return nextRound(candidates, ({ statement, push }) => {
        const footprint = verdictFootprint(statement, (relations ??= new Relations(earlier, statements)));
        return footprint && push ? push.widen(footprint, relations) : footprint;
      });
    } catch (fault) {
      // A statement that breaks the fold may break this too, and only its own fold can reject it.
      this.hub.logger.error({ err: fault, keys: this.component.keys.slice(0, 10) }, 'planning a round failed');
      this.maxWidth = this.width = 1;
      return [{ item: candidates[0]!, footprint: undefined }];
    }
  }

  /** A rejected statement was in the fold too, so whatever depends on it is left to the next round. */
  private decide(round: readonly Turn<Added>[], result: Folded, found: (readonly Problem[])[], waits: Waits): void {
    const spoilt = new Set<string>();
    for (const [index, { item, footprint }] of round.entries()) {
      if (spoilt.size === 0 || !footprint?.reads.some((key) => spoilt.has(key))) {
        const problems = found[index]!;
        const excess = hasError(problems) ? undefined : this.excessOf(item, result, waits);
        if (excess || hasError(problems)) reject(item, excess ? [excess] : problems);
        else this.accept(item, problems, result);
      }
      if (!item.verdict?.statement) for (const key of footprint?.writes ?? []) spoilt.add(key);
    }
    const accepted = round.filter(({ item }) => item.verdict?.statement).length;
    // Where the backlog has no room for some statements of a batch that is judged as a whole, the others are folded again.
    if (!this.inOrder && accepted < round.length) {
      for (const { item } of round) if (item.verdict?.statement) item.verdict = undefined;
    } else if (accepted === round.length) [this.result, this.waits, this.stale] = [result, waits, false];
    else if (accepted > 0) this.stale = true;
    this.width = Math.min(this.width * 2, this.maxWidth);
  }

  private accept(item: Added, found: readonly Problem[], result: Folded): void {
    const { resolved } = item;
    try {
      const ofPush = resolved
        ? [...resolved.problems, ...(resolved.warnings?.((id) => result.objects.get(id)) ?? [])]
        : [];
      const entered = resolved ?? item;
      item.verdict = verdictFor(entered, [...found, ...ofPush], outcomeOf(entered.statement, result));
    } catch (fault) {
      reject(item, [this.failure(fault)]);
    }
    // Its states would keep each round's fold in memory.
    item.resolved = undefined;
  }

  /** A fold that is too large or fails names no culprit, so the rounds narrow until one statement fails alone. */
  private narrow(round: readonly Turn<Added>[], problems: readonly Problem[]): void {
    const first = round[0]!.item;
    const wasOvertaken = this.reopen(this.added.indexOf(first));
    if (round.length === 1 && !wasOvertaken) reject(first, problems);
    this.width = Math.ceil(round.length / 2);
  }

  private foldAccepted(): void {
    const statements = this.statements;
    const { length } = this.stored;
    if (statements.length === length)
      return void ([this.result, this.waits, this.stale] = [undefined, undefined, false]);
    const { result } = this.attempt(statements.slice(0, length), statements.slice(length));
    if (result) [this.result, this.waits, this.stale] = [result, new Waits(statements, result), false];
    else if (this.maxWidth === 1) throw new Error('Statements that were accepted one by one cannot be folded.');
    else {
      // A statement that was rejected has kept the bundle within its limit.
      this.reopen(this.final);
      this.maxWidth = this.width = 1;
    }
  }

  /** Takes back the verdicts from this place on, and tells whether any was an acceptance. */
  private reopen(place: number): boolean {
    this.pending = this.added.slice(place);
    const hadAccepted = this.pending.some(({ verdict }) => verdict?.statement);
    for (const added of this.pending) added.verdict = undefined;
    this.stale ||= hadAccepted;
    return hadAccepted;
  }

  /** The reason to reject a held statement whose sender has no room for it. */
  private excessOf({ keyed: { keys }, statement }: Added, result: Folded, waits: Waits): Problem | undefined {
    const held = result.statusOf(statement.id) === 'HELD' ? keys : waits.of(statement, keys).map(([key]) => key);
    if (held.length === 0) return undefined;
    this.backlog.countJoined(this.component, this.stored);
    return this.backlog.admitHeld(statement, held);
  }

  private attempt(earlier: Statement[], added: Statement[]): { result?: Folded; problems: (readonly Problem[])[] } {
    this.folds++;
    try {
      const { maxBuendelObjects } = this.hub.settings;
      const result = foldWithinLimit(earlier, added, maxBuendelObjects);
      return {
        result,
        problems: added.map(({ id }) => result?.problemsOf(id) ?? [buendelTooLarge(maxBuendelObjects)]),
      };
    } catch (fault) {
      const problem = this.failure(fault);
      return { problems: added.map(() => [problem]) };
    }
  }

  /** Stored, a statement that breaks the fold would block its objects for good; thrown, it would stop its file. */
  private failure(fault: unknown): Problem {
    this.hub.logger.error({ err: fault, keys: this.component.keys.slice(0, 10) }, 'the fold failed');
    const message = 'The hub failed on this Vorgang and has applied nothing of it. Ask the operator to see the log.';
    return error('INTERNAL_ERROR', message);
  }
}

function verdictFor(
  { keyed, statement }: Pick<Added, 'keyed' | 'statement'>,
  found: readonly Problem[],
  outcome: StoredStatement | { status: 'REJECTED' },
): Verdict {
  const { submission } = keyed;
  const problems = [...submission.parsed.problems, ...found.map((one) => located(one, submission))];
  return verdictOn(keyed, { id: statement.id, problems, ...outcome });
}

function reject(added: Added, problems: readonly Problem[]): void {
  added.verdict = verdictFor(added, problems, { status: 'REJECTED' });
  added.resolved = undefined;
}
