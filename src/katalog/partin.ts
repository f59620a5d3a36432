import type { Marktrolle } from './market.js';

/** The one version of PARTIN that the hub reads. The codes in this file are from its AHB. */
export const PARTIN_VERSION = '1.1';

/** For each PID, the qualifier of the NAD that names the company, and the company's role. The hub has no role for an ESA. */
export const PARTIN_PIDS: ReadonlyMap<string, { qualifier: string; rolle: Marktrolle | null }> = new Map([
  ['37000', { qualifier: 'SU', rolle: 'LF' }],
  ['37001', { qualifier: 'DDM', rolle: 'NB' }],
  ['37002', { qualifier: 'DEB', rolle: 'MSB' }],
  ['37003', { qualifier: 'Z35', rolle: 'BKV' }],
  ['37004', { qualifier: 'Z34', rolle: 'BIKO' }],
  ['37005', { qualifier: 'Z31', rolle: 'UENB' }],
  ['37006', { qualifier: 'Z36', rolle: null }],
]);

/** What a contact is responsible for, by the qualifier of its NAD. */
export const ZUSTAENDIGKEITEN: ReadonlyMap<string, string> = new Map([
  ['Z10', 'Datenaustausch'],
  ['Z11', 'Rahmenverträge'],
  ['Z12', 'Kündigung'],
  ['Z13', 'Wechsel'],
  ['Z14', 'Stammdaten'],
  ['Z16', 'Einspeisung'],
  ['Z17', 'Abrechnung'],
  ['Z18', 'Mehr- und Mindermengen'],
  ['Z19', 'Bewegungsdaten'],
  ['Z20', 'Sperrung'],
  ['Z21', 'Bilanzierung'],
  ['Z33', 'Netzanschluss'],
]);

/** What a span of office hours is for, by the qualifier of its DTM. */
export const ERREICHBARKEITEN: ReadonlyMap<string, string> = new Map([
  ['Z36', 'Montag'],
  ['Z37', 'Dienstag'],
  ['Z38', 'Mittwoch'],
  ['Z39', 'Donnerstag'],
  ['Z40', 'Freitag'],
  ['Z41', 'Mittagspause'],
]);
