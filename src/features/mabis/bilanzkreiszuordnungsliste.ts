import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { Cursors, KNOWN_TIME, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Zuordnungszeile } from '../../katalog/mabis/listen.js';
import type { Zaehlpunkt } from '../../katalog/mabis/objects.js';
import { monthIn } from './objects.js';
import { isSupplierSum } from './rules/balanced.js';
import { scanActiveZaehlpunkte } from './zaehlpunkte.js';

export interface ZuordnungsRequest {
  bilanzkreis: string;
  monat: string;
  /** Only the sums of this NB or ÜNB. */
  absender?: string;
}

const CURSORS = new Cursors('Bilanzkreiszuordnungsliste', z.tuple([KNOWN_TIME, z.int().nonnegative()]));

/** The suppliers' sums that go into a Bilanzkreis in a month, each with the sum of the Bilanzkreis that takes it up. */
export async function findZuordnungszeilen(
  reading: Reading,
  { bilanzkreis, absender, monat }: ZuordnungsRequest,
  knownAt: Instant,
): Promise<Zuordnungszeile[]> {
  const ofSuppliers: Zaehlpunkt[] = [];
  const ofBilanzkreis = new Map<string, string>();
  for await (const punkt of scanActiveZaehlpunkte(reading, { bilanzkreis, absender }, monthIn(monat), knownAt)) {
    if (isSupplierSum(punkt)) ofSuppliers.push(punkt);
    else if (punkt.summenzeitreihe.startsWith('BK_SZR')) ofBilanzkreis.set(levelOf(punkt), punkt.zaehlpunkt);
  }
  return ofSuppliers.map((punkt) => {
    const { zaehlpunkt, empfaenger: lieferant, bilanzierungsgebiete, zeitreihentyp, obis } = punkt;
    const zaehlpunkte = [zaehlpunkt, ofBilanzkreis.get(levelOf(punkt)) ?? []].flat();
    const bilanzierungsgebiet = bilanzierungsgebiete?.[0];
    return { zaehlpunkt, zaehlpunkte, lieferant, bilanzkreis, bilanzierungsgebiet, zeitreihentyp, obis };
  });
}

export async function readZuordnungszeilen(
  reading: Reading,
  request: ZuordnungsRequest & PageRequest & { knownAt?: Instant },
): Promise<Page<Zuordnungszeile>> {
  const [wanted, shown] = request.after === undefined ? [request.knownAt, 0] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const all = await findZuordnungszeilen(reading, request, knownAt);
  return pageOf(all.slice(shown), request, (last) => CURSORS.write([knownAt, all.indexOf(last) + 1]));
}

/** Equal for a supplier's sum and the sum of the Bilanzkreis in the same category, area and Zeitreihentyp. */
function levelOf({ absender, summenzeitreihe, regelzone, bilanzierungsgebiete, zeitreihentyp }: Zaehlpunkt): string {
  return [absender, summenzeitreihe.slice('LF_'.length), regelzone, bilanzierungsgebiete, zeitreihentyp].join();
}
