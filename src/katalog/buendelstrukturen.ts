import type { Objekttyp } from './market.js';

export type Richtung = 'VERBRAUCH' | 'ERZEUGUNG' | 'VERBRAUCH_UND_ERZEUGUNG';
export type Messfunktion = 'NETZUEBERGABE' | 'HINTERSCHALTUNG' | 'DIFFERENZMESSUNG';

/** What an object code means, in every structure alike. */
export interface Objektart {
  objekttyp: Objekttyp;
  /** The object's direction of energy. A NeLo has none. */
  richtung?: Richtung;
  ebene: number;
  /** A MeLo's function in the structure. Other objects have no Messfunktion. */
  messfunktion?: Messfunktion;
}

export interface StandardPosition extends Objektart {
  objektcode: string;
  min: number;
  /** The most objects that may have this code in one structure. Unset: any number. */
  max?: number;
  /** The object codes of the MeLos, or of the NeLo, that an object here may name as vorgelagert. */
  referenzen: readonly string[];
}

export interface Standardstruktur {
  code: string;
  name: string;
  positionen: readonly StandardPosition[];
  /** Pairs of object codes that must occur equally often. */
  paare: readonly (readonly [string, string])[];
}

const V = 'VERBRAUCH';
const E = 'ERZEUGUNG';
const VE = 'VERBRAUCH_UND_ERZEUGUNG';

const malo = (richtung: Richtung, ebene: number): Objektart => ({ objekttyp: 'MARKTLOKATION', richtung, ebene });
const tr = (richtung: Richtung, ebene: number): Objektart => ({ objekttyp: 'TECHNISCHE_RESSOURCE', richtung, ebene });
const melo = (richtung: Richtung, ebene: number, messfunktion: Messfunktion): Objektart => ({
  objekttyp: 'MESSLOKATION',
  richtung,
  ebene,
  messfunktion,
});

/** All codes of objects and structures begin alike, so the tables in this file give their last four digits. */
const inFull = (short: number | string): string => `999200000${short}`;

const OBJEKTARTEN = {
  1016: malo(V, 1),
  1024: tr(V, 1),
  1032: melo(V, 1, 'NETZUEBERGABE'),
  1058: tr(E, 1),
  1066: malo(E, 1),
  1074: tr(VE, 1),
  1082: melo(V, 2, 'HINTERSCHALTUNG'),
  1090: melo(E, 2, 'HINTERSCHALTUNG'),
  1107: malo(V, 2),
  1115: malo(E, 2),
  1123: malo(V, 3),
  1131: malo(E, 3),
  1149: tr(V, 2),
  1157: tr(E, 2),
  1165: tr(VE, 2),
  1181: tr(E, 3),
  1206: melo(E, 3, 'HINTERSCHALTUNG'),
  1214: melo(VE, 1, 'NETZUEBERGABE'),
  1222: melo(V, 2, 'DIFFERENZMESSUNG'),
  1230: melo(E, 2, 'DIFFERENZMESSUNG'),
  1256: { objekttyp: 'NETZLOKATION', ebene: 1 },
  1264: tr(VE, 3),
  1272: malo(V, 2),
  1280: tr(V, 1),
  1298: malo(E, 2),
  1305: tr(E, 2),
  1313: tr(VE, 2),
} as const satisfies Record<number, Objektart>;
type Short = keyof typeof OBJEKTARTEN;

function position(code: Short, min: number, max: number | undefined, referenzen: Short[]): StandardPosition {
  return {
    objektcode: inFull(code),
    ...OBJEKTARTEN[code],
    min,
    ...(max !== undefined && { max }),
    referenzen: referenzen.map(inFull),
  };
}
const one = (code: Short, ...referenzen: Short[]): StandardPosition => position(code, 1, 1, referenzen);
const optional = (code: Short): StandardPosition => position(code, 0, 1, []);
const any = (code: Short, ...referenzen: Short[]): StandardPosition => position(code, 0, undefined, referenzen);
const atLeast = (min: number, code: Short, ...referenzen: Short[]): StandardPosition =>
  position(code, min, undefined, referenzen);

function struktur(
  code: string,
  name: string,
  positionen: StandardPosition[],
  ...paare: [Short, Short][]
): Standardstruktur {
  return { code: inFull(code), name, positionen, paare: paare.map(([a, b]) => [inFull(a), inFull(b)]) };
}

