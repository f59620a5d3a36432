import { checkMpId } from '../../../domain/ids.js';
import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { OPERATOR } from '../../../domain/view.js';
import { quote } from '../../../edifact/problem.js';
import { versionInForce } from '../../../formats/utilmd/version-in-force.js';
import type { Caller } from '../../../hub/caller.js';
import { asActor } from '../../../hub/change-sets/acts.js';
import { HubError } from '../../../hub/errors.js';
import type { Hub } from '../../../hub/hub.js';
import { readHead } from '../../../store/head.js';
import { refuseErrors } from '../../clearing/acting.js';
import { Plan } from '../answers/plan.js';
import { carryOut, requireSender } from '../carry-out.js';
import { checkDrafts } from '../check-drafts.js';
import { Records } from '../dossier/records.js';
import { disclose } from './entitlement.js';
import { writeAuskunft, type Geschaeftsdatenanfrage } from './write-auskunft.js';

export interface GeschaeftsdatenInput extends Geschaeftsdatenanfrage {
  /** The NB. Only the operator need give it. */
  sender?: MpId | null;
  lokationId: string;
  at?: Instant | null;
}

/** RFF+AAV holds 70 characters. */
const DOKUMENTENNUMMER = /^[!-~](?:[ -~]{0,68}[!-~])?$/;

/** The hub reads no ORDERS, so the caller says what the request asks. Gives the journal ID of the answer. */
export async function answerGeschaeftsdatenanfrage(
  hub: Hub,
  caller: Caller,
  input: GeschaeftsdatenInput,
  now: Instant = Date.now(),
): Promise<number> {
  const sender = input.sender ?? caller.reader;
  const refuse = (fault: string): HubError => new HubError('BAD_USER_INPUT', fault);
  if (sender === OPERATOR) throw refuse('sender: the operator answers on behalf of an NB. Give its MP-ID.');
  for (const [field, id] of Object.entries({ sender, recipient: input.recipient })) {
    const problem = checkMpId(id);
    if (problem) throw refuse(`${field}: ${problem.message}`);
  }
  if (input.recipient === sender) throw refuse(`recipient: ${sender} is the NB itself. Give the party that has asked.`);
  if (!DOKUMENTENNUMMER.test(input.anfrage)) {
    throw refuse(`anfrage: ${quote(input.anfrage)} will not do. Give the number in the BGM of the ORDERS.`);
  }
  requireSender(hub, caller, sender, 'NB');

  const records = new Records(hub, sender, await readHead(hub.database));
  const plan = new Plan(versionInForce('UTILMD', now));
  writeAuskunft(input, await disclose(records, input, input.lokationId, input.at ?? now), plan);
  if (plan.problems.length === 0) checkDrafts(records, plan, now);
  refuseErrors(plan.problems);
  return (await asActor(hub, caller, 'ANSWER', (writer) => carryOut(hub, writer, sender, plan, now)))[0]!;
}
