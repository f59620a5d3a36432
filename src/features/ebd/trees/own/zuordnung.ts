import { ASK, MEANS } from './common.js';
import type { Declaration, Words } from './declaration.js';

const TAKES_IT: Words = ['Der LF übernimmt die Belieferung.', 'The supplier takes on the supply.'];

export const GRUNDVERSORGUNG: Declaration = {
  name: ['Beginn der Ersatz- oder Grundversorgung', 'Start of an Ersatz- or Grundversorgung'],
  trees: { LF: 'E_0615' },
  steps: {
    20: [
      30,
      'A02',
      'Sind Sie dort Grundversorger oder vereinbarter Ersatzlieferant?',
      'Are you the Grundversorger there, or the agreed fallback supplier?',
    ],
    30: [40, 'A03', ...ASK.inTime],
    40: ['A04', 50, 'Haben Sie denselben Beginn schon bestätigt?', 'Have you confirmed the same start before?'],
    50: [90, 'A05', 'Müssen Sie nach Gesetz oder Vertrag einspringen?', 'Must you step in, by law or by contract?'],
    90: ['A99', 'A09', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { A09: TAKES_IT },
    Ablehnung: {
      A02: ['Der LF ist dort nicht zuständig.', 'The supplier is not in charge there.'],
      A03: MEANS.late,
      A04: ['Derselbe Beginn ist schon bestätigt.', 'The same start is confirmed already.'],
      A05: ['Der LF muss hier nicht einspringen.', 'The supplier has no duty to step in.'],
      A99: MEANS.otherFault,
    },
  },
};

export const ZUORDNUNG: Declaration = {
  name: ['Zuordnung einer Erzeugung durch den NB', 'Assignment of a plant by the NB'],
  trees: { LF: 'E_0603 E_0604 E_0605 E_0606' },
  steps: { 10: ['A99', 'A01', 'Spricht etwas gegen die Zuordnung?', 'Does anything speak against the assignment?'] },
  codes: { Zustimmung: { A01: TAKES_IT }, Ablehnung: { A99: MEANS.otherFault } },
};

const ONE_FITS: Words = ['Passt genau eine MaLo zu den Angaben?', 'Does exactly one MaLo fit the request?'];
const SEVERAL_FIT: Words = ['Passen mehrere?', 'Do several fit?'];
const ONE_ACTIVE: Words = ['Ist genau eine davon aktiv?', 'Is exactly one of them active?'];
const IS_NEW: Words = [
  'Geht die MaLo zum ersten Mal in Betrieb?',
  'Is the MaLo going into operation for the first time?',
];
const IS_TAKEN: Words = ['Hat sie schon einen Lieferanten?', 'Does it have a supplier already?'];
const IN_GRID: Words = ['Lag sie beim Eingang in Ihrem Netz?', 'Was it in your grid when the request arrived?'];
const TOO_OLD: Words = ['Suchen Sie schon länger als 60 Werktage?', 'Have you been looking for more than 60 Werktage?'];

const NOT_NEW: Words = [
  'Die MaLo war schon in Betrieb: als Lieferbeginn anmelden.',
  'The MaLo has run before: register it as a Lieferbeginn.',
];
const TAKEN: Words = ['Die MaLo hat schon einen Lieferanten.', 'The MaLo has a supplier already.'];
const OTHER_GRID: Words = [
  'Die MaLo gehört inzwischen zu einem anderen Netz.',
  'The MaLo now belongs to another grid.',
];
const NOT_FOUND: Words = [
  'In 60 Werktagen fand sich keine passende MaLo.',
  'No MaLo that fits was found in 60 Werktage.',
];
const AMBIGUOUS: Words = [
  'Die Angaben passen nicht zu genau einer aktiven MaLo.',
  'The request does not fit exactly one active MaLo.',
];
const CONFIRMED: Words = ['Die Anmeldung der Neuanlage ist bestätigt.', 'The Anmeldung of the Neuanlage is confirmed.'];

export const NEUANLAGE: Declaration = {
  name: ['Anmeldung einer Neuanlage', 'Anmeldung of a Neuanlage'],
  trees: { NB: 'E_0608' },
  steps: {
    10: [20, 500, ...ASK.consumption],
    20: [30, 'A01', ...ASK.inTime],
    30: [40, 50, ...ONE_FITS],
    40: [60, 'A02', ...ASK.takesPart],
    50: [55, 110, ...SEVERAL_FIT],
    55: [60, 'A08', ...ONE_ACTIVE],
    60: [70, 'A03', ...IS_NEW],
    70: ['A04', 80, ...IS_TAKEN],
    80: [90, 'A05', ...IN_GRID],
    90: [130, 'A06', ...ASK.paket],
    110: ['A07', 30, ...TOO_OLD],
    130: ['A99', 'A09', ...ASK.otherFault],
    500: [510, 'A10', ...ASK.inTime],
    510: [520, 530, ...ONE_FITS],
    520: [540, 'A11', ...ASK.takesPart],
    530: [535, 590, ...SEVERAL_FIT],
    535: [610, 'A17', ...ONE_ACTIVE],
    540: [545, 'A12', ...IS_NEW],
    545: [550, 'A19', ...ASK.quarterHours],
    550: ['A13', 560, ...IS_TAKEN],
    560: [570, 'A14', ...IN_GRID],
    570: [610, 'A15', ...ASK.paket],
    590: ['A16', 510, ...TOO_OLD],
    610: ['A99', 'A18', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { A09: CONFIRMED, A18: CONFIRMED },
    Ablehnung: {
      A01: MEANS.late,
      A02: MEANS.takesNoPart,
      A03: NOT_NEW,
      A04: TAKEN,
      A05: OTHER_GRID,
      A06: MEANS.noPaket,
      A07: NOT_FOUND,
      A08: AMBIGUOUS,
      A10: MEANS.late,
      A11: MEANS.takesNoPart,
      A12: NOT_NEW,
      A13: TAKEN,
      A14: OTHER_GRID,
      A15: MEANS.noPaket,
      A16: NOT_FOUND,
      A17: AMBIGUOUS,
      A19: MEANS.noQuarterHours,
      A99: MEANS.otherFault,
    },
  },
};
