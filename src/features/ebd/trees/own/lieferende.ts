import { ASK, MEANS } from './common.js';
import type { Declaration, Words } from './declaration.js';

const CALLED_OFF: Words = [
  'Entfällt eine künftige Belieferung, weil der Vertrag aufgehoben ist?',
  'Is a future supply called off because its contract was cancelled?',
];
const AT_START: Words = [
  'Ist der Termin der bestätigte Lieferbeginn?',
  'Is the date the confirmed start of the supply?',
];
const ENDED: Words = ['Steht ein Ende zu diesem Termin schon fest?', 'Is an end on this date settled already?'];
const SUPPLIES_ON: Words = ['Beliefert der LF trotzdem darüber hinaus?', 'Does the supplier still supply beyond it?'];
const WAS_NO_MOVE: Words = [
  'Hatte das frühere Ende einen anderen Grund als Auszug?',
  'Was the earlier end for another reason than a move-out?',
];
const SHUT_DOWN: Words = ['Ist Stilllegung als Grund genannt?', 'Is a shutdown given as the reason?'];

const NOT_AT_START: Words = [
  'Aufheben lässt sich nur zum bestätigten Beginn.',
  'A supply is called off only for its confirmed start.',
];
const TWICE: Words = ['Dieses Ende steht schon fest.', 'This end is settled already.'];
const SAME_REASON: Words = [
  'Dieses Ende steht schon fest, mit demselben Grund.',
  'This end is settled already, for the same reason.',
];
const CONFIRMED: Words = ['Die Belieferung endet wie gemeldet.', 'The supply ends as requested.'];

