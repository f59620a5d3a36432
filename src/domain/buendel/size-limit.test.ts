import { expect, test } from 'vitest';
import { ServedLimit } from './served-limit.js';
import { SizeLimit, TooLarge } from './size-limit.js';

test('each NB has room for 20 entries of each kind for each object of the limit', () => {
  const limit = new SizeLimit(100);
  const [positions, roles] = [limit.meter(), limit.meter()];
  positions('A', 2_000);
  positions('B', 2_000);
  roles('A', 2_000);
  expect(limit.size).toBe(100);
  expect(() => positions('A', 1)).toThrow(TooLarge);
  expect(() => limit.count(101)).toThrow(TooLarge);
});

test('flats in a whole bundle are no pairs, but in one 55175 each MeLo serves each MaLo', () => {
  const flats = (count: number) =>
    Array.from({ length: count }, (_, n) => ({
      positionen: [
        { id: `malo${n}`, objekttyp: 'MARKTLOKATION' as const },
        { id: `melo${n}`, objekttyp: 'MESSLOKATION' as const },
      ],
    }));
  expect(new ServedLimit().addWhole(flats(5_000))).toBeUndefined();
  expect(new ServedLimit().addPart(flats(500))).toBeUndefined();
  expect(new ServedLimit().addPart(flats(501))?.code).toBe('VORGANG_TOO_LARGE');
});
