import { GERAETENUMMER } from '../common-types.js';
import {
  AMOUNT,
  codes,
  declare,
  inGroup,
  int,
  LF,
  list,
  MSB,
  NB,
  optional,
  record,
  required,
  rights,
  text,
  untilS21,
  WEITERER_MSB,
  yesNo,
} from '../declare.js';
import { REGISTER_FIELDS, REGISTER_PLACES } from './messwerte.js';

const NUMMER = { geraetenummer: optional(GERAETENUMMER) };
const AM_ZAEHLER = { zaehler: optional(list(GERAETENUMMER), 'The Gerätenummern of the Zähler that it serves.') };
export const AM_GATEWAY = { gateway: optional(GERAETENUMMER, 'The Gerätenummer of its Smartmeter-Gateway.') };
const ZAEHLER_PLACE = 'RFF+MG:{zaehler}';
export const GATEWAY_PLACE = 'RFF+Z14:{gateway}';
export const nummerPlace = (merkmal: string): string => `CCI+++${merkmal} > CAV+Z30:::{geraetenummer}`;

const ZAEHLER = record('Zaehler', 'A meter.', {
  geraetenummer: required(GERAETENUMMER),
  ...AM_GATEWAY,
  typ: optional(
    codes('Zaehlertyp', {
      DREHSTROMZAEHLER: 'AHZ',
      WECHSELSTROMZAEHLER: 'WSZ',
      LASTGANGZAEHLER: 'LAZ',
      MAXIMUMZAEHLER: 'MAZ',
      MODERNE_MESSEINRICHTUNG: 'MME',
      ELEKTRONISCHER_HAUSHALTSZAEHLER: 'EHZ',
      SONDERAUSSTATTUNG: 'IVA',
    }),
  ),
  auspraegung: optional(
    codes('Zaehlerauspraegung', {
      EDL40: 'Z01',
      EDL21: 'Z02',
      SONSTIGER_EHZ: 'Z03',
      MME_STANDARD: 'Z04',
      MME_MEDA: 'Z05',
    }),
    'The variant of an elektronischer Haushaltszähler or a moderne Messeinrichtung.',
  ),
  tarifanzahl: optional(codes('Tarifanzahl', { EINTARIF: 'ETZ', ZWEITARIF: 'ZTZ', MEHRTARIF: 'NTZ' })),
  richtung: optional(codes('Zaehlerrichtung', { EINRICHTUNGSZAEHLER: 'ERZ', ZWEIRICHTUNGSZAEHLER: 'ZRZ' })),
});

export const ZAEHLWERK_FIELDS = {
  ...REGISTER_FIELDS,
  ...AM_GATEWAY,
  konfigurationsId: optional(text(70), "The configuration in the gateway that yields this register's values."),
  vorkommastellen: optional(int(0, 99)),
  nachkommastellen: optional(int(0, 99)),
  bezeichnung: optional(text(35), 'How the register is labelled on the device.'),
};

export const ZAEHLWERK_PLACES = [
  GATEWAY_PLACE,
  'RFF+AGK:{konfigurationsId}',
  ...REGISTER_PLACES,
  'CCI+11++Z33 > CAV+:::{vorkommastellen}:{nachkommastellen}',
  'CCI+++Z63:::{bezeichnung}',
];

const TO_ALL = { ...rights(MSB, NB, LF, WEITERER_MSB), pids: ['55643', '55653', '55663'] };
const NOT_TO_LF = { ...rights(MSB, NB, WEITERER_MSB), pids: ['55643', '55663'] };

