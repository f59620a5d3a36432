import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { OPERATOR } from '../../domain/view.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { readPush, type PushInput } from '../../hub/intake/read-push.js';
import type { Receipt } from '../../hub/receipt.js';
import { sendsFor } from '../../hub/senders.js';
import type { Submission } from '../../hub/submission.js';
import type { Writer } from '../../hub/writer.js';
import type { Marktrolle } from '../../katalog/market.js';
import { send } from '../outbox/send.js';
import type { Plan } from './answers/plan.js';
import { messageOf } from './check-drafts.js';

/** Only a party itself in the right role, or the operator, may answer, and only in a name that this hub sends in. */
export function requireSender(hub: Hub, caller: Caller, party: MpId, rolle: Marktrolle | undefined): void {
  requireWriter(caller);
  if (![OPERATOR, party].includes(caller.reader)) {
    throw new HubError('FORBIDDEN', `Only ${party} and the operator may answer in the name of ${party}.`);
  }
  if (rolle && caller.kind === 'party' && caller.rolle !== rolle) {
    throw new HubError(
      'FORBIDDEN',
      `This is answered in the role ${rolle}, but the token has the role ${caller.rolle}.`,
    );
  }
  if (!sendsFor(hub, party)) {
    throw new HubError(
      'NOT_SENDING',
      `This hub does not send for ${party}. Its operator adds a party with setSender or in HUB_SEND_FOR.`,
    );
  }
}

/** Sends and pushes all of a plan, or throws. It gives the journal IDs of the messages. */
export async function carryOut(hub: Hub, writer: Writer, sender: MpId, plan: Plan, now: Instant): Promise<number[]> {
  const sent = await send(
    hub,
    writer,
    plan.drafts.map((draft) => messageOf(sender, draft, plan.version)),
    now,
  );
  const receipts = sent.flatMap((message) => message.receipts);
  requireEffect(receipts);
  let count = 0;
  const pushOf = (senderRolle: Marktrolle, push: Omit<PushInput, 'vorgangsnummer'>): Submission => {
    const input = { ...push, vorgangsnummer: `${sent[0]!.reference}P${++count}` };
    const parsed = readPush(input, { senderRolle, idCheck: hub.settings.idCheck, now });
    return { parsed, origin: 'PUSH', byOperator: false };
  };
  if (plan.pushes.length > 0)
    requireEffect(await writer.submit(plan.pushes.map((push) => pushOf('NB', { ...push, sender }))));
  // A customer that is missing or cannot be read is no reason to hold the confirmation back.
  // A customer that the NB records came from the supplier, and counts as told. A supplier has yet to distribute its
  // own.
  const customer =
    plan.customer && pushOf('LF', { ...plan.customer, alreadyCommunicated: plan.customer.sender !== sender });
  if (customer?.parsed.statement) await writer.submit([customer]);
  return receipts.map(({ journalId }) => journalId!);
}

/** A confirmation that the hub's own fold would not follow must not reach the market. */
function requireEffect(receipts: readonly Receipt[]): void {
  const failed = receipts.find(({ status }) => status === 'HELD' || status === 'REJECTED');
  if (!failed) return;
  const reasons = failed.problems.map(({ message }) => message).join(' ');
  throw new HubError('UNANSWERABLE', `The answer would not take effect, so nothing is sent. ${reasons}`);
}
