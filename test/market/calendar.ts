// The calendar of spring 2027 and the GPKE's Fristen, worked out apart from the product's code.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** A German day, counted from 1970. */
export type Day = number;

export const dayOfDate = (date: string): Day => Date.parse(date) / DAY;
export const dateOf = (day: Day): string => new Date(day * DAY).toISOString().slice(0, 10);

/** Berlin's Frauentag counts everywhere. The others are Karfreitag and Ostermontag. */
const HOLIDAYS = ['2027-03-08', '2027-03-26', '2027-03-29'].map(dayOfDate);
const SUMMER_TIME = Date.parse('2027-03-28T01:00Z');

const aheadOfUtc = (instant: number): number => (instant < SUMMER_TIME ? HOUR : 2 * HOUR);

export const dayOf = (instant: number): Day => Math.floor((instant + aheadOfUtc(instant)) / DAY);

export function at(day: Day, hour = 0): number {
  const local = day * DAY + hour * HOUR;
  return local - aheadOfUtc(local - HOUR);
}

export const shown = (instant: number): string =>
  new Date(instant + aheadOfUtc(instant)).toISOString().slice(0, 16).replace('T', ' ');

export const isWerktag = (day: Day): boolean => new Date(day * DAY).getUTCDay() % 6 > 0 && !HOLIDAYS.includes(day);
export const werktagAfter = (day: Day): Day => (isWerktag(day + 1) ? day + 1 : werktagAfter(day + 1));
export const werktagBefore = (day: Day): Day => (isWerktag(day - 1) ? day - 1 : werktagBefore(day - 1));

/** The first date for an Anmeldung or an Abmeldung of that day: a whole Werktag lies between (GPKE Teil 2, 2.1.2 and 2.5.1.2). */
export const earliestDate = (day: Day): Day => werktagAfter(day) + 1;

const onNextWerktag = (hour: number) => (sent: number) => at(werktagAfter(dayOf(sent)), hour);

/** For each request, its confirmation and its refusal, and when one of them must have arrived. */
export const FRISTEN: Record<string, { answers: [string, string]; due(sent: number): number }> = {
  // GPKE Teil 2, 2.1.2. The market's NB asks on the day of the Anmeldung.
  55001: { answers: ['55002', '55003'], due: onNextWerktag(11) },
  55010: { answers: ['55011', '55012'], due: onNextWerktag(9) },
  // 2.5.1.2
  55004: { answers: ['55005', '55006'], due: onNextWerktag(6) },
  // 2.3.2.2, for a start that lies ahead.
  55013: { answers: ['55014', '55015'], due: (sent) => at(dayOf(sent), 15) },
  // 1.2.2
  55016: { answers: ['55017', '55018'], due: onNextWerktag(24) },
  // The GPKE has no Frist for a Stornierung, so this is the manual's assumption.
  55022: { answers: ['55023', '55024'], due: onNextWerktag(24) },
};
