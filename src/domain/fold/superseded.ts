import { overlaps, type Period } from '../period.js';
import { describePeriod, formatInstant } from '../time.js';
import { cut } from '../timeline.js';
import type { Act } from './acts.js';
import type { Ledger } from './ledger.js';

/**
 * Warns of each layer that a stronger one of its sender already hid when it arrived. `layers` come weakest first, and
 * `rivalsOf` gives the places of those that may hide one, in order. The search is made only for a new statement's receipt.
 */
export function warnOfHidden<L extends Period & { act: Act }>(
  layers: readonly L[],
  subject: string,
  ledger: Ledger,
  hides: (stronger: L, weaker: L) => boolean,
  rivalsOf: (weaker: L) => readonly number[] = () => [...layers.keys()],
): void {
  let firstArrival = Infinity;
  for (let index = layers.length - 1; index >= 0; index--) {
    const layer = layers[index]!;
    if (layer.act.arrival > firstArrival) {
      ledger.warn(layer.act.id, 'SUPERSEDED', () => {
        // A former NB must not learn what its successor said, not even by trying values until the warning goes away.
        const place = rivalsOf(layer).findLast((at) => {
          const other = layers[at]!;
          const earlier = other.act.arrival < layer.act.arrival && other.act.sender === layer.act.sender;
          return at > index && earlier && overlaps(other, layer) && hides(other, layer);
        });
        if (place === undefined) return undefined;
        const newer = layers[place]!;
        return (
          `A statement of ${formatInstant(newer.act.date)} takes precedence for ${subject} ${describePeriod(cut(layer, newer))}. ` +
          'To correct that, send the value with a later Nachrichtendatum.'
        );
      });
    }
    firstArrival = Math.min(firstArrival, layer.act.arrival);
  }
}
