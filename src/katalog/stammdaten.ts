import { OBJEKTTYPEN, type Objekttyp } from './market.js';
import { ABRECHNUNG } from './stammdaten/abrechnung.js';
import { ANSCHLUSS } from './stammdaten/anschluss.js';
import { BESTELLUNG } from './stammdaten/bestellung.js';
import { BILANZIERUNG } from './stammdaten/bilanzierung.js';
import { ERZEUGUNG } from './stammdaten/erzeugung.js';
import { GERAETE } from './stammdaten/geraete.js';
import { MESSWERTE } from './stammdaten/messwerte.js';
import { NUTZUNG } from './stammdaten/nutzung.js';
import { PERSONEN } from './stammdaten/personen.js';
import { PROGNOSE } from './stammdaten/prognose.js';
import { ZUORDNUNG } from './stammdaten/zuordnung.js';
import type { Stammdatum } from './stammdatum.js';
import type { ValueOf } from './value-type.js';
import type { FormatVersion } from './versions.js';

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
