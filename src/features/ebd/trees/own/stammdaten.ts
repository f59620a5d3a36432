import { MEANS } from './common.js';
import type { Declaration, Words } from './declaration.js';

const MORE: Words = ['Folgt noch ein Zeitraum?', 'Does another Zeitraum follow?'];
const TAKEN: Words = ['Übernommen, ohne Einwand.', 'Taken over, with no objection.'];

export const AENDERUNG: Declaration = {
  name: ['Geänderte Stammdaten', 'Changed Stammdaten'],
  trees: {
    LF: 'E_0408 E_0412 E_0610 E_0611',
    MSB: 'E_0409 E_0578 E_0583',
    NB: 'E_0410 E_0415',
    ÜNB: 'E_0572 E_0639',
  },
  steps: {
    10: [
      'A02 30',
      'A01 30',
      'Halten Sie in diesem Zeitraum andere Werte für richtig?',
      'Do you hold other values to be right in this Zeitraum?',
    ],
    30: [10, 'end', ...MORE],
  },
  codes: {
    '': {
      A01: TAKEN,
      A02: ['Übernommen, aber die Antwort nennt andere Werte.', 'Taken over, but the answer names other values.'],
    },
  },
};

const IS_EMPTY: Words = ['Ist dieser Zeitraum ohne Daten gemeldet?', 'Is this Zeitraum reported as having no data?'];
const SAME_NB: Words = [
  'Sendet der bisherige NB, oder gab es noch keinen?',
  'Is the sender the NB so far, or was there none?',
];
const GEBIET_VALID: Words = [
  'Gilt das Bilanzierungsgebiet dann in Ihrer Regelzone?',
  'Is the Bilanzierungsgebiet then valid in your Regelzone?',
];
const GEBIET_OF_NB: Words = ['Gehört es diesem NB?', 'Does it belong to this NB?'];
const MSB_LISTED: Words = ['Führt der BDEW den Code des MSB?', "Does the BDEW list the MSB's code?"];
const LF_LISTED: Words = ['Führt der BDEW den Code des LF?', "Does the BDEW list the supplier's code?"];
const BK_VALID: Words = [
  'Gilt der Bilanzkreis dann in dieser Regelzone?',
  'Is the Bilanzkreis then valid in this Regelzone?',
];
const DIRECTION_FITS: Words = [
  'Stimmen Lieferrichtung und Zeitreihentyp überein?',
  'Do Lieferrichtung and Zeitreihentyp agree?',
];
const OTHER_FAULT: Words = ['Ist sonst etwas falsch?', 'Is anything else wrong?'];
const IS_CLEAN: Words = ['Blieb dieser Zeitraum ohne Befund?', 'Has this Zeitraum passed with no finding?'];

const NEW_NB: Words = [
  'Ein anderer NB sendet; das gilt als Wechsel des NB.',
  'Another NB is sending, which counts as a change of NB.',
];
const BAD_GEBIET: Words = ['Das Bilanzierungsgebiet gilt dann nicht.', 'The Bilanzierungsgebiet is not valid then.'];
const FOREIGN_GEBIET: Words = [
  'Das Bilanzierungsgebiet gehört einem anderen NB.',
  'The Bilanzierungsgebiet belongs to another NB.',
];
const BAD_MSB: Words = ['Der Code des MSB ist unbekannt.', "The MSB's code is not listed."];
const BAD_LF: Words = ['Der Code des LF ist unbekannt.', "The supplier's code is not listed."];
const BAD_BK: Words = ['Der Bilanzkreis gilt dann nicht.', 'The Bilanzkreis is not valid then.'];
const BAD_DIRECTION: Words = [
  'Lieferrichtung und Zeitreihentyp widersprechen sich.',
  'Lieferrichtung and Zeitreihentyp disagree.',
];
const BAD_ZRT: Words = ['Dieser Zeitreihentyp ist hier nicht vorgesehen.', 'This Zeitreihentyp has no place here.'];
const WITH_FINDINGS: Words = ['Übernommen, mit den Befunden davor.', 'Taken over, with the findings above.'];

