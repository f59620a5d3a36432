import type { Funktion, Objekttyp } from '../../src/katalog/market.js';
import { readTsv } from './values.js';

const OBJEKTTYP: Record<string, Objekttyp> = {
  MaLo: 'MARKTLOKATION',
  MeLo: 'MESSLOKATION',
  NeLo: 'NETZLOKATION',
  TR: 'TECHNISCHE_RESSOURCE',
  SR: 'STEUERBARE_RESSOURCE',
  Tranche: 'TRANCHE',
};

const COLUMNS: Record<string, Funktion> = {
  nb: 'NB',
  lf_verbrauchend: 'LF_VERBRAUCHEND',
  lf_erzeugend: 'LF_ERZEUGEND',
  msb_des_objekts: 'MSB',
  weitere_msb: 'WEITERER_MSB',
  uenb: 'UENB',
};

const LF: Funktion[] = ['LF_VERBRAUCHEND', 'LF_ERZEUGEND'];
const BUT_UENB: Funktion[] = ['NB', ...LF, 'MSB', 'WEITERER_MSB'];

/** Fields that hold a row for some of its Berechtigte only, because the row differs by recipient. */
const ONLY_FOR: Record<string, Funktion[]> = {
  nb: ['NB'],
  lf: LF,
  weitererMsb: ['WEITERER_MSB'],
  uenb: ['UENB'],
  zeitreihentypen: BUT_UENB,
  zeitreihentypUenb: ['UENB'],
  prognosedetails: BUT_UENB,
  prognosedetailUenb: ['UENB'],
  msbEigenschaft: BUT_UENB,
};

const OBIS = 'obisDaten.nb obisDaten.lf obisDaten.weitererMsb';
const PRODUKTE = 'produktdaten.nb produktdaten.lf produktdaten.weitererMsb';

/** The API's fields for a row, by the beginning of the row's name. The longest beginning counts. */
const FIELDS: Record<string, string> = {
  Turnusablesung: 'turnusablesung',
  'Termin der': 'netznutzungsabrechnungTermin',
  Nächste: 'naechsteNetznutzungsabrechnung',
  Netznutzungsabrechnungsintervall: 'netznutzungsabrechnungIntervall',
  Steuerkanal: 'steuerkanal',
  'Zugeordnete Marktpartner: Messstellenbetreiber': 'messstellenbetreiber msbEigenschaft',
  'Zugeordnete Marktpartner: Messstellenbetreiber und':
    'messstellenbetreiber msbEigenschaft grundzustaendigerMessstellenbetreiber',
  'Zugeordnete Marktpartner: Lieferant': 'lieferant',
  'Zugeordnete Marktpartner: Übertragungsnetzbetreiber': 'uebertragungsnetzbetreiber',
  'Artikel-ID': 'blindarbeitArtikel',
  'Abrechnung Blindarbeit': 'blindarbeitAbrechnung',
  'Zahlung der Blindarbeit': 'lieferantZahltBlindarbeit',
  'OBIS-Daten der Netzlokation': OBIS,
  'OBIS-Daten der Marktlokation': `${OBIS} obisDaten.uenb`,
  'OBIS-Daten der Tranche': `${OBIS} obisDaten.uenb`,
  'Produkt-Daten': PRODUKTE,
  'Arbeit/Leistung': 'tagesparameterMengen',
  Veranschlagte: 'veranschlagteJahresmenge',
  Regelzone: 'regelzone',
  Bilanzkreis: 'bilanzkreis',
  Bilanzierungsgebiet: 'bilanzierungsgebiet',
  Verbrauchsaufteilung: 'verbrauchsaufteilung',
  Zeitreihentyp: 'zeitreihentypen zeitreihentypUenb',
  'Spannungsebene der Marktlokation': 'spannungsebene umspannung',
  'Spannungsebene der Messlokation': 'spannungsebene',
  Messtechnische: 'messtechnischeEinordnung',
  Aggregationsverantwortung: 'aggregationsverantwortung',
  Prognosegrundlage: 'prognosegrundlage prognosedetails prognosedetailUenb',
  'Art der erzeugenden': 'artDerErzeugung',
  Gruppenzuordnung: 'haushaltskunde',
  Netznutzung: 'netznutzung',
  'Empfänger der Vergütung': 'verguetungsempfaenger',
  Veräußerungsform: 'veraeusserungsform',
  'Land der': 'landDerFoerderung',
  'Status der Fernsteuerbarkeit': 'fernsteuerbarkeit',
  Abwicklungsmodell: 'abwicklungsmodell',
  'Paket-ID': 'paketId',
  'MP-ID des NBN': 'netzbetreiber',
  Netznutzungsabrechnungsdaten: 'netznutzungspositionen',
  Differenz: 'differenzNetznutzungspositionen',
  Messstellenbetriebsabrechnungsdaten: 'messstellenbetriebspositionen',
  Erforderliches: 'erforderlicheMessprodukte',
  Verbrauchsart: 'verbrauchsnutzungen',
  Produktidentifikation: 'produktDesNetzbetreibers',
  Tranchengröße: 'tranchengroesse',
  'Basis zur': 'tranchenbasis',
  Leistungswert: 'nennleistungAufnahme nennleistungAbgabe speicherkapazitaet',
  'Art und Nutzung': 'nutzung',
  Inbetriebsetzung: 'inbetriebsetzung',
  'Einordnung nach': 'einordnungParagraf14a',
  'Referenz auf die zugeordnete Steuerbare': 'steuerbareRessource',
  'Referenz auf die zugeordnete Netzlokation': 'netzlokation',
  'Information zu weiteren': 'weitereTechnischeEinrichtungen',
  Vergütungsverpflichtung: 'verguetungsverpflichtung',
  'Erklärung zur': 'fernsteuerbarNachParagraf10b',
  'Abrechnung des Messstellenbetriebs': 'abrechnungUeberNetzentgelte',
  Betriebszustand: 'betriebszustand',
  Zähleinrichtungsdaten: 'zaehler',
  Fernschaltung: 'zaehler.fernschaltung',
  Befestigungsart: 'zaehler.befestigungsart',
  Messwerterfassung: 'zaehler.messwerterfassung',
  'OBIS-Daten der Zähleinrichtung': 'zaehlwerke',
  Wandlerdaten: 'wandler',
  Kommunikationseinrichtungsdaten: 'kommunikationseinrichtungen',
  'Daten der technischen Steuereinrichtung': 'steuereinrichtungen',
  'Smartmeter-Gateway': 'gateways',
  Steuerbox: 'steuerboxen',
  Profildaten: 'standardprofil',
  Profilschardaten: 'tagesparameterProfil',
  Profilschar: 'profilschar',
  Klimazone: 'tagesparameterQuelle',
  Referenzprofildaten: 'referenzprofil',
  'Grundlage zur': 'umlagenverringerung',
  'Kunde des Lieferanten': 'kundeDesLieferanten',
  Kundennummer: 'kundennummer',
  'Korrespondenzanschrift des Kunden des Lieferanten': 'korrespondenzanschriftKundeDesLieferanten',
  'Kunde des Messstellenbetreibers': 'kundeDesMessstellenbetreibers',
  'Korrespondenzanschrift des Kunden des Messstellenbetreibers': 'korrespondenzanschriftKundeDesMessstellenbetreibers',
  'Kunde des Netzbetreibers': 'kundeDesNetzbetreibers',
  'Korrespondenzanschrift des Kunden des Netzbetreibers': 'korrespondenzanschriftKundeDesNetzbetreibers',
  Anschlussnehmer: 'anschlussnehmer',
  Hausverwalter: 'hausverwalter',
  Marktlokationsanschrift: 'anschrift',
  Messlokationsadresse: 'anschrift',
  'Name und Adresse': 'ablesekarte',
  'OBIS-Daten der Marktlokation zur': 'bestellteObisDaten',
  'Zähler und Zählwerke': 'bestellteZaehler bestellteZaehlwerke',
  Zieladresse: 'bestellteUebertragung',
};

