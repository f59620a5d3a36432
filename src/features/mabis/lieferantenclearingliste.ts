import type { Reading } from '../../hub/read/reading.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import { completeWith, type Eingaben } from './eingaben.js';
import { monthIn } from './objects.js';
import { goesInto, type Balanced } from './rules/balanced.js';
import { passes, scanBalanced, type ScanStart } from './scan-balanced.js';
import { filterOf, requireSupplierSum, type SumRequest } from './zaehlpunkte.js';

/** With a `zaehlpunkt`, the list holds only what goes into that sum. Without one, `absender` is the NB. */
export type ClearingRequest = SumRequest & Eingaben;

/** The rows of a supplier's Lieferantenclearingliste in the order of their IDs, in rounds. */
export async function* scanClearingzeilen(
  reading: Reading,
  request: ClearingRequest,
  start: ScanStart,
): AsyncGenerator<Clearingzeile[]> {
  const { lieferant, absender } = request;
  const month = monthIn(request.monat);
  const punkt =
    request.zaehlpunkt === undefined ? undefined : await requireSupplierSum(reading, request, start.knownAt);
  const filter = punkt ? filterOf(punkt) : { lieferant, netzbetreiber: absender };
  const isWanted = (row: Balanced): boolean => (punkt ? goesInto(row, punkt) : passes(row, filter));
  const complete = completeWith(request, month);
  for await (const round of scanBalanced(reading, month, filter, start)) {
    const zeilen = round.flatMap((rows) => complete(rows.filter(isWanted), rows));
    // No message tells an ÜNB the Regelzone of a MaLo. It is that of the sum.
    if (punkt) for (const zeile of zeilen) Object.assign(zeile, { regelzone: zeile.regelzone ?? punkt.regelzone });
    yield zeilen;
  }
}