export const ABRECHNUNGSDATEN: Declaration = {
  name: ['Bilanzierungsdaten beim ÜNB', 'Balancing data at the ÜNB'],
  trees: { ÜNB: 'E_0612' },
  steps: {
    30: [190, 55, ...IS_EMPTY],
    55: [60, 'A17 60', ...SAME_NB],
    60: [70, 'A05 70', ...GEBIET_VALID],
    70: [80, 'A06 80', ...GEBIET_OF_NB],
    80: [90, 100, 'Wird nach Messwerten prognostiziert?', 'Is the forecast based on measured values?'],
    90: [100, 'A07 100', ...MSB_LISTED],
    100: [110, 'A08 110', ...LF_LISTED],
    110: [120, 'A09 120', ...BK_VALID],
    120: [
      130,
      'A10 130',
      'Stimmen Prognosegrundlage und Zeitreihentyp überein?',
      'Do Prognosegrundlage and Zeitreihentyp agree?',
    ],
    130: [140, 'A11 140', ...DIRECTION_FITS],
    140: [150, 'A12 150', 'Aggregiert der ÜNB diesen Zeitreihentyp?', 'Does the ÜNB aggregate this Zeitreihentyp?'],
    150: [154, 190, 'Wird nach Profilen prognostiziert?', 'Is the forecast based on profiles?'],
    154: [
      'A18 190',
      157,
      'Beginnt der Zeitraum im Juni 2025 oder später?',
      'Does the Zeitraum begin in June 2025 or later?',
    ],
    157: ['A19 160', 160, 'Reicht er bis Juni 2025 oder weiter?', 'Does it reach June 2025 or beyond?'],
    160: [
      170,
      'A13 170',
      'Hat der NB das Profil für dieses Gebiet gemeldet?',
      'Has the NB listed the profile for this area?',
    ],
    170: [190, 'A14 190', 'Ist es ein synthetisches SLP?', 'Is it a synthetic SLP?'],
    190: ['A99 200', 200, ...OTHER_FAULT],
    200: ['A16 210', 'A** 210', ...IS_CLEAN],
    210: [30, 'end', ...MORE],
  },
  codes: {
    '': {
      A05: BAD_GEBIET,
      A06: FOREIGN_GEBIET,
      A07: BAD_MSB,
      A08: BAD_LF,
      A09: BAD_BK,
      A10: ['Prognosegrundlage und Zeitreihentyp widersprechen sich.', 'Prognosegrundlage and Zeitreihentyp disagree.'],
      A11: BAD_DIRECTION,
      A12: BAD_ZRT,
      A13: ['Der NB hat dieses Profil nicht gemeldet.', 'The NB has not listed this profile.'],
      A14: ['Das Profil ist kein synthetisches SLP.', 'The profile is no synthetic SLP.'],
      A16: TAKEN,
      A17: NEW_NB,
      A18: ['Seit Juni 2025 aggregiert der ÜNB keine Profile.', 'Since June 2025 the ÜNB aggregates no profiles.'],
      A19: ['Beim ÜNB endet dieser Zeitraum mit dem Mai 2025.', 'At the ÜNB this Zeitraum ends with May 2025.'],
      A99: MEANS.otherFault,
      'A**': WITH_FINDINGS,
    },
  },
};

