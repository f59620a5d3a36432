import { ARBEIT } from '../common-types.js';
import { AMOUNT, codes, EIC, INSTANT, int, list, MARKTPARTNER, OBIS, record, text } from '../declare.js';
import { STANDARDPROFIL, TAGESPARAMETER_MENGE, TAGESPARAMETER_PROFIL } from '../stammdaten/prognose.js';
import type { RecordValue, ValueOf } from '../value-type.js';
import {
  ANTWORT,
  nullable,
  required,
  VERSION,
  ZAEHLPUNKT_ID,
  ZEITREIHENTYP_CODE,
  ZEITREIHENTYP_MEANING,
} from './common.js';
import { ANTWORT_PLACE, ZEITREIHENTYP_PLACE, type Form, type Section } from './form.js';
import { profilPlaces } from './objects.js';

const LISTENART = codes('Listenart', {
  LIEFERANTENCLEARINGLISTE: '55065',
  KORREKTURLISTE: '55066',
  BILANZKREISZUORDNUNGSLISTE: '55067',
  CLEARINGLISTE_DZR: '55069',
  CLEARINGLISTE_BAS: '55070',
});
export type Listenart = keyof typeof LISTENART.values;

export const LISTE = record('MabisListe', 'A list that one party has sent another for one month.', {
  art: { type: LISTENART, required: true as const },
  absender: required(MARKTPARTNER),
  empfaenger: required(MARKTPARTNER),
  listennummer: required(text(80)),
  monat: required(text(7), 'Such as 2026-11.'),
  nachrichtendatum: required(INSTANT),
  zaehlpunkt: nullable(ZAEHLPUNKT_ID, 'Of the sum time series that it explains.'),
  version: nullable(VERSION, 'Of that time series.'),
  bilanzkreis: nullable(EIC, 'Of a Bilanzkreiszuordnungsliste.'),
  anfrage: nullable(text(70), 'The document number of the ORDERS that asked for it.'),
  bezug: nullable(text(80), 'The Listennummer that a Korrekturliste answers.'),
  antwort: nullable(ANTWORT, 'Why it has no entries.'),
  teile: nullable(list(int(1, 99)), 'The numbers of its messages that the hub has read to their end.'),
  umfang: nullable(int(0, 2 ** 31 - 1), 'How many entries it has. Null while one of its messages is missing.'),
});
export type Liste = ValueOf<typeof LISTE>;

export const LISTE_FORM: Form = {
  type: LISTE,
  sections: [
    { places: [ANTWORT_PLACE, 'LOC+Z15+{zaehlpunkt}', 'RFF+TN:{bezug}'] },
    { seq: 'Z22', places: ['RFF+AUU:{version}', 'CCI+Z19++{bilanzkreis}'] },
  ],
  requires: [],
};

const VORGANGSNUMMER = nullable(text(80), 'Null in a list that the hub has only built.');

