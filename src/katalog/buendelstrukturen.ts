import type { Buendelrolle, Label } from './buendelrollen.js';
import type { Objekttyp } from './market.js';

export type Richtung = 'VERBRAUCH' | 'ERZEUGUNG' | 'VERBRAUCH_UND_ERZEUGUNG';
export type Messfunktion = 'NETZUEBERGABE' | 'HINTERSCHALTUNG' | 'DIFFERENZMESSUNG';

/** What an object code means. */
export interface Objektart {
  objekttyp: Objekttyp;
  /** Unique in a structure. Some structures give a code another role than it usually has. */
  rolle: Buendelrolle;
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
  /** Our plain name. Stored pushes have it, so it never changes. */
  struktur: string;
  label: Label;
  /** The Codeliste's title. */
  name: string;
  positionen: readonly StandardPosition[];
  /** Pairs of object codes that must occur equally often. */
  paare: readonly (readonly [string, string])[];
}

const V = 'VERBRAUCH';
const E = 'ERZEUGUNG';
const VE = 'VERBRAUCH_UND_ERZEUGUNG';

const of =
  (objekttyp: Objekttyp) =>
  (rolle: Buendelrolle, richtung: Richtung, ebene: number, messfunktion?: Messfunktion): Objektart => ({
    objekttyp,
    rolle,
    richtung,
    ebene,
    messfunktion,
  });
const [malo, melo, tr] = [of('MARKTLOKATION'), of('MESSLOKATION'), of('TECHNISCHE_RESSOURCE')];

/** All codes of objects and structures begin alike, so the tables in this file give their last four digits. */
const inFull = (short: number | string): string => `999200000${short}`;

