import type { Instant } from '../../domain/period.js';
import { error, warning, type Problem } from '../../domain/problem.js';
import { addDays } from '../../domain/time.js';
import type { Hub } from '../../hub/hub.js';
import type { Writer } from '../../hub/writer.js';
import { send, type SentMessage } from '../outbox/send.js';
import { differs, findHorizons, planAt, type Address } from './delay.js';
import { loadConnected, messagesFor, vetted } from './owed.js';

export interface Resending extends Address {
  /** The first day to tell, tomorrow by default. The Vorgang begins earlier where the recipient holds a wrong value. */
  from?: Instant;
}

/**
 * Tells a recipient again although it should hold the truth, but nothing that the delay keeps back.
 * With neither messages nor problems, the sender owes that recipient no such Vorgang.
 */
export async function resend(
  hub: Hub,
  writer: Writer,
  resending: Resending,
  now: Instant = Date.now(),
): Promise<{ sent: SentMessage[]; problems: Problem[] }> {
  const { lokationId, sender, pid, from } = resending;
  const connected = (await loadConnected(writer.sql, [lokationId]))[0]!;
  const horizon = (await findHorizons(hub, writer.sql))(sender);
  const againFrom = from ?? addDays(now, 1);
  const planned = planAt(connected.planner(now, horizon), resending, againFrom);
  const owed = await vetted(hub, planned, now);
  const sent = await send(hub, writer, messagesFor(owed, now), now);
  const problems = owed.flatMap((one) => one.problems ?? []);
  if (horizon < Infinity && differs(planAt(connected.planner(now), resending, againFrom), planned)) {
    const message = `HUB_OUTBOX_DELAY keeps a change back from this ${pid}. The hub sends it by itself, and \`keptBack\` says when.`;
    if (sent.length === 0) problems.push(error('KEPT_BACK', message));
    for (const { receipts } of sent)
      for (const receipt of receipts) receipt.problems.push(warning('KEPT_BACK', message));
  }
  return { sent, problems };
}