export const ABMELDUNG_VOM_LF: Declaration = {
  name: ['Abmeldung durch den Lieferanten', "A supplier's Abmeldung"],
  trees: { NB: 'E_0607' },
  steps: {
    10: [20, 500, ...ASK.consumption],
    20: [30, 50, ...ASK.leavesKundenanlage],
    30: [50, 'A01', ...ASK.rests],
    50: [60, 'A02', ...ASK.inTime],
    60: [90, 70, ...CALLED_OFF],
    70: [80, 100, 'Endet eine Ersatzversorgung ohne Nachfolger?', 'Does an Ersatzversorgung end with no successor?'],
    80: [
      100,
      'A05',
      'Begann höchstens drei Monate vor dem Termin eine E/G?',
      'Did an E/G begin at most three months before the date?',
    ],
    90: [100, 'A06', ...AT_START],
    100: [110, 140, ...ENDED],
    110: [140, 120, ...SUPPLIES_ON],
    120: [130, 'A09', 'Meldet der LF jetzt einen Auszug?', 'Does the supplier now report a move-out?'],
    130: [140, 'A10', ...WAS_NO_MOVE],
    140: ['A99', 'A11', ...ASK.otherFault],
    500: [520, 'A21', ...ASK.onFirst],
    520: [530, 'A22', ...ASK.monthAhead],
    530: [540, 560, 'Wird eine Tranche abgemeldet?', 'Is it a Tranche that is given up?'],
    540: [550, 560, 'Muss sie direkt vermarktet werden?', 'Must it be marketed directly?'],
    550: [560, 560, 'Enden die übrigen Tranchen zugleich?', 'Do the other Tranchen end at the same time?'],
    560: [570, 580, ...CALLED_OFF],
    570: [580, 'A23', ...AT_START],
    580: [590, 620, ...ENDED],
    590: [600, 610, ...SUPPLIES_ON],
    600: [610, 'A25', ...SHUT_DOWN],
    610: [620, 'A26', ...WAS_NO_MOVE],
    620: ['A99', 'A27', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { A11: CONFIRMED, A27: CONFIRMED },
    Ablehnung: {
      A01: MEANS.doesNotRest,
      A02: MEANS.late,
      A05: ['In den drei Monaten davor begann keine E/G.', 'No E/G began in the three months before.'],
      A06: NOT_AT_START,
      A09: TWICE,
      A10: SAME_REASON,
      A21: MEANS.notOnFirst,
      A22: MEANS.late,
      A23: NOT_AT_START,
      A25: SAME_REASON,
      A26: SAME_REASON,
      A99: MEANS.otherFault,
    },
  },
};

const IN_WINDOW: Words = [
  'Kam die Meldung weder zu früh noch zu spät?',
  'Did the request come neither too early nor too late?',
];
const KEEPS_RUNNING: Words = [
  'Wissen Sie, dass die Lokation in Betrieb bleibt?',
  'Do you know that the site stays in operation?',
];
const NEW_ZRT: Words = [
  'Soll die Zuordnungsermächtigung wegen eines neuen Zeitreihentyps fehlen?',
  'Is the Zuordnungsermächtigung said to be missing because of a new Zeitreihentyp?',
];
const NEXT_FIRST: Words = ['Ist der Termin der kommende Monatserste?', 'Is the date the first of the coming month?'];
const COVERED: Words = [
  'Ist der Zeitreihentyp unverändert, oder nach Ihrer Kenntnis von einer Ermächtigung gedeckt?',
  'Is the Zeitreihentyp unchanged or, as far as you know, covered by an Ermächtigung?',
];
const REVOKED: Words = [
  'Hat Ihr BKV die Ermächtigung zum Termin entzogen?',
  'Has your BKV withdrawn the Ermächtigung for the date?',
];
const AFTER_FIFTH: Words = [
  'Kam die Meldung später als am fünften Werktag im letzten Monat der Ermächtigung?',
  "Did the request come after the fifth Werktag of the Ermächtigung's last month?",
];

const OUT_OF_WINDOW: Words = ['Die Meldung kam zu früh oder zu spät.', 'The request came too early or too late.'];
const NO_SHUTDOWN: Words = [
  'Laut LF bleibt die Lokation in Betrieb.',
  'The supplier knows that the site stays in operation.',
];
const IS_COVERED: Words = [
  'Laut LF ist der Zeitreihentyp gedeckt.',
  'The supplier holds the Zeitreihentyp to be covered.',
];
const NOT_REVOKED: Words = [
  'Laut LF gilt die Ermächtigung weiter.',
  'The supplier holds the Ermächtigung to be in force.',
];

export const ABMELDUNG_VOM_NB: Declaration = {
  name: ['Abmeldung durch den Netzbetreiber', "An NB's Abmeldung"],
  trees: { LF: 'E_0609' },
  steps: {
    10: [20, 510, ...ASK.consumption],
    20: [25, 30, ...ASK.leavesKundenanlage],
    25: [30, 'A01', ...ASK.rests],
    30: ['A02', 40, ...ENDED],
    40: [50, 'A03', ...IN_WINDOW],
    50: [60, 80, ...SHUT_DOWN],
    60: ['A04', 130, ...KEEPS_RUNNING],
    80: [90, 85, ...NEW_ZRT],
    85: [100, 'A05', ...NEXT_FIRST],
    90: ['A06', 130, ...COVERED],
    100: [120, 'A07', ...REVOKED],
    120: ['A09', 130, ...AFTER_FIFTH],
    130: ['A99', 'A10', ...ASK.otherFault],
    510: ['A21', 520, ...ENDED],
    520: [530, 'A22', ...IN_WINDOW],
    530: [540, 560, ...SHUT_DOWN],
    540: ['A23', 610, ...KEEPS_RUNNING],
    560: [570, 565, ...NEW_ZRT],
    565: [580, 'A24', ...NEXT_FIRST],
    570: ['A25', 610, ...COVERED],
    580: [600, 'A26', ...REVOKED],
    600: ['A28', 610, ...AFTER_FIFTH],
    610: ['A99', 'A29', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: { A10: CONFIRMED, A29: CONFIRMED },
    Ablehnung: {
      A01: MEANS.doesNotRest,
      A02: TWICE,
      A03: OUT_OF_WINDOW,
      A04: NO_SHUTDOWN,
      A05: MEANS.notOnFirst,
      A06: IS_COVERED,
      A07: NOT_REVOKED,
      A09: MEANS.late,
      A21: TWICE,
      A22: OUT_OF_WINDOW,
      A23: NO_SHUTDOWN,
      A24: MEANS.notOnFirst,
      A25: IS_COVERED,
      A26: NOT_REVOKED,
      A28: MEANS.late,
      A99: MEANS.otherFault,
    },
  },
};