/** The 55620 and the 55653 go to every supplier and have these as a plain Muss. The PID tables stand above the V/B table. */
const MUSS_FOR_EVERY_SUPPLIER = ['abrechnungUeberNetzentgelte', 'ablesekarte'];

/** The rows of the V/B table, but for those of the Lokationsbündel, with the fields that hold them. */
export function readVbTable(path: string) {
  return readTsv(path).flatMap((row) => {
    const [objekttyp, name = ''] = [OBJEKTTYP[row.objekt!], row.stammdatum];
    if (!objekttyp) return [];
    const [beginning] = Object.keys(FIELDS)
      .filter((key) => name.startsWith(key))
      .toSorted((a, b) => b.length - a.length);
    if (!beginning) throw new Error(`No field is known for the row "${name}".`);
    if (MUSS_FOR_EVERY_SUPPLIER.includes(FIELDS[beginning]!)) row.lf_erzeugend = row.lf_verbrauchend!;
    const cells = Object.entries(COLUMNS).map(([column, funktion]) => ({ funktion, words: row[column]!.split(' ') }));
    const marked = (mark: string) => cells.filter(({ words }) => words[0] === mark);
    const pidsOf = (mark: string) => [...new Set(marked(mark).flatMap(({ words }) => words.slice(1)))].toSorted();
    const fields = FIELDS[beginning]!.split(' ').map((field) => ({
      path: field,
      verantwortlich: marked('V').map(({ funktion }) => funktion),
      berechtigt: marked('B')
        .map(({ funktion }) => funktion)
        .filter((funktion) => ONLY_FOR[field.split('.').at(-1)!]?.includes(funktion) ?? true),
    }));
    return [{ objekttyp, name, segments: row.segments!, fields, pids: pidsOf('V'), answerPids: pidsOf('B') }];
  });
}
