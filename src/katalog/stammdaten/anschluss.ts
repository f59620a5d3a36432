import { SPANNUNGSEBENE } from '../common-types.js';
import { ALL_BUT_NB, declare, EVERY_MSB, inGroup, LF, MSB, NB, rights, WEITERER_MSB } from '../declare-stammdaten.js';
import { codes, yesNo } from '../declare.js';
import { listOf, oneOf } from '../muss-conditions.js';
import { MAY, MUSS, mussAnd } from '../muss-rule.js';

/** The only Umspannung that goes with each Spannungsebene. */
const UMSPANNUNG: Readonly<Record<string, string>> = {
  NIEDERSPANNUNG: 'MITTEL_ZU_NIEDERSPANNUNG',
  MITTELSPANNUNG: 'HOCH_ZU_MITTELSPANNUNG',
  HOCHSPANNUNG: 'HOECHST_ZU_HOCHSPANNUNG',
};

const AT_EVERY_LEVEL = { ...rights(NB, ALL_BUT_NB), pids: ['55613', '55616', '55628', '55674'] };

/** The Stammdaten on how an object is connected, metered and controlled. */
export const ANSCHLUSS = [
  ...declare('MARKTLOKATION', {
    spannungsebene: {
      names: [
        'Spannungsebene',
        'Voltage level',
        'Netzebene',
        'Spannungsebene der Entnahme',
        'Entnahmeebene',
        'Anschlussebene',
        'Lieferspannung',
      ],
      description: 'The voltage level at which energy is taken or fed in.',
      type: SPANNUNGSEBENE,
      ...AT_EVERY_LEVEL,
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+++E03 > CAV+{}'),
    },
    umspannung: {
      names: ['Umspannung', 'Transformation level', 'Umspannebene'],
      description: 'The transformation level, where the Marktlokation is connected at one.',
      type: codes('Umspannung', {
        HOECHST_ZU_HOCHSPANNUNG: 'E07',
        HOCH_ZU_MITTELSPANNUNG: 'E08',
        MITTEL_ZU_NIEDERSPANNUNG: 'E09',
      }),
      ...AT_EVERY_LEVEL,
      muss: { ...MAY, fault: oneOf(({ spannungsebene }) => listOf(UMSPANNUNG[spannungsebene as string])) },
      utilmd: inGroup('SEQ+Z01', 'CCI+++E03 > CAV+{}'),
    },
    messtechnischeEinordnung: {
      names: ['Messtechnische Einordnung', 'Kind of metering', 'Messtechnik'],
      description: 'The kind of metering.',
      type: codes('MesstechnischeEinordnung', {
        IMS: ['Z52', 'Intelligentes Messsystem.'],
        KME_MME: ['Z53', 'Konventionelle or moderne Messeinrichtung.'],
        KEINE_MESSUNG: 'Z68',
      }),
      ...rights(NB, LF, EVERY_MSB),
      pids: ['55616', '55628'],
      muss: mussAnd(oneOf((_, { pid }) => pid === '55628' && ['IMS', 'KME_MME'])),
      utilmd: inGroup('SEQ+Z01', 'CCI+++Z83 > CAV+{}'),
    },
  }),
  ...declare('MESSLOKATION', {
    spannungsebene: {
      names: [
        'Spannungsebene der Messung',
        'Metering voltage level',
        'Messspannungsebene',
        'Messebene',
        'Messspannung',
        'Netzebene Messung',
        'Netzebene',
      ],
      description: 'The voltage level at which the meter measures.',
      type: SPANNUNGSEBENE,
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55643', '55653', '55663'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z18', 'CCI+++E04 > CAV+{}'),
    },
    betriebszustand: {
      names: ['Betriebszustand', 'Operating state', 'Sperrstatus'],
      description: 'Whether the Messlokation is disconnected.',
      type: codes('Betriebszustand', {
        GESPERRT_NICHT_ENTSPERREN: 'ZC1',
        GESPERRT_ENTSPERRBAR: 'ZC2',
        REGELBETRIEB: 'ZC3',
      }),
      ...rights(NB, EVERY_MSB),
      pids: ['55632'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z18', 'CCI+Z32++{}'),
    },
  }),
  ...declare('NETZLOKATION', {
    steuerkanal: {
      names: ['Steuerkanal', 'Control channel'],
      description: 'Whether the Netzlokation has a control channel.',
      type: yesNo('ZF3', 'ZF2'),
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55639', '55649', '55659'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z51', 'CCI+Z49++{}'),
    },
  }),
  ...declare('STEUERBARE_RESSOURCE', {
    steuerkanal: {
      names: ['Steuerkanal', 'Control channel'],
      description: 'What the control channel can do.',
      type: codes('Steuerkanal', { AN_AUS: 'Z14', GESTUFT: 'Z15' }),
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55641', '55651', '55661'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z62', 'CCI+Z49 > CAV+ZF2:{}'),
    },
  }),
];
