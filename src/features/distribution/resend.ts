import type { Instant } from '../../domain/period.js';
import { error, warning, type Problem } from '../../domain/problem.js';
import { addDays, describeInstant } from '../../domain/time.js';
import type { Hub } from '../../hub/hub.js';
import type { Writer } from '../../hub/writer.js';
import type { Sql } from '../../store/sql.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { requirePreviewed } from '../outbox/preview.js';
import { send, type SentMessage } from '../outbox/send.js';
import { loadConnected } from './connected.js';
import { differs, findHorizons, planAt, type Address } from './delay.js';
import { messagesFor, vetted } from './owed.js';
import type { Owed } from './plan/plan.js';

export interface Resending extends Address {
  /** The first day to tell, tomorrow by default. The Vorgang begins earlier where the recipient holds a wrong value. */
  from?: Instant;
  /** The digest of the messages that the caller has seen. */
  expect?: string | null;
  /** A recipient that has asked for the data gets it even where it is about a coming supply. */
  isAskedFor?: boolean;
}

interface PlannedResending {
  /** There is one message for each Vorgang that can be written, so that a preview shows each alone. */
  messages: OutgoingMessage[];
  owed: Owed[];
  problems: Problem[];
  /** The warning that the delay keeps a change back from these messages, if it does. */
  keptBack?: Problem;
}

/**
 * Plans the messages that tell a recipient again, although it should hold the truth. They leave out what the delay
 * keeps back. With neither messages nor problems, the sender owes that recipient no such Vorgang.
 */
export async function planResending(hub: Hub, sql: Sql, resending: Resending, now: Instant): Promise<PlannedResending> {
  const { lokationId, sender, pid, from } = resending;
  const connected = (await loadConnected(sql, [lokationId]))[0]!;
  const horizon = (await findHorizons(hub, sql))(sender);
  const againFrom = from ?? addDays(now, 1);
  const planned = planAt(connected.planner(now, horizon), resending, againFrom);
  const notBefore = resending.isAskedFor ? undefined : planned.find((one) => one.notBefore)?.notBefore;
  if (notBefore) {
    const message = `This ${pid} is about a supply that has not begun, and may go no earlier than ${describeInstant(notBefore)} (GPKE Teil 2, 2.1.2). The hub then sends by itself what the recipient has not been told.`;
    return { messages: [], owed: [], problems: [error('KEPT_BACK', message)] };
  }
  const owed = await vetted(hub, planned, now);
  const messages = owed.flatMap((one) => messagesFor([one], now));
  const problems = owed.flatMap((one) => one.problems ?? []);
  if (horizon === Infinity || !differs(planAt(connected.planner(now), resending, againFrom), planned))
    return { messages, owed, problems };
  const message = `HUB_OUTBOX_DELAY keeps a change back from this ${pid}. The hub sends it by itself, and \`keptBack\` says when.`;
  if (messages.length === 0) problems.push(error('KEPT_BACK', message));
  return { messages, owed, problems, keptBack: warning('KEPT_BACK', message) };
}

export async function resend(
  hub: Hub,
  writer: Writer,
  resending: Resending,
  now: Instant = Date.now(),
): Promise<{ sent: SentMessage[]; problems: Problem[] }> {
  const { messages, owed, problems, keptBack } = await planResending(hub, writer.sql, resending, now);
  requirePreviewed(messages, now, resending.expect);
  const sent = await send(hub, writer, messagesFor(owed, now), now);
  if (keptBack) for (const { receipts } of sent) for (const receipt of receipts) receipt.problems.push(keptBack);
  return { sent, problems };
}
