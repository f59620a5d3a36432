import {
  TERMIN,
  terminPlaces,
  WERTEGRANULARITAET,
  WERTEGRANULARITAET_PLACE,
  ZAEHLZEIT_FIELDS,
  ZAEHLZEIT_PLACES,
} from '../common-types.js';
import {
  codes,
  declare,
  EVERY_MSB,
  inGroup,
  LF,
  LF_ERZEUGEND,
  LF_VERBRAUCHEND,
  list,
  MARKTPARTNER,
  MSB,
  NB,
  OBIS,
  optional,
  record,
  required,
  rights,
  sinceS22,
  text,
  UENB,
  untilS21,
  WEITERER_MSB,
} from '../declare.js';
import type { GroupKey } from '../groups.js';
import type { Funktion } from '../market.js';
import type { Place, Placement } from '../stammdatum.js';
import type { RecordType } from '../value-type.js';

const VERWENDUNG = record(
  'Verwendung',
  'What a role uses the values for. S2.1 names the purposes one by one; S2.2 gives one code for all of them.',
  {
    zwecke: optional(
      list(
        codes('Verwendungszweck', {
          NETZNUTZUNGSABRECHNUNG: 'Z84',
          BILANZKREISABRECHNUNG: 'Z85',
          MEHRMINDERMENGENABRECHNUNG: 'Z86',
          ENDKUNDENABRECHNUNG: 'Z47',
          HERKUNFTSNACHWEISREGISTER: 'Z92',
          AUSGEGLICHENHEIT_VON_BILANZKREISEN: 'ZB5',
          BLINDARBEITABRECHNUNG_UND_BETRIEBSFUEHRUNG: 'ZD1',
          KEINER: 'ZE1',
        }),
      ),
    ),
    code: optional(text(3), 'From the Codeliste der Verwendungszwecke, such as V01.'),
  },
);

/**
 * In S2.2 the PIA has one further element for each role. That a message to one role keeps these positions is our
 * assumption: the AHB tables do not show them.
 */
const ROLES = {
  Nb: { head: 'CCI+++ZA8', pia: 'PIA+5++' },
  Lf: { head: 'CCI+++ZA7', pia: 'PIA+5+++' },
  Uenb: { head: 'CCI+++ZA9', pia: 'PIA+5++++' },
};

function verwendung(role: keyof typeof ROLES, field = 'verwendung'): Place[] {
  const { head, pia } = ROLES[role];
  return [untilS21(`${head} > CAV+{${field}.zwecke}`), sinceS22(`${pia}:{${field}.code}:Z16`)];
}

const KENNZAHL = { obisKennzahl: required(OBIS) };
const KENNZAHL_PLACE = 'PIA+5+{obisKennzahl}:SRW';
export const REGISTER_FIELDS = { ...KENNZAHL, wertegranularitaet: optional(WERTEGRANULARITAET), ...ZAEHLZEIT_FIELDS };
export const REGISTER_PLACES = [KENNZAHL_PLACE, WERTEGRANULARITAET_PLACE, ...ZAEHLZEIT_PLACES];

const FOR_ONE = { verwendung: optional(VERWENDUNG) };
const FOR_NB_AND_LF = { verwendungNb: optional(VERWENDUNG), verwendungLf: optional(VERWENDUNG) };
const FOR_ALL = { ...FOR_NB_AND_LF, verwendungUenb: optional(VERWENDUNG) };
const NB_AND_LF_PLACES = [...verwendung('Nb', 'verwendungNb'), ...verwendung('Lf', 'verwendungLf')];
const ALL_PLACES = [...NB_AND_LF_PLACES, ...verwendung('Uenb', 'verwendungUenb')];

const OBIS_KENNZAHL = list(record('ObisKennzahl', 'A series of values, and its use.', { ...KENNZAHL, ...FOR_ONE }));
const OBIS_REGISTER = list(
  record('ObisRegister', 'A series of values of a Marktlokation, and its use.', { ...REGISTER_FIELDS, ...FOR_ONE }),
);

/** The MSB tells each role its own list, and the lists differ on purpose. */
function told(what: string, whom: string, berechtigt: readonly Funktion[], pid: string) {
  return {
    description: `The ${what} as the MSB states them to ${whom}.`,
    ...rights(MSB, berechtigt),
    pids: [pid],
    ...(whom === 'the LF' && { perSupply: true }),
  };
}

const PRODUKT = {
  produktcode: required(text(35), 'From the Codeliste der Konfigurationen.'),
  leistungskurvendefinition: optional(text(17)),
  relevantFuer: optional(list(codes('Produktempfaenger', { NB: 'ZA8', LF: 'ZA7' }))),
};
const AUFTRAGGEBER = {
  auftraggeber: optional(
    record('Auftraggeber', 'The party that ordered a product.', {
      rolle: required(codes('Auftraggeberrolle', { NB: 'Z88', LF: 'Z89' })),
      marktpartner: required(MARKTPARTNER),
    }),
  ),
};
const LEISTUNGSKURVE_PLACE = 'CCI+Z53++{leistungskurvendefinition}';
const AUFTRAGGEBER_PLACE = 'CCI+++ZB3 > CAV+{auftraggeber.rolle}:{auftraggeber.marktpartner}';
const NO_PRODUCT = 'CCI+11++ZF6';