/** The devices of a Messlokation. */
export const GERAETE = declare('MESSLOKATION', {
  zaehler: {
    description: 'The meters.',
    type: list(ZAEHLER, 'geraetenummer'),
    ...TO_ALL,
    searchBy: ['geraetenummer'],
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
    description: 'Whether the meter can be switched from afar.',
    type: yesNo('Z06', 'Z07'),
    within: 'zaehler',
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z03', 'CCI+++E13 > CAV+Z58:::{}'),
  },
  'zaehler.befestigungsart': {
    description: 'How the meter is mounted.',
    type: codes('Befestigungsart', { STECKTECHNIK: 'BKE', DREIPUNKTAUFHAENGUNG: 'DPA', HUTSCHIENE: 'HUT' }),
    within: 'zaehler',
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z03', 'CCI+++Z28 > CAV+{}'),
  },
  'zaehler.messwerterfassung': {
    description: 'How a meter without a gateway is read.',
    type: codes('Messwerterfassung', { FERNAUSLESBAR: 'AMR', MANUELL: 'MMR' }),
    within: 'zaehler',
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z03', 'CCI+++E12 > CAV+{}'),
  },
  zaehlwerke: {
    description: 'The registers. Each belongs to a Zähler or, once that is bound to one, to a gateway.',
    type: list(
      record('Zaehlwerk', 'A register of a meter or gateway.', {
        ...ZAEHLWERK_FIELDS,
        zaehler: optional(GERAETENUMMER, 'The Gerätenummer of its Zähler.'),
        schwachlastfaehig: optional(yesNo('Z60', 'Z59'), 'S2.2 no longer carries it.'),
      }),
    ),
    ...TO_ALL,
    utilmd: inGroup('SEQ+Z20', ZAEHLER_PLACE, ...ZAEHLWERK_PLACES, untilS21('CCI+Z10++{schwachlastfaehig}')),
  },
  wandler: {
    description: 'The instrument transformers.',
    type: list(
      record('Wandler', 'A set of instrument transformers.', {
        geraetenummern: optional(list(GERAETENUMMER), 'Up to three, one for each phase.'),
        ...AM_ZAEHLER,
        typ: optional(
          codes('Wandlertyp', {
            STROMWANDLER: 'MIW',
            SPANNUNGSWANDLER: 'MUW',
            KOMBIWANDLER: 'MPW',
            BLOCKSTROMWANDLER: 'MBW',
          }),
        ),
        faktor: optional(AMOUNT),
      }),
    ),
    ...TO_ALL,
    utilmd: inGroup(
      'SEQ+Z04',
      ZAEHLER_PLACE,
      'CCI+++Z25 > CAV+Z30:::{geraetenummern}',
      'CCI+++Z25 > CAV+{typ}:::{faktor}',
    ),
  },
  kommunikationseinrichtungen: {
    description: 'The modems and other links.',
    type: list(
      record('Kommunikationseinrichtung', 'A device by which a meter or gateway is reached.', {
        ...NUMMER,
        ...AM_ZAEHLER,
        typ: optional(
          codes('Kommunikationstechnik', {
            GSM: 'GSM',
            ETHERNET: 'ETH',
            POWERLINE: 'PLC',
            FESTNETZ: 'PST',
            DSL: 'DSL',
            LTE: 'LTE',
          }),
        ),
      }),
    ),
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z05', ZAEHLER_PLACE, nummerPlace('Z26'), 'CCI+++Z26 > CAV+{typ}'),
  },
  steuereinrichtungen: {
    description: 'The ripple control receivers and time switches.',
    type: list(
      record('Steuereinrichtung', 'A device that switches tariffs or loads.', {
        ...NUMMER,
        ...AM_ZAEHLER,
        typ: optional(codes('Steuereinrichtungstyp', { RUNDSTEUEREMPFAENGER: 'RSU', TARIFSCHALTUHR: 'TSU' })),
      }),
    ),
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z06', ZAEHLER_PLACE, nummerPlace('Z27'), 'CCI+++Z27 > CAV+{typ}'),
  },
  gateways: {
    description: 'The Smartmeter-Gateways.',
    type: list(record('SmartmeterGateway', 'A Smartmeter-Gateway.', { geraetenummer: required(GERAETENUMMER) })),
    ...TO_ALL,
    utilmd: inGroup('SEQ+Z13', nummerPlace('Z75')),
  },
  steuerboxen: {
    description: 'The Steuerboxen.',
    type: list(record('Steuerbox', 'A device by which a gateway controls a plant.', { ...NUMMER, ...AM_GATEWAY })),
    ...NOT_TO_LF,
    utilmd: inGroup('SEQ+Z14', GATEWAY_PLACE, nummerPlace('Z76')),
  },
});
