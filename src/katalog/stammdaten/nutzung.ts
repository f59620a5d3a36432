import { ARBEIT, LEISTUNG } from '../common-types.js';
import {
  codes,
  declare,
  EVERY_MSB,
  inGroup,
  LF,
  LF_ERZEUGEND,
  LF_VERBRAUCHEND,
  list,
  lokation,
  NB,
  OBIS,
  optional,
  record,
  required,
  rights,
  yesNo,
} from '../declare.js';
import { before, since } from '../versions.js';

const VERBRAUCH_FIELDS = {
  verbrauchsarten: optional(
    list(
      codes('Verbrauchsart', {
        KRAFT_LICHT: 'Z64',
        WAERME_KAELTE: 'Z65',
        E_MOBILITAET: 'ZE5',
        STRASSENBELEUCHTUNG: 'ZA8',
        STEUERUNG_WAERMEABGABE: 'ZB3',
      }),
    ),
  ),
  waermenutzung: optional(
    codes('Waermenutzung', {
      SPEICHERHEIZUNG: 'Z56',
      DIREKTHEIZUNG: 'Z61',
      WAERMEPUMPE: ['Z57', 'Of no stated kind.'],
      WAERMEPUMPE_WAERME_UND_KAELTE: 'ZV5',
      WAERMEPUMPE_KAELTE: 'ZV6',
      WAERMEPUMPE_WAERME: 'ZV7',
    }),
  ),
  eMobilitaet: optional(codes('EMobilitaet', { WALLBOX: 'ZE6', LADESAEULE: 'Z87', LADEPARK: 'ZE7' })),
};

const cavs = (head: string, ...fields: string[]): string[] => fields.map((field) => `${head} > CAV+{${field}}`);
const ANY_ART = 'CCI+Z17/Z50/Z56';

const NUTZUNG_DER_RESSOURCE = record('Ressourcennutzung', 'What a Technische Ressource is and does.', {
  art: required(codes('Ressourcenart', { VERBRAUCH: 'Z17', ERZEUGUNG: 'Z50', SPEICHER: 'Z56' })),
  ...VERBRAUCH_FIELDS,
  erzeugungsart: optional(
    codes('Erzeugungsart', { SOLAR: 'ZF5', WIND: 'ZF6', GAS: 'ZG0', WASSER: 'ZG1', SONSTIGE: 'ZG5' }),
  ),
  speicherart: optional(
    codes('Speicherart', { WASSERSTOFF: 'ZF7', PUMPSPEICHER: 'ZF8', BATTERIE: 'ZF9', SONSTIGE: 'ZG6' }),
  ),
  unterParagraf14a: optional(yesNo('ZG8', 'ZG9'), 'Whether it falls under § 14a EnWG.'),
});

const TO_LF = { ...rights(NB, LF), pids: ['55617'] };
const TO_LF_AND_MSB = { ...rights(NB, LF, EVERY_MSB), pids: ['55617', '55629'] };
const quantity = (qualifier: string) => inGroup('SEQ+Z52', `QTY+${qualifier}:{wert}:{einheit}`);

