import type { Instant, Period } from '../../domain/period.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Zaehlpunkt } from '../../katalog/mabis/objects.js';
import { mabisSlices, meets, monthIn, scanMabis } from './objects.js';
import { isSupplierSum } from './rules/balanced.js';
import type { BalancedFilter } from './scan-balanced.js';

export interface SumRequest {
  lieferant: string;
  monat: string;
  zaehlpunkt?: string;
  /** The party that activated the MaBiS-Zählpunkt. */
  absender?: string;
}

/** Who aggregates a supplier's sum. */
export function rolleOf({ summenzeitreihe }: Zaehlpunkt): 'NB' | 'UENB' {
  return summenzeitreihe === 'LF_SZR_A' ? 'NB' : 'UENB';
}

/** The filter that every row of a supplier's sum passes. */
export function filterOf(punkt: Zaehlpunkt): BalancedFilter {
  const { empfaenger: lieferant, bilanzkreis, absender } = punkt;
  return { lieferant, bilanzkreis, netzbetreiber: rolleOf(punkt) === 'NB' ? absender : undefined };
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

export async function findSupplierSums(reading: Reading, request: SumRequest, knownAt: Instant): Promise<Zaehlpunkt[]> {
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

export async function requireSupplierSum(reading: Reading, request: SumRequest, knownAt: Instant): Promise<Zaehlpunkt> {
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
