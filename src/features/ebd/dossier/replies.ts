import { ANSWER_FRISTEN } from '../../../katalog/fristen.js';
import { isRefused } from '../store/find-messages.js';
import type { ProcessMessage } from '../utilmd/message.js';
import type { Dossier } from './dossier.js';
import type { Exchange, Records } from './records.js';

/** The confirmation or rejection among the replies. */
export function answerIn({ request, replies }: Exchange): ProcessMessage | undefined {
  const pids = ANSWER_FRISTEN.get(request.pid)?.answers ?? [];
  return replies.find((reply) => pids.includes(reply.pid) && reply.answers(request));
}

export function confirmationIn(exchange: Exchange): ProcessMessage | undefined {
  const answer = answerIn(exchange);
  return answer?.pid === ANSWER_FRISTEN.get(exchange.request.pid)?.answers[0] ? answer : undefined;
}

/** The Stornierungen (55022) of a request that its recipient has taken in, oldest first, each with its replies. */
export async function stornierungenOf(records: Records, request: ProcessMessage): Promise<Exchange[]> {
  const stornierungen = (await records.repliesTo(request)).filter(
    ({ pid, sender, recipient }) => pid === '55022' && sender === request.sender && recipient === request.recipient,
  );
  const replies = await records.repliesTo(...stornierungen);
  const refused = await Promise.all(stornierungen.map((one) => isRefused(records.hub.database, one)));
  return stornierungen.filter((_, at) => !refused[at]).map((one) => ({ request: one, replies }));
}

/** Whether a request's sender has withdrawn it, and its recipient has agreed (55023). */
export async function isWithdrawn(records: Records, request: ProcessMessage): Promise<boolean> {
  return (await stornierungenOf(records, request)).some(confirmationIn);
}

/** Whether a request still awaits its answer: it has none, is not withdrawn, and no APERAK has refused it. */
export async function isOpen(records: Records, exchange: Exchange): Promise<boolean> {
  const { request } = exchange;
  if (answerIn(exchange)) return false;
  return !(await isWithdrawn(records, request)) && !(await isRefused(records.hub.database, request));
}

/** A Stornierung of the request that has no answer yet. */
export async function openStornierungOf(
  records: Records,
  request: ProcessMessage,
): Promise<ProcessMessage | undefined> {
  return (await stornierungenOf(records, request)).find((exchange) => !answerIn(exchange))?.request;
}

/** The Vorgang that a Stornierung withdraws, if the hub has it. */
export async function withdrawnBy({
  request,
  records,
}: Pick<Dossier, 'request' | 'records'>): Promise<ProcessMessage | undefined> {
  const vorgangsnummer = request.text('RFF', 'ACW', 0, 1);
  return vorgangsnummer ? records.received({ sender: request.sender, vorgangsnummer }) : undefined;
}
