import { expect, test } from 'vitest';
import { bindingOf, changedSteps, RULES } from '../../src/features/ebd/bindings.js';
import { meaningOf, OWN_TREES } from '../../src/features/ebd/trees/own-trees.js';
import { readTree, type Tree } from '../../src/features/ebd/trees/tree.js';
import { readTrees, treesWith } from '../../src/features/ebd/trees/trees.js';
import { describeWithShared } from '../support/shared.js';
import { treeFile } from './own-trees.js';

test('each rule has its step in a tree that comes with the hub', () => {
  for (const [ebd, rules] of RULES) {
    expect([...OWN_TREES.get(ebd)!.steps.keys()], ebd).toEqual(expect.arrayContaining(Object.keys(rules)));
  }
});

test('trees share their rules just where they take the same course', () => {
  const firstLike = (likeness: (ebd: string) => unknown) =>
    [...RULES.keys()].map((ebd, _, all) => all.find((other) => likeness(other) === likeness(ebd)));
  expect(firstLike((ebd) => RULES.get(ebd))).toEqual(firstLike((ebd) => courseOf(OWN_TREES.get(ebd)!).join()));
});

test("a code's meaning depends on its tree or code list", () => {
  expect(meaningOf('E_0622', 'A07')).toEqual({ de: 'Die Meldung kam zu spät.', en: 'The request came too late.' });
  expect(meaningOf('E_0608', 'A07')?.en).toContain('60 Werktage');
  expect(meaningOf('S_0087', 'ZE1')?.en).toContain('has been answered');
  expect([meaningOf('E_0622', 'A51'), meaningOf('E_9999', 'A01')]).toEqual([undefined, undefined]);
});

test('a changed step loses our words and our rule, until the operator accepts it', () => {
  const edition = readTree(treeFile('E_0603', [10, 'Ist alles in Ordnung?', 'A99-', 'A01+']));
  const seen = (accepted = {}) => {
    const trees = treesWith([edition], accepted);
    const step = trees.byCode.get('E_0603')!.steps.get('10')!;
    const words = [step.text, step.branches[1]!.meaning].filter(Boolean);
    return [step.question, words.length, bindingOf(trees, edition, step), changedSteps(trees)];
  };
  expect(seen()).toEqual(['Ist alles in Ordnung?', 0, 'CHANGED', ['E_0603/10']]);
  expect(seen({ E_0603: { 10: edition.steps.get('10')!.fingerprint } })).toEqual([
    'Ist alles in Ordnung?',
    2,
    'HUB',
    [],
  ]);
});

function courseOf({ steps }: Tree) {
  return [...steps.values()].flatMap(({ number, branches }) =>
    branches
      .map(({ answer, next, code, cluster }) => [number, answer, next, code, cluster?.toLowerCase()].join(' '))
      .sort(),
  );
}

/** Each run of five words in a text. */
function runsIn(text = '') {
  const words = text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  return words.slice(4).map((_, index) => words.slice(index, index + 5).join(' '));
}

const wordsOf = ({ name, steps }: Tree) => [
  name,
  ...[...steps.values()].flatMap(({ question, branches }) => [question, ...branches.map(({ note }) => note)]),
];

describeWithShared('ebd', "the BDEW's trees", (directory) => {
  // A Stornierung has code lists, and no official tree.
  const ours = [...OWN_TREES.values()].filter(({ ebd }) => ebd !== 'S_0086');

  test('have the steps, branches, codes and clusters of ours, and the wording that ours were written for', () => {
    const theirs = readTrees(directory);
    for (const tree of ours) {
      const official = theirs.byCode.get(tree.ebd)!;
      expect(official, tree.ebd).toMatchObject({ supplied: true, rolle: tree.rolle, edition: tree.edition });
      expect(courseOf(tree), tree.ebd).toEqual(courseOf(official));
      const texts = ({ steps }: Tree) => [...steps.values()].map(({ text }) => text);
      expect(texts(official), tree.ebd).toEqual(texts(tree));
    }
    expect(changedSteps(theirs)).toEqual([]);
  });

  test('share no run of five words with a text of ours', () => {
    const { byCode } = readTrees(directory);
    const theirs = new Set(ours.flatMap(({ ebd }) => wordsOf(byCode.get(ebd)!)).flatMap(runsIn));
    expect(theirs.size).toBeGreaterThan(1000);
    expect(
      [...OWN_TREES.values()]
        .flatMap(wordsOf)
        .flatMap(runsIn)
        .filter((run) => theirs.has(run)),
    ).toEqual([]);
  });
});
