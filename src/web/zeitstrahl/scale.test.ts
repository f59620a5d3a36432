import { expect, test } from 'vitest';
import { addDays } from '../../domain/time.js';
import { labelledBreaks, scaleOf } from './scale.js';

const changes = ['2016-01-01T00:00+01:00', '2026-03-28T00:00+01:00', '2026-03-31T00:00+02:00'].map(Date.parse);
const scale = scaleOf([...changes, Infinity], Date.parse('2026-12-01T12:00Z'));

test('three days beside ten years stay wide enough to click', () => {
  const [start, switched, back] = changes.map(scale.position);
  expect(back - switched).toBeGreaterThan(0.1);
  expect(switched - start).toBeGreaterThan(back - switched);
  expect(scale.position(Infinity)).toBe(1);
});

test('the handle finds each day again, across a change of the clocks', () => {
  expect(addDays(changes[1], 3)).toBe(changes[2]);
  for (let days = -5; days < 300; days++) {
    const day = addDays(changes[1], days);
    expect(scale.dayAt(scale.position(day))).toBe(day);
  }
});

test('a label that would overlap the one before is left out', () => {
  expect(labelledBreaks(scale, 0.05)).toEqual(changes);
  expect(labelledBreaks(scale, 0.3)).toEqual(changes.slice(0, 2));
});
