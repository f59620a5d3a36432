import {
  TERMIN,
  terminPlaces,
  WERTEGRANULARITAET,
  WERTEGRANULARITAET_PLACE,
  zaehlzeitFields,
  ZAEHLZEIT_PLACES,
  type ZaehlzeitFields,
} from '../common-types.js';
import {
  declare,
  EVERY_MSB,
  inGroup,
  LF,
  LF_ERZEUGEND,
  LF_VERBRAUCHEND,
  MSB,
  NB,
  rights,
  sinceS22,
  UENB,
  untilS21,
  WEITERER_MSB,
} from '../declare-stammdaten.js';
import { codes, list, MARKTPARTNER, OBIS, optional, record, required, text, type FieldOf } from '../declare.js';
import type { GroupKey } from '../groups.js';
import type { Funktion } from '../market.js';
import { has, is, not } from '../muss-conditions.js';
import { MAY, MUSS, mussIf, mussOnlyIf, type MussRule, type Test } from '../muss-rule.js';
import type { Place, Placement } from '../stammdatum.js';
import type { RecordType } from '../value-type.js';
import { before } from '../versions.js';
import { VERWENDUNG } from '../verwendung.js';
import { beforeS22, lastgang, OWN_ZWECKE, wirkarbeitsmenge, withTarif, zwecke, zweckeAtMalo } from './obis-rules.js';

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
 * The segments of each role's Verwendung. `own` is that of the list's recipient, which the list holds as `verwendung`.
 * S2.1 tells that recipient no other use, and S2.2 tells it all of them.
 */
function verwendungPlaces(users: readonly User[], own?: User): Place[] {
  return users.flatMap((user) => {
    const { head, pia } = USERS[user];
    const field = user === own ? 'verwendung' : user;
    const code = sinceS22(`${pia}:{${field}.code}:Z16`);
    return own && user !== own ? [code] : [untilS21(`${head} > CAV+{${field}.zwecke}`), code];
  });
}

const KENNZAHL = {
  obisKennzahl: required(['OBIS-Kennzahl', 'OBIS code', 'OBIS', 'OBIS-Code', 'OBIS-Kennziffer'], OBIS),
};
const KENNZAHL_PLACE = 'PIA+5+{obisKennzahl}:SRW';
type RegisterFields = typeof KENNZAHL & { wertegranularitaet: FieldOf<typeof WERTEGRANULARITAET> } & ZaehlzeitFields;

/**
 * The fields of every register. `granular` says which OBIS-Kennzahlen have a Wertegranularität; the two rules are those
 * of the Zählzeit.
 */
export const registerFields = (granular: Test, definition: MussRule, register?: MussRule): RegisterFields => ({
  ...KENNZAHL,
  wertegranularitaet: optional(['Wertegranularität', 'Reading frequency'], WERTEGRANULARITAET, mussOnlyIf(granular)),
  ...zaehlzeitFields(definition, register),
});
const REGISTER_FIELDS = registerFields(wirkarbeitsmenge, mussOnlyIf(withTarif(9, 'obisDaten')));
export const REGISTER_PLACES = [KENNZAHL_PLACE, WERTEGRANULARITAET_PLACE, ...ZAEHLZEIT_PLACES];

const FOR_ONE = {
  verwendung: optional(['Verwendung', 'Use'], VERWENDUNG, OWN_ZWECKE, 'The use by the role whose list this is.'),
  verwendungNb: optional(
    ['Verwendung NB', 'Use by the grid operator'],
    VERWENDUNG,
    MUSS,
    "The NB's use, in the list of another role. S2.2 needs it.",
  ),
  verwendungLf: optional(
    ['Verwendung LF', 'Use by the supplier'],
    VERWENDUNG,
    MUSS,
    "The LF's use, in the list of another role. S2.2 needs it.",
  ),
  verwendungUenb: optional(
    ['Verwendung ÜNB', 'Use by the TSO'],
    VERWENDUNG,
    MUSS,
    "The ÜNB's use, in the list of another role. S2.2 needs it, but at a Netzlokation.",
  ),
};

const OBIS_KENNZAHL = record('ObisKennzahl', 'A series of values, and its use.', { ...KENNZAHL, ...FOR_ONE });
const OBIS_REGISTER = record('ObisRegister', 'A series of values of a Marktlokation, and its use.', {
  ...REGISTER_FIELDS,
  ...FOR_ONE,
});

/** The type of the OBIS data for one role. Its items refuse a use that no message would carry. */
function listFor<T extends RecordType>(own: User, item: T, users: readonly User[] = ALL_USERS) {
  const check: RecordType['check'] = (value) => {
    if (value[own]) return `is in the list of the ${USERS[own].rolle}, whose use goes in verwendung and not in ${own}`;
    const stray = ALL_USERS.find((user) => value[user] && !users.includes(user));
    return stray && `can have no ${stray}, as the ${USERS[stray].rolle} gets no values of this object`;
  };
  return list({ ...item, check });
}

