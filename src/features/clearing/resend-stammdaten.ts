import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import { isGermanMidnight } from '../../domain/time.js';
import { quote } from '../../edifact/problem.js';
import type { Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import type { Receipt } from '../../hub/receipt.js';
import { sendsFor } from '../../hub/senders.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import { planResending, resend, type Resending } from '../distribution/resend.js';
import type { OutgoingMessage } from '../outbox/message.js';
import { actingParty, refuseErrors, requireRolle } from './acting.js';
import { schiefstaendeOf } from './compare/schiefstaende.js';
import { loadSituations } from './situations.js';

export interface ResendInput {
  lokationId: string;
  sender?: string | null;
  recipient: string;
  pruefidentifikator: string;
  from?: Instant | null;
}

/**
 * Tells a Berechtigter again. The hub never does so by itself after a CONTRL or an APERAK, as the same message would be
 * refused for ever.
 */
export async function resendStammdaten(
  hub: Hub,
  caller: Caller,
  input: ResendInput,
  expect?: string | null,
): Promise<Receipt[]> {
  const resending = checked(hub, caller, input);
  return asActor(hub, caller, 'RESEND', async (writer) => {
    const now = Date.now();
    const { sent, problems } = await resend(
      hub,
      writer,
      { ...(await dated(hub, writer.sql, resending, now)), expect },
      now,
    );
    requireAny(resending, sent, problems);
    return sent.flatMap(({ receipts }) => receipts);
  });
}

export async function previewResending(
  hub: Hub,
  caller: Caller,
  input: ResendInput,
  now: Instant,
): Promise<OutgoingMessage[]> {
  const resending = checked(hub, caller, input);
  const { messages, problems } = await inSnapshot(hub, async (sql) =>
    planResending(hub, sql, await dated(hub, sql, resending, now), now),
  );
  requireAny(resending, messages, problems);
  return messages;
}

function checked(hub: Hub, caller: Caller, input: ResendInput): Resending {
  const { lokationId, recipient, pruefidentifikator: pid } = input;
  const sender = actingParty(caller, input.sender, 'sender');
  if (!sendsFor(hub, sender)) {
    throw new HubError(
      'FORBIDDEN',
      `This hub does not send for ${sender}. Ask the operator to add it with setSender or to HUB_SEND_FOR.`,
    );
  }
  const change = CHANGE_PIDS.get(pid);
  if (!change) {
    throw new HubError(
      'BAD_USER_INPUT',
      `pruefidentifikator: ${quote(pid)} changes no Stammdaten. Take that of a Schiefstand.`,
    );
  }
  if (typeof input.from === 'number' && !isGermanMidnight(input.from)) {
    throw new HubError('NOT_MIDNIGHT', 'from is not midnight in Germany, where Stammdaten change. Give a date.');
  }
  requireRolle(caller, [change.sender], pid);
  return { lokationId, sender, recipient, pid, from: input.from ?? undefined };
}

/** Without a day of its own, a resending begins with the first Schiefstand that it mends. */
async function dated(hub: Hub, sql: Sql, resending: Resending, now: Instant): Promise<Resending> {
  const { lokationId, sender, recipient, pid } = resending;
  const situation = (await loadSituations(hub, sql, [lokationId], now))(lokationId);
  const starts = schiefstaendeOf(lokationId, situation, sender)
    .filter(({ route }) => route.sender === sender && route.recipient === recipient && route.use.pid === pid)
    .map(({ from }) => from);
  return { ...resending, from: resending.from ?? (starts.length > 0 ? Math.min(...starts) : undefined) };
}

function requireAny(
  { lokationId, sender, recipient, pid }: Resending,
  messages: readonly unknown[],
  problems: Problem[],
): void {
  refuseErrors(problems);
  if (messages.length > 0) return;
  const message = `${sender} owes ${quote(recipient)} no ${pid} about ${quote(lokationId)}. Take the object, the party and the PID from a Schiefstand.`;
  throw new HubError('NOT_OWED', message);
}
