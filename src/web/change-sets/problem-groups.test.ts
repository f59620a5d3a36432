import { expect, test } from 'vitest';
import { ProblemGroups } from './problem-groups.js';

const error = (row, column, message) => ({ code: 'INVALID_VALUE', severity: 'ERROR' as const, row, column, message });

test('problems are alike whatever values they quote, but not across columns or causes', () => {
  const groups = new ProblemGroups()
    .add([{ ...error(1, 'Notiz', 'It is not read.'), severity: 'WARNING' }])
    .add(Array.from({ length: 500 }, (_, n) => error(n + 3, 'PLZ', `"x${n} y" is no postcode of MaLo 5000${n}.`)))
    .add([error(2, 'Ort', '"x" is no postcode of MaLo 1.'), error(9, 'PLZ', '"x" is too long.')])
    .all();
  expect(groups.map(({ count, listed }) => [listed[0].column, count, listed.length])).toEqual([
    ['Ort', 1, 1],
    ['PLZ', 500, 200],
    ['PLZ', 1, 1],
    ['Notiz', 1, 1],
  ]);
});

test('beyond 100 kinds, the rest is counted by its code', () => {
  const groups = new ProblemGroups().add(Array.from({ length: 150 }, (_, n) => error(n, `C${n}`, 'Wrong.'))).all();
  expect([groups.length, groups.at(-1).count]).toEqual([101, 50]);
});
