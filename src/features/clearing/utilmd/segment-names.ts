import { component, type Segment } from '../../../edifact/segment.js';
import { matchRow } from '../../../formats/utilmd/ahb/match-row.js';
import { grow, openNode, type Node } from '../../../formats/utilmd/ahb/model/message-tree.js';
import type { Row, Table } from '../../../formats/utilmd/ahb/table.js';
import type { RawVorgang } from '../../../formats/utilmd/split-vorgaenge.js';
import { GROUPS, type Group } from '../../../katalog/groups.js';

/** The MIG's names of the segments that the hub's own reader finds fault with, where tag and qualifier decide the name. */
const BY_QUALIFIER: Readonly<Record<string, string>> = {
  'CAV+Z90': 'Übertragungsnetzbetreiber',
  'CAV+Z91': 'Messstellenbetreiber',
  'CAV+ZF0': 'Grundzuständiger Messstellenbetreiber',
  'DTM+137': 'Nachrichtendatum',
  'DTM+92': 'Beginn zum',
  'DTM+93': 'Ende zum',
  'DTM+157': 'Gültigkeit, Beginndatum',
  'DTM+158': 'Bilanzierungsbeginn',
  'DTM+159': 'Bilanzierungsende',
  'DTM+752': 'Turnusablesung des MSB',
  'DTM+Z09': 'Nächste Netznutzungsabrechnung',
  'DTM+Z21': 'Termin der Netznutzungsabrechnung',
  'DTM+Z22': 'Netznutzungsabrechnungsintervall des NB',
  'DTM+Z25': 'Verwendung der Daten ab',
  'DTM+Z26': 'Verwendung der Daten bis',
  'IDE+Z01': 'Identifikation einer Liste',
  'LOC+172': 'Meldepunkt',
  'LOC+Z15': 'MaBiS-Zählpunkt',
  'LOC+Z16': 'Marktlokation',
  'LOC+Z17': 'Messlokation',
  'LOC+Z18': 'Netzlokation',
  'LOC+Z19': 'Steuerbare Ressource',
  'LOC+Z20': 'Technische Ressource',
  'LOC+Z21': 'Tranche',
  'LOC+Z22': 'Ruhende Marktlokation',
  'NAD+DEB': 'Messstellenbetreiber an der Messlokation',
  'NAD+MR': 'MP-ID Empfänger',
  'NAD+MS': 'MP-ID Absender',
  'NAD+VY': 'Beteiligter Marktpartner MP-ID',
  'QTY+265': 'Arbeit / Leistung für tagesparameterabhängige Marktlokation',
  'QTY+31': 'Veranschlagte Jahresmenge gesamt',
  'QTY+Z16': 'Gemeinderabatt',
  'QTY+Z37': 'Zuschlag oder Abschlag',
  'QTY+Z42': 'Speicherkapazität',
  'QTY+Z43': 'Nennleistung (Aufnahme)',
  'QTY+Z44': 'Nennleistung (Abgabe)',
  'RFF+ACW': 'Referenz auf zu stornierende Vorgangsnummer',
  'RFF+TN': 'Referenz Vorgangsnummer (aus Anfragenachricht)',
  'RFF+Z13': 'Prüfidentifikator',
  'RFF+Z42': 'Referenznummer der Nachricht der betroffenen Antwort auf Bestellung',
  'RFF+Z43': 'Referenznummer des Vorgangs der betroffenen Antwort auf Bestellung',
  ...Object.fromEntries(
    ['Z47', 'Z48', 'Z49', 'Z53', 'Z54', 'Z55'].map((quality) => [`RFF+${quality}`, 'Verwendungszeitraum der Daten']),
  ),
  'STS+E01': 'Status der Antwort',
  ...inEachQuality({
    'NAD+DDO': 'Hausverwalter',
    'NAD+DP': 'Marktlokationsanschrift',
    'NAD+EO': 'Anschlussnehmer',
    'NAD+Z03': 'Messlokationsadresse',
    'NAD+Z04': 'Korrespondenzanschrift des Kunden des Lieferanten',
    'NAD+Z05': 'Name und Adresse für die Ablesekarte',
    'NAD+Z07': 'Kunde des Messstellenbetreibers',
    'NAD+Z08': 'Korrespondenzanschrift des Kunden des Messstellenbetreibers',
    'NAD+Z09': 'Kunde des Lieferanten',
    'NAD+Z25': 'Kunde des Netzbetreibers',
    'NAD+Z26': 'Korrespondenzanschrift des Kunden des Netzbetreibers',
    'RFF+Z50': 'Termine der Marktlokation',
    'SEQ+Z01': 'Daten der Marktlokation',
    'SEQ+Z02': 'OBIS-Daten der Marktlokation',
    'SEQ+Z03': 'Zähleinrichtungsdaten',
    'SEQ+Z04': 'Wandlerdaten',
    'SEQ+Z05': 'Kommunikationseinrichtungsdaten',
    'SEQ+Z06': 'Daten der technischen Steuereinrichtung',
    'SEQ+Z08': 'Profilschardaten',
    'SEQ+Z13': 'Smartmeter-Gateway',
    'SEQ+Z14': 'Daten der Steuerbox',
    'SEQ+Z15': 'Daten der Tranche',
    'SEQ+Z17': 'OBIS-Daten der Tranche',
    'SEQ+Z18': 'Daten der Messlokation',
    'SEQ+Z20': 'OBIS-Daten der Zähleinrichtung / Smartmeter-Gateway',
    'SEQ+Z21': 'Profildaten',
    'SEQ+Z38': 'Referenzprofildaten',
    'SEQ+Z40': 'Produkt-Daten der Marktlokation des NB',
    'SEQ+Z44': 'Verbrauchsart und Nutzung der OBIS-Kennzahl der Marktlokation',
    'SEQ+Z45': 'Netznutzungsabrechnungsdaten der Marktlokation',
    'SEQ+Z51': 'Daten der Netzlokation',
    'SEQ+Z52': 'Daten der Technischen Ressource',
    'SEQ+Z57': 'OBIS-Daten der Netzlokation',
    'SEQ+Z58': 'Zuordnung Lokation zum Objektcode des Lokationsbündels',
    'SEQ+Z59': 'Produkt-Daten der Marktlokation',
    'SEQ+Z60': 'Produkt-Daten der Netzlokation',
    'SEQ+Z61': 'Produkt-Daten der Steuerbaren Ressource',
    'SEQ+Z62': 'Daten der Steuerbaren Ressource',
    'SEQ+Z71': 'Abrechnungsdaten der Netzlokation',
    'SEQ+Z75': 'Daten des Kunden des Lieferanten',
    'SEQ+Z76': 'Messstellenbetriebsabrechnungsdaten der Marktlokation',
    'SEQ+Z78': 'Referenz auf die Lokationsbündelstruktur',
    'SEQ+Z84': 'Netznutzungsabrechnungsdaten der Marktlokation',
  }),
};