const OBJEKTARTEN = {
  1016: malo('VERBRAUCH', V, 1),
  1024: tr('TR_VERBRAUCH', V, 1),
  1032: melo('HAUPTMESSUNG', V, 1, 'NETZUEBERGABE'),
  1058: tr('TR_ERZEUGUNG', E, 1),
  1066: malo('ERZEUGUNG', E, 1),
  1074: tr('SPEICHER', VE, 1),
  1082: melo('UNTERMESSUNG', V, 2, 'HINTERSCHALTUNG'),
  1090: melo('ERZEUGUNGSMESSUNG', E, 2, 'HINTERSCHALTUNG'),
  1107: malo('UNTERVERBRAUCH', V, 2),
  1115: malo('ERZEUGUNG', E, 2),
  1123: malo('EIGENBEDARF', V, 3),
  1131: malo('ERZEUGUNG', E, 3),
  1149: tr('TR_UNTERVERBRAUCH', V, 2),
  1157: tr('TR_ERZEUGUNG', E, 2),
  1165: tr('SPEICHER', VE, 2),
  1181: tr('TR_ERZEUGUNG', E, 3),
  1206: melo('ERZEUGUNGSMESSUNG', E, 3, 'HINTERSCHALTUNG'),
  1214: melo('HAUPTMESSUNG', VE, 1, 'NETZUEBERGABE'),
  1222: melo('KASKADENMESSUNG', V, 2, 'DIFFERENZMESSUNG'),
  1230: melo('KASKADENMESSUNG', E, 2, 'DIFFERENZMESSUNG'),
  1256: { objekttyp: 'NETZLOKATION', rolle: 'NETZANSCHLUSS', ebene: 1 },
  1264: tr('SPEICHER', VE, 3),
  1272: malo('EIGENBEDARF', V, 2),
  1280: tr('TR_VERBRAUCH', V, 1),
  1298: malo('GEMESSENE_ERZEUGUNG', E, 2),
  1305: tr('TR_GEMESSENE_ERZEUGUNG', E, 2),
  1313: tr('GEMESSENER_SPEICHER', VE, 2),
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

const as = (rolle: Buendelrolle, usual: StandardPosition): StandardPosition => ({ ...usual, rolle });

function struktur(
  code: string,
  name: string,
  [plain, de, en]: [string, string, string],
  positionen: StandardPosition[],
  ...pairs: [Short, Short][]
): Standardstruktur {
  const paare = pairs.map(([a, b]) => [inFull(a), inFull(b)] as const);
  return { code: inFull(code), struktur: plain, label: { de, en }, name, positionen, paare };
}

/** Codeliste der Lokationsbündelstrukturen 1.0, chapter 4. */
// prettier-ignore
export const BUENDELSTRUKTUREN: readonly Standardstruktur[] = [
  struktur('0018', 'Verbrauch ohne Messlokation (Pauschal)',
    ['PAUSCHAL', 'Verbrauch ohne Zähler', 'Consumption without a meter'],
    [one(1016), any(1024), any(1256)]),
  struktur('0026', 'Verbrauch mit einer Messlokation (Standard)',
    ['STANDARD', 'Verbrauch mit einem Zähler', 'Consumption with one meter'],
    [one(1032), one(1016), any(1024), optional(1256)]),
  struktur('0034', 'Erzeugung mit einer Messlokation',
    ['VOLLEINSPEISUNG', 'Erzeugung mit einem Zähler', 'Generation with one meter'],
    [one(1214), one(1066), optional(1016), any(1058), any(1074), optional(1256)]),
  struktur('0042', 'Erzeugung ohne getrennt gemessene Erzeugung',
    ['UEBERSCHUSSEINSPEISUNG', 'Verbrauch und Erzeugung an einem Zähler', 'Consumption and generation on one meter'],
    [one(1214), one(1016), one(1066), any(1024), any(1058), any(1074), optional(1256)]),
  struktur('0068', 'Verbrauch mit flexibler Hinterschaltung ohne Erzeugung',
    ['UNTERMESSUNG', 'Verbrauch mit Unterzählern', 'Consumption with sub-meters'],
    [one(1032), one(1016), any(1024), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082)],
    [1082, 1107]),
  struktur('0076', 'Verbrauch mit flexibler Hinterschaltung und nicht getrennt gemessener Erzeugung',
    ['UNTERMESSUNG_MIT_ERZEUGUNG',
      'Unterzähler, und Erzeugung am Hauptzähler', 'Sub-meters, and generation on the main meter'],
    [one(1214), one(1016), one(1066), any(1024), any(1058), any(1074), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082)],
    [1082, 1107]),
  struktur('0084', 'Verbrauch mit flexibler Hinterschaltung und getrennt gemessener flexibler Erzeugung',
    ['UNTERMESSUNG_MIT_ERZEUGUNGSMESSUNG', 'Unterzähler und Erzeugungszähler', 'Sub-meters and generation meters'],
    [one(1214), one(1016), any(1024), optional(1256),
      atLeast(1, 1082), atLeast(1, 1107, 1082), any(1149, 1082),
      atLeast(1, 1090), atLeast(1, 1115, 1090), any(1272, 1090), any(1157, 1090), any(1165, 1090)],
    [1082, 1107], [1090, 1115]),
  struktur('0109', 'Summenmessung Verbrauch ohne Erzeugung',
    ['SUMMENMESSUNG', 'Ein Verbrauch über mehrere Zähler', 'One consumption over several meters'],
    [atLeast(2, 1032, 1256), one(1016, 1032), any(1024, 1032), any(1256)]),
  struktur('0117', 'Summenmessung mit mindestens einer ungemessenen Erzeugung',
    ['SUMMENMESSUNG_MIT_ERZEUGUNG', 'Summe mehrerer Zähler, mit Erzeugung', 'Sum of several meters, with generation'],
    [as('BEZUGSMESSUNG', any(1032, 1256)), as('TR_BEZUG', any(1024, 1032)), one(1016, 1032, 1214), any(1256),
      atLeast(1, 1214, 1256), atLeast(1, 1066, 1214), any(1280, 1214), any(1058, 1214), any(1074, 1214)]),
  struktur('0125', 'Summenmessung mit mindestens einer separat gemessenen Erzeugung',
    ['SUMMENMESSUNG_MIT_ERZEUGUNGSMESSUNG',
      'Summe mehrerer Zähler, mit Erzeugungszählern', 'Sum of several meters, with generation meters'],
    [as('BEZUGSMESSUNG', any(1032, 1256)), as('TR_BEZUG', any(1024, 1032)), one(1016, 1032, 1214), any(1256),
      atLeast(1, 1214, 1256), any(1280, 1214),
      atLeast(1, 1090, 1214), atLeast(1, 1115, 1090), as('EIGENBEDARF', any(1107, 1090)), any(1157, 1090), any(1165, 1090)]),
  struktur('0133', 'Erzeugung mit getrennt gemessener Erzeugung',
    ['ERZEUGUNGSMESSUNG',
      'Verbrauch und Erzeugung mit Erzeugungszählern', 'Consumption, and generation with meters of its own'],
    [one(1214), one(1016), any(1024), optional(1256),
      atLeast(1, 1090), atLeast(1, 1115, 1090), as('EIGENBEDARF', any(1107, 1090)), any(1157, 1090), any(1165, 1090)]),
  struktur('0159', 'Erzeugungskaskade mit ungemessener Erzeugung',
    ['ERZEUGUNGSKASKADE', 'Zwei Erzeugungen in Kaskade', 'Two generators in a cascade'],
    [one(1214), as('VORDERE_ERZEUGUNG', one(1066)), as('TR_VORDERE_ERZEUGUNG', any(1058)), optional(1256),
      one(1230), as('VERBRAUCH', one(1107)), one(1115), as('TR_VERBRAUCH', any(1149)), any(1157), any(1165)]),
  struktur('0167', 'Erzeugungskaskade mit gemessener und ungemessener Erzeugung',
    ['ERZEUGUNGSKASKADE_MIT_ERZEUGUNGSMESSUNG',
      'Erzeugungen in Kaskade, mit Erzeugungszählern', 'Generators in a cascade, with generation meters'],
    [one(1214), optional(1256),
      one(1230), as('VERBRAUCH', one(1107)), one(1115), as('TR_VERBRAUCH', any(1149)), any(1157), any(1165),
      atLeast(1, 1090), atLeast(1, 1298, 1090), any(1272, 1090), any(1305, 1090), any(1313, 1090)],
    [1090, 1298]),
  struktur('0175', 'Verbrauchskaskade mit ungemessenen TR (Wärmepumpenkaskade)',
    ['WAERMEPUMPENKASKADE',
      'Wärmepumpe, Haushalt und Erzeugung in Kaskade', 'Heat pump, household and generation in a cascade'],
    [one(1214), as('WAERMEPUMPE', one(1016)), as('TR_WAERMEPUMPE', any(1024)), optional(1256),
      one(1222), as('VERBRAUCH', one(1107)), one(1115), as('TR_VERBRAUCH', any(1149)), any(1157), any(1165)]),
  struktur('0183', 'Verbrauchskaskade mit ungemessenem Verbrauch und gemessener Erzeugung',
    ['WAERMEPUMPENKASKADE_MIT_ERZEUGUNGSMESSUNG',
      'Wärmepumpe und Haushalt in Kaskade, mit Erzeugungszähler', 'Heat pump and household in a cascade, with a generation meter'],
    [one(1214), as('WAERMEPUMPE', one(1016)), as('TR_WAERMEPUMPE', any(1024)), optional(1256),
      one(1222), as('VERBRAUCH', one(1107)), as('TR_VERBRAUCH', any(1149)),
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

export function findStrukturByName(name: unknown): Standardstruktur | undefined {
  return BUENDELSTRUKTUREN.find(({ struktur }) => struktur === name);
}
