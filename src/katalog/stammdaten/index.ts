import { OBJEKTTYPEN, type Objekttyp } from '../market.js';
import type { Stammdatum } from '../stammdatum.js';
import type { ValueOf } from '../value-type.js';
import type { FormatVersion } from '../versions.js';
import { ABRECHNUNG } from './abrechnung.js';
import { ANSCHLUSS } from './anschluss.js';
import { BESTELLUNG } from './bestellung.js';
import { BILANZIERUNG } from './bilanzierung.js';
import { ERZEUGUNG } from './erzeugung.js';
import { GERAETE } from './geraete.js';
import { MESSWERTE } from './messwerte.js';
import { NUTZUNG } from './nutzung.js';
import { PERSONEN } from './personen.js';
import { PROGNOSE } from './prognose.js';
import { ZUORDNUNG } from './zuordnung.js';

// The subjects stand in the order that makes the segments of each group come out as the MIG lists them.
const DECLARED = [
  ...ZUORDNUNG,
  ...BILANZIERUNG,
  ...ANSCHLUSS,
  ...PROGNOSE,
  ...PERSONEN,
  ...ERZEUGUNG,
  ...ABRECHNUNG,
  ...NUTZUNG,
  ...MESSWERTE,
  ...GERAETE,
  ...BESTELLUNG,
];

export const STAMMDATEN: readonly Stammdatum[] = DECLARED;

/** The static type of each Stammdatum of an object type, by path. For `within` and `perOrder`, that of one entry. */
export type StammdatenOf<O extends Objekttyp> = {
  [S in Extract<(typeof DECLARED)[number], { objekttyp: O }> as S['path']]: ValueOf<S['type']>;
};

const byType = new Map(
  OBJEKTTYPEN.map((objekttyp) => [objekttyp, STAMMDATEN.filter((s) => s.objekttyp === objekttyp)]),
);
const byPath = new Map([...byType].map(([objekttyp, all]) => [objekttyp, new Map(all.map((s) => [s.path, s]))]));

export function stammdatenOf(objekttyp: Objekttyp): readonly Stammdatum[] {
  return byType.get(objekttyp) ?? [];
}

export function findStammdatum(objekttyp: Objekttyp, path: string): Stammdatum | undefined {
  return byPath.get(objekttyp)?.get(path);
}

/** The Stammdaten that a change PID carries in one format version, of whatever object type. */
export function carriedBy(pid: string, version: FormatVersion): readonly Stammdatum[] {
  return STAMMDATEN.filter(({ pids, versions }) => pids.includes(pid) && (versions?.includes(version) ?? true));
}

/** The Stammdaten that name a person, and so can be erased. */
export const PERSONAL: readonly Stammdatum[] = OBJEKTTYPEN.flatMap(stammdatenOf).filter(({ personal }) => personal);
export const PERSONAL_PATHS: ReadonlySet<string> = new Set(PERSONAL.map(({ path }) => path));
