import { expect, test } from 'vitest';
import { lacking } from './lacking.js';

test('an entry with a mistyped EIC is not written', () => {
  const entry = (regelzone: string) => ({ marktlokation: '10000000017', regelzone });
  expect(lacking('KORREKTURLISTE', entry('10YDE-RWENET---I'), 'LF')).toEqual([]);
  expect(lacking('KORREKTURLISTE', entry('10YDE-RWENET---J'), 'LF')).toEqual([
    expect.stringMatching(/^a correct regelzone \(The EIC 10YDE-RWENET---J in regelzone .* give I/),
  ]);
});
