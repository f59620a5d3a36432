import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { addDays } from '../../domain/time.js';
import type { Hub } from '../../hub/hub.js';
import type { Writer } from '../../hub/writer.js';
import { send, type SentMessage } from '../outbox/send.js';
import { loadConnected, messagesFor, vetted } from './owed.js';

export interface Resending {
  /** The object to tell of. For the Abrechnungsdaten of a Tranche, that is the Tranche. */
  lokationId: string;
  sender: MpId;
  recipient: MpId;
  pid: string;
  /** The first day to tell, tomorrow by default. The Vorgang begins earlier where the recipient holds a wrong value. */
  from?: Instant;
}

/**
 * Tells a recipient again although it should hold the truth.
 * With neither messages nor problems, the sender owes that recipient no such Vorgang.
 */
export async function resend(
  hub: Hub,
  writer: Writer,
  { lokationId, sender, recipient, pid, from }: Resending,
  now: Instant = Date.now(),
): Promise<{ sent: SentMessage[]; problems: Problem[] }> {
  const planner = (await loadConnected(writer.sql, [lokationId]))[0]!.planner(now);
  const planned = planner
    .routes(sender, [lokationId])
    .filter((route) => route.recipient === recipient && route.use.pid === pid)
    .flatMap((route) => planner.plan(route, from ?? addDays(now, 1)) ?? []);
  const owed = await vetted(hub, planned, now);
  return {
    sent: await send(hub, writer, messagesFor(owed, now), now),
    problems: owed.flatMap(({ problems }) => problems ?? []),
  };
}
