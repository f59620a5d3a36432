import { groupBy } from '../../../domain/groups.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import { during, inside, spanAt, stack } from '../../../domain/timeline.js';
import { BUENDEL_KEY, equalAt } from './data-keys.js';
import type { Due } from './plan.js';
import { tellsWholeBuendel } from './route.js';
import { sampled } from './stretches.js';

/**
 * Drops repeated Vorgänge about one bundle: each of its MaLos has a route to the MSB, and one Vorgang serves them all.
 * It yields undefined for each that it drops, so that the caller can pause between the comparisons.
 */
export function* sifted<T extends Due>(all: readonly T[]): Generator<T | undefined> {
  const parted = groupBy(all, ({ route }) => tellsWholeBuendel(route.use) && !route.uncorrectable);
  yield* parted.get(false) ?? [];
  const validFrom = ({ periods }: Due): Instant => periods.find(({ data }) => data)?.from ?? FOREVER;
  const kept: T[] = [];
  for (const one of parted.get(true)?.sort((a, b) => validFrom(a) - validFrom(b)) ?? []) {
    const isRepeat = kept.some((other) => covers(other, one));
    if (!isRepeat) kept.push(one);
    yield isRepeat ? undefined : one;
  }
}

function covers(a: Due, b: Due): boolean {
  if (a.route.use !== b.route.use || a.route.sender !== b.route.sender || a.route.recipient !== b.route.recipient)
    return false;
  const valid = b.periods.filter(({ data }) => data);
  const [told, due] = sampled(inside(a.periods, valid), valid);
  return due.every((period) =>
    stack<Period>([period, ...during(told, period)]).every(({ from }) => {
      const data = spanAt(told, from)?.data;
      return data && equalAt(BUENDEL_KEY, data, period.data!);
    }),
  );
}