export const BILANZKREISTREUE: Declaration = {
  name: ['Bilanzkreistreue beim ÜNB', 'Bilanzkreistreue at the ÜNB'],
  trees: { ÜNB: 'E_0574' },
  steps: {
    10: [110, 20, ...IS_EMPTY],
    20: [30, 'A17 30', ...SAME_NB],
    30: [40, 'A03 40', ...GEBIET_VALID],
    40: [60, 'A14 60', ...GEBIET_OF_NB],
    60: [70, 'A15 70', ...MSB_LISTED],
    70: [80, 'A04 80', ...LF_LISTED],
    80: [90, 'A05 90', ...BK_VALID],
    90: [
      100,
      'A16 100',
      'Zählt dieser Zeitreihentyp für die Bilanzkreistreue?',
      'Does this Zeitreihentyp count for Bilanzkreistreue?',
    ],
    100: [110, 'A07 110', ...DIRECTION_FITS],
    110: ['A99 120', 120, ...OTHER_FAULT],
    120: ['A13 130', 'A** 130', ...IS_CLEAN],
    130: [10, 'end', ...MORE],
  },
  codes: {
    '': {
      A03: BAD_GEBIET,
      A04: BAD_LF,
      A05: BAD_BK,
      A07: BAD_DIRECTION,
      A13: TAKEN,
      A14: FOREIGN_GEBIET,
      A15: BAD_MSB,
      A16: BAD_ZRT,
      A17: NEW_NB,
      A99: MEANS.otherFault,
      'A**': WITH_FINDINGS,
    },
  },
};

const [CHANGE, NO_CHANGE] = ['Änderung der Daten', 'keine Änderung der Daten'] as const;
const WILL_CHANGE: Words = ['Ändern Sie Ihre Daten daraufhin?', 'Will you change your data for it?'];

export const RUECKMELDUNG: Declaration = {
  name: ['Rückmeldung zu Stammdaten', 'Rückmeldung on Stammdaten'],
  trees: {
    NB: 'E_0616 E_0618 E_0619 E_0620 E_0626 E_0627 E_0628',
    LF: 'E_0629 E_0630',
    MSB: 'E_0632 E_0633 E_0634 E_0635',
  },
  steps: {
    10: ['end', 20, 'Ist die Rückmeldung frei von Einwänden?', 'Is the Rückmeldung free of objections?'],
    20: ['A01', 'A02', ...WILL_CHANGE],
  },
  codes: {
    [CHANGE]: { A01: ['Berichtigte Daten folgen.', 'Corrected data will follow.'] },
    [NO_CHANGE]: { A02: ['Der Verantwortliche bleibt bei seinen Daten.', 'The Verantwortlicher stands by its data.'] },
  },
};

const COPY_AGREES: Words = ['Hat der Absender denselben Stand wie Sie?', 'Does the sender hold the same data as you?'];
const EXPECTS: Words = ['Wünscht er andere Werte?', 'Does it ask for other values?'];

const WITH_DATA = {
  A02: ['Der Stand war gleich; die Änderung folgt.', 'The copy agreed; the change will follow.'],
  A04: ['Der Stand wich ab; die gültigen Daten folgen.', 'The copy differed; the valid data will follow.'],
  A05: ['Der Stand wich ab; die geänderten Daten folgen.', 'The copy differed; the changed data will follow.'],
  A06: [
    'Der Stand wich ab; die Daten folgen, ohne die Änderung.',
    'The copy differed; the data will follow, without the change.',
  ],
} as const;
const WITHOUT_DATA = {
  A01: ['Der Stand ist gleich, und nichts war gewünscht.', 'The copy agrees, and nothing was asked for.'],
  A03: ['Der Stand ist gleich; die Änderung ist abgelehnt.', 'The copy agrees; the change is refused.'],
} as const;

export const ANFRAGE: Declaration = {
  name: ['Anfrage zu Stammdaten', 'Anfrage about Stammdaten'],
  trees: { NB: 'E_0573 E_0576 E_0577 E_0613', MSB: 'E_0584 E_0585 E_0586 E_0587', LF: 'E_0588 E_0589' },
  steps: {
    10: [20, 40, ...COPY_AGREES],
    20: [30, 'A01', ...EXPECTS],
    30: ['A02', 'A03', ...WILL_CHANGE],
    40: [50, 'A04', ...EXPECTS],
    50: ['A05', 'A06', ...WILL_CHANGE],
  },
  codes: { [CHANGE]: WITH_DATA, [NO_CHANGE]: WITHOUT_DATA },
};

