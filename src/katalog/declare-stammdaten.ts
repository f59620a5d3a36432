import { named, type Naming } from './declare.js';
import type { GroupKey } from './groups.js';
import { FUNKTIONEN, type Funktion, type Objekttyp } from './market.js';
import type { Names, Place, Placement, Stammdatum } from './stammdatum.js';
import { before, since } from './versions.js';

export const NB: readonly Funktion[] = ['NB'];
export const LF_VERBRAUCHEND: readonly Funktion[] = ['LF_VERBRAUCHEND'];
export const LF_ERZEUGEND: readonly Funktion[] = ['LF_ERZEUGEND'];
export const LF: readonly Funktion[] = [...LF_VERBRAUCHEND, ...LF_ERZEUGEND];
export const MSB: readonly Funktion[] = ['MSB'];
export const WEITERER_MSB: readonly Funktion[] = ['WEITERER_MSB'];
export const EVERY_MSB: readonly Funktion[] = [...MSB, ...WEITERER_MSB];
export const UENB: readonly Funktion[] = ['UENB'];
export const ALL_BUT_NB: readonly Funktion[] = FUNKTIONEN.filter((funktion) => funktion !== 'NB');

type Rights = Pick<Stammdatum, 'verantwortlich' | 'berechtigt'>;

/** The rights to a Stammdatum: first its Verantwortlicher, then its Berechtigte. */
export function rights(verantwortlich: readonly Funktion[], ...berechtigt: (readonly Funktion[])[]): Rights {
  return { verantwortlich, berechtigt: berechtigt.flat() };
}

export function inGroup(group: GroupKey, ...places: (string | Place)[]): Placement {
  return { group, places: places.map((place) => (typeof place === 'string' ? { template: place } : place)) };
}

export const untilS21 = (template: string): Place => ({ template, versions: before('S2.2') });
export const sinceS22 = (template: string): Place => ({ template, versions: since('S2.2') });

export type Declaration = Omit<Stammdatum, 'objekttyp' | 'path' | 'pids' | keyof Names> & {
  names: Naming;
  pids?: readonly string[];
};

export type Declared<O extends Objekttyp, D extends Record<string, Declaration>> = {
  [Path in keyof D & string]: Stammdatum & { objekttyp: O; path: Path; type: D[Path]['type'] };
}[keyof D & string];

/** Stammdaten of one object type, by path. Those of one segment group stand in the order of the MIG. */
export function declare<O extends Objekttyp, D extends Record<string, Declaration>>(
  objekttyp: O,
  declarations: D,
): Declared<O, D>[] {
  return Object.entries(declarations).map(
    ([path, { names, ...declaration }]) =>
      ({ objekttyp, path, pids: [], ...named(names), ...declaration }) as unknown as Declared<O, D>,
  );
}