/** Codeliste der Lokationsbündelstrukturen 1.0, chapter 4. */
// prettier-ignore
export const BUENDELSTRUKTUREN: readonly Standardstruktur[] = [
  struktur('0018', 'Verbrauch ohne Messlokation (Pauschal)',
    [one(1016), any(1024), any(1256)]),
  struktur('0026', 'Verbrauch mit einer Messlokation (Standard)',
    [one(1032), one(1016), any(1024), optional(1256)]),
  struktur('0034', 'Erzeugung mit einer Messlokation',
    [one(1214), one(1066), optional(1016), any(1058), any(1074), optional(1256)]),
  struktur('0042', 'Erzeugung ohne getrennt gemessene Erzeugung',
    [one(1214), one(1016), one(1066), any(1024), any(1058), any(1074), optional(1256)]),
  struktur('0068', 'Verbrauch mit flexibler Hinterschaltung ohne Erzeugung',
    [one(1032), one(1016), any(1024), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082)],
    [1082, 1107]),
  struktur('0076', 'Verbrauch mit flexibler Hinterschaltung und nicht getrennt gemessener Erzeugung',
    [one(1214), one(1016), one(1066), any(1024), any(1058), any(1074), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082)],
    [1082, 1107]),
  struktur('0084', 'Verbrauch mit flexibler Hinterschaltung und getrennt gemessener flexibler Erzeugung',
    [one(1214), one(1016), any(1024), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082),
      atLeast(1, 1090), atLeast(1, 1115, 1090), any(1272, 1090), any(1157, 1090), any(1165, 1090)],
    [1082, 1107], [1090, 1115]),
  struktur('0109', 'Summenmessung Verbrauch ohne Erzeugung',
    [atLeast(2, 1032, 1256), one(1016, 1032), any(1024, 1032), any(1256)]),
  struktur('0117', 'Summenmessung mit mindestens einer ungemessenen Erzeugung',
    [any(1032, 1256), any(1024, 1032), one(1016, 1032, 1214), any(1256),
      atLeast(1, 1214, 1256), atLeast(1, 1066, 1214), any(1280, 1214), any(1058, 1214), any(1074, 1214)]),
  struktur('0125', 'Summenmessung mit mindestens einer separat gemessenen Erzeugung',
    [any(1032, 1256), any(1024, 1032), one(1016, 1032, 1214), any(1256),
      atLeast(1, 1214, 1256), any(1280, 1214),
      atLeast(1, 1090, 1214), atLeast(1, 1115, 1090), any(1107, 1090), any(1157, 1090), any(1165, 1090)]),
  struktur('0133', 'Erzeugung mit getrennt gemessener Erzeugung',
    [one(1214), one(1016), any(1024), optional(1256),
      atLeast(1, 1090), atLeast(1, 1115, 1090), any(1107, 1090), any(1157, 1090), any(1165, 1090)]),
  struktur('0159', 'Erzeugungskaskade mit ungemessener Erzeugung',
    [one(1214), one(1066), any(1058), optional(1256),
      one(1230), one(1107), one(1115), any(1149), any(1157), any(1165)]),
  struktur('0167', 'Erzeugungskaskade mit gemessener und ungemessener Erzeugung',
    [one(1214), optional(1256),
      one(1230), one(1107), one(1115), any(1149), any(1157), any(1165),
      atLeast(1, 1090), atLeast(1, 1298, 1090), any(1272, 1090), any(1305, 1090), any(1313, 1090)],
    [1090, 1298]),
  struktur('0175', 'Verbrauchskaskade mit ungemessenen TR (Wärmepumpenkaskade)',
    [one(1214), one(1016), any(1024), optional(1256),
      one(1222), one(1107), one(1115), any(1149), any(1157), any(1165)]),
  struktur('0183', 'Verbrauchskaskade mit ungemessenem Verbrauch und gemessener Erzeugung',
    [one(1214), one(1016), any(1024), optional(1256),
      one(1222), one(1107), any(1149),
      one(1206), one(1131), optional(1123), any(1181), any(1264)]),
];

const BY_CODE = new Map(BUENDELSTRUKTUREN.map((each) => [each.code, each]));

export function findStandardstruktur(code: string | undefined): Standardstruktur | undefined {
  return code === undefined ? undefined : BY_CODE.get(code);
}

export function findStandardPosition(
  standard: Standardstruktur,
  objektcode: string | undefined,
): StandardPosition | undefined {
  return standard.positionen.find((each) => each.objektcode === objektcode);
}
