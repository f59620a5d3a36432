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
import { before } from '../versions.js';
import { VERWENDUNG } from '../verwendung.js';

/** S2.1 has a group for the use of a role, and S2.2 an element of the PIA (UTILMD AHB Strom 2.2, conditions 381 to 383). */
const USERS = {
  verwendungNb: { rolle: 'NB', head: 'CCI+++ZA8', pia: 'PIA+5++' },
  verwendungLf: { rolle: 'LF', head: 'CCI+++ZA7', pia: 'PIA+5+++' },
  verwendungUenb: { rolle: 'ÜNB', head: 'CCI+++ZA9', pia: 'PIA+5++++' },
};
type User = keyof typeof USERS;
const ALL_USERS = Object.keys(USERS) as User[];
/** The ÜNB gets no values of a Netzlokation. */
const NELO_USERS: User[] = ['verwendungNb', 'verwendungLf'];

/**
 * `own` is the use of the list's recipient, which the list holds as `verwendung`. S2.1 tells that recipient no other use,
 * and S2.2 tells it all of them.
 */
function verwendungPlaces(users: readonly User[], own?: User): Place[] {
  return users.flatMap((user) => {
    const { head, pia } = USERS[user];
    const field = user === own ? 'verwendung' : user;
    const code = sinceS22(`${pia}:{${field}.code}:Z16`);
    return own && user !== own ? [code] : [untilS21(`${head} > CAV+{${field}.zwecke}`), code];
  });
}

const KENNZAHL = { obisKennzahl: required(OBIS) };
const KENNZAHL_PLACE = 'PIA+5+{obisKennzahl}:SRW';
export const REGISTER_FIELDS = { ...KENNZAHL, wertegranularitaet: optional(WERTEGRANULARITAET), ...ZAEHLZEIT_FIELDS };
export const REGISTER_PLACES = [KENNZAHL_PLACE, WERTEGRANULARITAET_PLACE, ...ZAEHLZEIT_PLACES];

const FOR_NB_AND_LF = { verwendungNb: optional(VERWENDUNG), verwendungLf: optional(VERWENDUNG) };
const FOR_ALL = { ...FOR_NB_AND_LF, verwendungUenb: optional(VERWENDUNG) };
const FOR_ONE = {
  verwendung: optional(VERWENDUNG, 'The use by the role whose list this is.'),
  verwendungNb: optional(VERWENDUNG, "The NB's use, in the list of another role. S2.2 needs it."),
  verwendungLf: optional(VERWENDUNG, "The LF's use, in the list of another role. S2.2 needs it."),
  verwendungUenb: optional(
    VERWENDUNG,
    "The ÜNB's use, in the list of another role. S2.2 needs it, but at a Netzlokation.",
  ),
};

const OBIS_KENNZAHL = record('ObisKennzahl', 'A series of values, and its use.', { ...KENNZAHL, ...FOR_ONE });
const OBIS_REGISTER = record('ObisRegister', 'A series of values of a Marktlokation, and its use.', {
  ...REGISTER_FIELDS,
  ...FOR_ONE,
});

/** The list of one role. Its items refuse a use that no message would carry. */
function listFor<T extends RecordType>(own: User, item: T, users: readonly User[] = ALL_USERS) {
  const check: RecordType['check'] = (value) => {
    if (value[own]) return `is in the list of the ${USERS[own].rolle}, whose use goes in verwendung and not in ${own}`;
    const stray = ALL_USERS.find((user) => value[user] && !users.includes(user));
    return stray && `can have no ${stray}, as the ${USERS[stray].rolle} gets no values of this object`;
  };
  return list({ ...item, check });
}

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
  { none = { template: NO_PRODUCT }, versions }: { none?: Place; versions?: Place['versions'] } = {},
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
      type: listFor('verwendungNb', OBIS_REGISTER),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF, '55650'),
      type: listFor('verwendungLf', OBIS_REGISTER),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55660'),
      type: list(
        record('ObisRegisterAllerRollen', 'A series of values of a Marktlokation, and its use by each role.', {
          ...REGISTER_FIELDS,
          ...FOR_ALL,
        }),
      ),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS)),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55684'),
      type: listFor('verwendungUenb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z02', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungUenb')),
    },
    ...produktdaten(
      record('MarktlokationProdukt', 'A product configured at a Marktlokation.', PRODUKT),
      'SEQ+Z59',
      ['55640', '55650', '55660'],
      [LEISTUNGSKURVE_PLACE],
      { versions: before('S2.2') },
    ),
  }),
  ...declare('TRANCHE', {
    erforderlicheMessprodukte: MESSPRODUKTE,
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55642'),
      type: listFor('verwendungNb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_ERZEUGEND, '55652'),
      type: listFor('verwendungLf', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55662'),
      type: list(
        record('ObisKennzahlAllerRollen', 'A series of values, and its use by each role.', { ...KENNZAHL, ...FOR_ALL }),
      ),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS)),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55686'),
      type: listFor('verwendungUenb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungUenb')),
    },
  }),
  ...declare('MESSLOKATION', { erforderlicheMessprodukte: MESSPRODUKTE }),
  ...declare('NETZLOKATION', {
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55639'),
      type: listFor('verwendungNb', OBIS_KENNZAHL, NELO_USERS),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_VERBRAUCHEND, '55649'),
      type: listFor('verwendungLf', OBIS_KENNZAHL, NELO_USERS),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55659'),
      type: list(
        record('ObisKennzahlNbUndLf', 'A series of values, and its use by NB and LF.', {
          ...KENNZAHL,
          ...FOR_NB_AND_LF,
        }),
      ),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS)),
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
