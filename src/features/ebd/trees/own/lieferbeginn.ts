import { ASK, MEANS } from './common.js';
import type { Declaration, Words } from './declaration.js';

const HAS_IMS: Words = ['Hat die MaLo, die ruhen soll, ein iMS?', 'Does the MaLo that is to rest have an iMS?'];
const VIRTUAL: Words = [
  'Hat die Kundenanlage einen virtuellen Summenzähler?',
  'Has the Kundenanlage a virtual sum meter?',
];
const NOT_YET_RUNNING: Words = ['Geht die MaLo erst noch in Betrieb?', 'Is the MaLo yet to go into operation?'];
const RIVAL: Words = ['Wartet eine frühere Anmeldung auf Antwort?', 'Is an earlier Anmeldung awaiting its answer?'];
const NEW_FORM: Words = [
  'Wechselt mit dem Beginn die Veräußerungsform?',
  'Does the Veräußerungsform change at the start?',
];
const UNSUBSIDISED: Words = ['Fällt die Anlage weder unter EEG noch KWKG?', 'Is the plant under neither EEG nor KWKG?'];
const WERKTAG_AHEAD: Words = [
  'Lag zwischen Eingang und Beginn ein voller Werktag?',
  'Was there a whole Werktag between arrival and start?',
];

const NO_IMS: Words = ['Die MaLo, die ruhen soll, hat kein iMS.', 'The MaLo that is to rest has no iMS.'];
const USE_NEUANLAGE: Words = [
  'Noch nicht in Betrieb: als Neuanlage anmelden.',
  'Not yet running: register it as a Neuanlage.',
];
const RIVAL_FIRST: Words = ['Eine frühere Anmeldung ist noch offen.', 'An earlier Anmeldung is still open.'];
const NO_WERKTAG: Words = ['Bis zum Beginn blieb kein voller Werktag.', 'No whole Werktag was left before the start.'];
const NO_MONTH: Words = ['Bis zum Beginn blieb kein ganzer Monat.', 'Less than a month was left before the start.'];

export const ANMELDUNG: Declaration = {
  name: ['Anmeldung: erste Prüfung', 'Anmeldung: first check'],
  trees: { NB: 'E_0622' },
  steps: {
    10: [15, 220, ...ASK.consumption],
    15: [16, 'A07', ...ASK.inTime],
    16: [18, 30, 'Soll eine MaLo in einer Kundenanlage ruhen?', 'Is a MaLo to rest in a Kundenanlage?'],
    18: [19, 'A09', 'Verbraucht die MaLo, die ruhen soll?', 'Does the MaLo that is to rest consume?'],
    19: [20, 25, 'Entsteht die Kundenanlage damit neu?', 'Does this form a new Kundenanlage?'],
    20: [22, 30, ...VIRTUAL],
    22: [30, 'A47', ...HAS_IMS],
    25: [26, 'A08', 'Ist die aufnehmende MaLo eine Kundenanlage?', 'Is the MaLo that takes it in a Kundenanlage?'],
    26: [27, 'A37', 'Hängen beide MaLos an denselben NeLos?', 'Are both MaLos behind the same NeLos?'],
    27: [28, 30, ...VIRTUAL],
    28: [30, 'A46', ...HAS_IMS],
    30: [50, 'A02', ...ASK.takesPart],
    50: ['A04', 60, ...NOT_YET_RUNNING],
    60: [70, 'A05', ...ASK.paket],
    70: ['A06', 'end', ...RIVAL],
    220: ['A21', 250, ...NOT_YET_RUNNING],
    250: [260, 'A24', ...ASK.quarterHours],
    260: [270, 'A25', ...ASK.paket],
    270: ['A45', 300, ...RIVAL],
    300: [400, 310, 'Will der LF die ganze MaLo (Fall 1)?', 'Does the supplier want the whole MaLo (case 1)?'],
    310: [600, 800, 'Will er eine bestehende Tranche (Fall 2)?', 'Does it want an existing Tranche (case 2)?'],
    400: [410, 405, ...NEW_FORM],
    405: [406, 410, ...UNSUBSIDISED],
    406: ['end', 'A34', ...WERKTAG_AHEAD],
    410: [420, 'A27', ...ASK.onFirst],
    420: [440, 430, 'Gilt die kurze Wechselfrist des EEG?', "Does the EEG's short notice apply?"],
    430: ['end', 'A28', ...ASK.monthAhead],
    440: ['end', 'A29', 'Kam die Meldung fünf Werktage im Voraus?', 'Did the request come five Werktage ahead?'],
    600: [620, 605, ...NEW_FORM],
    605: [610, 620, ...UNSUBSIDISED],
    610: ['end', 'A30', ...WERKTAG_AHEAD],
    620: [630, 'A31', ...ASK.onFirst],
    630: ['end', 'A32', ...ASK.inTime],
    800: [810, 805, ...ASK.onFirst],
    805: [806, 810, ...UNSUBSIDISED],
    806: ['end', 'A35', ...WERKTAG_AHEAD],
    810: [830, 'A44', ...ASK.monthAhead],
    830: ['end', 'end', 'Ist der verlangte Anteil unbesetzt?', 'Is the share that is asked for free?'],
  },
  codes: {
    Ablehnung: {
      A02: MEANS.takesNoPart,
      A04: USE_NEUANLAGE,
      A05: MEANS.noPaket,
      A06: RIVAL_FIRST,
      A07: MEANS.late,
      A08: ['Die aufnehmende MaLo ist keine Kundenanlage.', 'The MaLo that is to take it in is no Kundenanlage.'],
      A09: ['Nur eine MaLo mit Verbrauch kann ruhen.', 'Only a MaLo that consumes can rest.'],
      A21: USE_NEUANLAGE,
      A24: MEANS.noQuarterHours,
      A25: MEANS.noPaket,
      A27: MEANS.notOnFirst,
      A28: NO_MONTH,
      A29: ['Bis zum Beginn blieben keine fünf Werktage.', 'Fewer than five Werktage were left before the start.'],
      A30: NO_WERKTAG,
      A31: MEANS.notOnFirst,
      A32: MEANS.late,
      A34: NO_WERKTAG,
      A35: NO_WERKTAG,
      A37: [
        'MaLo und Kundenanlage hängen an verschiedenen NeLos.',
        'MaLo and Kundenanlage are behind different NeLos.',
      ],
      A44: NO_MONTH,
      A45: RIVAL_FIRST,
      A46: NO_IMS,
      A47: NO_IMS,
    },
  },
};

