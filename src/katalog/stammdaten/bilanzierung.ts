import { declare, EVERY_MSB, inGroup, LF, LF_ERZEUGEND, NB, rights, UENB } from '../declare-stammdaten.js';
import { codes, EIC, list, PERCENT } from '../declare.js';
import { listOf, whole } from '../muss-conditions.js';
import { MAY, MUSS, mussAnd, mussOnlyIf } from '../muss-rule.js';
import { slp, tlp } from './prognose.js';

export const ZEITREIHENTYP = codes('Zeitreihentyp', {
  LASTGANGSUMME: 'LGS',
  EINSPEISEGANGSUMME: 'EGS',
  STANDARDLASTPROFILSUMME: 'SLS',
  STANDARDEINSPEISEPROFILSUMME: 'SES',
  TAGESPARAMETER_LASTPROFILSUMME: 'TLS',
  TAGESPARAMETER_EINSPEISEPROFILSUMME: 'TES',
  BIOMASSE_EINSPEISEGANG: 'BIL',
  BIOMASSE_PROFIL: 'BIP',
  BIOMASSE_TAGESPARAMETER: 'BIT',
  GAS_EINSPEISEGANG: 'GAL',
  GAS_PROFIL: 'GAP',
  GAS_TAGESPARAMETER: 'GAT',
  GEOTHERMIE_EINSPEISEGANG: 'GEL',
  GEOTHERMIE_PROFIL: 'GEP',
  GEOTHERMIE_TAGESPARAMETER: 'GET',
  SOLAR_EINSPEISEGANG: 'SOL',
  SOLAR_PROFIL: 'SOP',
  SOLAR_TAGESPARAMETER: 'SOT',
  WASSER_EINSPEISEGANG: 'WAL',
  WASSER_PROFIL: 'WAP',
  WASSER_TAGESPARAMETER: 'WAT',
  WIND_OFFSHORE_EINSPEISEGANG: 'WFL',
  WIND_OFFSHORE_PROFIL: 'WFP',
  WIND_OFFSHORE_TAGESPARAMETER: 'WFT',
  WIND_ONSHORE_EINSPEISEGANG: 'WNL',
  WIND_ONSHORE_PROFIL: 'WNP',
  WIND_ONSHORE_TAGESPARAMETER: 'WNT',
});

const TO_LF = ['55126', '55672'];
const TO_UENB = ['55613', '55670', '55674'];

const BILANZKREIS = {
  names: ['Bilanzkreis', 'Balancing group', 'BK', 'Bilanzkreis-EIC', 'EIC Bilanzkreis', 'Bilanzkreisbezeichnung'],
  description: 'The EIC of the balancing group.',
  type: EIC,
  perSupply: true,
  searchBy: ['bilanzkreis'],
} as const;

/** The Stammdaten on where an object's energy is balanced. */
export const BILANZIERUNG = [
  ...declare('MARKTLOKATION', {
    regelzone: {
      names: ['Regelzone', 'Control area', 'RZ', 'Regelzone-EIC', 'EIC Regelzone'],
      description: 'The EIC of the control area.',
      type: EIC,
      ...rights(NB, LF),
      pids: TO_LF,
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+Z18++{}'),
    },
    bilanzkreis: {
      ...BILANZKREIS,
      ...rights(NB, LF, UENB),
      pids: [...TO_LF, ...TO_UENB],
      muss: mussOnlyIf(whole),
      utilmd: inGroup('SEQ+Z01', 'CCI+Z19++{}'),
    },
    bilanzierungsgebiet: {
      names: [
        'Bilanzierungsgebiet',
        'Balancing area',
        'BG',
        'Bilanzierungsgebiet-EIC',
        'EIC Bilanzierungsgebiet',
        'Bilanzgebiet',
      ],
      description: 'The EIC of the balancing area.',
      type: EIC,
      ...rights(NB, LF, UENB),
      pids: [...TO_LF, ...TO_UENB],
      searchBy: ['bilanzierungsgebiet'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+Z20++{}'),
    },
    zeitreihentypen: {
      names: ['Zeitreihentyp', 'Time series type', 'ZRT'],
      description: 'The sum time series that the energy goes into: two where SLP and TLP are measured together.',
      type: list(ZEITREIHENTYP),
      ...rights(NB, LF),
      pids: TO_LF,
      muss: mussAnd((value, own, setting) => {
        const both = setting.pid === '55126' && slp(own, setting) && tlp(own, setting);
        return listOf(value).length === (both ? 2 : 1)
          ? undefined
          : both
            ? 'two, one for each profile'
            : 'a single one';
      }),
      utilmd: inGroup('SEQ+Z01', { template: 'CCI+15++Z21 > CAV+{}', ownHead: true }),
    },
    zeitreihentypUenb: {
      names: ['Zeitreihentyp für den ÜNB', 'Time series type for the TSO', 'ZRT ÜNB'],
      description: 'The one sum time series that the ÜNB is told of.',
      type: ZEITREIHENTYP,
      ...rights(NB, UENB),
      pids: TO_UENB,
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+15++Z21 > CAV+{}'),
    },
  }),
  ...declare('TRANCHE', {
    bilanzkreis: {
      ...BILANZKREIS,
      ...rights(NB, LF_ERZEUGEND, UENB),
      pids: ['55670', '55672', '55674'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z15', 'CCI+Z19++{}'),
    },
    tranchengroesse: {
      names: ['Tranchengröße', 'Tranche size', 'Anteil', 'Tranchenanteil'],
      description: "The Tranche's share of its Marktlokation, in percent.",
      type: PERCENT,
      ...rights(NB, EVERY_MSB),
      orders: ['17134'],
      muss: MAY,
    },
    tranchenbasis: {
      names: ['Tranchenbasis', 'Tranche basis'],
      description: 'How the size of the Tranche is formed.',
      type: codes('Tranchenbasis', {
        PROZENTUAL: 'ZD1',
        AUFTEILUNGSFAKTOR: ['ZD2', 'By a factor from the reference yield or the installed power.'],
        AUFTEILUNG_AUF_TECHNISCHE_RESSOURCEN: 'ZH1',
      }),
      ...rights(NB, EVERY_MSB),
      orders: ['17134'],
      muss: MAY,
    },
  }),
];
