import { spellingKey } from './columns.js';

/** The field names of SAP IS-U and of its address management that have one meaning. Null: the hub has no place for it. */
const CERTAIN: Readonly<Record<string, string | null>> = {
  // The cells tell which type's ID a Zählpunktbezeichnung is.
  EXT_UI: 'lokationId',
  SPEBENE: 'Spannungsebene',
  PROFIL: 'standardprofil.code',
  PERVERBR: 'Jahresverbrauchsprognose',
  STREET: 'Straße',
  HOUSE_NUM1: 'Hausnummer',
  POST_CODE1: 'PLZ',
  CITY1: 'Ort',
  CITY2: 'Ortsteil',
  COUNTRY: 'Land',
  GERAET: 'Zählernummer',
  KENNZIFF: 'zaehlwerke.obisKennzahl',
  STANZVOR: 'zaehlwerke.vorkommastellen',
  STANZNAC: 'zaehlwerke.nachkommastellen',
  DATEFROM: 'gültig ab',
  DATETO: 'gültig bis',
  ANLAGE: null,
  VERTRAG: null,
  VKONTO: null,
  VSTELLE: null,
  INT_UI: null,
  EQUNR: null,
  MANDT: null,
  BUKRS: null,
};

/** Names whose meaning depends on the exporter: a service provider may have any role, and a partner be anyone's customer. */
const LIKELY: Readonly<Record<string, string>> = {
  SERVICE_PROV: 'Lieferant',
  SERVICEID: 'Lieferant',
  NAME_LAST: 'kundeDesLieferanten.nachname',
  NAME_FIRST: 'kundeDesLieferanten.vorname',
  NAME_ORG1: 'kundeDesLieferanten.firma',
  GPART: 'Kundennummer',
  SERNR: 'Zählernummer',
  EINZDAT: 'gültig ab',
  AUSZDAT: 'gültig bis',
};

/** What a proposal makes of other systems' headings, by `spellingKey`. A load reads none of them without a mapping. */
export const SYSTEM_HEADINGS: ReadonlyMap<string, { column: string | null; guess: boolean }> = new Map(
  Object.entries({ ...CERTAIN, ...LIKELY }).map(([name, column]) => [
    spellingKey(name),
    { column, guess: name in LIKELY },
  ]),
);
