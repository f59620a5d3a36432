import { GERAETENUMMER } from '../common-types.js';
import { declare, inGroup, LF, MSB, NB, rights, untilS21, WEITERER_MSB } from '../declare-stammdaten.js';
import {
  AMOUNT,
  codes,
  int,
  list,
  optional,
  record,
  required,
  text,
  yesNo,
  type FieldOf,
  type Naming,
} from '../declare.js';
import { all, has, is, itemsOf, like, listOf, not, oneOf } from '../muss-conditions.js';
import { MAY, mayOnlyIf, MUSS, mussAnd, mussIf, mussOnlyIf, type Fault, type MussRule } from '../muss-rule.js';
import type { TextType } from '../value-type.js';
import { REGISTER_PLACES, registerFields } from './messwerte.js';
import { wirkarbeitsstand, withTarif, zaehlerstand } from './obis-rules.js';

export const DIN_NUMBER: MussRule = mussAnd(
  like(/^[\dA-F][A-Z]{3}[\dA-F]{2}\d{8}$/, 'a number by DIN 43863-5, such as EABC0012345678'),
);

const NUMMER = { geraetenummer: optional(['Gerätenummer', 'Device number', 'Nummer'], GERAETENUMMER, MUSS) };
const AM_ZAEHLER = {
  zaehler: optional(
    ['Zähler', 'Meters', 'Zählernummer'],
    list(GERAETENUMMER),
    MUSS,
    'The Gerätenummern of the Zähler that it serves.',
  ),
};
export const gateway = (muss: MussRule, names: Naming = ['Gateway', 'Gateway']): FieldOf<TextType> =>
  optional(names, GERAETENUMMER, muss, 'The Gerätenummer of its Smartmeter-Gateway.');
const ZAEHLER_PLACE = 'RFF+MG:{zaehler}';
export const GATEWAY_PLACE = 'RFF+Z14:{gateway}';
export const nummerPlace = (merkmal: string): string => `CCI+++${merkmal} > CAV+Z30:::{geraetenummer}`;

const ZAEHLER = record('Zaehler', 'A meter.', {
  geraetenummer: required(
    [
      'Zählernummer',
      'Meter number',
      'Zählernr.',
      'Gerätenummer',
      'Gerätenr.',
      'Zähler-ID',
      'Zählerseriennummer',
      'Seriennummer',
    ],
    GERAETENUMMER,
  ),
  gateway: gateway(mayOnlyIf(is('typ', 'MODERNE_MESSEINRICHTUNG'))),
  typ: optional(
    ['Zählertyp', 'Meter type', 'Zählerart', 'Gerätetyp'],
    codes('Zaehlertyp', {
      DREHSTROMZAEHLER: 'AHZ',
      WECHSELSTROMZAEHLER: 'WSZ',
      LASTGANGZAEHLER: 'LAZ',
      MAXIMUMZAEHLER: 'MAZ',
      MODERNE_MESSEINRICHTUNG: 'MME',
      ELEKTRONISCHER_HAUSHALTSZAEHLER: 'EHZ',
      SONDERAUSSTATTUNG: 'IVA',
    }),
    MUSS,
  ),
  auspraegung: optional(
    ['Zählerausprägung', 'Meter variant', 'Ausprägung'],
    codes('Zaehlerauspraegung', {
      EDL40: 'Z01',
      EDL21: 'Z02',
      SONSTIGER_EHZ: 'Z03',
      MME_STANDARD: 'Z04',
      MME_MEDA: 'Z05',
    }),
    mussOnlyIf(
      is('typ', 'MODERNE_MESSEINRICHTUNG', 'ELEKTRONISCHER_HAUSHALTSZAEHLER'),
      oneOf(({ typ }) =>
        typ === 'MODERNE_MESSEINRICHTUNG' ? ['MME_STANDARD', 'MME_MEDA'] : ['EDL40', 'EDL21', 'SONSTIGER_EHZ'],
      ),
    ),
    'The variant of an elektronischer Haushaltszähler or a moderne Messeinrichtung.',
  ),
  tarifanzahl: optional(
    ['Tarifanzahl', 'Number of tariffs', 'Tarifart', 'Anzahl Tarife'],
    codes('Tarifanzahl', { EINTARIF: 'ETZ', ZWEITARIF: 'ZTZ', MEHRTARIF: 'NTZ' }),
    mussOnlyIf(not(is('typ', 'SONDERAUSSTATTUNG'))),
  ),
  richtung: optional(
    ['Zählerrichtung', 'Meter direction', 'Messrichtung'],
    codes('Zaehlerrichtung', { EINRICHTUNGSZAEHLER: 'ERZ', ZWEIRICHTUNGSZAEHLER: 'ZRZ' }),
    MUSS,
  ),
});

