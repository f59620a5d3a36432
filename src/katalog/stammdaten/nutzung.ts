import { ARBEIT, LEISTUNG } from '../common-types.js';
import { declare, EVERY_MSB, inGroup, LF, LF_ERZEUGEND, LF_VERBRAUCHEND, NB, rights } from '../declare-stammdaten.js';
import { codes, list, lokation, OBIS, optional, record, required, yesNo } from '../declare.js';
import { all, consuming, has, is, not, oneOf } from '../muss-conditions.js';
import { MAY, mayOnlyIf, MUSS, mussIf, mussOnlyIf, type RuleValues, type MussRule, type Test } from '../muss-rule.js';
import { before, since } from '../versions.js';

const VERBRAUCHSARTEN = list(
  codes('Verbrauchsart', {
    KRAFT_LICHT: 'Z64',
    WAERME_KAELTE: 'Z65',
    E_MOBILITAET: 'ZE5',
    STRASSENBELEUCHTUNG: 'ZA8',
    STEUERUNG_WAERMEABGABE: 'ZB3',
  }),
);
const WAERMENUTZUNG = codes('Waermenutzung', {
  SPEICHERHEIZUNG: 'Z56',
  DIREKTHEIZUNG: 'Z61',
  WAERMEPUMPE: ['Z57', 'Of no stated kind.'],
  WAERMEPUMPE_WAERME_UND_KAELTE: 'ZV5',
  WAERMEPUMPE_KAELTE: 'ZV6',
  WAERMEPUMPE_WAERME: 'ZV7',
});
const E_MOBILITAET = codes('EMobilitaet', { WALLBOX: 'ZE6', LADESAEULE: 'Z87', LADEPARK: 'ZE7' });

/** The Verbrauchsarten, and the detail of each that has one. The details have a place only where `detailed` holds. */
const verbrauchFields = (muss: MussRule, detailed: Test = () => true) => ({
  verbrauchsarten: optional(['Verbrauchsart', 'Kind of consumption'], VERBRAUCHSARTEN, muss),
  waermenutzung: optional(
    ['Wärmenutzung', 'Heat use'],
    WAERMENUTZUNG,
    mussOnlyIf(all(detailed, is('verbrauchsarten', 'WAERME_KAELTE'))),
  ),
  eMobilitaet: optional(
    ['E-Mobilität', 'E-mobility', 'Art der E-Mobilität'],
    E_MOBILITAET,
    mussOnlyIf(all(detailed, is('verbrauchsarten', 'E_MOBILITAET'))),
  ),
});

const cavs = (head: string, ...fields: string[]): string[] => fields.map((field) => `${head} > CAV+{${field}}`);
const ANY_ART = 'CCI+Z17/Z50/Z56';

const NUTZUNG_DER_RESSOURCE = record('Ressourcennutzung', 'What a Technische Ressource is and does.', {
  art: required(
    ['Ressourcenart', 'Kind of resource', 'Art der Ressource'],
    codes('Ressourcenart', { VERBRAUCH: 'Z17', ERZEUGUNG: 'Z50', SPEICHER: 'Z56' }),
  ),
  ...verbrauchFields(
    mussOnlyIf(
      is('art', 'VERBRAUCH'),
      oneOf(() => ['KRAFT_LICHT', 'WAERME_KAELTE', 'E_MOBILITAET', 'STRASSENBELEUCHTUNG']),
    ),
    not(is('art', 'ERZEUGUNG', 'SPEICHER')),
  ),
  erzeugungsart: optional(
    ['Erzeugungsart', 'Kind of generation', 'Energieträger'],
    codes('Erzeugungsart', { SOLAR: 'ZF5', WIND: 'ZF6', GAS: 'ZG0', WASSER: 'ZG1', SONSTIGE: 'ZG5' }),
    mussOnlyIf(is('art', 'ERZEUGUNG')),
  ),
  speicherart: optional(
    ['Speicherart', 'Kind of storage'],
    codes('Speicherart', { WASSERSTOFF: 'ZF7', PUMPSPEICHER: 'ZF8', BATTERIE: 'ZF9', SONSTIGE: 'ZG6' }),
    mussOnlyIf(is('art', 'SPEICHER')),
  ),
  unterParagraf14a: optional(
    ['Unter § 14a EnWG', 'Under § 14a EnWG', '§ 14a', '§ 14a EnWG'],
    yesNo('ZG8', 'ZG9'),
    mussOnlyIf(not(is('art', 'ERZEUGUNG'))),
    'Whether it falls under § 14a EnWG.',
  ),
});

/** A condition on the fields of a Technische Ressource's `nutzung`. */
const nutzung =
  (test: Test): Test =>
  (_, setting) =>
    test((setting.values.nutzung ?? {}) as RuleValues, setting);