function produktdaten<T extends RecordType>(
  item: T,
  group: GroupKey,
  [nb, lf, weitererMsb]: [string, string, string],
  details: string[],
  { none = { template: NO_PRODUCT }, versions }: { none?: Place; versions?: ['S2.1'] } = {},
) {
  const placement = {
    ...inGroup(group, 'PIA+5+{produktcode}:Z12', ...details, 'CCI+++{relevantFuer}'),
    whenEmpty: [none],
  };
  // But for an SR, the AHB asks whom "no product" concerns and who ordered it. We name the recipient, or else the NB.
  const shared = (rolle: 'NB' | 'LF', toOther = false) => {
    const emptyItem: Placement['emptyItem'] = ({ recipient, netzbetreiber = recipient }) => ({
      relevantFuer: [rolle],
      auftraggeber: { rolle, marktpartner: toOther ? netzbetreiber : recipient },
    });
    return {
      type: list(item),
      ...(versions && { versions }),
      utilmd: { ...placement, ...(group !== 'SEQ+Z61' && { emptyItem }) },
    };
  };
  return {
    'produktdaten.nb': { ...told('products', 'the NB', NB, nb), ...shared('NB') },
    'produktdaten.lf': { ...told('products', 'the LF', LF, lf), ...shared('LF') },
    'produktdaten.weitererMsb': {
      ...told('products', 'the other MSB', WEITERER_MSB, weitererMsb),
      ...shared('NB', true),
    },
  };
}

const MESSPRODUKTE = {
  description: 'The measurements that the NB requires, by their codes in the Codeliste der Konfigurationen.',
  type: list(text(35)),
  ...rights(NB, EVERY_MSB),
  orders: ['17121', '17134'],
};

const atNetzlokation = (...places: Place[]) => ({
  ...inGroup('SEQ+Z57', KENNZAHL_PLACE, ...places),
  whenEmpty: [sinceS22(NO_PRODUCT)],
});

/** Which values are measured and sent, and which products are configured. */
export const MESSWERTE = [
  ...declare('MARKTLOKATION', {
    turnusablesung: {
      description: 'When in the year the meter is read.',
      type: TERMIN,
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55640', '55650', '55660'],
      utilmd: inGroup('RFF+Z50', ...terminPlaces('752')),
    },
    erforderlicheMessprodukte: MESSPRODUKTE,
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55640'),
      type: OBIS_REGISTER,
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendung('Nb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF, '55650'),
      type: OBIS_REGISTER,
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendung('Lf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55660'),
      type: list(
        record('ObisRegisterAllerRollen', 'A series of values of a Marktlokation, and its use by each role.', {
          ...REGISTER_FIELDS,
          ...FOR_ALL,
        }),
      ),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...ALL_PLACES),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55684'),
      type: OBIS_KENNZAHL,
      utilmd: inGroup('SEQ+Z02', KENNZAHL_PLACE, ...verwendung('Uenb')),
    },
    ...produktdaten(
      record('MarktlokationProdukt', 'A product configured at a Marktlokation.', PRODUKT),
      'SEQ+Z59',
      ['55640', '55650', '55660'],
      [LEISTUNGSKURVE_PLACE],
      { versions: ['S2.1'] },
    ),
  }),
  ...declare('TRANCHE', {
    erforderlicheMessprodukte: MESSPRODUKTE,
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55642'),
      type: OBIS_KENNZAHL,
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendung('Nb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_ERZEUGEND, '55652'),
      type: OBIS_KENNZAHL,
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendung('Lf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55662'),
      type: list(
        record('ObisKennzahlAllerRollen', 'A series of values, and its use by each role.', { ...KENNZAHL, ...FOR_ALL }),
      ),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...ALL_PLACES),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55686'),
      type: OBIS_KENNZAHL,
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendung('Uenb')),
    },
  }),
  ...declare('MESSLOKATION', { erforderlicheMessprodukte: MESSPRODUKTE }),
  ...declare('NETZLOKATION', {
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55639'),
      type: OBIS_KENNZAHL,
      utilmd: atNetzlokation(...verwendung('Nb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_VERBRAUCHEND, '55649'),
      type: OBIS_KENNZAHL,
      utilmd: atNetzlokation(...verwendung('Lf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55659'),
      type: list(
        record('ObisKennzahlNbUndLf', 'A series of values, and its use by NB and LF.', {
          ...KENNZAHL,
          ...FOR_NB_AND_LF,
        }),
      ),
      utilmd: atNetzlokation(...NB_AND_LF_PLACES),
    },
    ...produktdaten(
      record('NetzlokationProdukt', 'A product configured at a Netzlokation.', { ...PRODUKT, ...AUFTRAGGEBER }),
      'SEQ+Z60',
      ['55639', '55649', '55659'],
      [LEISTUNGSKURVE_PLACE, AUFTRAGGEBER_PLACE],
    ),
  }),
  ...declare(
    'STEUERBARE_RESSOURCE',
    produktdaten(
      record('SteuerbareRessourceProdukt', 'A product configured at a Steuerbare Ressource.', {
        ...PRODUKT,
        schaltzeitdefinition: optional(text(17)),
        ...AUFTRAGGEBER,
      }),
      'SEQ+Z61',
      ['55641', '55651', '55661'],
      ['CCI+Z52++{schaltzeitdefinition}', LEISTUNGSKURVE_PLACE, AUFTRAGGEBER_PLACE],
      { none: sinceS22(NO_PRODUCT) },
    ),
  ),
];
