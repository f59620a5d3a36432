import { MABIS_RECORDS } from '../katalog/mabis/index.js';
import { isObjekttyp, FUNKTIONEN, ROLLE_OF, type Funktion, type Typ } from '../katalog/market.js';
import { stammdatenOf } from '../katalog/stammdaten/index.js';
import type { Stammdatum } from '../katalog/stammdatum.js';
import { BUENDEL, EDGES } from './edges.js';
import { cached } from './groups.js';
import type { Grant, Zuordnung } from './state.js';

/** How much of a Stammdatum a reader gets: all of it, or only what belongs to its own supply or order. */
export type Reach = 'all' | 'own';

/**
 * The read rights that a set of Funktionen gives on one type of object, by the catalogue's V and B. A lens knows no
 * party and no time: a view lays it over a state for a period. Equal lenses are one object, so `===` compares them.
 */
export interface Lens {
  funktionen: readonly Funktion[];
  /** The reach for each readable path. Every other Stammdatum is listed in `withheld`. */
  reach: ReadonlyMap<string, Reach>;
  withheld: readonly string[];
}

/** The Stammdatum that names the holder of each role. */
export const ZUORDNUNG_PATHS: Readonly<Record<Zuordnung['rolle'], string>> = {
  NB: 'netzbetreiber',
  LF: 'lieferant',
  MSB: 'messstellenbetreiber',
  UENB: 'uebertragungsnetzbetreiber',
};

const lenses = new Map<Typ, Map<number, Lens>>();
const OPERATOR_KEY = -1;

/** A party reads what both its grant as known then and its grant as known today allow. */
export function lensOf(objekttyp: Typ, then: Grant, today: Grant): Lens {
  return cached(lensesOf(objekttyp), (keyOf(then) << (FUNKTIONEN.length + 1)) | keyOf(today), () =>
    build(
      objekttyp,
      then.funktionen.filter((funktion) => today.funktionen.includes(funktion)),
      (stammdatum) => narrower(reachOf(stammdatum, then), reachOf(stammdatum, today)),
      readsBuendel(then) && readsBuendel(today),
    ),
  );
}

export function operatorLens(objekttyp: Typ): Lens {
  return cached(lensesOf(objekttyp), OPERATOR_KEY, () => build(objekttyp, [], () => 'all', true));
}

const jointLenses = new WeakMap<Lens, Map<Lens, Lens>>();

/** What either of two lenses on one type of object lets through. */
export function jointLens(a: Lens, b: Lens): Lens {
  return cached(
    cached(jointLenses, a, () => new Map()),
    b,
    () => ({
      funktionen: FUNKTIONEN.filter((one) => a.funktionen.includes(one) || b.funktionen.includes(one)),
      reach: new Map([...a.reach, ...[...b.reach].filter(([path]) => a.reach.get(path) !== 'all')]),
      withheld: a.withheld.filter((path) => b.withheld.includes(path)),
    }),
  );
}

function reachOf(stammdatum: Stammdatum, grant: Grant): Reach | undefined {
  let reach: Reach | undefined;
  for (const funktion of grant.funktionen) {
    const responsible = stammdatum.verantwortlich.includes(funktion);
    const supplier = ROLLE_OF[funktion] === 'LF';
    const ofSupply = supplier && (stammdatum.perSupply === true || stammdatum.path === ZUORDNUNG_PATHS.LF);
    if (ofSupply && grant.throughTranche) continue;
    if (!responsible && !stammdatum.berechtigt.includes(funktion) && !isOwnZuordnung(stammdatum, funktion)) continue;
    if (ofSupply || (stammdatum.perOrder && !responsible)) reach = 'own';
    else return 'all';
  }
  return reach;
}

function isOwnZuordnung({ path }: Stammdatum, funktion: Funktion): boolean {
  return funktion !== 'WEITERER_MSB' && ZUORDNUNG_PATHS[ROLLE_OF[funktion] as Zuordnung['rolle']] === path;
}

function readsBuendel({ funktionen }: Grant): boolean {
  return funktionen.some((funktion) => funktion !== 'UENB');
}

function narrower(a: Reach | undefined, b: Reach | undefined): Reach | undefined {
  return a && b && (a === 'own' ? a : b);
}

function build(
  objekttyp: Typ,
  funktionen: readonly Funktion[],
  reachOfStammdatum: (stammdatum: Stammdatum) => Reach | undefined,
  buendel: boolean,
): Lens {
  if (!isObjekttyp(objekttyp)) {
    const fields = Object.keys(MABIS_RECORDS[objekttyp].fields);
    return { funktionen, reach: new Map(fields.map((path) => [path, 'all'])), withheld: [] };
  }
  const reach = new Map<string, Reach>(Object.keys(EDGES[objekttyp]).map((path) => [path, 'all']));
  const withheld: string[] = [];
  if (buendel) reach.set(BUENDEL, 'all');
  else withheld.push(BUENDEL);
  for (const stammdatum of stammdatenOf(objekttyp)) {
    const allowed = reachOfStammdatum(stammdatum);
    if (allowed) reach.set(stammdatum.path, allowed);
    else withheld.push(stammdatum.path);
  }
  return { funktionen, reach, withheld: withheld.sort() };
}

/** A bit for each Funktion, and one for `throughTranche`. */
function keyOf({ funktionen, throughTranche }: Grant): number {
  return funktionen.reduce((bits, funktion) => bits | (2 << FUNKTIONEN.indexOf(funktion)), throughTranche ? 1 : 0);
}

function lensesOf(objekttyp: Typ): Map<number, Lens> {
  return cached(lenses, objekttyp, () => new Map());
}
