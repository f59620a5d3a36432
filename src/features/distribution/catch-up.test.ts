import { expect, test } from 'vitest';
import { CatchUp } from './catch-up.js';

const [A, B] = [{ object: 'A' }, { object: 'B' }];

function afterPlanning(...objects: string[]) {
  const catchUp = new CatchUp(300);
  catchUp.remember(objects, ['NB']);
  return catchUp;
}

test('an object is planned once for all its Vorgänge up to the end', () => {
  expect(afterPlanning('A').unplanned([A, B], ['NB'], 300)).toEqual([B]);
});

test('a Vorgang past the end may be newer than the plan', () => {
  expect(afterPlanning('A').unplanned([A, B], ['NB'], 301)).toEqual([A, B]);
});

test('a sender that joins has had no plan', () => {
  const catchUp = afterPlanning('A');
  expect(catchUp.unplanned([A], ['MSB', 'NB'], 200)).toEqual([A]);
  catchUp.remember(['B'], ['MSB', 'NB']);
  expect(catchUp.unplanned([A, B], ['MSB', 'NB'], 300)).toEqual([A]);
});
