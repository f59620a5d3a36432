import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseClauses, type Expression } from './expression.js';
import { every, exactlyOne, not, some, type TruthValue } from './model/truth.js';

function show(expression: Expression): string {
  if (expression.op === 'condition') return expression.number;
  if (expression.op === 'package') return `${expression.number}:${expression.min}-${expression.max}`;
  return `${expression.op}(${expression.operands.map(show).join(' ')})`;
}

test.each([
  ['Muss', 'MUSS'],
  ['x', 'MUSS'],
  ['X [UB1]', 'MUSS UB1'],
  ['X [931] [494]', 'MUSS and(931 494)'],
  ['M [268]\nS [166]', 'MUSS 268, SOLL 166'],
  ['Muss [83] Kann', 'MUSS 83, KANN'],
  ['X [1P0..n] ⊻ [20P1..2]', 'MUSS xor(1P:0-Infinity 20P:1-2)'],
  ['Soll [1] ∨ [2] ⊻ [3] ∧ [4] [5]', 'SOLL or(1 xor(2 and(3 4 5)))'],
  ['K (([1][2]) ∨ [3]) ([4] ⊻ [5])', 'KANN and(or(and(1 2) 3) xor(4 5))'],
])('reads %j', (text, expected) => {
  const shown = parseClauses(text)?.map(({ modal, expression }) =>
    expression ? `${modal} ${show(expression)}` : modal,
  );
  expect(shown?.join(', ')).toBe(expected);
});

test.each(['', '[1]', 'Muss [1] ∧', 'Muss ([1]', 'Muss [1])', 'Muss [1]]', 'Muss []', 'Darf', `X ${'('.repeat(1e5)}`])(
  'gives up on a broken status (%#)',
  (text) => expect(parseClauses(text)).toBeUndefined(),
);

test('a verdict on undecided conditions is given exactly when no way of deciding them would change it', () => {
  const completions = ([first, ...rest]: TruthValue[]): boolean[][] =>
    (first === undefined ? [true, false] : [first]).flatMap((head) =>
      rest.length > 0 ? completions(rest).map((tail) => [head, ...tail]) : [[head]],
    );
  const operators = [
    [every, (all: boolean[]) => !all.includes(false)],
    [some, (all: boolean[]) => all.includes(true)],
    [exactlyOne, (all: boolean[]) => all.filter(Boolean).length === 1],
  ] as const;
  const truths = fc.array(fc.constantFrom<TruthValue>(true, false, undefined), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(truths, (given) => {
      for (const [threeValued, twoValued] of operators) {
        const outcomes = [...new Set(completions(given).map(twoValued))];
        expect(threeValued(given, (truth) => truth, null)).toBe(outcomes.length === 1 ? outcomes[0] : undefined);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
  expect([true, false, undefined].map(not)).toEqual([false, true, undefined]);
});
