import { expect, test } from 'vitest';
import { BuendelSizeLimit, MAX_MEMBERS } from './size-limit.js';

const struktur = (...ids: unknown[]) => ({ positionen: ids.map((id) => ({ id: String(id) })) });
const numbers = (count: number) => Array.from({ length: count }, (_, n) => n);

test('the largest bundle fits once, and one of half its size four times', () => {
  expect(new BuendelSizeLimit().add([struktur(...numbers(MAX_MEMBERS))])).toBeUndefined();
  const limit = new BuendelSizeLimit();
  const codes = numbers(5).map(() => limit.add([struktur(...numbers(MAX_MEMBERS / 2))])?.code);
  expect(codes).toEqual([undefined, undefined, undefined, undefined, 'VORGANG_TOO_LARGE']);
});

test('many small structures are too much only where an object joins them', () => {
  const houses = (...shared: string[]) => numbers(MAX_MEMBERS).map((n) => struktur(`malo${n}`, `melo${n}`, ...shared));
  expect(new BuendelSizeLimit().add(houses())).toBeUndefined();
  expect(new BuendelSizeLimit().add(houses('nelo'))?.message).toContain(`${2 * MAX_MEMBERS + 1} connected objects`);
});
