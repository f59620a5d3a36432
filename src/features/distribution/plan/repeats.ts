import { equal } from '../../../domain/equal.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import { during, spanAt, stack } from '../../../domain/timeline.js';
import type { Owed } from './plan.js';
import { tellsWholeBuendel } from './route.js';

/** Drops repeated Vorgänge about one bundle: each of its MaLos has a route to the MSB, and one Vorgang serves them all. */
export function withoutRepeats(all: readonly Owed[]): Owed[] {
  const isWhole = ({ route }: Owed): boolean => tellsWholeBuendel(route.use);
  const covers = (a: Owed, b: Owed): boolean =>
    a.route.use === b.route.use &&
    a.route.sender === b.route.sender &&
    a.route.recipient === b.route.recipient &&
    (a.periods === b.periods ||
      b.periods.every(
        (period) =>
          !period.data ||
          stack<Period>([period, ...during(a.periods, period)]).every(({ from }) =>
            equal(spanAt(a.periods, from)?.data, period.data),
          ),
      ));
  const validFrom = ({ periods }: Owed): Instant => periods.find(({ data }) => data)?.from ?? FOREVER;
  const kept: Owed[] = [];
  for (const one of all.filter(isWhole).sort((a, b) => validFrom(a) - validFrom(b))) {
    if (!kept.some((other) => covers(other, one))) kept.push(one);
  }
  return [...all.filter((one) => !isWhole(one)), ...kept];
}