const SUBJECTS = { 'OBIS data': ['OBIS-Daten', 'OBIS data'], products: ['Produktdaten', 'Product data'] } as const;
const RECIPIENTS = {
  'the NB': ['NB', 'grid operator'],
  'the LF': ['LF', 'supplier'],
  'the other MSB': ['weiterer MSB', 'other meter operator'],
  'the ÜNB': ['ÜNB', 'TSO'],
} as const;

/** Names, description and rights of a list for one role. The MSB tells each role its own list, and the lists differ on purpose. */
function told(
  what: keyof typeof SUBJECTS,
  whom: keyof typeof RECIPIENTS,
  berechtigt: readonly Funktion[],
  pid: string,
  muss: MussRule,
) {
  const [subject, recipient] = [SUBJECTS[what], RECIPIENTS[whom]];
  return {
    names: [`${subject[0]} ${recipient[0]}`, `${subject[1]} for the ${recipient[1]}`] as const,
    description: `The ${what} as the MSB states them to ${whom}.`,
    ...rights(MSB, berechtigt),
    pids: [pid],
    muss,
    ...(whom === 'the LF' && { perSupply: true }),
  };
}

const PRODUKT = {
  produktcode: required(['Produktcode', 'Product code'], text(35), 'From the Codeliste der Konfigurationen.'),
  leistungskurvendefinition: optional(
    ['Leistungskurvendefinition', 'Power curve definition'],
    text(17),
    mussOnlyIf(is('produktcode', '9991000000721')),
  ),
  relevantFuer: optional(
    ['Relevant für', 'Relevant to'],
    list(codes('Produktempfaenger', { NB: 'ZA8', LF: 'ZA7' })),
    MUSS,
  ),
};
const AUFTRAGGEBER = {
  auftraggeber: optional(
    ['Auftraggeber', 'Ordered by'],
    record('Auftraggeber', 'The party that ordered a product.', {
      rolle: required(['Rolle', 'Role'], codes('Auftraggeberrolle', { NB: 'Z88', LF: 'Z89' })),
      marktpartner: required(['Marktpartner', 'Market partner', 'MP-ID'], MARKTPARTNER),
    }),
    MUSS,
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
  muss: MussRule,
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
    'produktdaten.nb': { ...told('products', 'the NB', NB, nb, muss), ...shared('NB') },
    'produktdaten.lf': { ...told('products', 'the LF', LF, lf, muss), ...shared('LF') },
    'produktdaten.weitererMsb': {
      ...told('products', 'the other MSB', WEITERER_MSB, weitererMsb, muss),
      ...shared('NB', true),
    },
  };
}

const MESSPRODUKTE = {
  names: ['Erforderliche Messprodukte', 'Required measurement products', 'Messprodukte', 'Messprodukt'] as const,
  description: 'The measurements that the NB requires, by their codes in the Codeliste der Konfigurationen.',
  type: list(text(35)),
  ...rights(NB, EVERY_MSB),
  orders: ['17121', '17134'],
  muss: MAY,
};

const atNetzlokation = (...places: Place[]) => ({
  ...inGroup('SEQ+Z57', KENNZAHL_PLACE, ...places),
  whenEmpty: [sinceS22(NO_PRODUCT)],
});

