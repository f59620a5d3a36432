import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FOREVER } from './period.js';
import { firstDifference, inside, outside, overlay, overlayWith, runAround, spanAt, stack, union } from './timeline.js';

// Few distinct instants, so that bounds often coincide.
const INSTANTS = Array.from({ length: 14 }, (_, index) => index);
const span = fc
  .record({ from: fc.nat(12), until: fc.oneof(fc.nat(12), fc.constant(FOREVER)), value: fc.nat(2) })
  .filter(({ from, until }) => from < until);
const spans = fc.array(span, { maxLength: 6 });
type Span = { from: number; until: number; value: number };
const covering = (all: readonly Span[], at: number) => all.filter(({ from, until }) => from <= at && at < until);
const valueAt = (all: readonly Span[], at: number) => covering(all, at).at(-1)?.value;
const same = (a: Span, b: Span) => a.value === b.value;
const check = (predicate: (a: Span[], b: Span[]) => void) =>
  fc.assert(fc.property(spans, spans, predicate), { seed: 1, numRuns: 300 });

test('at each instant the last layer that covers it holds, and no other', () =>
  check((layers) => {
    const timeline = overlay(layers);
    for (const at of INSTANTS) {
      expect(covering(timeline, at).map(({ value }) => value)).toEqual(
        covering(layers, at)
          .slice(-1)
          .map(({ value }) => value),
      );
      expect(spanAt(timeline, at)?.value).toBe(valueAt(layers, at));
    }
  }));

test('combined layers and stacked spans both keep all that covers an instant, in order', () =>
  check((layers) => {
    const combined = overlayWith<Span, { from: number; until: number; spans: Span[] }>(layers, (below, layer) => ({
      ...layer,
      spans: [...(below?.spans ?? []), layer],
    }));
    for (const at of INSTANTS) {
      expect(spanAt(combined, at)?.spans ?? []).toEqual(covering(layers, at));
      expect(spanAt(stack(layers), at)?.spans ?? []).toEqual(covering(layers, at));
    }
  }));

test('periods split a timeline into what lies inside and outside them', () =>
  check((layers, periods) => {
    for (const at of INSTANTS) {
      const within = covering(periods, at).length > 0;
      expect(valueAt(inside(overlay(layers), union(periods)), at)).toBe(within ? valueAt(layers, at) : undefined);
      expect(valueAt(outside(overlay(layers), union(periods)), at)).toBe(within ? undefined : valueAt(layers, at));
    }
  }));

test('two timelines first differ where their values do, not where they are cut', () =>
  check((a, b) => {
    expect(firstDifference(overlay(a), overlay([...a, ...b]), same)).toBe(
      INSTANTS.find((at) => valueAt(a, at) !== valueAt([...a, ...b], at)),
    );
  }));

test('a run holds exactly the adjoining instants with the same value', () =>
  check((layers) => {
    for (const at of INSTANTS) {
      const { from, until } = runAround(overlay(layers), at, same);
      const differs = (other: number) => valueAt(layers, other) !== valueAt(layers, at);
      expect(Math.max(from, 0)).toBe((INSTANTS.findLast((other) => other < at && differs(other)) ?? -1) + 1);
      expect(Math.min(until, 14)).toBe(INSTANTS.find((other) => other > at && differs(other)) ?? 14);
    }
  }));
