import { goesInto, isSupplierSum } from '../../domain/mabis/balanced.js';
import { completeWith, type Eingaben } from '../../domain/mabis/inputs.js';
import type { Instant, Period } from '../../domain/period.js';
import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import type { Zaehlpunkt } from '../../katalog/mabis/objects.js';
import { HubError } from '../errors.js';
import type { Reading } from '../read/reading.js';
import { mabisSlices, meets, monthIn, scanMabis } from './objects.js';
import { scanBalanced, type Start } from './scan-balanced.js';

export interface ClearingRequest extends Eingaben {
  lieferant: string;
  monat: string;
  /** Only what goes into this sum time series. */
  zaehlpunkt?: string;
  /** The NB, or with `zaehlpunkt` whoever activated that. */
  absender?: string;
}

/** The rows of a supplier's Lieferantenclearingliste in the order of their IDs, in rounds. */
export async function* scanClearingzeilen(
  reading: Reading,
  request: ClearingRequest,
  start: Start,
): AsyncGenerator<Clearingzeile[]> {
  const { lieferant, absender } = request;
  const month = monthIn(request.monat);
  const punkt =
    request.zaehlpunkt === undefined ? undefined : await requireSupplierSum(reading, request, start.knownAt);
  const filter = punkt
    ? { lieferant, bilanzkreis: punkt.bilanzkreis, netzbetreiber: netzbetreiberOf(punkt) }
    : { lieferant, netzbetreiber: absender };
  const complete = completeWith(request, month);
  for await (const round of scanBalanced(reading, month, filter, start)) {
    const zeilen: Clearingzeile[] = [];
    for (const rows of round) {
      zeilen.push(...complete(rows.filter((row) => !punkt || goesInto(row, punkt)).map(({ zeile }) => zeile)));
    }
    yield zeilen;
  }
}

/** The NB of all that goes into a supplier's sum, unless an ÜNB aggregates it. */
export function netzbetreiberOf({ summenzeitreihe, absender }: Zaehlpunkt): string | undefined {
  return summenzeitreihe === 'LF_SZR_A' ? absender : undefined;
}

/** The Zählpunkte that are active at some time of a month, each as it is last. */
export async function* scanActiveZaehlpunkte(
  reading: Reading,
  filter: Partial<Zaehlpunkt>,
  month: Period,
  knownAt: Instant,
): AsyncGenerator<Zaehlpunkt> {
  for await (const view of scanMabis(reading, 'MABIS_ZAEHLPUNKT', filter, knownAt)) {
    const punkt = mabisSlices<'MABIS_ZAEHLPUNKT'>(view, month, knownAt).findLast(({ values }) => values.aktiv)?.values;
    if (punkt && meets(punkt, filter)) yield punkt;
  }
}

export async function findSupplierSums(
  reading: Reading,
  request: ClearingRequest,
  knownAt: Instant,
): Promise<Zaehlpunkt[]> {
  const { zaehlpunkt, absender, lieferant: empfaenger, monat } = request;
  const found: Zaehlpunkt[] = [];
  for await (const punkt of scanActiveZaehlpunkte(
    reading,
    { zaehlpunkt, absender, empfaenger },
    monthIn(monat),
    knownAt,
  )) {
    if (isSupplierSum(punkt)) found.push(punkt);
  }
  return found;
}

export async function requireSupplierSum(
  reading: Reading,
  request: ClearingRequest,
  knownAt: Instant,
): Promise<Zaehlpunkt> {
  const [punkt, second] = await findSupplierSums(reading, request, knownAt);
  const named = JSON.stringify(request.zaehlpunkt!.slice(0, 40));
  if (second) {
    const message = `${punkt!.absender} and ${second.absender} have both activated the MaBiS-Zählpunkt ${named}. Give absender.`;
    throw new HubError('BAD_USER_INPUT', message);
  }
  if (punkt) return punkt;
  const message = `You see no MaBiS-Zählpunkt ${named} that is active for a sum of this supplier in ${request.monat}. Send its 55062 to the hub first.`;
  throw new HubError('NOT_FOUND', message);
}