/** The Stammdaten on which values are measured and sent, and which products are configured. */
export const MESSWERTE = [
  ...declare('MARKTLOKATION', {
    turnusablesung: {
      names: ['Turnusablesung', 'Scheduled meter reading', 'Ablesetermin', 'Ablese', 'Geplante Turnusablesung'],
      description: 'When in the year the meter is read.',
      type: TERMIN,
      ...rights(MSB, NB, LF, WEITERER_MSB),
      pids: ['55640', '55650', '55660'],
      muss: MUSS,
      utilmd: inGroup('RFF+Z50', ...terminPlaces('752')),
    },
    erforderlicheMessprodukte: MESSPRODUKTE,
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55640', MUSS),
      type: listFor('verwendungNb', OBIS_REGISTER),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF, '55650', MUSS),
      type: listFor('verwendungLf', OBIS_REGISTER),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55660', MUSS),
      type: list(
        record('ObisRegisterAllerRollen', 'A series of values of a Marktlokation, and its use by each role.', {
          ...REGISTER_FIELDS,
          verwendungNb: optional(['Verwendung NB', 'Use by the grid operator'], VERWENDUNG, zweckeAtMalo('nb')),
          verwendungLf: optional(['Verwendung LF', 'Use by the supplier'], VERWENDUNG, zweckeAtMalo('lf')),
          verwendungUenb: optional(['Verwendung ÜNB', 'Use by the TSO'], VERWENDUNG, {
            ...zwecke('uenb', false),
            when: (own, setting) => !beforeS22(own, setting) || lastgang(own, setting),
            // S2.1 gives the ÜNB a use of a Lastgang only, and S2.2 has a code for its getting no values.
            otherwise: (own, setting) => (lastgang(own, setting) ? undefined : { zwecke: ['KEINE_DATENLIEFERUNG'] }),
          }),
        }),
      ),
      utilmd: inGroup('SEQ+Z02', ...REGISTER_PLACES, ...verwendungPlaces(ALL_USERS)),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55684', MUSS),
      type: listFor('verwendungUenb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z02', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungUenb')),
    },
    ...produktdaten(
      record('MarktlokationProdukt', 'A product configured at a Marktlokation.', PRODUKT),
      'SEQ+Z59',
      ['55640', '55650', '55660'],
      [LEISTUNGSKURVE_PLACE],
      MAY,
      { versions: before('S2.2') },
    ),
  }),
  ...declare('TRANCHE', {
    erforderlicheMessprodukte: MESSPRODUKTE,
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55642', MUSS),
      type: listFor('verwendungNb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_ERZEUGEND, '55652', MUSS),
      type: listFor('verwendungLf', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55662', MUSS),
      type: list(
        record('ObisKennzahlAllerRollen', 'A series of values, and its use by each role.', {
          ...KENNZAHL,
          verwendungNb: optional(['Verwendung NB', 'Use by the grid operator'], VERWENDUNG, zwecke('nb', true)),
          verwendungLf: optional(['Verwendung LF', 'Use by the supplier'], VERWENDUNG, zwecke('lf', true)),
          verwendungUenb: optional(['Verwendung ÜNB', 'Use by the TSO'], VERWENDUNG, zwecke('uenb', true)),
        }),
      ),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS)),
    },
    'obisDaten.uenb': {
      ...told('OBIS data', 'the ÜNB', UENB, '55686', MUSS),
      type: listFor('verwendungUenb', OBIS_KENNZAHL),
      utilmd: inGroup('SEQ+Z17', KENNZAHL_PLACE, ...verwendungPlaces(ALL_USERS, 'verwendungUenb')),
    },
  }),
  ...declare('MESSLOKATION', { erforderlicheMessprodukte: MESSPRODUKTE }),
  ...declare('NETZLOKATION', {
    'obisDaten.nb': {
      ...told('OBIS data', 'the NB', NB, '55639', MAY),
      type: listFor('verwendungNb', OBIS_KENNZAHL, NELO_USERS),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS, 'verwendungNb')),
    },
    'obisDaten.lf': {
      ...told('OBIS data', 'the LF', LF_VERBRAUCHEND, '55649', MAY),
      type: listFor('verwendungLf', OBIS_KENNZAHL, NELO_USERS),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS, 'verwendungLf')),
    },
    'obisDaten.weitererMsb': {
      ...told('OBIS data', 'the other MSB', WEITERER_MSB, '55659', MAY),
      type: list(
        record('ObisKennzahlNbUndLf', 'A series of values, and its use by NB and LF.', {
          ...KENNZAHL,
          verwendungNb: optional(['Verwendung NB', 'Use by the grid operator'], VERWENDUNG, zwecke('nb', false)),
          verwendungLf: optional(['Verwendung LF', 'Use by the supplier'], VERWENDUNG, zwecke('lf', false)),
        }),
      ),
      utilmd: atNetzlokation(...verwendungPlaces(NELO_USERS)),
    },
    ...produktdaten(
      record('NetzlokationProdukt', 'A product configured at a Netzlokation.', { ...PRODUKT, ...AUFTRAGGEBER }),
      'SEQ+Z60',
      ['55639', '55649', '55659'],
      [LEISTUNGSKURVE_PLACE, AUFTRAGGEBER_PLACE],
      MAY,
    ),
  }),
  ...declare(
    'STEUERBARE_RESSOURCE',
    produktdaten(
      record('SteuerbareRessourceProdukt', 'A product configured at a Steuerbare Ressource.', {
        ...PRODUKT,
        leistungskurvendefinition: optional(['Leistungskurvendefinition', 'Power curve definition'], text(17), MAY),
        schaltzeitdefinition: optional(
          ['Schaltzeitdefinition', 'Switching time definition'],
          text(17),
          mussIf(not(has('leistungskurvendefinition'))),
        ),
        ...AUFTRAGGEBER,
      }),
      'SEQ+Z61',
      ['55641', '55651', '55661'],
      ['CCI+Z52++{schaltzeitdefinition}', LEISTUNGSKURVE_PLACE, AUFTRAGGEBER_PLACE],
      // From S2.2 on, an SR may say that it has no product.
      mussIf(beforeS22),
      { none: sinceS22(NO_PRODUCT) },
    ),
  ),
];