type ZaehlwerkFields = Record<'gateway' | 'konfigurationsId' | 'bezeichnung', FieldOf<TextType>> &
  Record<'vorkommastellen' | 'nachkommastellen', FieldOf<ReturnType<typeof int>>>;

/** The fields of a Zählwerk beside those of every register. */
export const zaehlwerkFields = (
  muss: Record<'gateway' | 'konfigurationsId' | 'stellen' | 'bezeichnung', MussRule>,
): ZaehlwerkFields => ({
  gateway: gateway(muss.gateway, ['Gateway des Zählwerks', 'Gateway of the register']),
  konfigurationsId: optional(
    ['Konfigurations-ID', 'Configuration ID'],
    text(70),
    muss.konfigurationsId,
    "The configuration in the gateway that yields this register's values.",
  ),
  vorkommastellen: optional(
    ['Vorkommastellen', 'Digits before the point', 'VK-Stellen', 'Stellen vor dem Komma'],
    int(0, 99),
    muss.stellen,
  ),
  nachkommastellen: optional(
    ['Nachkommastellen', 'Digits after the point', 'NK-Stellen', 'Stellen nach dem Komma'],
    int(0, 99),
    muss.stellen,
  ),
  bezeichnung: optional(
    ['Zählwerksbezeichnung', 'Register label', 'Zählwerkskennung'],
    text(35),
    muss.bezeichnung,
    'How the register is labelled on the device.',
  ),
});

const ZAEHLWERK = record('Zaehlwerk', 'A register of a meter or gateway.', {
  ...registerFields(wirkarbeitsstand, mussOnlyIf(withTarif(8))),
  ...zaehlwerkFields({
    gateway: mussIf(all(has('konfigurationsId'), not(has('zaehler')))),
    konfigurationsId: mussOnlyIf(all(has('gateway'), zaehlerstand)),
    stellen: mussOnlyIf(zaehlerstand),
    bezeichnung: {
      when: (own, setting) => {
        const shared = itemsOf(setting.values.zaehlwerke).filter(({ zaehler }) => zaehler === own.zaehler).length > 1;
        return zaehlerstand(own, setting) && (shared || has('gateway')(own, setting));
      },
      optional: has('gateway'),
    },
  }),
  zaehler: optional(
    ['Zähler des Zählwerks', 'Meter of the register'],
    GERAETENUMMER,
    mussOnlyIf(
      not(has('gateway')),
      oneOf((_, { values }) => itemsOf(values.zaehler).flatMap((one) => (one.gateway ? [] : [one.geraetenummer!]))),
    ),
    'The Gerätenummer of its Zähler.',
  ),
  schwachlastfaehig: optional(
    ['Schwachlastfähig', 'Off-peak', 'Schwachlast'],
    yesNo('Z60', 'Z59'),
    mussOnlyIf(wirkarbeitsstand),
    'S2.2 no longer carries it.',
  ),
});

