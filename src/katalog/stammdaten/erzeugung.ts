import { VERTRAGSPARTEI } from '../common-types.js';
import { declare, EVERY_MSB, inGroup, LF_ERZEUGEND, NB, rights } from '../declare-stammdaten.js';
import { codes } from '../declare.js';
import type { GroupKey } from '../groups.js';
import { generating } from '../muss-conditions.js';
import { mayOnlyIf, MUSS, mussOnlyIf } from '../muss-rule.js';
import { LAND } from '../spelled-texts.js';

const NB_TO_LF = { ...rights(NB, LF_ERZEUGEND), pids: ['55616'] };

const verguetungsempfaenger = (group: GroupKey) => ({
  names: ['Vergütungsempfänger', 'Payee', 'Empfänger der Vergütung'] as const,
  description: 'Who is paid for the energy fed in.',
  type: VERTRAGSPARTEI,
  perSupply: true,
  utilmd: inGroup(group, 'CCI+++Z89 > CAV+:::{}'),
});

/** The Stammdaten that only a generating Marktlokation or its Tranche has. */
export const ERZEUGUNG = [
  ...declare('MARKTLOKATION', {
    artDerErzeugung: {
      names: ['Art der Erzeugung', 'Kind of generation', 'Förderart'],
      description: 'The law under which the plant is supported, and whether it must be marketed directly.',
      type: codes('ArtDerErzeugung', {
        EEG_OHNE_DIREKTVERMARKTUNGSPFLICHT: 'Z33',
        EEG_MIT_DIREKTVERMARKTUNGSPFLICHT: 'Z37',
        KWKG_OHNE_DIREKTVERMARKTUNGSPFLICHT: 'Z34',
        KWKG_MIT_DIREKTVERMARKTUNGSPFLICHT: 'Z46',
        SONSTIGE: 'Z35',
      }),
      ...rights(NB, LF_ERZEUGEND, EVERY_MSB),
      pids: ['55616', '55628'],
      muss: mussOnlyIf(generating),
      utilmd: inGroup('SEQ+Z01', 'CCI+++Z34 > CAV+{}'),
    },
    verguetungsempfaenger: { ...verguetungsempfaenger('SEQ+Z01'), ...NB_TO_LF, muss: mussOnlyIf(generating) },
    veraeusserungsform: {
      names: ['Veräußerungsform', 'Form of sale', 'Vermarktungsform'],
      description: 'How the energy is sold.',
      type: codes('Veraeusserungsform', {
        AUSFALLVERGUETUNG: 'Z90',
        MARKTPRAEMIE: 'Z91',
        OHNE_GESETZLICHE_VERGUETUNG: 'Z92',
        KWKG_VERGUETUNG: 'Z94',
      }),
      ...NB_TO_LF,
      muss: mussOnlyIf(generating),
      utilmd: inGroup('SEQ+Z01', 'CCI+Z22++{}'),
    },
    landDerFoerderung: {
      names: ['Land der Förderung', 'Country of support'],
      description: 'The country that pays the Marktprämie, as ISO 3166-1 alpha-2.',
      type: { ...LAND, maxLength: 2 },
      ...rights(LF_ERZEUGEND, NB),
      pids: ['55109'],
      perSupply: true,
      muss: mayOnlyIf(generating),
      utilmd: inGroup('SEQ+Z01', 'CCI+Z23++{}:LAND:293'),
    },
    fernsteuerbarkeit: {
      names: ['Fernsteuerbarkeit', 'Remote controllability', 'Status der Fernsteuerbarkeit'],
      description: 'Whether the plant can be controlled from afar.',
      type: codes('Fernsteuerbarkeit', {
        NICHT_FERNSTEUERBAR: 'Z96',
        TECHNISCH_FERNSTEUERBAR: 'Z97',
        DURCH_LIEFERANT_FERNSTEUERBAR: 'Z98',
      }),
      ...NB_TO_LF,
      muss: mussOnlyIf(generating),
      utilmd: inGroup('SEQ+Z01', 'CCI+Z24++{}'),
    },
    produktDesNetzbetreibers: {
      names: ['Produkt des Netzbetreibers', "Grid operator's product"],
      description: 'What the grid operator reports for the Marktlokation beside measured values.',
      type: codes('ProduktDesNetzbetreibers', { AUSFALLARBEIT: 'AUA' }),
      ...NB_TO_LF,
      muss: mayOnlyIf(generating),
      utilmd: { ...inGroup('SEQ+Z40', 'PIA+5+{}:Z08'), whenEmpty: [] },
    },
  }),
  ...declare('TRANCHE', {
    verguetungsempfaenger: { ...verguetungsempfaenger('SEQ+Z15'), ...NB_TO_LF, pids: ['55619'], muss: MUSS },
  }),
];
