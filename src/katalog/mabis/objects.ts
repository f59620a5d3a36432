import { SPANNUNGSEBENE } from '../common-types.js';
import { codes, EIC, list, MARKTPARTNER, OBIS, PERCENT, record, text } from '../declare.js';
import { STANDARDPROFIL, TAGESPARAMETER_PROFIL, TAGESPARAMETER_QUELLE } from '../stammdaten/prognose.js';
import type { ValueOf } from '../value-type.js';
import {
  ANTWORT,
  BOOLEAN,
  nullable,
  required,
  ZAEHLPUNKT_ID,
  ZEITREIHENTYP_CODE,
  ZEITREIHENTYP_MEANING,
} from './common.js';
import { ZEITREIHENTYP_PLACE, type Form } from './form.js';

const SUMMENZEITREIHE = codes('Summenzeitreihe', {
  BG_SZR_B: 'Z95',
  BG_SZR_C: 'Z96',
  BK_SZR_A: 'Z97',
  BK_SZR_B_REGELZONE: 'Z98',
  BK_SZR_B_BILANZIERUNGSGEBIET: 'Z99',
  BK_SZR_C: 'ZA0',
  LF_SZR_A: ['ZA1', "A supplier's sum that the NB aggregates."],
  LF_SZR_B_REGELZONE: ['ZA2', "A supplier's sum that the ÜNB aggregates."],
  LF_SZR_B_BILANZIERUNGSGEBIET: 'ZA3',
  DELTAZEITREIHENUEBERTRAG: 'ZA4',
  NETZZEITREIHE: 'ZA5',
  ABRECHNUNGSSUMMENZEITREIHE: 'ZA6',
  BK_SZR_EMOB: 'ZG7',
});

