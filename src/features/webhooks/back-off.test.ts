import { expect, test } from 'vitest';
import { backOff } from './back-off.js';

test.each([
  [1, 1_000],
  [2, 2_000],
  [5, 16_000],
  [13, 3_600_000],
  [5_000, 3_600_000],
])('after %i failures the wait is %i ms, or up to a fifth less', (failures, wait) => {
  expect(backOff(failures, 1_000)).toBeLessThanOrEqual(wait);
  expect(backOff(failures, 1_000)).toBeGreaterThanOrEqual(wait * 0.8);
});

test('an endpoint can lengthen the wait up to an hour, and cannot shorten it', () => {
  expect(backOff(1, 1_000, 90_000)).toBe(90_000);
  expect(backOff(1, 1_000, Infinity)).toBe(3_600_000);
  expect(backOff(5, 1_000, 1)).toBeGreaterThanOrEqual(12_800);
});