const ASKED: Words = ['Wurde ein Altlieferant gefragt?', 'Was an old supplier asked?'];
const REPLIED: Words = ['Kam seine Antwort rechtzeitig?', 'Did its answer come in time?'];
const OBJECTED: Words = ['Hat er abgelehnt?', 'Did it refuse?'];
const STAYS: Words = [
  'Der Altlieferant gibt die Belieferung nicht ab.',
  'The old supplier does not give up the supply.',
];
const CONFIRMED: Words = ['Die Anmeldung ist bestätigt.', 'The Anmeldung is confirmed.'];

export const LIEFERBEGINN: Declaration = {
  name: ['Anmeldung: Ergebnis', 'Anmeldung: outcome'],
  trees: { NB: 'E_0623' },
  steps: {
    10: [20, 400, ...ASK.consumption],
    20: [30, 60, ...ASKED],
    30: [40, 60, ...REPLIED],
    40: [50, 60, ...OBJECTED],
    50: [60, 'A50', 'Nur weil sein Ende schon feststeht (A30)?', 'Only because its end is settled already (A30)?'],
    60: ['A99', 'A51', ...ASK.otherFault],
    400: [500, 410, 'Soll eine neue Tranche entstehen (Fall 3)?', 'Is a new Tranche to be formed (case 3)?'],
    410: [420, 450, ...ASKED],
    420: [430, 450, ...REPLIED],
    430: [440, 450, ...OBJECTED],
    440: [450, 'A57', 'Nur weil sein Ende schon feststeht (A41)?', 'Only because its end is settled already (A41)?'],
    450: ['A99', 'A58', ...ASK.otherFault],
    500: [510, 600, 'Wurden die Altlieferanten der Tranchen gefragt?', "Were the Tranchen's old suppliers asked?"],
    510: [520, 'A53', 'Gibt wenigstens einer seine Tranche ab?', 'Does at least one give up its Tranche?'],
    520: [530, 'A54', 'Reicht der freie Anteil jetzt?', 'Is the free share now large enough?'],
    530: [540, 600, 'Bleibt ein Rest ohne Lieferanten, also beim NB?', 'Is a rest left to the NB, with no supplier?'],
    540: ['A55', 600, 'Muss die Anlage direkt vermarktet werden?', 'Must the plant be marketed directly?'],
    600: ['A99', 'A56', ...ASK.otherFault],
  },
  codes: {
    Zustimmung: {
      A51: CONFIRMED,
      A55: [
        'Mit neuer Tranche bestätigt; ein Rest braucht noch einen LF.',
        'Confirmed with a new Tranche; a rest still needs a supplier.',
      ],
      A56: ['Mit neuer Tranche bestätigt.', 'Confirmed with a new Tranche.'],
      A58: CONFIRMED,
    },
    Ablehnung: {
      A50: STAYS,
      A53: ['Kein Altlieferant gibt seine Tranche ab.', 'No old supplier gives up its Tranche.'],
      A54: ['Der frei gewordene Anteil reicht nicht.', 'The share that has become free is too small.'],
      A57: STAYS,
      A99: MEANS.otherFault,
    },
  },
};