/** The segments for which the IFTSTA's MIG has another name than the UTILMD's. */
const IN_IFTSTA: Readonly<Record<string, string>> = { 'DTM+137': 'Dokumentendatum', 'RFF+ACW': 'Referenzangaben' };

/** The name of a segment whatever its qualifier. */
const BY_TAG: Readonly<Record<string, string>> = {
  BGM: 'Beginn der Nachricht',
  CAV: 'Merkmalswert',
  CNI: 'Sendungsdaten',
  DTM: 'Datum/Uhrzeit/Zeitspanne',
  FTX: 'Freier Text',
  IDE: 'Vorgang',
  LOC: 'Ortsangabe',
  NAD: 'Name und Anschrift',
  PIA: 'Zusätzliche Produktidentifikation',
  QTY: 'Menge',
  RFF: 'Referenzangaben',
  STS: 'Status',
  UNH: 'Nachrichten-Kopfsegment',
};

function inEachQuality(names: Readonly<Record<string, string>>): Record<string, string> {
  const groups: Readonly<Record<string, Group | undefined>> = GROUPS;
  return Object.fromEntries(
    Object.entries(names).flatMap(([key, name]) =>
      [key, ...(groups[key]?.others ?? []).map((other) => `${key.slice(0, 4)}${other}`)].map((one) => [one, name]),
    ),
  );
}

/** Names the segments of one Vorgang as the MIG does. Most names within its data groups are only in the AHB's `table`. */
export class SegmentNames {
  private readonly inTable = new Map<Segment, string>();

  constructor(
    private readonly raw: RawVorgang,
    table: Table | undefined,
  ) {
    if (!table) return;
    const segments = [...raw.header.segments.slice(1), ...raw.segments];
    const root = openNode(table.structure.root, segments[0]!);
    grow(root, segments, 1);
    this.learn(table.root, root);
  }

  /** `meant` names a segment whose wrong code fits no row of the table. */
  of(segment: Segment, meant?: string): string {
    return this.ofKey(`${segment.tag}+${component(segment, 0)}`, this.inTable.get(segment) ?? meant);
  }

  /** `key` is a tag with its qualifier, such as `LOC+Z16`. A table's names may be broken across lines, so ours come first. */
  ofKey(key: string, inTable?: string): string {
    const own = this.raw.header.type.name === 'IFTSTA' ? IN_IFTSTA[key] : undefined;
    return own ?? BY_QUALIFIER[key] ?? (inTable || BY_TAG[key.slice(0, 3)]) ?? key;
  }

  private learn(row: Row, node: Node): void {
    this.inTable.set(node.first, row.name);
    for (const segment of node.segments.slice(1)) {
      const inner = row.rows[matchRow(row, segment)];
      if (inner) this.inTable.set(segment, inner.name);
    }
    for (const child of node.children) {
      const inner = row.rows[matchRow(row, child.first, child)];
      if (inner) this.learn(inner, child);
    }
  }
}