export const ZAEHLWERK_PLACES = [
  GATEWAY_PLACE,
  'RFF+AGK:{konfigurationsId}',
  ...REGISTER_PLACES,
  'CCI+11++Z33 > CAV+:::{vorkommastellen}:{nachkommastellen}',
  'CCI+++Z63:::{bezeichnung}',
];

const onePerPhase: Fault = (value, { typ }) => {
  const single = typ === 'BLOCKSTROMWANDLER';
  return single === (listOf(value).length === 1) ? undefined : single ? 'a single one' : 'at least two';
};

const TO_ALL = { ...rights(MSB, NB, LF, WEITERER_MSB), pids: ['55643', '55653', '55663'] };
const NOT_TO_LF = { ...rights(MSB, NB, WEITERER_MSB), pids: ['55643', '55663'] };

/** The devices of a Messlokation. */
export const GERAETE = declare('MESSLOKATION', {
  zaehler: {
    names: ['Zähler', 'Meters'],
    plainFields: true,
    description: 'The meters.',
    type: list(ZAEHLER, 'geraetenummer'),
    ...TO_ALL,
    searchBy: ['geraetenummer'],
    freeText: 'meters',
    muss: MUSS,
    utilmd: inGroup(
      'SEQ+Z03',
      GATEWAY_PLACE,
      'CCI+++E13 > CAV+{typ}:::{auspraegung}',
      nummerPlace('E13'),
      'CCI+++E13 > CAV+{tarifanzahl}',
      'CCI+++E13 > CAV+{richtung}',
    ),
  },
  'zaehler.fernschaltung': {
    names: ['Fernschaltung', 'Remote switching', 'Fernschaltbar'],
    description: 'Whether the meter can be switched from afar.',
    type: yesNo('Z06', 'Z07'),
    within: 'zaehler',
    ...NOT_TO_LF,
    muss: MUSS,
    utilmd: inGroup('SEQ+Z03', 'CCI+++E13 > CAV+Z58:::{}'),
  },
  'zaehler.befestigungsart': {
    names: ['Befestigungsart', 'Mounting', 'Befestigung'],
    description: 'How the meter is mounted.',
    type: codes('Befestigungsart', { STECKTECHNIK: 'BKE', DREIPUNKTAUFHAENGUNG: 'DPA', HUTSCHIENE: 'HUT' }),
    within: 'zaehler',
    ...NOT_TO_LF,
    muss: MUSS,
    utilmd: inGroup('SEQ+Z03', 'CCI+++Z28 > CAV+{}'),
  },
  'zaehler.messwerterfassung': {
    names: ['Messwerterfassung', 'Meter reading method', 'Ableseart', 'Auslesung'],
    description: 'How a meter without a gateway is read.',
    type: codes('Messwerterfassung', { FERNAUSLESBAR: 'AMR', MANUELL: 'MMR' }),
    within: 'zaehler',
    ...NOT_TO_LF,
    muss: mussOnlyIf(not(has('gateway'))),
    utilmd: inGroup('SEQ+Z03', 'CCI+++E12 > CAV+{}'),
  },
  zaehlwerke: {
    names: ['Zählwerke', 'Registers', 'Zählwerk'],
    plainFields: true,
    description: 'The registers. Each belongs to a Zähler or, once that is bound to one, to a gateway.',
    type: list(ZAEHLWERK),
    ...TO_ALL,
    muss: MUSS,
    utilmd: inGroup('SEQ+Z20', ZAEHLER_PLACE, ...ZAEHLWERK_PLACES, untilS21('CCI+Z10++{schwachlastfaehig}')),
  },
  wandler: {
    names: ['Wandler', 'Instrument transformers'],
    description: 'The instrument transformers.',
    type: list(
      record('Wandler', 'A set of instrument transformers.', {
        geraetenummern: optional(
          ['Gerätenummern', 'Device numbers', 'Nummer'],
          list(GERAETENUMMER),
          mussAnd(onePerPhase),
          'Up to three, one for each phase.',
        ),
        ...AM_ZAEHLER,
        typ: optional(
          ['Typ', 'Type', 'Art'],
          codes('Wandlertyp', {
            STROMWANDLER: 'MIW',
            SPANNUNGSWANDLER: 'MUW',
            KOMBIWANDLER: 'MPW',
            BLOCKSTROMWANDLER: 'MBW',
          }),
          MUSS,
        ),
        faktor: optional(['Faktor', 'Factor'], AMOUNT, mussOnlyIf(not(is('typ', 'SPANNUNGSWANDLER')))),
      }),
    ),
    ...TO_ALL,
    muss: MAY,
    utilmd: inGroup(
      'SEQ+Z04',
      ZAEHLER_PLACE,
      'CCI+++Z25 > CAV+Z30:::{geraetenummern}',
      'CCI+++Z25 > CAV+{typ}:::{faktor}',
    ),
  },
  kommunikationseinrichtungen: {
    names: ['Kommunikationseinrichtungen', 'Communication devices', 'Kommunikationseinrichtung', 'Modem'],
    description: 'The modems and other links.',
    type: list(
      record('Kommunikationseinrichtung', 'A device by which a meter or gateway is reached.', {
        ...NUMMER,
        ...AM_ZAEHLER,
        typ: optional(
          ['Typ', 'Type', 'Art'],
          codes('Kommunikationstechnik', {
            GSM: 'GSM',
            ETHERNET: 'ETH',
            POWERLINE: 'PLC',
            FESTNETZ: 'PST',
            DSL: 'DSL',
            LTE: 'LTE',
          }),
          MUSS,
        ),
      }),
    ),
    ...NOT_TO_LF,
    muss: mussIf(has('gateways')),
    utilmd: inGroup('SEQ+Z05', ZAEHLER_PLACE, nummerPlace('Z26'), 'CCI+++Z26 > CAV+{typ}'),
  },
  steuereinrichtungen: {
    names: ['Steuereinrichtungen', 'Control devices', 'Steuereinrichtung'],
    description: 'The ripple control receivers and time switches.',
    type: list(
      record('Steuereinrichtung', 'A device that switches tariffs or loads.', {
        ...NUMMER,
        ...AM_ZAEHLER,
        typ: optional(
          ['Typ', 'Type', 'Art'],
          codes('Steuereinrichtungstyp', { RUNDSTEUEREMPFAENGER: 'RSU', TARIFSCHALTUHR: 'TSU' }),
          MUSS,
        ),
      }),
    ),
    ...NOT_TO_LF,
    muss: MAY,
    utilmd: inGroup('SEQ+Z06', ZAEHLER_PLACE, nummerPlace('Z27'), 'CCI+++Z27 > CAV+{typ}'),
  },
  gateways: {
    names: ['Smartmeter-Gateways', 'Smart meter gateways', 'Smartmeter-Gateway', 'SMGW'],
    description: 'The Smartmeter-Gateways.',
    type: list(
      record('SmartmeterGateway', 'A Smartmeter-Gateway.', {
        geraetenummer: { ...required(['Gerätenummer', 'Device number', 'Nummer'], GERAETENUMMER), muss: DIN_NUMBER },
      }),
    ),
    ...TO_ALL,
    muss: MAY,
    utilmd: inGroup('SEQ+Z13', nummerPlace('Z75')),
  },
  steuerboxen: {
    names: ['Steuerboxen', 'Control boxes', 'Steuerbox'],
    description: 'The Steuerboxen.',
    type: list(
      record('Steuerbox', 'A device by which a gateway controls a plant.', {
        geraetenummer: optional(['Gerätenummer', 'Device number', 'Nummer'], GERAETENUMMER, DIN_NUMBER),
        gateway: gateway(MUSS),
      }),
    ),
    ...NOT_TO_LF,
    muss: MAY,
    utilmd: inGroup('SEQ+Z14', GATEWAY_PLACE, nummerPlace('Z76')),
  },
});
