import type { Objekttyp } from '../../../katalog/market.js';
import { MSB } from '../answers/surroundings.js';
import type { Content } from '../utilmd/write-informative.js';

/** What the answer to a Geschäftsdatenanfrage tells, by the AHB's use case. */
export interface Auskunft {
  pid: string;
  reason: string;
  content: Partial<Record<Objekttyp, Content>>;
}

/** The NB passes on its own copy of the MSB's lists. Only from S2.2 on does the answer tell what each role uses them for. */
const OBIS = 'obisDaten.nb -verwendung.zwecke';
const OBIS_WITHOUT_TARIF = `${OBIS} -zaehlzeit`;
const PRODUKTE = 'produktdaten.nb -relevantFuer -auftraggeber';

const PROGNOSE = ['tagesparameterMengen', 'veranschlagteJahresmenge', 'prognosegrundlage', 'prognosedetails'];
const MALO = [
  'uebertragungsnetzbetreiber',
  ...MSB,
  'spannungsebene',
  'messtechnischeEinordnung',
  ...PROGNOSE,
  PRODUKTE,
];
const PROFILE = ['standardprofil', 'profilschar', 'tagesparameterProfil', 'tagesparameterQuelle'];

const TR = [
  'steuerbareRessource',
  'netzlokation',
  'tranche',
  'nennleistungAufnahme',
  'nennleistungAbgabe',
  'speicherkapazitaet',
];

const MELO = [
  ...MSB,
  'grundzustaendigerMessstellenbetreiber',
  'zaehler -tarifanzahl -richtung',
  'zaehler.messwerterfassung',
  'zaehlwerke -zaehlzeit -vorkommastellen -nachkommastellen -bezeichnung -schwachlastfaehig',
  'gateways',
];

const NELO: Content = { paths: ['steuerkanal', ...MSB, PRODUKTE], like: '55615', naming: ['ZD7', 'ZD9', 'ZE0'] };
const SR: Content = { paths: ['steuerkanal', ...MSB, PRODUKTE], like: '55618', naming: ['ZF1', 'ZF2'] };
const FOR_SUPPLIER = {
  NETZLOKATION: NELO,
  STEUERBARE_RESSOURCE: SR,
  MESSLOKATION: { paths: MELO, like: '55620', naming: ['ZF3', 'ZF5'] },
};
const tr = (...paths: string[]): Content => ({ paths: [...TR, ...paths], like: '55617', naming: ['ZF0'] });

export const CONSUMING: Auskunft = {
  pid: '55035',
  reason: 'ZY7',
  content: {
    ...FOR_SUPPLIER,
    MARKTLOKATION: {
      paths: [...MALO, 'netznutzungspositionen -preisblattVon', OBIS, 'verbrauchsnutzungen', ...PROFILE, 'anschrift'],
      like: '55616',
    },
    TECHNISCHE_RESSOURCE: tr('nutzung', 'inbetriebsetzung', 'einordnungParagraf14a', 'weitereTechnischeEinrichtungen'),
  },
};

export const GENERATING: Auskunft = {
  pid: '55095',
  reason: 'ZY6',
  content: {
    ...FOR_SUPPLIER,
    MARKTLOKATION: {
      paths: [
        ...MALO,
        'artDerErzeugung',
        OBIS_WITHOUT_TARIF,
        'produktDesNetzbetreibers',
        ...PROFILE,
        'referenzprofil',
        'anschrift',
      ],
      like: '55672',
    },
    TRANCHE: { paths: [OBIS], like: '55619', naming: ['ZE9'] },
    TECHNISCHE_RESSOURCE: tr('nutzung -verbrauchsarten -waermenutzung -eMobilitaet -unterParagraf14a'),
  },
};

export const TO_MSB: Auskunft = {
  pid: '55060',
  reason: 'ZY4',
  content: {
    NETZLOKATION: { ...NELO, paths: [...NELO.paths, OBIS] },
    MARKTLOKATION: {
      paths: [...MALO, 'lieferant', 'artDerErzeugung', OBIS],
      like: '55628',
      naming: ['Z98', 'ZE3', 'ZE4'],
    },
    TRANCHE: { paths: ['lieferant'], like: '55619', naming: ['ZE7'] },
    TECHNISCHE_RESSOURCE: tr('nutzung', 'weitereTechnischeEinrichtungen'),
    STEUERBARE_RESSOURCE: SR,
    MESSLOKATION: {
      paths: [...MELO, 'spannungsebene', 'wandler', 'kommunikationseinrichtungen', 'steuereinrichtungen', 'anschrift'],
      like: '55632',
      naming: ['ZF3', 'ZF5', 'Z64'],
    },
  },
};

/** Whether the AHB has the answer tell a Stammdatum although the V/B table keeps it from some who may ask. */
export function isOwedBeyondRights(path: string): boolean {
  return path === 'zaehler.messwerterfassung' || path.endsWith('.nb');
}
