import type { Instant } from '../../domain/period.js';
import { quote } from '../../edifact/problem.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { Writer } from '../../hub/writer.js';
import type { Sql } from '../../store/sql.js';
import { refuseErrors } from '../clearing/acting.js';
import { digestOfContent } from '../outbox/preview.js';
import { carryOut, requireSender } from './carry-out.js';
import { decide, type Decision, type DecisionInput, type Stored } from './decide.js';
import { untilCurrent, writeIfCurrent } from './if-current.js';
import { saveDecision } from './store/decisions.js';
import { findMessage } from './store/find-messages.js';

export interface AnswerInput extends DecisionInput {
  /** What the caller has seen and means to send: the digest, the code, or `INQUIRY` for the question to the old suppliers. */
  expect?: string;
  /** A walk that the caller has just made with this input, which saves the first one. */
  seen?: Decision;
}

const INQUIRY = 'INQUIRY';

/**
 * Sends what a request is due: its answer with all that goes with it, or the inquiry that must come first. Called
 * again, it sends nothing twice. It gives the decision as it stands afterwards.
 */
export async function answerRequest(
  hub: Hub,
  caller: Caller,
  input: AnswerInput,
  clock: () => Instant = Date.now,
): Promise<Decision> {
  requireWriter(caller);
  return untilCurrent('The data of this request', async (isFirst) => {
    const decision = (isFirst && input.seen) || (await decide(hub, caller, input, clock()));
    if (!isDue(hub, caller, decision, input)) return decision;
    const { dossier, plan, path, pakete, status } = decision;
    const { request, records, firstJudged = pakete } = dossier;
    const write = async (writer: Writer): Promise<void> => {
      const sent = [...decision.sent, ...(await carryOut(hub, writer, request.recipient, plan, dossier.now))];
      // A remark may name a person, and belongs in the journal alone, where it can be erased.
      const details = { ...dossier.details, remark: undefined };
      const stored: Stored =
        status === 'INQUIRY_DUE' ? { path, pakete: firstJudged, sent, details } : { path, pakete, sent };
      await saveDecision(writer.sql, request.id, stored);
    };
    const isRetracted = async (sql: Sql): Promise<boolean> => (await findMessage(sql, request))?.id !== request.id;
    const done = await writeIfCurrent(caller, 'ANSWER', records, write, isRetracted);
    return done ? decide(hub, caller, { request: input.request, defaults: input.defaults }, clock()) : undefined;
  });
}

/** What `expect` is compared with. */
export function outcomeOf({ status, code }: Decision): string | undefined {
  return status === 'INQUIRY_DUE' ? INQUIRY : code;
}

/** Stands for all that answering would send and push, as two answers with one code may differ in a text or a recipient. */
export function digestOf({ plan }: Decision): string {
  return digestOfContent([plan.drafts, plan.pushes]);
}

/** Whether there is something to send now. Throws where the caller must do something first. */
function isDue(hub: Hub, caller: Caller, decision: Decision, { expect }: AnswerInput): boolean {
  const { dossier, process, status, open, plan } = decision;
  const { pid, recipient } = dossier.request;
  if (!process) {
    const advice =
      'The hub sends a Rückmeldung by itself, and the Verantwortlicher settles an Anfrage; see docs/clearing.md.';
    throw new HubError('NOT_A_REQUEST', `A ${pid} is not answered in this way. ${advice}`);
  }
  requireSender(hub, caller, recipient, process.rolle);
  if (status === 'WAITING') return false;
  if (status === 'WITHDRAWN')
    throw new HubError('WITHDRAWN', 'Its sender has withdrawn this request. It needs no answer.');
  if (status === 'QUESTION') {
    throw new HubError(
      'QUESTION_OPEN',
      `Step ${open!.step} of ${open!.ebd} needs a person. Give the answer in answers.`,
    );
  }
  const outcome = outcomeOf(decision);
  if (expect !== undefined && expect !== outcome && expect !== digestOf(decision)) {
    const verb = status === 'ANSWERED' ? 'has been answered with' : 'now leads to';
    throw new HubError(
      'CONFLICT',
      `This request ${verb} ${outcome}, not ${quote(expect)}. Nothing was sent; look at it again.`,
    );
  }
  refuseErrors(plan.problems);
  return status !== 'ANSWERED';
}
