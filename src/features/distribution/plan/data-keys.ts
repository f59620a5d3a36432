import { BUENDEL } from '../../../domain/edges.js';
import { equal } from '../../../domain/equal.js';
import type { Buendel } from '../../../domain/state.js';
import { equalBuendel } from '../../../domain/told/plain-buendel.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { Stammdatum } from '../../../katalog/stammdatum.js';
import type { Value } from '../../../katalog/value-type.js';

// Keys and their parts are remembered. V8 must hash each newly joined or cut text before it can name a property, and
// planning looks up properties all the time.
const keysByPath: Partial<Record<Objekttyp, Map<string, string>>> = {};
const partsByKey = new Map<string, Pick<Stammdatum, 'objekttyp' | 'path'>>();

/**
 * The key of a Stammdatum in a Vorgang's data. It has the object type, as a Vorgang about a Tranche has data of its
 * MaLo too, under the same paths.
 */
export function keyOf({ objekttyp, path }: Pick<Stammdatum, 'objekttyp' | 'path'>): string {
  const ofType = (keysByPath[objekttyp] ??= new Map());
  let key = ofType.get(path);
  if (key === undefined) ofType.set(path, (key = `${objekttyp} ${path}`));
  return key;
}

export function splitKey(key: string): Pick<Stammdatum, 'objekttyp' | 'path'> {
  let parts = partsByKey.get(key);
  if (!parts) {
    const [objekttyp, path] = key.split(' ') as [Objekttyp, string];
    partsByKey.set(key, (parts = { objekttyp, path }));
  }
  return parts;
}

export const BUENDEL_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: BUENDEL });
export const SUCCESSOR_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'netzbetreiber' });
export const PAKET_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'paketId' });

type Keyed = Readonly<Record<string, Value | null>> | undefined;

/** Whether two data sets have the same value under a key. A value that is absent equals one that is null. */
export function equalAt(key: string, a: Keyed, b: Keyed): boolean {
  return equalUnder(key, a?.[key] ?? null, b?.[key] ?? null);
}

export function equalUnder(key: string, a: Value | null | undefined, b: Value | null | undefined): boolean {
  return key === BUENDEL_KEY && a && b ? equalBuendel(a as Buendel, b as Buendel) : equal(a, b);
}
