import { ANSWER_FRISTEN } from '../../../katalog/fristen.js';
import type { ProcessMessage } from '../utilmd/message.js';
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

/** Whether a request's sender has withdrawn it (55022), and its recipient has agreed (55023). */
export async function isWithdrawn(records: Records, request: ProcessMessage): Promise<boolean> {
  const withdrawals = (await records.repliesTo(request)).filter(
    ({ pid, sender }) => pid === '55022' && sender === request.sender,
  );
  const replies = await records.repliesTo(...withdrawals);
  return replies.some((reply) => reply.pid === '55023' && withdrawals.some((one) => reply.answers(one)));
}