export const BESTELLUNG: Declaration = {
  name: ['Anfrage zu Abrechnungsdaten', 'Anfrage about Abrechnungsdaten'],
  trees: { NB: 'E_0595' },
  steps: {
    10: [15, 210, 'Kam die Anfrage als ORDERS?', 'Did the request come as an ORDERS?'],
    15: [
      17,
      30,
      'Geht es um Netzentgelte für steuerbare Anlagen?',
      'Is it about Netzentgelte for controllable devices?',
    ],
    17: [200, 'A21', 'Kam sie zwei Werktage im Voraus?', 'Did it come two Werktage ahead?'],
    30: [40, 90, 'Geht es um die Konzessionsabgabe?', 'Is it about the Konzessionsabgabe?'],
    40: [
      'A23',
      50,
      'Zahlt die MaLo dann zu Recht den Satz für Sondervertragskunden?',
      'Does the MaLo then rightly pay the rate for Sondervertragskunden?',
    ],
    50: ['A24', 55, 'Entfällt die Abgabe für diese MaLo?', 'Is the MaLo exempt from it?'],
    55: ['A25', 60, 'Gilt das Gewünschte schon?', 'Is what is asked for in force already?'],
    60: [65, 200, 'Ist der Schwachlastsatz gewünscht?', 'Is the off-peak rate asked for?'],
    65: [
      'A26',
      70,
      'Lehnen Sie ab, weil es rechtlich zu weit zurückreicht?',
      'Do you refuse because it reaches back further than the law allows?',
    ],
    70: [
      200,
      'A27',
      'Zählen die Geräte dann die Schwachlast getrennt?',
      'Do the meters then count off-peak energy apart?',
    ],
    90: [
      100,
      200,
      'Geht es um Bilanzkreis oder Jahresprognose?',
      'Is it about the Bilanzkreis or the annual forecast?',
    ],
    100: [105, 'A22', 'Kam sie sieben Werktage im Voraus?', 'Did it come seven Werktage ahead?'],
    105: [110, 200, 'Geht es um den Bilanzkreis?', 'Is it about the Bilanzkreis?'],
    110: [120, 'A28', ...BK_VALID],
    120: [
      200,
      'A29',
      'Deckt eine Zuordnungsermächtigung ihn samt Zeitreihentyp?',
      'Does a Zuordnungsermächtigung cover it, with the Zeitreihentyp?',
    ],
    200: ['A20', 'A99', 'Haben Sie die Änderung ausgeführt?', 'Have you made the change?'],
    210: [220, 240, ...COPY_AGREES],
    220: [230, 'A01', ...EXPECTS],
    230: ['A02', 'A03', ...WILL_CHANGE],
    240: [250, 'A04', ...EXPECTS],
    250: ['A05', 'A06', ...WILL_CHANGE],
  },
  codes: {
    [CHANGE]: { ...WITH_DATA, A20: ['Ausgeführt; die neuen Daten folgen.', 'Done; the new data will follow.'] },
    [NO_CHANGE]: {
      ...WITHOUT_DATA,
      A21: MEANS.late,
      A22: MEANS.late,
      A23: ['Es bleibt beim Satz für Sondervertragskunden.', 'The rate for Sondervertragskunden stays.'],
      A24: ['Die MaLo zahlt keine Konzessionsabgabe.', 'The MaLo pays no Konzessionsabgabe.'],
      A25: ['Das Gewünschte gilt schon.', 'What is asked for is in force already.'],
      A26: ['Die Änderung reicht zu weit zurück.', 'The change reaches back too far.'],
      A27: ['Die Geräte zählen die Schwachlast nicht getrennt.', 'The meters do not count off-peak energy apart.'],
      A28: BAD_BK,
      A29: ['Dafür fehlt die Zuordnungsermächtigung.', 'The Zuordnungsermächtigung for it is missing.'],
      A99: MEANS.otherFault,
    },
  },
};
