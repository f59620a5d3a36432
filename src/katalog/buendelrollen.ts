import type { Objekttyp } from './market.js';

export interface Label {
  de: string;
  en: string;
}

const role =
  (objekttyp: Objekttyp) =>
  (de: string, en: string): { objekttyp: Objekttyp; label: Label } => ({ objekttyp, label: { de, en } });
const [malo, melo, tr] = [role('MARKTLOKATION'), role('MESSLOKATION'), role('TECHNISCHE_RESSOURCE')];

/**
 * What a member is in its structure, in words of our own. Stored pushes name these roles, so none may be renamed or get
 * another object code.
 */
export const BUENDELROLLEN = {
  VERBRAUCH: malo('Verbrauch', 'Consumption'),
  ERZEUGUNG: malo('Erzeugung', 'Generation'),
  UNTERVERBRAUCH: malo('Verbrauch hinter einer Untermessung', 'Consumption behind a sub-meter'),
  EIGENBEDARF: malo('Eigenbedarf der Erzeugungsanlage', "The generator's own consumption"),
  WAERMEPUMPE: malo('Wärmepumpe oder anderer Verbrauch vor der Kaskade', 'Heat pump or other load before the cascade'),
  VORDERE_ERZEUGUNG: malo('Erzeugung vor der Kaskade', 'Generation before the cascade'),
  GEMESSENE_ERZEUGUNG: malo('Erzeugung mit eigener Messung', 'Generation with a meter of its own'),
  HAUPTMESSUNG: melo('Messung am Netzanschluss', 'Meter at the grid connection'),
  BEZUGSMESSUNG: melo('Messung an einem Anschluss ohne Einspeisung', 'Meter at a connection without feed-in'),
  UNTERMESSUNG: melo('Untermessung', 'Sub-meter'),
  ERZEUGUNGSMESSUNG: melo('Messung der Erzeugung', 'Generation meter'),
  KASKADENMESSUNG: melo('Zweite Messung der Kaskade', 'Second meter of the cascade'),
  TR_VERBRAUCH: tr('Verbraucher', 'Load'),
  TR_ERZEUGUNG: tr('Erzeugungsanlage', 'Generator'),
  TR_UNTERVERBRAUCH: tr('Verbraucher hinter einer Untermessung', 'Load behind a sub-meter'),
  TR_WAERMEPUMPE: tr('Verbraucher vor der Kaskade', 'Load before the cascade'),
  TR_VORDERE_ERZEUGUNG: tr('Erzeugungsanlage vor der Kaskade', 'Generator before the cascade'),
  TR_GEMESSENE_ERZEUGUNG: tr('Erzeugungsanlage mit eigener Messung', 'Generator with a meter of its own'),
  TR_BEZUG: tr('Verbraucher an einem Anschluss ohne Einspeisung', 'Load at a connection without feed-in'),
  SPEICHER: tr('Speicher', 'Storage'),
  GEMESSENER_SPEICHER: tr('Speicher hinter einer Erzeugungsmessung', 'Storage behind a generation meter'),
  NETZANSCHLUSS: role('NETZLOKATION')('Netzanschluss', 'Grid connection'),
  // The Codeliste gives an SR no position, and any structure may have some.
  STEUERUNG: role('STEUERBARE_RESSOURCE')('Steuerung', 'Control'),
};

export type Buendelrolle = keyof typeof BUENDELROLLEN;
