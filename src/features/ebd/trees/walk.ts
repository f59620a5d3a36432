import type { Instant } from '../../../domain/period.js';
import { hasCode, type Branch, type Step, type Text, type Tree } from './tree.js';
import { textOf, type Words } from './words.js';

/** What the hub says at a step. Without `answer` a person must decide or, with `until`, the walk must wait. */
export interface StepAnswer {
  answer?: boolean;
  reason?: Words;
  until?: Instant;
}

/** A person's answer. */
export interface GivenAnswer {
  ebd: string;
  step: string;
  /** The round that the answer is for. Unset: the first. */
  round?: number | null;
  answer: boolean;
  /** An answer that contradicts the hub counts only with this flag. */
  overrule?: boolean | null;
}

export interface Question {
  ebd: string;
  step: string;
  /** A tree that loops, over Zeiträume or the positions of an invoice, is walked in rounds from 1. */
  round: number;
  question: string;
  text?: Text;
  /** Why the hub answers as it does, or cannot answer. */
  reason?: string;
  /** The same in both languages. A path that an earlier release has stored lacks it. */
  reasonText?: Text;
}

export interface PathStep extends Question, Omit<Branch, 'next'> {
  /** Who answered the step. Unset where the step asks nothing. */
  decidedBy?: 'HUB' | 'PERSON' | 'STANDING';
  overruled: boolean;
}

export interface Walk {
  path: PathStep[];
  /** The step at which the walk stopped. Unset where it has reached an end of the tree. */
  open?: Question;
  /** Set where nobody can answer the open step yet. */
  waiting?: { until?: Instant };
}

export interface WalkOptions {
  answers: readonly GivenAnswer[];
  judge?: (step: Step, round: number, path: readonly PathStep[]) => Promise<StepAnswer>;
  /** A way back to an earlier step means "look again later", and not another round. */
  loopsWait?: boolean;
}

/** A person has answered otherwise than the hub, without saying that they mean to. */
export class Contradiction extends Error {}

/** This limit ends a loop of steps that ask nothing. No message has as many Zeiträume, and no list as many answers. */
const MAX_ROUNDS = 1000;

const LEADS_BACK: Words = [
  'Der Baum führt zu diesem Schritt zurück. Prüfen Sie erneut, sobald sich etwas geändert hat.',
  'The tree leads back to this step. Walk it again once something has changed.',
];

export async function walk(tree: Tree, { answers, judge, loopsWait }: WalkOptions): Promise<Walk> {
  const path: PathStep[] = [];
  const given = new Map(
    answers.filter(({ ebd }) => ebd === tree.ebd).map((one) => [`${one.step} ${one.round ?? 1}`, one]),
  );
  const visited = new Set<Step>();
  let round = 1;
  for (let step = tree.steps.values().next().value; step;) {
    if (visited.has(step)) {
      if (loopsWait || round === MAX_ROUNDS) {
        return { path, open: questionOf(tree, step, round, LEADS_BACK), waiting: {} };
      }
      visited.clear();
      round++;
    }
    visited.add(step);

    const asks = step.branches.length > 1;
    const said = (asks && (await judge?.(step, round, path))) || {};
    const question = questionOf(tree, step, round, said.reason);
    const taken = asks
      ? settle(question, said, given.get(`${step.number} ${round}`))
      : { answer: null, overruled: false };
    if (!taken) return { path, open: question, ...(said.until !== undefined && { waiting: { until: said.until } }) };
    const { next, ...branch }: Branch = step.branches.find(({ answer }) => answer === taken.answer)!;
    path.push({ ...question, ...branch, ...taken });
    step = next === undefined ? undefined : tree.steps.get(next);
  }
  return { path };
}

/** The steps that gave an answer code. */
export function codesOn(path: readonly PathStep[]): (PathStep & { code: string })[] {
  return path.filter(hasCode);
}

function questionOf({ ebd }: Tree, { number, question, text }: Step, round: number, why?: Words): Question {
  return { ebd, step: number, round, question, text, reason: why?.[1], reasonText: why && textOf(why) };
}

function settle(
  { ebd, step, reason }: Question,
  { answer, until }: StepAnswer,
  given: GivenAnswer | undefined,
): Pick<PathStep, 'answer' | 'decidedBy' | 'overruled'> | undefined {
  if (!given || given.answer === answer) {
    return answer === undefined ? undefined : { answer, decidedBy: 'HUB', overruled: false };
  }
  const overruled = answer !== undefined || until !== undefined;
  if (overruled && !given.overrule) {
    const stand = answer === undefined ? 'waits at' : `answers ${answer ? 'yes' : 'no'} to`;
    throw new Contradiction(
      `The hub ${stand} step ${step} of ${ebd}. ${reason} Leave your answer out, or give it with overrule: true.`,
    );
  }
  return { answer: given.answer, decidedBy: 'PERSON', overruled };
}
