import { expect, test } from 'vitest';
import { changedSteps, RULES } from '../../src/features/ebd/bindings.js';
import { FINGERPRINTS } from '../../src/features/ebd/fingerprints.js';
import type { Tree } from '../../src/features/ebd/trees/tree.js';
import { readTrees } from '../../src/features/ebd/trees/trees.js';
import { describeWithShared } from '../support/shared.js';
import { fullTrees } from './full-trees.js';

const own = fullTrees();

test('each rule has a step in its tree, and a fingerprint', () => {
  expect([...own.byCode.keys()].sort()).toEqual([...RULES.keys()].sort());
  for (const [ebd, rules] of RULES) {
    const steps = Object.keys(rules);
    expect([...own.byCode.get(ebd)!.steps.keys()], ebd).toEqual(expect.arrayContaining(steps));
    expect([...new Set(FINGERPRINTS[ebd]!.match(/\d+(?=:)/g))], ebd).toEqual(steps);
  }
});

test('trees share their rules just where they take the same course', () => {
  const firstLike = (likeness: (ebd: string) => unknown) =>
    [...RULES.keys()].map((ebd, _, all) => all.find((other) => likeness(other) === likeness(ebd)));
  expect(firstLike((ebd) => RULES.get(ebd))).toEqual(firstLike((ebd) => courseOf(own.byCode.get(ebd)!).join()));
});

function courseOf({ steps }: Tree) {
  return [...steps.values()].flatMap(({ number, branches }) =>
    branches
      .map(({ answer, next, code, cluster = '' }) =>
        [number, answer, next, code, /^(Zustimmung|Ablehnung)( |$)/.exec(cluster)?.[1]].join(' '),
      )
      .sort(),
  );
}

describeWithShared('ebd', "the BDEW's trees", (directory) => {
  test('have the steps, branches, codes and clusters of ours, and the wording that each rule was written for', () => {
    const theirs = readTrees(directory);
    for (const [ebd, tree] of own.byCode) expect(courseOf(tree), ebd).toEqual(courseOf(theirs.byCode.get(ebd)!));
    expect(changedSteps(theirs)).toEqual([]);
  });
});
