/** By when a request about a Zuordnung must be answered. */
export interface AnswerFrist {
  /** The PIDs of the answers that meet the Frist. */
  answers: readonly string[];
  /** The length of the Frist, in Werktage after the day on which the request was sent. */
  werktage: number;
  /** The hour, in German time, at which the Frist ends on its last Werktag. Unset: the end of that day. */
  hour?: number;
  /** The Werktage count from this DTM of the request. */
  countsFrom?: string;
  /** The Frist ends on the day of the request itself where the supply starts in the future. */
  sameDayIfAhead?: true;
  /** Without an answer in time, the process goes on as if it had been a consent. */
  silenceIsConsent?: true;
  source: string;
}

const gpke = (section: string): string => `GPKE Teil 2, ${section}`;
const wim = (section: string): string => `WiM Strom Teil 1, ${section}`;

const LIEFERBEGINN = { werktage: 1, hour: 11, source: gpke('2.1.2') };
/** The Frist for a Neuanlage, which the GPKE gives as "00:00 Uhr des 61. WT". */
const NEUANLAGE = { werktage: 61, hour: 0, source: gpke('2.2.2') };
const ANKUENDIGUNG = { werktage: 1, hour: 15, sameDayIfAhead: true, silenceIsConsent: true } as const;

/** The Frist for each answer, by the PID of the request. */
export const ANSWER_FRISTEN: ReadonlyMap<string, AnswerFrist> = new Map<string, AnswerFrist>([
  ['55001', { answers: ['55002', '55003'], ...LIEFERBEGINN }],
  ['55077', { answers: ['55078', '55080'], ...LIEFERBEGINN }],
  ['55600', { answers: ['55602', '55604'], ...NEUANLAGE }],
  ['55601', { answers: ['55603', '55605'], ...NEUANLAGE }],
  ['55004', { answers: ['55005', '55006'], werktage: 1, hour: 6, source: gpke('2.5.1.2') }],
  ['55007', { answers: ['55008', '55009'], werktage: 1, hour: 5, silenceIsConsent: true, source: gpke('2.5.2.2') }],
  [
    '55010',
    {
      answers: ['55011', '55012'],
      werktage: 1,
      hour: 9,
      countsFrom: '154',
      silenceIsConsent: true,
      source: gpke('2.1.2'),
    },
  ],
  ['55013', { answers: ['55014', '55015'], ...ANKUENDIGUNG, source: gpke('2.3.2.2') }],
  ['55607', { answers: ['55608', '55609'], ...ANKUENDIGUNG, source: gpke('2.4.2.2') }],
  ['55016', { answers: ['55017', '55018'], werktage: 1, source: gpke('1.2.2') }],
  ['55022', { answers: ['55023', '55024'], werktage: 1, source: 'An assumption of this hub' }],
  ['55039', { answers: ['55040', '55041'], werktage: 3, source: wim('2.2.2') }],
  ['55042', { answers: ['55043', '55044'], werktage: 5, source: wim('2.3.2') }],
  ['55051', { answers: ['55052', '55053'], werktage: 7, source: wim('2.4.2') }],
  ['55168', { answers: ['55169', '55170'], werktage: 1, source: wim('2.5.2') }],
]);

/** The PIDs that answer a request about a Zuordnung. */
export const ZUORDNUNG_ANSWERS: ReadonlySet<string> = new Set(
  [...ANSWER_FRISTEN.values()].flatMap(({ answers }) => answers),
);

/** The BGM codes with which the NB acts on its own announcement, and waits for no answer. */
export const IMPOSED: ReadonlySet<string> = new Set(['Z89', 'Z90']);

/** The Frist for the Rückmeldung to Abrechnungsdaten, and for the Bearbeitungsstand on it or on an Anfrage about them. */
export const ABRECHNUNGSDATEN_FRIST = { werktage: 2, source: gpke('3.1') };

/** A change of critical billing data must be sent by this Werktag before it takes effect (GPKE Teil 2, 3.1.2.2). */
export const CRITICAL_NOTICE_WERKTAGE = 5;

export const APERAK_FRIST = { utilmdMinutes: 45, hour: 12, source: 'APERAK AHB 1.1 (draft), 2.5.1' };
