import { ASK, MEANS } from './common.js';
import type { Declaration, Words } from './declaration.js';

const IS_PAST: Words = ['War der Termin beim Eingang schon vorbei?', 'Was the date past when the request arrived?'];
const ENDS_THEN: Words = [
  'Liegt für diesen Termin schon eine Kündigung vor?',
  'Has notice been given for this date already?',
];
const ENDS_EARLIER: Words = ['Liegt eine für einen früheren Termin vor?', 'Has notice been given for an earlier date?'];
const IS_FIXED: Words = ['Gilt sie nur für genau diesen Termin?', 'Is the notice for this very date only?'];
const NOTICE_KEPT: Words = [
  'Reicht die Zeit seit Eingang für die Kündigungsfrist?',
  'Counted from arrival, is the period of notice kept?',
];
const ENDS_LATER: Words = [
  'Steht schon ein späteres Vertragsende fest?',
  'Is a later end of the contract settled already?',
];
const WANTS_VOLLMACHT: Words = ['Haben Sie die Vollmacht verlangt?', 'Have you asked for the Vollmacht?'];
const HAS_VOLLMACHT: Words = ['Liegt sie Ihnen vor?', 'Have you received it?'];
const VALID_VOLLMACHT: Words = ['Erkennen Sie die Vollmacht an?', 'Do you accept the Vollmacht?'];

const PAST: Words = ['Der Termin war beim Eingang schon vorbei.', 'The date was past when the request arrived.'];
const ALREADY: Words = ['Der Vertrag endet ohnehin zu diesem Termin.', 'The contract ends on this date anyway.'];
const EARLIER: Words = ['Der Vertrag endet schon früher.', 'The contract ends earlier.'];
const LATER: Words = [
  'Der Vertrag bindet bis zu seinem feststehenden Ende.',
  'The contract binds until the end that is settled.',
];
const NO_VOLLMACHT: Words = [
  'Der Altlieferant erkennt die Vollmacht nicht an.',
  'The old supplier does not accept the Vollmacht.',
];
const CONFIRMED: Words = ['Die Kündigung ist bestätigt.', 'The Kündigung is confirmed.'];

export const KUENDIGUNG: Declaration = {
  name: ['Kündigung durch den neuen Lieferanten', "A new supplier's Kündigung"],
  trees: { LF: 'E_0614' },
  steps: {
    10: [20, 500, ...ASK.consumption],
    20: ['A01', 40, ...IS_PAST],
    40: ['A03', 50, ...ENDS_THEN],
    50: ['A04', 60, ...ENDS_EARLIER],
    60: [70, 90, ...IS_FIXED],
    70: [90, 80, ...NOTICE_KEPT],
    80: ['A05', 'A06', ...ENDS_LATER],
    90: [100, 120, ...WANTS_VOLLMACHT],
    100: [110, 100, ...HAS_VOLLMACHT],
    110: [120, 'A08', ...VALID_VOLLMACHT],
    120: ['A99', 'A09', ...ASK.otherFault],
    500: [505, 'A18', 'Haben Sie einen Vertrag für diese Lokation?', 'Do you have a contract for this site?'],
    505: ['A10', 550, ...IS_PAST],
    550: ['A12', 560, ...ENDS_THEN],
    560: ['A13', 570, ...ENDS_EARLIER],
    570: [580, 600, ...IS_FIXED],
    580: [600, 590, ...NOTICE_KEPT],
    590: ['A14', 'A15', ...ENDS_LATER],
    600: [610, 630, ...WANTS_VOLLMACHT],
    610: [620, 610, ...HAS_VOLLMACHT],
    620: [630, 'A16', ...VALID_VOLLMACHT],
    630: ['A99', 'A17', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { A03: ALREADY, A09: CONFIRMED, A12: ALREADY, A17: CONFIRMED },
    Ablehnung: {
      A01: PAST,
      A04: EARLIER,
      A05: LATER,
      A06: MEANS.bound,
      A08: NO_VOLLMACHT,
      A10: PAST,
      A13: EARLIER,
      A14: LATER,
      A15: MEANS.bound,
      A16: NO_VOLLMACHT,
      A18: ['Der LF hat für diese Lokation keinen Vertrag.', 'The supplier has no contract for this site.'],
      A99: MEANS.otherFault,
    },
  },
};

/** The BDEW has no tree for a Stornierung, only the code lists S_0086 and S_0087. So these steps are ours too. */
export const STORNIERUNG: Declaration = {
  name: ['Stornierung einer Meldung', 'Withdrawal of a request'],
  trees: { '': 'S_0086' },
  steps: {
    10: [
      'Z14',
      20,
      'Ist für die Meldung schon eine Stornierung offen oder bestätigt?',
      'Is an earlier Stornierung of the request open or confirmed?',
    ],
    20: ['ZE1', 30, 'Hat die Meldung schon ihre Antwort?', 'Has the request been answered?'],
    30: ['E14', 'E15', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { E15: ['Die Meldung ist storniert.', 'The request is withdrawn.'] },
    Ablehnung: {
      E14: MEANS.otherFault,
      Z14: ['Diese Stornierung kam schon einmal.', 'This Stornierung has come before.'],
      ZE1: ['Zu spät: Die Meldung hat schon ihre Antwort.', 'Too late: the request has been answered.'],
    },
  },
};