export const ZAEHLPUNKT = record(
  'MabisZaehlpunkt',
  'The ID under which one party sends another a sum time series. It is kept for each such pair of parties.',
  {
    zaehlpunkt: required(ZAEHLPUNKT_ID),
    absender: required(MARKTPARTNER, 'Who activated it.'),
    empfaenger: required(MARKTPARTNER),
    aktiv: required(BOOLEAN, 'False after a deactivation, and for an activation that was refused.'),
    antwort: nullable(ANTWORT, 'To the activation or deactivation that holds. Suppliers and BKV give none.'),
    summenzeitreihe: required(SUMMENZEITREIHE),
    verantwortlich: nullable(codes('Summenverantwortung', { NB: 'ZA8', UENB: 'ZA9', BIKO: 'ZB7' })),
    regelzone: nullable(EIC),
    bilanzierungsgebiete: nullable(list(EIC), 'Two for a Netzzeitreihe, none for a sum of the Regelzone.'),
    bilanzkreis: nullable(EIC),
    zeitreihentyp: required(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
    bezugszeitraum: nullable(codes('Bezugszeitraum', { MONAT: 'Z94', TAG: 'Z93' })),
    spannungsebene: nullable(SPANNUNGSEBENE),
    umspannung: nullable(codes('Summenumspannung', { HOES_HS: 'E07', HS_MS: 'E08', MS_NS: 'E09' })),
    obis: nullable(list(OBIS)),
  },
);
export type Zaehlpunkt = ValueOf<typeof ZAEHLPUNKT>;

const ZAEHLPUNKT_HEAD = { places: ['LOC+Z15+{zaehlpunkt}'] };

/** The form of a deactivation and of an answer, which name nothing but the Zählpunkt. */
export const ZAEHLPUNKT_ID_FORM: Form = { type: ZAEHLPUNKT, sections: [ZAEHLPUNKT_HEAD], requires: ['zaehlpunkt'] };

export const ZAEHLPUNKT_FORM: Form = {
  type: ZAEHLPUNKT,
  sections: [
    ZAEHLPUNKT_HEAD,
    {
      seq: 'Z22',
      places: [
        'CCI+++ZB4 > CAV+{summenzeitreihe}',
        'CCI+6++{verantwortlich}',
        'CCI+Z18++{regelzone}',
        'CCI+Z20++{bilanzierungsgebiete}',
        'CCI+Z19++{bilanzkreis}',
        ZEITREIHENTYP_PLACE,
        'CCI+++ZB6 > CAV+{bezugszeitraum}',
        'CCI+++ZB5 > CAV+{spannungsebene}',
        'CCI+++ZB5 > CAV+{umspannung}',
      ],
    },
    { seq: 'Z23', each: 'obis', places: ['PIA+5+{}:SRW'] },
  ],
  requires: ['zaehlpunkt', 'summenzeitreihe', 'zeitreihentyp'],
};

export const ERMAECHTIGUNG = record(
  'Zuordnungsermaechtigung',
  "A BKV's leave for a supplier to have Marktlokationen of one area and Zeitreihentyp balanced in its Bilanzkreis.",
  {
    bilanzkreisverantwortlicher: required(MARKTPARTNER),
    netzbetreiber: required(MARKTPARTNER),
    lieferant: required(MARKTPARTNER),
    bilanzkreis: required(EIC),
    bilanzierungsgebiet: required(EIC),
    zeitreihentyp: required(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
    aktiv: required(BOOLEAN),
  },
);
export type Ermaechtigung = ValueOf<typeof ERMAECHTIGUNG>;

export const ERMAECHTIGUNG_FORM: Form = {
  type: ERMAECHTIGUNG,
  sections: [{ seq: 'Z22', places: ['CCI+Z20++{bilanzierungsgebiet}', 'CCI+Z19++{bilanzkreis}', ZEITREIHENTYP_PLACE] }],
  party: 'lieferant',
  requires: ['lieferant', 'bilanzkreis', 'bilanzierungsgebiet', 'zeitreihentyp'],
};

const PROFILTYP = codes('Profiltyp', {
  GEWERBE_ALLGEMEIN: 'Z38',
  GEWERBE_WERKTAGS: 'Z39',
  GEWERBE_ABENDS: 'Z40',
  GEWERBE_DURCHLAUFEND: 'Z41',
  LADEN_FRISEUR: 'Z42',
  BAECKEREI: 'Z43',
  WOCHENENDBETRIEB: 'Z44',
  LANDWIRTSCHAFT_ALLGEMEIN: 'Z45',
  LANDWIRTSCHAFT_MIT_MILCHVIEH: 'Z46',
  LANDWIRTSCHAFT_OHNE_MILCHVIEH: 'Z47',
  HAUSHALT: 'Z48',
  BANDLAST: 'Z49',
  UNTERBRECHBARE_VERBRAUCHSEINRICHTUNG: 'Z50',
  HEIZWAERMESPEICHER: 'Z51',
  STRASSENBELEUCHTUNG: 'Z52',
  PHOTOVOLTAIK: 'Z53',
  BLOCKHEIZKRAFTWERK: 'Z54',
  SONSTIGER_VERBRAUCH: 'Z55',
  SONSTIGE_ERZEUGUNG: 'Z56',
  LADEPUNKT_OEFFENTLICH: 'ZC6',
  LADEPUNKT_HAUSHALT: 'ZC7',
  LADEPUNKT_GEWERBE: 'ZC8',
});

export const profilPlaces = (field: string, qualifiers: string): string[] => [
  `CCI+{${field}.art}++{${field}.verfahren}`,
  `CCI+${qualifiers} > CAV+{${field}.code}`,
];

const ANTEIL = nullable(PERCENT, 'A weight in the equivalent daily mean temperature, in percent.');

export const PROFILDEFINITION = record('Profildefinition', "What one of an NB's profile codes stands for.", {
  netzbetreiber: required(MARKTPARTNER),
  code: required(text(17), 'Of its standard profile, its profile by a daily parameter, or its reference profile.'),
  profiltyp: nullable(PROFILTYP),
  beschreibung: nullable(text(2560)),
  standardprofil: nullable(STANDARDPROFIL),
  tagesparameterProfil: nullable(TAGESPARAMETER_PROFIL),
  referenzprofil: nullable(text(17)),
  normierungsfaktor: nullable(
    codes('Normierungsfaktor', { MILLION_KWH_IM_JAHR: 'Z35', KWH_300_PRO_KELVIN: 'Z36', MILLION_KW: 'Z37' }),
  ),
  bilanzierungsgebiete: nullable(list(EIC), 'Where it is used.'),
  profilschar: nullable(text(17)),
  tagesmitteltemperatur: nullable(
    codes('Tagesmitteltemperatur', { MITTELWERT_24H: 'Z03', AEQUIVALENT_VOM_ANBIETER: 'Z04', AEQUIVALENT: 'Z05' }),
  ),
  anteilA: ANTEIL,
  anteilB: ANTEIL,
  anteilC: ANTEIL,
  anteilD: ANTEIL,
  bezugstemperatur: nullable({ kind: 'decimal' }, 'In °C.'),
  begrenzungskonstante: nullable(codes('Begrenzungskonstante', { K_0: 'Z61', K_1: 'Z62' })),
  tagesparameterQuelle: nullable(TAGESPARAMETER_QUELLE),
});
export type Profildefinition = ValueOf<typeof PROFILDEFINITION>;

/** The code of the one profile that a Profildefinition, or an entry of a list, names. */
export function profileCodeOf(
  of: Pick<Profildefinition, 'standardprofil' | 'tagesparameterProfil' | 'referenzprofil'>,
): string | undefined {
  return of.standardprofil?.code ?? of.tagesparameterProfil?.code ?? of.referenzprofil;
}

const OF_EVERY_PROFILE = ['CCI+Z07++{profiltyp}', 'CCI+Z06++{normierungsfaktor}', 'CCI+Z20++{bilanzierungsgebiete}'];
const QUELLE = (field: string): string => `{tagesparameterQuelle.${field}}`;

export const PROFILDEFINITION_FORM: Form = {
  type: PROFILDEFINITION,
  sections: [
    { places: [`FTX+Z01+++${Array(5).fill('{beschreibung}').join(':')}`] },
    { seq: 'Z21', places: [...OF_EVERY_PROFILE, ...profilPlaces('standardprofil', 'Z02/Z04')] },
    {
      seq: 'Z08',
      places: [
        'PIA+Z01+:{tagesmitteltemperatur}',
        'QTY+Z11:{anteilA}',
        'QTY+Z12:{anteilB}',
        'QTY+Z13:{anteilC}',
        'QTY+Z14:{anteilD}',
        'QTY+Z15:{bezugstemperatur}',
        ...OF_EVERY_PROFILE,
        'CCI+++Z12 > CAV+{profilschar}',
        ...profilPlaces('tagesparameterProfil', 'Z03/Z05'),
        'CCI+Z11++{begrenzungskonstante}',
        `CCI+${QUELLE('art')}++${['kennung', 'dienstanbieter', 'vergebenVon'].map(QUELLE).join(':')}`,
      ],
    },
    { seq: 'Z38', places: [...OF_EVERY_PROFILE, 'CCI+Z05 > CAV+{referenzprofil}'] },
  ],
  requires: [],
};

export const BILANZKREISTREUE = record(
  'Bilanzkreistreue',
  'What an NB has told an ÜNB of a Marktlokation for checking Bilanzkreistreue. It is independent of all other data.',
  {
    marktlokation: required(text(11)),
    netzbetreiber: required(MARKTPARTNER),
    uebertragungsnetzbetreiber: required(MARKTPARTNER),
    aktiv: required(BOOLEAN, 'False for "Keine Daten": the ÜNB leaves its energy out.'),
    antworten: nullable(list(ANTWORT), "The ÜNB's Rückmeldung on this period: A13, or one code for each fault."),
    lieferant: nullable(MARKTPARTNER),
    bilanzkreis: nullable(EIC),
    bilanzierungsgebiet: nullable(EIC),
    zeitreihentyp: nullable(ZEITREIHENTYP_CODE, ZEITREIHENTYP_MEANING),
    tranchen: nullable(
      list(
        record('BilanzkreistreueTranche', 'A Tranche with its own supplier and Bilanzkreis.', {
          tranche: required(text(11)),
          lieferant: nullable(MARKTPARTNER),
          bilanzkreis: nullable(EIC),
        }),
      ),
    ),
  },
);
export type Bilanzkreistreue = ValueOf<typeof BILANZKREISTREUE>;

const SUPPLY = ['CCI+++ZB3 > CAV+Z89:{lieferant}', 'CCI+Z19++{bilanzkreis}'];

/** The data groups of one Verwendungszeitraum. */
export const BILANZKREISTREUE_FORM: Form = {
  type: BILANZKREISTREUE,
  sections: [
    { seq: 'Z01', places: [...SUPPLY, 'CCI+Z20++{bilanzierungsgebiet}', ZEITREIHENTYP_PLACE] },
    { seq: 'Z15', each: 'tranchen', places: ['RFF+Z20:{tranche}', ...SUPPLY] },
  ],
  requires: [],
};