const under14a = nutzung(all(not(is('art', 'ERZEUGUNG')), is('unterParagraf14a', true)));

const TO_LF = { ...rights(NB, LF), pids: ['55617'] };
const TO_LF_AND_MSB = { ...rights(NB, LF, EVERY_MSB), pids: ['55617', '55629'] };
const quantity = (qualifier: string) => inGroup('SEQ+Z52', `QTY+${qualifier}:{wert}:{einheit}`);

/** The Stammdaten on what an object's energy is used for, or made by. */
export const NUTZUNG = [
  ...declare('MARKTLOKATION', {
    verbrauchsnutzungen: {
      names: ['Verbrauchsnutzungen', 'Uses of consumption', 'Verbrauchsnutzung'],
      description:
        'What the energy of each OBIS-Kennzahl is used for, while the Marktlokation has no Technische Ressource.',
      type: list(
        record('Verbrauchsnutzung', 'The use of the energy that some OBIS-Kennzahlen count.', {
          obisKennzahlen: optional(['OBIS-Kennzahlen', 'OBIS codes', 'OBIS'], list(OBIS), MUSS),
          ...verbrauchFields(MUSS),
          unterbrechbar: optional(['Unterbrechbar', 'Interruptible'], yesNo('Z62', 'Z63'), MUSS),
        }),
      ),
      ...rights(NB, LF_VERBRAUCHEND),
      pids: ['55616'],
      versions: before('S2.2'),
      muss: mayOnlyIf(consuming),
      utilmd: inGroup(
        'SEQ+Z44',
        'RFF+Z10:{obisKennzahlen}',
        ...cavs('CCI+Z17', 'verbrauchsarten', 'unterbrechbar', 'waermenutzung', 'eMobilitaet'),
      ),
    },
    technischeEinrichtungen: {
      names: ['Technische Einrichtungen', 'Technical equipment'],
      description:
        'Consuming equipment at the Marktlokation that is no Technische Ressource. UTILMD can tell no use of it but KRAFT_LICHT.',
      type: record('TechnischeEinrichtungen', 'Whether there is such equipment, and what it is used for.', {
        vorhanden: optional(['Vorhanden', 'Present'], yesNo('ZH7', 'ZH8'), MUSS),
        // The AHB knows no use of this equipment but KRAFT_LICHT (55616, CCI+Z69), and so no detail of another use.
        ...verbrauchFields(
          mussOnlyIf(
            is('vorhanden', true),
            oneOf(() => ['KRAFT_LICHT']),
          ),
          () => false,
        ),
      }),
      ...rights(NB, LF_VERBRAUCHEND),
      pids: ['55616'],
      versions: since('S2.2'),
      muss: mussOnlyIf(consuming),
      utilmd: inGroup(
        'SEQ+ZH6',
        'CCI+Z63 > CAV+{vorhanden}',
        ...cavs('CCI+Z69', 'verbrauchsarten', 'waermenutzung', 'eMobilitaet'),
      ),
    },
  }),
  ...declare('TECHNISCHE_RESSOURCE', {
    steuerbareRessource: {
      names: ['Zugeordnete Steuerbare Ressource', 'Controllable resource', 'Zugeordnete SR'],
      description: 'The Steuerbare Ressource through which it is controlled.',
      type: lokation('STEUERBARE_RESSOURCE'),
      ...TO_LF_AND_MSB,
      muss: MAY,
      utilmd: inGroup('SEQ+Z52', 'RFF+Z38:{}'),
    },
    netzlokation: {
      names: ['Zugeordnete Netzlokation', 'Grid location', 'Zugeordnete NeLo'],
      description: 'The Netzlokation through which it is controlled.',
      type: lokation('NETZLOKATION'),
      ...TO_LF_AND_MSB,
      muss: MAY,
      utilmd: inGroup('SEQ+Z52', 'RFF+Z32:{}'),
    },
    tranche: {
      names: ['Zugeordnete Tranche', 'Tranche'],
      description: 'The Tranche into which it feeds.',
      type: lokation('TRANCHE'),
      ...TO_LF_AND_MSB,
      ...rights(NB, LF_ERZEUGEND, EVERY_MSB),
      versions: since('S2.2'),
      muss: mayOnlyIf(nutzung(is('art', 'ERZEUGUNG'))),
      utilmd: inGroup('SEQ+Z52', 'RFF+Z20:{}'),
    },
    nennleistungAufnahme: {
      names: ['Nennleistung Aufnahme', 'Rated power taken', 'Aufnahmeleistung', 'Bezugsleistung'],
      description: 'The rated power that it takes.',
      type: LEISTUNG,
      ...TO_LF_AND_MSB,
      muss: mussIf((own, setting) => {
        const controlled = has('steuerbareRessource')(own, setting) || has('netzlokation')(own, setting);
        const newRules = own.inbetriebsetzung === 'NACH_2023' || own.einordnungParagraf14a === 'WECHSEL_DURCHGEFUEHRT';
        return nutzung(is('art', 'SPEICHER'))(own, setting) || (controlled && newRules && under14a(own, setting));
      }),
      utilmd: quantity('Z43'),
    },
    nennleistungAbgabe: {
      names: [
        'Nennleistung Abgabe',
        'Rated power given',
        'Abgabeleistung',
        'Einspeiseleistung',
        'Installierte Leistung',
      ],
      description: 'The rated power that it gives.',
      type: LEISTUNG,
      ...TO_LF_AND_MSB,
      muss: mussOnlyIf(nutzung(is('art', 'ERZEUGUNG', 'SPEICHER'))),
      utilmd: quantity('Z44'),
    },
    speicherkapazitaet: {
      names: ['Speicherkapazität', 'Storage capacity', 'Kapazität'],
      description: 'The energy that it can store.',
      type: ARBEIT,
      ...TO_LF_AND_MSB,
      muss: mussOnlyIf(nutzung(is('art', 'SPEICHER'))),
      utilmd: quantity('Z42'),
    },
    nutzung: {
      names: ['Nutzung', 'Use'],
      plainFields: true,
      description: 'Whether it consumes, generates or stores, and how.',
      type: NUTZUNG_DER_RESSOURCE,
      ...TO_LF_AND_MSB,
      muss: MUSS,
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
      names: ['Inbetriebsetzung', 'Commissioning'],
      description: 'When a resource under § 14a EnWG was commissioned.',
      type: codes('Inbetriebsetzung', { NACH_2023: 'ZH0', VOR_2024: 'ZH1' }),
      ...TO_LF,
      muss: mussOnlyIf(under14a),
      utilmd: inGroup('SEQ+Z52', `${ANY_ART} > CAV+{}`),
    },
    einordnungParagraf14a: {
      names: ['Einordnung nach § 14a EnWG', 'Classification under § 14a EnWG', 'Einordnung § 14a'],
      description: 'Whether a resource from before 2024 can move to the new rules of § 14a EnWG (BK6-22-300).',
      type: codes('EinordnungParagraf14a', {
        WECHSEL_EINMALIG_MOEGLICH: 'ZH2',
        WECHSEL_NICHT_MOEGLICH: 'ZH3',
        BEFRISTET_OHNE_WECHSEL: ['ZH4', 'Under the old rules until 2028.'],
        WECHSEL_DURCHGEFUEHRT: 'ZH5',
      }),
      ...TO_LF,
      muss: mussOnlyIf(all(under14a, nutzung(is('art', 'VERBRAUCH')), is('inbetriebsetzung', 'VOR_2024'))),
      utilmd: inGroup('SEQ+Z52', `${ANY_ART} > CAV+{}`),
    },
    weitereTechnischeEinrichtungen: {
      names: ['Weitere technische Einrichtungen', 'Further technical equipment'],
      description: 'Whether further equipment consumes beside a resource under § 14a EnWG.',
      type: yesNo('ZH7', 'ZH8'),
      ...TO_LF_AND_MSB,
      versions: before('S2.2'),
      muss: mussOnlyIf(under14a),
      utilmd: inGroup('SEQ+Z52', 'CCI+Z63 > CAV+{}'),
    },
    verguetungsverpflichtung: {
      names: ['Vergütungsverpflichtung', 'Duty to pay'],
      description: 'Whether the NB must pay for its energy under the EEG or KWKG.',
      type: yesNo('ZH2', 'ZH3'),
      ...rights(NB, LF_ERZEUGEND),
      pids: ['55617'],
      versions: since('S2.2'),
      muss: mussOnlyIf(nutzung(is('art', 'ERZEUGUNG'))),
      utilmd: inGroup('SEQ+Z52', 'CCI+Z68++{}'),
    },
    fernsteuerbarNachParagraf10b: {
      names: ['Fernsteuerbar nach § 10b EEG', 'Controllable under § 10b EEG'],
      description: 'Whether the supplier has declared it controllable under § 10b EEG.',
      type: yesNo('ZW5', 'ZW6'),
      ...rights(LF_ERZEUGEND, NB),
      pids: ['55693'],
      versions: since('S2.2'),
      perSupply: true,
      muss: MAY,
      utilmd: { ...inGroup('SEQ+Z52', 'CCI+Z24 > CAV+{}'), whenEmpty: [{ template: 'CCI+Z24' }] },
    },
  }),
];
