import type { StandardPosition } from '../../katalog/buendelstrukturen.js';
import type { Fields } from '../hub/values.js';

/** What is given once for a whole connection, and by which its members' presets go. */
export interface Given {
  sender: string;
  from: string;
  /** Whether this member has a supplier. What belongs to a supply is given only then. */
  supplied: boolean;
  /** The values that the clerk has chosen at a path of this member. */
  chosen(path: string): readonly string[];
}

/** Where a member's short fields stand in its Stammdaten, such as `standardprofil.code`. */
export interface Presets {
  values: Fields;
  /** The fields that no preset can fill, and that the messages need. */
  required: readonly string[];
  optional: readonly string[];
  /** The Stammdaten that it takes from those of the whole connection. */
  shared: readonly string[];
}

type Place = Pick<StandardPosition, 'objekttyp' | 'richtung' | 'rolle'>;

const MSB = { msbEigenschaft: { art: 'GRUNDZUSTAENDIG', grundlage: 'VERTRAG' } };

/**
 * The Muss data of a member, for the usual case: low voltage, standard profiles, the default meter operator. The form shows each
 * preset and lets the clerk change it.
 */
export function presetsFor(place: Place, given: Given): Presets {
  const none = { values: {}, required: [], optional: [], shared: [] };
  switch (place.objekttyp) {
    case 'MARKTLOKATION':
      return marktlokation(place, given);
    case 'MESSLOKATION':
      return {
        ...none,
        values: { ...MSB, betriebszustand: 'REGELBETRIEB', abrechnungUeberNetzentgelte: false },
        shared: ['messstellenbetreiber', 'grundzustaendigerMessstellenbetreiber'],
      };
    case 'NETZLOKATION':
      return {
        ...none,
        values: {
          ...MSB,
          blindarbeitAbrechnung: { findetStatt: false },
          blindarbeitArtikel: [{ artikelId: '1-12-0-001', gruppenartikel: false }],
        },
        shared: ['messstellenbetreiber'],
      };
    case 'STEUERBARE_RESSOURCE':
      return { ...none, values: MSB, shared: ['messstellenbetreiber'] };
    default:
      return { ...none, ...technischeRessource(place, given) };
  }
}

function marktlokation({ richtung, rolle }: Place, { sender, from, supplied }: Given): Presets {
  const generates = richtung === 'ERZEUGUNG';
  const standardprofil = {
    art: generates ? 'STANDARDEINSPEISEPROFIL' : 'STANDARDLASTPROFIL',
    verfahren: 'SYNTHETISCH',
    code: rolle === 'VERBRAUCH' ? 'H0' : null,
  };
  const generation = {
    zeitreihentypen: ['SOLAR_PROFIL'],
    artDerErzeugung: 'EEG_OHNE_DIREKTVERMARKTUNGSPFLICHT',
    ...(supplied && { verguetungsempfaenger: 'KUNDE' }),
  };
  const consumption = {
    zeitreihentypen: ['STANDARDLASTPROFILSUMME'],
    technischeEinrichtungen: { vorhanden: false },
    ...(supplied && {
      netznutzung: { vertragMit: 'LIEFERANT', zahler: 'LIEFERANT', lieferscheinpruefung: 'MARKTKOMMUNIKATION' },
      netznutzungsabrechnungTermin: { monat: 12, tag: 31 },
      netznutzungsabrechnungIntervall: 12,
      naechsteNetznutzungsabrechnung: Number(from.slice(0, 4)) || null,
      netznutzungspositionen: [
        {
          gruppenartikel: false,
          gemeinderabatt: '0',
          preisanpassung: { art: 'KEINE', prozent: '0' },
          preisblattVon: sender,
        },
      ],
    }),
  };
  const ofSupply = [
    'bilanzkreis',
    ...(generates ? ['veraeusserungsform', 'fernsteuerbarkeit'] : ['netznutzungspositionen.0.artikelId']),
  ];
  return {
    values: {
      energierichtung: richtung,
      spannungsebene: 'NIEDERSPANNUNG',
      messtechnischeEinordnung: 'KME_MME',
      abwicklungsmodell: 'AN_DER_MARKTLOKATION',
      aggregationsverantwortung: 'NB',
      prognosegrundlage: 'PROFILE',
      prognosedetails: ['SLP_SEP'],
      standardprofil,
      veranschlagteJahresmenge: { einheit: 'KWH' },
      ...MSB,
      ...(generates ? generation : consumption),
    },
    required: ['standardprofil.code', 'veranschlagteJahresmenge.wert', ...(supplied ? ofSupply : [])],
    optional: ['lieferant'],
    shared: ['anschrift', 'messstellenbetreiber', 'uebertragungsnetzbetreiber', 'regelzone', 'bilanzierungsgebiet'],
  };
}

function technischeRessource({ richtung }: Place, { chosen }: Given): Omit<Presets, 'shared'> {
  const kw = { einheit: 'KW' };
  if (richtung === 'ERZEUGUNG') {
    return {
      values: { nutzung: { art: 'ERZEUGUNG' }, nennleistungAbgabe: kw },
      required: ['nutzung.erzeugungsart', 'nennleistungAbgabe.wert', 'verguetungsverpflichtung'],
      optional: [],
    };
  }
  const consumes = richtung === 'VERBRAUCH';
  const under14a = chosen('nutzung.unterParagraf14a').includes('true');
  const details = Object.entries({
    'nutzung.waermenutzung': chosen('nutzung.verbrauchsarten').includes('WAERME_KAELTE'),
    'nutzung.eMobilitaet': chosen('nutzung.verbrauchsarten').includes('E_MOBILITAET'),
    inbetriebsetzung: under14a,
    einordnungParagraf14a: under14a && consumes && chosen('inbetriebsetzung').includes('VOR_2024'),
  });
  const own = consumes
    ? ['nutzung.verbrauchsarten', 'nennleistungAufnahme.wert']
    : ['nutzung.speicherart', 'nennleistungAufnahme.wert', 'nennleistungAbgabe.wert', 'speicherkapazitaet.wert'];
  return {
    values: consumes
      ? { nutzung: { art: 'VERBRAUCH' }, nennleistungAufnahme: kw }
      : {
          nutzung: { art: 'SPEICHER' },
          nennleistungAufnahme: kw,
          nennleistungAbgabe: kw,
          speicherkapazitaet: { einheit: 'KWH' },
        },
    required: [...own, 'nutzung.unterParagraf14a', ...details.flatMap(([path, isNeeded]) => (isNeeded ? path : []))],
    // A detail that is no longer needed stays in view while it has a value, as that is sent.
    optional: details.flatMap(([path, isNeeded]) => (!isNeeded && chosen(path).length > 0 ? path : [])),
  };
}
