import { ALL_BUT_NB, declare, EVERY_MSB, inGroup, LF, NB, rights, UENB } from '../declare-stammdaten.js';
import { codes, lokation, MARKTPARTNER, optional, record, text } from '../declare.js';
import type { GroupKey } from '../groups.js';
import type { Objekttyp } from '../market.js';
import { inPid, not, whole } from '../muss-conditions.js';
import { MAY, MUSS, mussOnlyIf, type MussRule, type Test } from '../muss-rule.js';

const NETZBETREIBER = {
  names: [
    'Netzbetreiber',
    'Grid operator',
    'NB',
    'VNB',
    'Verteilnetzbetreiber',
    'Netzbetreiber-ID',
    'MP-ID Netzbetreiber',
    'MP-ID NB',
    'Codenummer Netzbetreiber',
  ],
  description: 'The grid operator that holds the object.',
  type: MARKTPARTNER,
  ...rights(NB, ALL_BUT_NB),
  searchBy: ['netzbetreiber'],
  muss: MUSS,
} as const;

const STATUS = {
  names: ['Status', 'Status', 'Lokationsstatus', 'Anlagenstatus'] as const,
  description: 'Whether the object is in use.',
  type: codes('Lokationsstatus', {
    AKTIV: 'AKTIV',
    RUHEND: ['RUHEND', 'Part of a Kundenanlage, whose supplier it shares.'],
    STILLGELEGT: 'STILLGELEGT',
  }),
  ...rights(NB, ALL_BUT_NB),
  searchBy: ['status'] as const,
  muss: MAY,
};

const LIEFERANT = {
  names: [
    'Lieferant',
    'Supplier',
    'LF',
    'Stromlieferant',
    'Versorger',
    'Lieferanten-ID',
    'Lieferant-ID',
    'MP-ID Lieferant',
    'MP-ID LF',
    'Codenummer Lieferant',
  ],
  description: 'The assigned supplier.',
  type: MARKTPARTNER,
  ...rights(NB, EVERY_MSB, UENB),
  orders: ['17134'],
  // Only the messages to the ÜNB name the supplier, and none of them ends a supply by leaving it out.
  onlyOnChange: true,
  searchBy: ['lieferant'],
} as const;

const MSB_EIGENSCHAFT = record('MsbEigenschaft', 'In what capacity a meter operator acts.', {
  art: optional(
    ['MSB-Art', "Meter operator's capacity", 'Art des MSB'],
    codes('MsbArt', { GRUNDZUSTAENDIG: 'Z39', WETTBEWERBLICH: 'Z40', AUFFANG: 'Z41' }),
    MUSS,
  ),
  grundlage: optional(
    ['MSB-Grundlage', "Meter operator's basis"],
    codes('MsbGrundlage', {
      VERTRAG: ['Z19', 'Under a contract with the Anschlussnutzer or Anschlussnehmer.'],
      WEITERVERPFLICHTUNG: ['Z20', 'Obliged by the grundzuständiger MSB to carry on.'],
    }),
    mussOnlyIf(not(inPid('55615', '55627', '55618', '55630'))),
  ),
});

function messstellenbetrieb(group: GroupKey, pids: readonly string[], muss: MussRule) {
  const shared = { ...rights(NB, LF, EVERY_MSB), pids, muss };
  return {
    messstellenbetreiber: {
      names: [
        'Messstellenbetreiber',
        'Meter operator',
        'MSB',
        'MSB-ID',
        'MP-ID MSB',
        'MP-ID Messstellenbetreiber',
        'Codenummer MSB',
      ] as const,
      description: 'The assigned meter operator.',
      type: MARKTPARTNER,
      ...shared,
      searchBy: ['messstellenbetreiber'] as const,
      utilmd: inGroup(group, 'CCI+++ZB3 > CAV+Z91:{}'),
    },
    msbEigenschaft: {
      names: ['MSB-Eigenschaft', "Meter operator's role"] as const,
      plainFields: true,
      description: 'In what capacity the meter operator acts.',
      type: MSB_EIGENSCHAFT,
      ...shared,
      utilmd: inGroup(group, 'CCI+++ZB3 > CAV+Z91:::{art}:{grundlage}'),
    },
  };
}

const held = <O extends Objekttyp>(objekttyp: O) =>
  declare(objekttyp, { netzbetreiber: NETZBETREIBER, status: STATUS });
