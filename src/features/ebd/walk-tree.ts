import { quote } from '../../edifact/problem.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { Tree } from './trees/tree.js';
import { treesWith, type EbdTrees } from './trees/trees.js';
import { Contradiction, walk, type GivenAnswer, type Walk, type WalkOptions } from './trees/walk.js';

declare module '../../hub/settings.js' {
  interface HubSettings {
    /** The decision trees, with those that the operator supplies. Unset: the hub's own. */
    ebd?: EbdTrees;
  }
}

const OWN_ONLY = treesWith([]);

export function treesOf({ settings }: Hub): EbdTrees {
  return settings.ebd ?? OWN_ONLY;
}

export function treeOf({ byCode }: EbdTrees, ebd: string): Tree {
  const tree = byCode.get(ebd);
  if (tree) return tree;
  throw new HubError(
    'NO_EBD',
    `This hub has no tree ${quote(ebd)}. The query ebds lists its trees, and its operator can add others in HUB_EBD_DIR.`,
  );
}

/** An answer to a step that is not on the path is ignored, but one to a step that does not exist is a mistake. */
export function checkAnswers(trees: readonly Tree[], answers: readonly GivenAnswer[]): void {
  const seen = new Set<string>();
  for (const [index, { ebd, step, round }] of answers.entries()) {
    const refuse = (fault: string): HubError => new HubError('BAD_USER_INPUT', `answers[${index}]: ${fault}`);
    const tree = trees.find((one) => one.ebd === ebd);
    if (!tree) throw refuse(`${quote(ebd)} is not walked here. Give ${trees.map((one) => one.ebd).join(' or ')}.`);
    if (!tree.steps.has(step)) throw refuse(`${ebd} has no step ${quote(step)}. Give the step of the question.`);
    if ((round ?? 1) < 1) throw refuse(`There is no round ${round}. They count from 1.`);
    const key = `${ebd} ${step} ${round ?? 1}`;
    if (seen.has(key)) throw refuse(`Step ${step} of ${ebd} is answered twice. Give one answer.`);
    seen.add(key);
  }
}

export async function walkTree(tree: Tree, options: WalkOptions): Promise<Walk> {
  try {
    return await walk(tree, options);
  } catch (thrown) {
    throw thrown instanceof Contradiction ? new HubError('STEP_DECIDED', thrown.message) : thrown;
  }
}

/** Any tree, with every answer from a person. */
export async function walkByHand(hub: Hub, ebd: string, answers: readonly GivenAnswer[]): Promise<Walk> {
  const tree = treeOf(treesOf(hub), ebd);
  checkAnswers([tree], answers);
  return walkTree(tree, { answers });
}
