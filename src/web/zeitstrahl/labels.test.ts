import { expect, test } from 'vitest';
import { placeLabels } from './labels.js';

const bars = (count, width, needs) =>
  Array.from({ length: count }, (_, n) => ({ left: n * width, right: (n + 1) * width, needs }));

test('texts that fit their bars stay in one row', () => {
  expect(placeLabels(bars(3, 200, 150), 600)).toEqual(Array(3).fill({ row: 0, left: 0, width: 200 }));
});

test('eight short periods each keep their whole text, inside the lane and clear of the others', () => {
  const eight = bars(8, 60, 150);
  const placed = placeLabels(eight, 480).map(({ row, left, width }, n) => ({ row, from: eight[n].left + left, width }));
  for (const one of placed) {
    expect([one.width, one.from >= 0, one.from + one.width <= 480]).toEqual([150, true, true]);
    expect(placed.filter(({ row, from }) => row === one.row && Math.abs(from - one.from) < 150)).toEqual([one]);
  }
});

test('a hundred periods do not become a tower', () => {
  expect(placeLabels(bars(100, 5, 150), 500).every(({ row, width }) => row === 0 && width === 5)).toBe(true);
});