const metered: Test = (own, { pid }) => pid !== '55616' || own.messtechnischeEinordnung !== 'KEINE_MESSUNG';
const atMarktlokation = messstellenbetrieb('SEQ+Z01', ['55616', '55628'], mussOnlyIf(metered));

/** The Stammdaten on who has which role on an object, and what the object belongs to. */
export const ZUORDNUNG = [
  ...declare('MARKTLOKATION', {
    netzbetreiber: {
      ...NETZBETREIBER,
      pids: ['55691'],
      onlyOnChange: true,
      utilmd: inGroup('NAD+VY', 'NAD++{}::293/9'),
    },
    status: STATUS,
    energierichtung: {
      names: ['Energierichtung', 'Direction', 'Lieferrichtung', 'Energieflussrichtung', 'Flussrichtung'],
      description: 'Whether the Marktlokation consumes or generates.',
      type: codes('Energierichtung', { VERBRAUCH: 'ZW4', ERZEUGUNG: 'ZW3' }),
      ...rights(NB, ALL_BUT_NB),
      searchBy: ['energierichtung'],
      muss: MAY,
    },
    kundenanlage: {
      names: ['Kundenanlage', 'Customer installation', 'MaLo der Kundenanlage'],
      description: 'The Marktlokation of the Kundenanlage in which this one rests.',
      type: lokation('MARKTLOKATION'),
      ...rights(NB, LF, EVERY_MSB),
      muss: MAY,
    },
    lieferant: {
      ...LIEFERANT,
      pids: ['55613', '55670', '55674'],
      muss: mussOnlyIf(whole),
      utilmd: inGroup('SEQ+Z01', 'CCI+++ZB3 > CAV+Z89:{}'),
    },
    uebertragungsnetzbetreiber: {
      names: ['Übertragungsnetzbetreiber', 'Transmission system operator', 'ÜNB', 'MP-ID ÜNB', 'ÜNB-ID'],
      description: 'The transmission system operator of the Regelzone.',
      type: MARKTPARTNER,
      ...rights(NB, LF, EVERY_MSB),
      pids: ['55126', '55628', '55672'],
      searchBy: ['uebertragungsnetzbetreiber'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+++ZB3 > CAV+Z90:{}'),
    },
    messstellenbetreiber: {
      ...atMarktlokation.messstellenbetreiber,
      ...rights(NB, ALL_BUT_NB),
      pids: ['55616', '55628', '55688'],
      informativeIn: ['55613', '55670', '55674'],
    },
    msbEigenschaft: atMarktlokation.msbEigenschaft,
    paketId: {
      names: ['Paket-ID', 'Package ID'],
      description: 'The package of objects with which this one passes to another grid operator.',
      type: text(17),
      ...rights(NB, ALL_BUT_NB),
      pids: ['55691'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z01', 'CCI+Z67++{}'),
    },
  }),
  ...held('TRANCHE'),
  ...declare('TRANCHE', {
    marktlokation: {
      names: ['Zugehörige Marktlokation', 'Market location', 'Zugehörige MaLo'],
      description: 'The Marktlokation of which this is a share.',
      type: lokation('MARKTLOKATION'),
      ...rights(NB, ALL_BUT_NB),
      muss: MAY,
    },
    lieferant: {
      ...LIEFERANT,
      pids: ['55670', '55674'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z15', 'CCI+++ZB3 > CAV+Z89:{}'),
    },
  }),
  ...held('MESSLOKATION'),
  ...declare('MESSLOKATION', {
    ...messstellenbetrieb('SEQ+Z18', ['55620', '55632'], MUSS),
    grundzustaendigerMessstellenbetreiber: {
      names: [
        'Grundzuständiger Messstellenbetreiber',
        'Default meter operator',
        'gMSB',
        'Grundzuständiger MSB',
        'MP-ID gMSB',
      ],
      description: 'The meter operator that is responsible where no other has been chosen.',
      type: MARKTPARTNER,
      ...rights(NB, LF, EVERY_MSB),
      pids: ['55620', '55632'],
      muss: MUSS,
      utilmd: inGroup('SEQ+Z18', 'CCI+++ZB3 > CAV+ZF0:{}'),
    },
  }),
  ...held('NETZLOKATION'),
  ...declare('NETZLOKATION', messstellenbetrieb('SEQ+Z51', ['55615', '55627'], MUSS)),
  ...held('TECHNISCHE_RESSOURCE'),
  ...held('STEUERBARE_RESSOURCE'),
  ...declare('STEUERBARE_RESSOURCE', messstellenbetrieb('SEQ+Z62', ['55618', '55630'], MUSS)),
];
