import type { Instant } from '../../domain/period.js';
import { DAY, germanDay, HOUR, startOfGermanDay } from '../../domain/time.js';
import { addWerktage, atGermanHour, dueAfter } from '../../domain/werktage.js';
import { sendsFor } from '../../hub/senders.js';
import { transaktionsgrundOf } from '../../katalog/transaktionsgruende.js';
import { namesHaushaltskunde } from '../ebd/answers/customer.js';
import type { Exchange, Records } from '../ebd/dossier/records.js';
import { answerIn, isWithdrawn } from '../ebd/dossier/replies.js';
import { areaOf } from './areas.js';
import { grundOf } from './grund.js';
import type { Gap, Naming, Progress } from './store/gap.js';
import { findRetraction, wasRefused } from './store/gaps.js';
import type { Announcement } from './write-55013.js';

/** Where a gap stands, and the 55013 that is due at `nextStepAt`. */
export interface Step extends Progress {
  announcement?: Announcement;
}

/** The hub closes a gap unasked for this long after its start, or after the Frist for the answer to its 55013. */
const MAX_AGE_MS = 7 * DAY;

/**
 * GPKE Teil 2, 2.3.2.2 allows a 55013 from 00:00 to 13:00 of the last Werktag before the start, and again from the start on.
 * By 11:00 each Anmeldung for that start is answered, and a message after 12:45 might arrive too late.
 */
const HOURS = { first: 11, patience: 12, last: 12.75, answer: 15 };
/** After silence, the Zuordnung is due between 15:00 and 16:00. An answer of 14:59 needs time to arrive. */
const TRANSIT_MS = HOUR / 2;

const needsPerson = (cause: Progress['cause']): Progress => ({ status: 'NEEDS_PERSON', cause });

/** Finds where a gap stands. With `byPerson`, it skips the rules that only keep the hub from acting unasked. */
export async function nextStep(
  records: Records,
  gap: Gap,
  naming: Naming | undefined,
  now: Instant,
  byPerson = false,
): Promise<Step> {
  const { lokationId: id, from } = gap;
  const { hub, party } = records;
  const area = naming && areaOf(naming.areas, (await records.values('MARKTLOKATION', id, from)) ?? {}, from);
  if (!naming || !area) return needsPerson('NO_GRUNDVERSORGER');
  const grundversorger = area.lieferant;
  if (!sendsFor(hub, party)) return { ...needsPerson('NOT_SENDING'), grundversorger };

  const day = addWerktage(germanDay(from), -1);
  const sent = await announcementOf(records, gap);
  const retracted = await findRetraction(hub.database, id, party, startOfGermanDay(day));
  // After a retraction the hub follows up no earlier 55013, and waits for a person to send a new one.
  const isReopened = retracted !== null && retracted > (sent?.request.known ?? 0);
  if (isReopened && !byPerson) return { ...needsPerson('REOPENED'), grundversorger };
  const running = !isReopened && sent && (await afterAnnouncement(records, sent, from, now));
  if (running && (!byPerson || running.status === 'ANNOUNCED')) return running;

  const before = (await records.zuordnungen(id)).find(({ until }) => until === from);
  if (!byPerson) {
    if (!before) return { ...needsPerson('NEVER_SUPPLIED'), grundversorger };
    if (from < Math.max(naming.since, now - MAX_AGE_MS)) return { ...needsPerson('TOO_OLD'), grundversorger };
    if (before.endReason === 'ENDE_ERSATZVERSORGUNG')
      return { ...needsPerson('ERSATZVERSORGUNG_ENDED'), grundversorger };
  }

  const patience = atGermanHour(day, HOURS.patience);
  for (const exchange of await records.history(id)) {
    const { request } = exchange;
    const start = request.date('92');
    if (!['55001', '55600'].includes(request.pid) || request.recipient !== party || answerIn(exchange)) continue;
    if (start === undefined || start >= gap.until || (start < from && start < now - MAX_AGE_MS)) continue;
    // An Anmeldung for a later day only limits the gap, and must not cost the Frist.
    if ((start > from && now >= patience) || (await isWithdrawn(records, request))) continue;
    const isRefused = await wasRefused(hub.database, request);
    if (!isRefused) return { status: 'WAITING', grundversorger, nextStepAt: start > from ? patience : undefined };
  }

  const first = byPerson ? startOfGermanDay(day) : atGermanHour(day, HOURS.first);
  const nextStepAt = now <= atGermanHour(day, HOURS.last) ? first : from;
  const grund = await grundOf(records, gap);
  return { status: 'SCHEDULED', grundversorger, nextStepAt, announcement: { recipient: grundversorger, grund } };
}

/** The NB's last 55013 for a gap. */
export async function announcementOf(records: Records, { lokationId, from }: Gap): Promise<Exchange | undefined> {
  return (await records.history(lokationId)).findLast(
    ({ request }) => request.pid === '55013' && request.sender === records.party && request.date('92') === from,
  );
}

async function afterAnnouncement({ hub }: Records, exchange: Exchange, from: Instant, now: Instant): Promise<Step> {
  const { request } = exchange;
  const { recipient, vorgangsnummer, nachrichtendatum: sent } = request;
  const facts = { grundversorger: recipient, vorgangsnummer };
  const answer = answerIn(exchange);
  if (answer?.pid === '55014' || request.kategorie === 'Z89') return { ...needsPerson('REOPENED'), ...facts };
  if (answer || (await wasRefused(hub.database, request)))
    return { ...needsPerson('REFUSED'), ...facts, code: answer?.codes[0]?.code };
  const due = sent < from ? atGermanHour(germanDay(sent), HOURS.answer) : dueAfter(sent, 1, HOURS.answer);
  if (due < now - MAX_AGE_MS) return { ...needsPerson('TOO_OLD'), ...facts };
  const announcement = {
    recipient,
    grund: transaktionsgrundOf(request.reason) ?? 'EOG_EIN_AUSZUG',
    haushaltskunde: namesHaushaltskunde(request),
    unanswered: request,
  };
  return { status: 'ANNOUNCED', ...facts, nextStepAt: due + TRANSIT_MS, announcement };
}
