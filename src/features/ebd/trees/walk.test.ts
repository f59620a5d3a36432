import { describe, expect, test } from 'vitest';
import { treeFile, withDirectory, type Row } from '../../../../test/ebd/own-trees.js';
import { describeWithShared } from '../../../../test/support/shared.js';
import { readTree } from './tree.js';
import { readTrees } from './trees.js';
import { codesOn, walk, type GivenAnswer } from './walk.js';

const ROWS: Row[] = [
  [1, 'Erste Frage?', '2', 'A01-'],
  [2, 'Zweite Frage?', '3', 'A02-'],
  [3, 'Dritte Frage?', 'A03+', '3'],
];
const treeOf = (...rows: Row[]) => readTree(treeFile('E_9000', ...rows));
const say = (step: number, answer: boolean, more = {}): GivenAnswer => ({
  ebd: 'E_9000',
  step: String(step),
  answer,
  ...more,
});

describe('a walk', () => {
  const judge = async ({ number }: { number: string }) =>
    number === '1' ? { answer: true, reason: ['So ist es.', 'So it is.'] as const } : {};

  test('takes what the hub decides, stops where it cannot, and goes on with an answer', async () => {
    expect(await walk(treeOf(...ROWS), { answers: [], judge })).toMatchObject({
      path: [{ step: '1', answer: true, decidedBy: 'HUB', reason: 'So it is.', reasonText: { de: 'So ist es.' } }],
      open: { step: '2', question: 'Zweite Frage?' },
    });
    const { path, open } = await walk(treeOf(...ROWS), { answers: [say(2, false), say(3, true)], judge });
    expect([open, path.length]).toEqual([undefined, 2]);
    expect(codesOn(path)).toMatchObject([{ code: 'A02', cluster: 'Ablehnung', decidedBy: 'PERSON', overruled: false }]);
  });

  test('lets a person contradict the hub only on purpose', async () => {
    await expect(walk(treeOf(...ROWS), { answers: [say(1, false)], judge })).rejects.toThrow('yes to step 1 of E_9000');
    const { path } = await walk(treeOf(...ROWS), { answers: [say(1, false, { overrule: true })], judge });
    expect(path).toMatchObject([{ code: 'A01', decidedBy: 'PERSON', overruled: true, reason: 'So it is.' }]);
  });

  test('reads a way back as a wait, or as the next round', async () => {
    const answers = [say(2, true), say(3, false)];
    expect(await walk(treeOf(...ROWS), { answers, judge, loopsWait: true })).toMatchObject({
      open: { step: '3' },
      waiting: {},
    });
    const again = await walk(treeOf(...ROWS), { answers, judge });
    expect([again.open?.round, again.waiting]).toEqual([2, undefined]);
    const { path } = await walk(treeOf(...ROWS), { answers: [...answers, say(3, true, { round: 2 })], judge });
    expect(codesOn(path)).toMatchObject([{ code: 'A03', round: 2 }]);
  });

  test('ends in a loop of steps that ask nothing', async () => {
    expect((await walk(treeOf([1, 'Weiter.', '2'], [2, 'Zurück.', '1']), { answers: [] })).waiting).toEqual({});
  });
});

test.each<[string, number, Row, string[]]>([
  ['another question', 1, [2, 'Zweite Frage nicht?', '3', 'A02-'], ['2']],
  ['swapped answers', 1, [2, 'Zweite Frage?', 'A02-', '3'], ['2', '3']],
  ['another code', 1, [2, 'Zweite Frage?', '3', 'A09-'], ['2']],
  ['another cluster', 1, [2, 'Zweite Frage?', '3', 'A02+'], ['2']],
  ['a new way into a step', 0, [1, 'Erste Frage?', '2', '3'], ['1', '3']],
  ['a line break and a hyphen', 1, [2, 'Zwei-\nte  Frage?', '3', 'A02-'], []],
])('the fingerprints after %s', (_, index, row, changed) => {
  const [before, after] = [treeOf(...ROWS).steps, treeOf(...ROWS.with(index, row)).steps];
  expect([...before.keys()].filter((step) => before.get(step)!.fingerprint !== after.get(step)!.fingerprint)).toEqual(
    changed,
  );
});

test.each<[object, string]>([
  [{ 'notes.txt': '' }, 'holds no trees'],
  [{ 'E_9000.json': '{' }, 'E_9000.json is no JSON'],
  [{ 'E_9000.json': { metadata: { ebd_code: 'E_9000' }, rows: [{}] } }, 'is no decision tree: at rows.0.step_number'],
  [{ 'E_9001.json': treeFile('E_9000', ...ROWS) }, 'E_9001.json holds the tree E_9000'],
  [{ 'E_9000.json': treeFile('E_9000', ...ROWS.slice(0, 2)) }, 'from step 2 to a step 3 that it does not have'],
  [{ 'E_9000.json': treeFile('E_9000', ...ROWS, ROWS[0]!) }, 'has step 1 twice'],
  [{ 'E_9000.json': treeFile('E_9000', ...ROWS), 'accepted.json': ['1'] }, 'accepted.json is not of the form'],
])('a broken directory is refused: %#', (files, message) => {
  expect(() => withDirectory({ ...files }, readTrees)).toThrow(message);
});

test('a missing directory is refused', () => {
  expect(() => withDirectory({}, (directory) => readTrees(`${directory}/none`))).toThrow('none does not exist');
});

describeWithShared('ebd', "the BDEW's trees", (directory) => {
  test('all can be read, and walked up to a question', async () => {
    const { byCode } = readTrees(directory);
    expect(byCode.size).toBeGreaterThan(200);
    for (const tree of byCode.values()) expect((await walk(tree, { answers: [] })).open, tree.ebd).toBeDefined();
  });
});
