// What several kinds of request must keep to.
import type { Instant } from '../../domain/period.js';
import { error, warning } from '../../domain/problem.js';
import { isInstant } from '../../domain/push/read-zeitscheiben.js';
import { describeInstant, formatInstant, germanDay, isGermanMidnight } from '../../domain/time.js';
import { TRANSAKTIONSGRUENDE, type Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { describeDay, firstOfMonth, firstPossibleDate, LAST_DAY } from '../ebd/rules/common.js';
import { isPending, type Kind } from './kinds.js';
import { findOwnRequests } from './read-own-requests.js';
import type { Desk } from './send-request.js';

/** The most earlier requests at one object that are looked at. */
const MAX_EARLIER = 50;

export function isDay(date: Instant, path: string, { check }: Desk): boolean {
  if (!isInstant(date, path, check)) return false;
  if (isGermanMidnight(date)) return true;
  check.refuse(
    path,
    'INVALID_VALUE',
    `${formatInstant(date)} is not 00:00 German time. Give a date, such as 2026-07-01.`,
  );
  return false;
}

/** The code of a Transaktionsgrund, where the use case has a place for it. */
export function codeOf(
  grund: Transaktionsgrund | null | undefined,
  allowed: readonly Transaktionsgrund[],
  path: string,
  { check }: Desk,
): string {
  if (grund && allowed.includes(grund)) return TRANSAKTIONSGRUENDE[grund].code;
  const advice = `Give ${allowed.join(' or ')}.`;
  if (grund) check.refuse(path, 'INVALID_VALUE', `${grund} has no place in this request. ${advice}`);
  else check.refuse(path, 'MISSING_VALUE', advice);
  return '';
}

/**
 * Refuses a date that misses the shortest Vorlauffrist (GPKE Teil 2, 2.1.2 and 2.5.1.2). `monthIf` says when the one of a
 * month holds. The NB's data decides that, so missing it is a warning.
 */
export function judgeVorlauffrist(date: Instant, path: string, { check, now }: Desk, monthIf?: string): void {
  const today = germanDay(now);
  const asked = describeInstant(date);
  if (LAST_DAY.usual(date) < today) {
    const missed = `A request for ${asked} had to be sent by ${describeDay(LAST_DAY.usual(date))}.`;
    check.refuse(
      path,
      'VORLAUFFRIST',
      `${missed} The earliest date is now ${describeInstant(firstPossibleDate(now, now))}.`,
    );
  } else if (monthIf && (LAST_DAY.oneMonth(date) < today || firstOfMonth(germanDay(date)) !== germanDay(date))) {
    const message = `${asked} is no first of a month that lies a month ahead. The NB may refuse that ${monthIf}.`;
    check.add(path, warning('VORLAUFFRIST', message));
  }
}

/** Tells of the supplier's requests of this kind that wait at the object. With `isBarred`, one within its Frist is an error. */
export async function judgeEarlier(kind: Kind, lokationId: string, desk: Desk, isBarred = false): Promise<void> {
  const { records, check, now } = desk;
  const earlier = await findOwnRequests(records.hub, { sender: records.party, kind, lokationId }, now, MAX_EARLIER);
  for (const { status, header, dueAt, lokationId: id } of earlier) {
    if (id !== lokationId || !isPending(status)) continue;
    const waits = `Your Vorgang ${header.vorgangsnummer} for ${id} has no answer yet, which is due by ${formatInstant(dueAt!)}.`;
    check.add(
      'lokationId',
      isBarred && status === 'OPEN'
        ? error('REQUEST_OPEN', `${waits} The NB refuses another until then. Wait, or send a Stornierung.`)
        : warning('REQUEST_OPEN', waits),
    );
  }
}
