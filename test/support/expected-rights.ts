// Who is Verantwortlicher (V) and who Berechtigter (B) of each field, by the BDEW's V/B table and not by the catalogue.
import type { Funktion, Objekttyp } from '../../src/katalog/market.js';

const COLUMNS: Funktion[] = ['NB', 'LF_VERBRAUCHEND', 'LF_ERZEUGEND', 'MSB', 'WEITERER_MSB', 'UENB'];

/** The fields of each object, by their marks in the order of `COLUMNS`. */
const MARKS: Record<Objekttyp, Record<string, string>> = {
  MARKTLOKATION: {
    'V B B B B B': `
      veranschlagteJahresmenge messstellenbetreiber spannungsebene umspannung prognosegrundlage paketId
      netzbetreiber standardprofil`,
    'V B B B B -': `
      tagesparameterMengen uebertragungsnetzbetreiber msbEigenschaft messtechnischeEinordnung prognosedetails
      tagesparameterProfil`,
    'V B B - - B': 'bilanzkreis bilanzierungsgebiet',
    'V B B - - -': 'regelzone zeitreihentypen aggregationsverantwortung profilschar tagesparameterQuelle anschrift',
    'V B - B B -': 'kundeDesNetzbetreibers korrespondenzanschriftKundeDesNetzbetreibers anschlussnehmer hausverwalter',
    'V B - - - -': `
      netznutzungsabrechnungTermin naechsteNetznutzungsabrechnung netznutzungsabrechnungIntervall
      verbrauchsaufteilung netznutzung netznutzungspositionen differenzNetznutzungspositionen verbrauchsnutzungen`,
    'V - B B B -': 'artDerErzeugung referenzprofil',
    'V - B - - -': 'verguetungsempfaenger veraeusserungsform fernsteuerbarkeit produktDesNetzbetreibers',
    'V - - B B B': 'lieferant',
    'V - - B B -': 'abwicklungsmodell erforderlicheMessprodukte',
    'V - - - - B': 'zeitreihentypUenb prognosedetailUenb',
    'B V - B B -': 'kundeDesLieferanten korrespondenzanschriftKundeDesLieferanten',
    'B V - - - -': 'haushaltskunde umlagenverringerung kundennummer',
    'B B B V B -': 'turnusablesung bestellteZaehler bestellteZaehlwerke',
    'B B B V - -': 'bestellteUebertragung',
    'B - V - - -': 'landDerFoerderung',
    'B - - V - -': 'messstellenbetriebspositionen obisDaten.nb produktdaten.nb',
    '- B B V - -': 'obisDaten.lf produktdaten.lf bestellteObisDaten',
    '- - - V B -': 'obisDaten.weitererMsb produktdaten.weitererMsb',
    '- - - V - B': 'obisDaten.uenb',
  },
  NETZLOKATION: {
    'V B B B B -': 'messstellenbetreiber msbEigenschaft',
    'V B - - - -': 'blindarbeitArtikel blindarbeitAbrechnung',
    'B V - - - -': 'lieferantZahltBlindarbeit',
    'B B B V B -': 'steuerkanal',
    'B - - V - -': 'obisDaten.nb produktdaten.nb',
    '- B B V - -': 'produktdaten.lf',
    '- B - V - -': 'obisDaten.lf',
    '- - - V B -': 'obisDaten.weitererMsb produktdaten.weitererMsb',
  },
  TRANCHE: {
    'V - B - - B': 'bilanzkreis',
    'V - B - - -': 'verguetungsempfaenger',
    'V - - B B B': 'lieferant',
    'V - - B B -': 'tranchengroesse tranchenbasis erforderlicheMessprodukte',
    'B - - V - -': 'obisDaten.nb',
    '- - B V - -': 'obisDaten.lf',
    '- - - V B -': 'obisDaten.weitererMsb',
    '- - - V - B': 'obisDaten.uenb',
  },
  TECHNISCHE_RESSOURCE: {
    'V B B B B -': `
      nennleistungAufnahme nennleistungAbgabe speicherkapazitaet nutzung steuerbareRessource netzlokation
      weitereTechnischeEinrichtungen`,
    'V B B - - -': 'inbetriebsetzung einordnungParagraf14a',
    'V - B - - -': 'verguetungsverpflichtung',
    'B - V - - -': 'fernsteuerbarNachParagraf10b',
  },
  STEUERBARE_RESSOURCE: {
    'V B B B B -': 'messstellenbetreiber msbEigenschaft',
    'B B B V B -': 'steuerkanal',
    'B - - V - -': 'produktdaten.nb',
    '- B B V - -': 'produktdaten.lf',
    '- - - V B -': 'produktdaten.weitererMsb',
  },
  MESSLOKATION: {
    'V B B B B -': 'messstellenbetreiber msbEigenschaft grundzustaendigerMessstellenbetreiber',
    'V B B - - -': 'abrechnungUeberNetzentgelte',
    'V - - B B -': 'betriebszustand erforderlicheMessprodukte',
    'B B B V B -': 'spannungsebene zaehler zaehlwerke wandler gateways ablesekarte',
    'B - - V B -': `
      zaehler.fernschaltung zaehler.befestigungsart zaehler.messwerterfassung kommunikationseinrichtungen
      steuereinrichtungen steuerboxen kundeDesMessstellenbetreibers
      korrespondenzanschriftKundeDesMessstellenbetreibers anschrift`,
  },
};

export const EXPECTED_RIGHTS = Object.entries(MARKS).flatMap(([objekttyp, byMarks]) =>
  Object.entries(byMarks).flatMap(([marks, paths]) => {
    const marked = (mark: string) => COLUMNS.filter((_, column) => marks.split(' ')[column] === mark);
    return paths.match(/\S+/g)!.map((path) => ({
      objekttyp: objekttyp as Objekttyp,
      path,
      verantwortlich: marked('V'),
      berechtigt: marked('B'),
    }));
  }),
);
