import { expect, test } from 'vitest';
import { runsOf } from './runs.js';

const slice = (from, until, values, withheld = []) => ({ from, until, values, withheld });
const brief = (runs) => runs.map(({ from, until, value, withheld }) => [from, until, withheld ? 'withheld' : value]);

test('slices that agree are one run, but not across a gap', () => {
  const slices = [slice(0, 1, { a: 'x' }), slice(1, 2, { a: 'x' }), slice(3, Infinity, { a: 'x' })];
  expect(brief(runsOf(slices, 'a'))).toEqual([
    [0, 2, 'x'],
    [3, Infinity, 'x'],
  ]);
});

test('false is a value, null is none, and withheld is neither', () => {
  const slices = [slice(0, 1, { a: false }), slice(1, 2, { a: null }), slice(2, 3, { a: null }, ['a'])];
  expect(brief(runsOf(slices, 'a'))).toEqual([
    [0, 1, false],
    [2, 3, 'withheld'],
  ]);
});

test('a move-in with the same supplier starts a new run of the same shade', () => {
  const runs = runsOf([slice(0, 9, { lieferant: 'A' })], 'lieferant', [0, 4]);
  expect(runs).toMatchObject([
    { from: 0, until: 4, shade: 0 },
    { from: 4, until: 9, shade: 0 },
  ]);
});

test('a path reaches into a group and into the items of a list', () => {
  const slices = [slice(0, 1, { obisDaten: { lf: ['1.8.0'] }, zaehler: [{ fern: true }, { fern: null }] })];
  expect(brief(runsOf(slices, 'obisDaten.lf'))).toEqual([[0, 1, ['1.8.0']]]);
  expect(brief(runsOf(slices, 'zaehler.fern'))).toEqual([[0, 1, [true]]]);
});