const SUPPLIES_ON: Words = ['Beliefern Sie über den Termin hinaus?', 'Do you supply beyond the date?'];
const END_CONFIRMED: Words = ['Hat der NB Ihr Lieferende schon bestätigt?', 'Has the NB confirmed your end already?'];
const CONTRACT_RUNS: Words = ['Läuft Ihr Vertrag über den Termin hinaus?', 'Does your contract run beyond the date?'];
const ENDED: Words = [
  'Die Belieferung endet ohnehin; der NB hat das bestätigt.',
  'The supply ends anyway, as the NB has confirmed.',
];
const AS_DEREGISTERED: Words = [
  'Ja, zum Termin der eigenen, noch offenen Abmeldung.',
  "Yes, for the date of the supplier's own open Abmeldung.",
];
const CONTRACT_OVER: Words = ['Der Vertrag endet spätestens zum Termin.', 'The contract ends by the date.'];

export const BEENDIGUNG: Declaration = {
  name: ['Frage an den Altlieferanten', 'Inquiry to the old supplier'],
  trees: { LF: 'E_0624' },
  steps: {
    5: [
      10,
      'A43',
      'Hat der NB bis 7 Uhr am Werktag nach der Anmeldung gefragt?',
      'Did the NB ask by 07:00 on the Werktag after the Anmeldung?',
    ],
    10: [20, 200, ...ASK.consumption],
    20: [
      40,
      30,
      'Beliefern Sie über den Termin hinaus, und sei es in E/G?',
      'Do you supply beyond the date, if only in E/G?',
    ],
    30: ['A30', 'A31', ...END_CONFIRMED],
    40: [50, 70, 'Ist ein Umzug als Grund genannt?', 'Is a move given as the reason?'],
    50: ['A32', 60, 'Ist der Einziehende Ihr bisheriger Kunde?', 'Is the person moving in your present customer?'],
    60: ['A33', 'A34', 'Wissen Sie, dass Ihr Kunde dort bleibt?', 'Do you know that your customer is staying?'],
    70: [80, 90, 'Sind Sie Grundversorger?', 'Are you a Grundversorger?'],
    80: [
      'A38',
      90,
      'Wäre die MaLo nach dem Termin in Ersatzversorgung?',
      'Would the MaLo be in Ersatzversorgung after the date?',
    ],
    90: ['A35', 'A36', ...CONTRACT_RUNS],
    200: [220, 210, ...SUPPLIES_ON],
    210: ['A41', 'A42', ...END_CONFIRMED],
    220: ['A39', 'A40', ...CONTRACT_RUNS],
  },
  codes: {
    Zustimmung: {
      A31: AS_DEREGISTERED,
      A34: ['Ja, wegen Auszugs; die Antwort nennt das Ende.', 'Yes, for a move-out; the answer names the end.'],
      A36: CONTRACT_OVER,
      A38: ['Die Ersatzversorgung endet zum Termin.', 'The Ersatzversorgung ends on the date.'],
      A40: CONTRACT_OVER,
      A42: AS_DEREGISTERED,
    },
    Ablehnung: {
      A30: ENDED,
      A32: ['Kein Einzug: Der Kunde ist derselbe.', 'No move-in: the customer is the same.'],
      A33: ['Der bisherige Kunde bleibt dort.', 'The present customer is staying.'],
      A35: MEANS.bound,
      A39: MEANS.bound,
      A41: ENDED,
      A43: MEANS.late,
    },
  },
};
