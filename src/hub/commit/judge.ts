import { isMabis } from '../../domain/fold/fold-mabis.js';
import type { Folded } from '../../domain/fold/fold.js';
import { cached, extended } from '../../domain/groups.js';
import { error, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { numberKey } from '../../store/write/find-numbers.js';
import { forEachPaced } from '../pace.js';
import type { ParsedVorgang } from '../submission.js';
import { located, verdictOn, type KeyedSubmission, type Verdict } from '../verdict.js';
import { ComponentFold, type FoldingHub } from './component-fold.js';
import { ComponentStates } from './component-states.js';
import type { Component } from './components.js';
import type { Loaded } from './load.js';
import { PendingPush } from './pending-push.js';

/**
 * Gives each submission the verdict that it would get alone, after those before it. `onFolded` hears of each component
 * that has accepted a statement, with its last fold, which is dropped afterwards.
 */
export async function judge(
  loaded: Loaded,
  hub: FoldingHub,
  onFolded: (component: ComponentFold, result: Folded) => void,
): Promise<Verdict[]> {
  const { batch, lastVorgang, ids, usedNumbers, components, backlog } = loaded;
  const verdicts = new Map<KeyedSubmission, Verdict>();
  const folds = new Map<Component, ComponentFold>();
  const states = new WeakMap<ComponentFold, ComponentStates>();
  const usedInBatch = new Map<string, KeyedSubmission>();
  let lastId = lastVorgang;

  function foldOf({ keys }: KeyedSubmission): ComponentFold {
    const component = components.get(keys[0]!)!;
    return cached(folds, component, () => new ComponentFold(component, backlog, hub));
  }

  function add(keyed: KeyedSubmission, statement: Statement): void {
    const fold = foldOf(keyed);
    if (keyed.submission.origin !== 'PUSH' || isMabis([statement])) return fold.add(keyed, statement);
    const own = cached(states, fold, () => new ComponentStates(loaded, () => fold.stored.map((one) => one.statement)));
    fold.add(keyed, statement, new PendingPush(keyed, statement, own));
  }

  function* settle(fold: ComponentFold): Generator<void> {
    while (!fold.settled) {
      for (const [keyed, verdict] of fold.foldOnce()) verdicts.set(keyed, verdict);
      yield;
    }
  }

  /** The accepted Vorgang that has this number: one of this batch, or else one of the journal. */
  function originalOf(number: string): Pick<Verdict, 'hash' | 'lokationen' | 'originalKnown'> | undefined {
    const earlier = verdicts.get(usedInBatch.get(number)!);
    if (earlier?.statement) return earlier;
    const stored = usedNumbers.get(number);
    return stored && { ...stored, originalKnown: stored.known };
  }

  function record(keyed: KeyedSubmission, statement: Statement): Verdict {
    const { problems } = keyed.submission.parsed;
    const excess = backlog.admitRecorded(statement);
    if (excess) return rejection(keyed, statement.id, [...problems, located(excess, keyed.submission)]);
    return verdictOn(keyed, { id: statement.id, status: 'RECORDED', problems, statement });
  }

  function* steps(): Generator<void> {
    for (const [place, keyed] of batch.entries()) {
      const nextId = (): number => ids?.[place] ?? ++lastId;
      const { parsed, refusal, byOperator } = keyed.submission;
      const number = numberKey(parsed);
      const earlier = keyed.hash ? usedInBatch.get(number) : undefined;
      // Only the fold can tell whether the earlier one is accepted, and so has used the number up.
      if (earlier?.keys.length) yield* settle(foldOf(earlier));
      const original = keyed.hash ? originalOf(number) : undefined;

      if (refusal) verdicts.set(keyed, rejection(keyed, undefined, refusal));
      else if (original && original.hash === keyed.hash) verdicts.set(keyed, duplicate(keyed, original));
      else if (original) verdicts.set(keyed, rejection(keyed, nextId(), [numberIsUsed(parsed), ...parsed.problems]));
      else if (!parsed.statement) verdicts.set(keyed, rejection(keyed, nextId(), parsed.problems));
      else {
        usedInBatch.set(number, keyed);
        const statement = extended(parsed.statement, { id: nextId(), byOperator });
        if (keyed.keys.length > 0) add(keyed, statement);
        else verdicts.set(keyed, record(keyed, statement));
      }
      yield;
    }
    for (const [component, fold] of folds) {
      yield* settle(fold);
      if (fold.result) onFolded(fold, fold.result);
      folds.delete(component);
    }
  }

  await forEachPaced(steps(), () => {});
  return batch.map((keyed) => verdicts.get(keyed)!);
}

function rejection(keyed: KeyedSubmission, id: number | undefined, problems: readonly Problem[]): Verdict {
  return verdictOn(keyed, { id, status: 'REJECTED', problems });
}

function duplicate(keyed: KeyedSubmission, original: Pick<Verdict, 'lokationen' | 'originalKnown'>): Verdict {
  const { lokationen, originalKnown } = original;
  return verdictOn(keyed, { status: 'DUPLICATE', problems: [], lokationen, originalKnown });
}

function numberIsUsed({ sender, vorgangsnummer, position }: ParsedVorgang): Problem {
  const message = `${sender} has used the Vorgangsnummer ${JSON.stringify(vorgangsnummer)} before, with other content. Give each Vorgang its own number, a correction too.`;
  return error('DUPLICATE_VORGANGSNUMMER', message, position);
}
