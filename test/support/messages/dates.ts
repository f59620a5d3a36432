/** A German date (`2026-07-01`) or a German date and time (`2026-07-01T09:30`). */
export type LocalTime = string;

const HOUR = 3_600_000;
/** Marks the second of the two hours that share a name when summer time ends. */
const WINTER = '+01:00';

/** Summer time starts and ends at 01:00 UTC on the last Sunday of March and October. */
function clockChange(year: number, month: number) {
  const lastDay = new Date(Date.UTC(year, month, 0, 1));
  return lastDay.getTime() - lastDay.getUTCDay() * 24 * HOUR;
}

export function epoch(local: LocalTime) {
  if (local.endsWith(WINTER)) return Date.parse(local);
  const wall = Date.parse(local.length === 10 ? `${local}T00:00Z` : `${local}Z`);
  if (Number.isNaN(wall)) throw new Error(`Not a date: ${local}`);
  const year = Number(local.slice(0, 4));
  const summer = wall - 2 * HOUR;
  return summer >= clockChange(year, 3) && summer < clockChange(year, 10) ? summer : wall - HOUR;
}

/** The minute of an instant, by default the present one. */
export function localTime(at = Date.now()): LocalTime {
  const local = new Date(at).toLocaleString('sv', { timeZone: 'Europe/Berlin' }).slice(0, 16).replace(' ', 'T');
  return at - epoch(local) < HOUR ? local : local + WINTER;
}

export const addDays = (date: LocalTime, days: number) =>
  new Date(Date.parse(date.slice(0, 10)) + days * 24 * HOUR).toISOString().slice(0, 10);

/** CCYYMMDDHHMM in UTC. */
export const utcDigits = (local: LocalTime) => new Date(epoch(local)).toISOString().slice(0, 16).replace(/\D/g, '');

export const versionOn = (sent: LocalTime) => (sent < '2026-10-01' ? 'S2.1' : 'S2.2');
export const iftstaVersionOn = (sent: LocalTime) => (sent < '2026-10-01' ? '2.0g' : '2.1');