/** What the energy is used for, or made by. */
export const NUTZUNG = [
  ...declare('MARKTLOKATION', {
    verbrauchsnutzungen: {
      description:
        'What the energy of each OBIS-Kennzahl is used for, while the Marktlokation has no Technische Ressource.',
      type: list(
        record('Verbrauchsnutzung', 'The use of the energy that some OBIS-Kennzahlen count.', {
          obisKennzahlen: optional(list(OBIS)),
          ...VERBRAUCH_FIELDS,
          unterbrechbar: optional(yesNo('Z62', 'Z63')),
        }),
      ),
      ...rights(NB, LF_VERBRAUCHEND),
      pids: ['55616'],
      versions: before('S2.2'),
      utilmd: inGroup(
        'SEQ+Z44',
        'RFF+Z10:{obisKennzahlen}',
        ...cavs('CCI+Z17', 'verbrauchsarten', 'unterbrechbar', 'waermenutzung', 'eMobilitaet'),
      ),
    },
    technischeEinrichtungen: {
      description:
        'Consuming equipment at the Marktlokation that is no Technische Ressource. UTILMD can tell no use of it but KRAFT_LICHT.',
      type: record('TechnischeEinrichtungen', 'Whether there is such equipment, and what it is used for.', {
        vorhanden: optional(yesNo('ZH7', 'ZH8')),
        ...VERBRAUCH_FIELDS,
      }),
      ...rights(NB, LF_VERBRAUCHEND),
      pids: ['55616'],
      versions: since('S2.2'),
      utilmd: inGroup(
        'SEQ+ZH6',
        'CCI+Z63 > CAV+{vorhanden}',
        ...cavs('CCI+Z69', 'verbrauchsarten', 'waermenutzung', 'eMobilitaet'),
      ),
    },
  }),
  ...declare('TECHNISCHE_RESSOURCE', {
    steuerbareRessource: {
      description: 'The Steuerbare Ressource through which it is controlled.',
      type: lokation('STEUERBARE_RESSOURCE'),
      ...TO_LF_AND_MSB,
      utilmd: inGroup('SEQ+Z52', 'RFF+Z38:{}'),
    },
    netzlokation: {
      description: 'The Netzlokation through which it is controlled.',
      type: lokation('NETZLOKATION'),
      ...TO_LF_AND_MSB,
      utilmd: inGroup('SEQ+Z52', 'RFF+Z32:{}'),
    },
    tranche: {
      description: 'The Tranche into which it feeds.',
      type: lokation('TRANCHE'),
      ...TO_LF_AND_MSB,
      ...rights(NB, LF_ERZEUGEND, EVERY_MSB),
      versions: since('S2.2'),
      utilmd: inGroup('SEQ+Z52', 'RFF+Z20:{}'),
    },
    nennleistungAufnahme: {
      description: 'The rated power that it takes.',
      type: LEISTUNG,
      ...TO_LF_AND_MSB,
      utilmd: quantity('Z43'),
    },
    nennleistungAbgabe: {
      description: 'The rated power that it gives.',
      type: LEISTUNG,
      ...TO_LF_AND_MSB,
      utilmd: quantity('Z44'),
    },
    speicherkapazitaet: {
      description: 'The energy that it can store.',
      type: ARBEIT,
      ...TO_LF_AND_MSB,
      utilmd: quantity('Z42'),
    },
    nutzung: {
      description: 'Whether it consumes, generates or stores, and how.',
      type: NUTZUNG_DER_RESSOURCE,
      ...TO_LF_AND_MSB,
      utilmd: inGroup(
        'SEQ+Z52',
        'CCI+{art}',
        ...cavs(
          ANY_ART,
          'verbrauchsarten',
          'waermenutzung',
          'eMobilitaet',
          'erzeugungsart',
          'speicherart',
          'unterParagraf14a',
        ),
      ),
    },
    inbetriebsetzung: {
      description: 'When a resource under § 14a EnWG was commissioned.',
      type: codes('Inbetriebsetzung', { NACH_2023: 'ZH0', VOR_2024: 'ZH1' }),
      ...TO_LF,
      utilmd: inGroup('SEQ+Z52', `${ANY_ART} > CAV+{}`),
    },
    einordnungParagraf14a: {
      description: 'Whether a resource from before 2024 can move to the new rules of § 14a EnWG (BK6-22-300).',
      type: codes('EinordnungParagraf14a', {
        WECHSEL_EINMALIG_MOEGLICH: 'ZH2',
        WECHSEL_NICHT_MOEGLICH: 'ZH3',
        BEFRISTET_OHNE_WECHSEL: ['ZH4', 'Under the old rules until 2028.'],
        WECHSEL_DURCHGEFUEHRT: 'ZH5',
      }),
      ...TO_LF,
      utilmd: inGroup('SEQ+Z52', `${ANY_ART} > CAV+{}`),
    },
    weitereTechnischeEinrichtungen: {
      description: 'Whether further equipment consumes beside a resource under § 14a EnWG.',
      type: yesNo('ZH7', 'ZH8'),
      ...TO_LF_AND_MSB,
      versions: before('S2.2'),
      utilmd: inGroup('SEQ+Z52', 'CCI+Z63 > CAV+{}'),
    },
    verguetungsverpflichtung: {
      description: 'Whether the NB must pay for its energy under the EEG or KWKG.',
      type: yesNo('ZH2', 'ZH3'),
      ...rights(NB, LF_ERZEUGEND),
      pids: ['55617'],
      versions: since('S2.2'),
      utilmd: inGroup('SEQ+Z52', 'CCI+Z68++{}'),
    },
    fernsteuerbarNachParagraf10b: {
      description: 'Whether the supplier has declared it controllable under § 10b EEG.',
      type: yesNo('ZW5', 'ZW6'),
      ...rights(LF_ERZEUGEND, NB),
      pids: ['55693'],
      versions: since('S2.2'),
      perSupply: true,
      utilmd: { ...inGroup('SEQ+Z52', 'CCI+Z24 > CAV+{}'), whenEmpty: [{ template: 'CCI+Z24' }] },
    },
  }),
];