export const CLEARINGZEILE = record('Clearingzeile', 'A Marktlokation or Tranche as it is balanced in one period.', {
  vorgangsnummer: VORGANGSNUMMER,
  lokationId: required(text(11), 'Of the Tranche, if it is one.'),
  marktlokation: nullable(text(11)),
  tranche: nullable(text(11)),
  from: nullable(INSTANT, 'The Bilanzierungsbeginn, which may lie before the month.'),
  until: nullable(INSTANT, 'The Bilanzierungsende, which may lie after the month. Null where none is known.'),
  regelzone: nullable(EIC),
  bilanzkreis: nullable(EIC),
  bilanzierungsgebiet: nullable(EIC),
  zeitreihentyp: nullable(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
  veranschlagteJahresmenge: nullable(ARBEIT),
  tagesparameterMengen: nullable(list(TAGESPARAMETER_MENGE)),
  bilanzierteMenge: nullable(AMOUNT, 'In kWh. The hub has it only from a message or as input.'),
  standardprofil: nullable(STANDARDPROFIL),
  tagesparameterProfil: nullable(TAGESPARAMETER_PROFIL),
  referenzprofil: nullable(text(17)),
  profilversion: nullable(VERSION, 'The hub has it only from a message or as input.'),
  antwort: nullable(ANTWORT, 'In a Korrekturliste.'),
  bezug: nullable(text(80), 'In a Korrekturliste, the Vorgangsnummer of the entry that it corrects.'),
});
export type Clearingzeile = ValueOf<typeof CLEARINGZEILE>;

const has =
  (field: string) =>
  (fields: RecordValue): boolean =>
    fields[field] !== undefined;
const isMarktlokation = (fields: RecordValue): boolean => fields.tranche === undefined;
const MENGE = 'QTY+Z07:{bilanzierteMenge}:KWH';
const BALANCED_IN = ['CCI+Z18++{regelzone}', 'CCI+Z19++{bilanzkreis}', 'CCI+Z20++{bilanzierungsgebiet}'];
const profileSection = (seq: string, field: string, places: string[]): Section => ({
  seq,
  when: has(field),
  places: ['RFF+Z12:{profilversion}', 'RFF+Z18:{marktlokation}', ...places],
});

const CLEARING_SECTIONS: Section[] = [
  { dates: { from: '158', until: '159' }, places: [ANTWORT_PLACE] },
  { places: ['LOC+Z16+{marktlokation}'], when: isMarktlokation },
  { places: ['LOC+Z21+{tranche}', 'RFF+TN:{bezug}'] },
  {
    seq: 'Z01',
    when: isMarktlokation,
    places: [
      'RFF+Z18:{marktlokation}',
      'QTY+{tagesparameterMengen.art}:{tagesparameterMengen.wert}:{tagesparameterMengen.einheit}',
      'QTY+31:{veranschlagteJahresmenge.wert}:{veranschlagteJahresmenge.einheit}',
      MENGE,
      ...BALANCED_IN,
      ZEITREIHENTYP_PLACE,
    ],
  },
  { seq: 'Z01', when: has('tranche'), places: ['RFF+Z18:{marktlokation}', ...BALANCED_IN, ZEITREIHENTYP_PLACE] },
  { seq: 'Z15', when: has('tranche'), places: ['RFF+Z20:{tranche}', MENGE] },
  profileSection('Z21', 'standardprofil', profilPlaces('standardprofil', 'Z02/Z04')),
  profileSection('Z08', 'tagesparameterProfil', profilPlaces('tagesparameterProfil', 'Z03/Z05')),
  profileSection('Z38', 'referenzprofil', ['CCI+Z05 > CAV+{referenzprofil}']),
];

export const ZUORDNUNGSZEILE = record('Zuordnungszeile', "A supplier's sum time series that goes into a Bilanzkreis.", {
  vorgangsnummer: VORGANGSNUMMER,
  zaehlpunkt: required(ZAEHLPUNKT_ID, "Of the supplier's sum."),
  zaehlpunkte: nullable(list(ZAEHLPUNKT_ID), 'That one, and that of the sum of the Bilanzkreis.'),
  lieferant: nullable(MARKTPARTNER),
  bilanzkreis: nullable(EIC),
  bilanzierungsgebiet: nullable(EIC),
  zeitreihentyp: nullable(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
  obis: nullable(list(OBIS)),
});
export type Zuordnungszeile = ValueOf<typeof ZUORDNUNGSZEILE>;

const DATENSTATUS = codes('Datenstatus', {
  ABRECHNUNGSDATEN: 'Z01',
  ABGERECHNETE_DATEN: 'Z03',
  ABRECHNUNGSDATEN_KORREKTUR: 'Z04',
  ABGERECHNETE_DATEN_KORREKTUR: 'ZA5',
});

const ZEITREIHE = record('Zeitreihe', 'One version of a time series.', {
  version: required(VERSION),
  zeitreihentyp: required(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
  datenstatus: nullable(DATENSTATUS),
});

export const ZEITREIHENZEILE = record('Zeitreihenzeile', 'A time series that went into a DZR or a BAS.', {
  vorgangsnummer: VORGANGSNUMMER,
  zaehlpunkt: nullable(ZAEHLPUNKT_ID),
  summenzeitreihe: nullable(ZEITREIHE),
  ueberfuehrungszeitreihe: nullable(ZEITREIHE, 'In a BAS, in the place of a Summenzeitreihe.'),
  bilanzkreisAn: nullable(EIC),
  bilanzkreisVon: nullable(EIC),
  bilanzierungsgebiet: nullable(EIC),
  mengen: required(
    list(
      record('Zeitreihenmenge', 'The sum of a time series in a period.', {
        produkt: required(text(35)),
        produktart: required(codes('Produktart', { OBIS: 'SRW', MEDIUM: 'Z08' })),
        kwh: required(AMOUNT),
        from: required(INSTANT),
        until: required(INSTANT),
      }),
    ),
  ),
});
export type Zeitreihenzeile = ValueOf<typeof ZEITREIHENZEILE>;

const mengenOf = (seq: string, zeitreihe: string): Section => ({
  seq,
  when: has(zeitreihe),
  each: 'mengen',
  places: ['PIA+5+{produkt}:{produktart}', 'QTY+79:{kwh}:KWH'],
  dates: { from: '163', until: '164' },
});

const ZEITREIHEN_FORM: Form = {
  type: ZEITREIHENZEILE,
  sections: [
    { places: ['LOC+Z15+{zaehlpunkt}'] },
    {
      seq: 'Z22',
      when: has('summenzeitreihe'),
      places: [
        'RFF+AVE:{zaehlpunkt}',
        'RFF+AUU:{summenzeitreihe.version}',
        'CCI+15++Z21 > CAV+{summenzeitreihe.zeitreihentyp}',
        'CCI+Z25++{summenzeitreihe.datenstatus}',
      ],
    },
    mengenOf('Z23', 'summenzeitreihe'),
    {
      seq: 'Z24',
      when: has('ueberfuehrungszeitreihe'),
      places: [
        'RFF+AUU:{ueberfuehrungszeitreihe.version}',
        'CCI+15++Z21 > CAV+{ueberfuehrungszeitreihe.zeitreihentyp}',
        'CCI+Z28++{bilanzkreisAn}',
        'CCI+Z29++{bilanzkreisVon}',
        'CCI+Z20++{bilanzierungsgebiet}',
        'CCI+Z25++{ueberfuehrungszeitreihe.datenstatus}',
      ],
    },
    mengenOf('Z25', 'ueberfuehrungszeitreihe'),
  ],
  requires: ['mengen'],
};

export interface ListKind {
  art: Listenart;
  pid: string;
  /** The list's message category, BGM DE1001. */
  kategorie: string;
  /** Whether the AHB lets such a list take several messages. */
  splits: boolean;
  /** The fields of `LISTE` that the head of such a list must have. */
  head: readonly string[];
  entry: Form;
}

function kind(art: Listenart, entry: Form, rest: Partial<ListKind> = {}): ListKind {
  const pid = LISTENART.values[art].code;
  return { art, pid, kategorie: 'Z05', splits: false, head: ['zaehlpunkt', 'version'], entry, ...rest };
}

const clearingForm = (...requires: string[]): Form => ({ type: CLEARINGZEILE, sections: CLEARING_SECTIONS, requires });

export const LIST_KINDS: Readonly<Record<Listenart, ListKind>> = {
  LIEFERANTENCLEARINGLISTE: kind('LIEFERANTENCLEARINGLISTE', clearingForm('marktlokation', 'from'), { splits: true }),
  KORREKTURLISTE: kind('KORREKTURLISTE', clearingForm('marktlokation', 'antwort'), { splits: true }),
  BILANZKREISZUORDNUNGSLISTE: kind(
    'BILANZKREISZUORDNUNGSLISTE',
    {
      type: ZUORDNUNGSZEILE,
      sections: [
        { places: ['LOC+Z15+{zaehlpunkte}'] },
        {
          seq: 'Z22',
          places: [
            'RFF+AVE:{zaehlpunkt}',
            'CCI+Z20++{bilanzierungsgebiet}',
            'CCI+Z19++{bilanzkreis}',
            ZEITREIHENTYP_PLACE,
          ],
        },
        { seq: 'Z23', each: 'obis', places: ['PIA+5+{}:SRW'] },
      ],
      party: 'lieferant',
      requires: ['zaehlpunkt'],
    },
    { kategorie: 'E40', head: ['bilanzkreis'] },
  ),
  CLEARINGLISTE_DZR: kind('CLEARINGLISTE_DZR', ZEITREIHEN_FORM),
  CLEARINGLISTE_BAS: kind('CLEARINGLISTE_BAS', ZEITREIHEN_FORM),
};

export const LIST_KIND_BY_PID: ReadonlyMap<string, ListKind> = new Map(
  Object.values(LIST_KINDS).map((each) => [each.pid, each]),
);
