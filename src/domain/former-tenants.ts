import type { Value } from '../katalog/value-type.js';
import { flatMap } from './groups.js';
import { FOREVER, type Instant } from './period.js';
import type { Entry } from './state.js';
import { outside, spanAt, type Timeline } from './timeline.js';

type Named = { name?: Named; nachname?: string; vorname?: string; firma?: string };

/** The person or firm in a name, or in a name with an address. */
function whoIn(value: Value): string {
  const { nachname, vorname, firma } = (value as Named).name ?? (value as Named);
  return JSON.stringify([nachname, vorname, firma]);
}

/**
 * Drops the entries that, after a move-in, still name the person who was named just before it. It goes by the name and
 * not by the date of the statement, as a Verantwortlicher that has not heard of the move repeats the name with every
 * change.
 */
export function withoutFormerTenants(
  entries: Timeline<Entry>,
  whole: Timeline<Entry>,
  moveIns: readonly Instant[],
): Timeline<Entry> {
  return flatMap(entries, (entry) => {
    const from = moveIns.find((at) => {
      const former = spanAt(whole, at - 1);
      return former && whoIn(former.value) === whoIn(entry.value);
    });
    return from === undefined ? [entry] : outside([entry], [{ from, until: FOREVER }]);
  });
}
