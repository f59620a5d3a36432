import { FOREVER, overlaps } from '../../domain/period.js';
import { LOC } from '../../formats/utilmd/vorgang.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import { aufhebung, beendigung } from '../ebd/answers/make-way.js';
import type { Draft } from '../ebd/answers/plan.js';
import { Records } from '../ebd/dossier/records.js';
import { beganAsErsatzversorgung } from '../ebd/rules/ends.js';
import type { ProcessMessage } from '../ebd/utilmd/message.js';
import { isWrittenByHub } from './store/gaps.js';

/**
 * The notice that is owed where another supplier was assigned between the hub's 55013 and its 55014. The Grundversorger
 * was not in that one's way then, so nobody has told it, and it has now accepted more than is left of the gap.
 */
export async function noticeOfCrossing(
  records: Records,
  id: string,
  request: ProcessMessage,
  answer: ProcessMessage,
): Promise<Draft | undefined> {
  const { hub, party, head } = records;
  const { recipient } = request;
  const from = Math.max(...[request, answer].map((one) => one.date('92') ?? -Infinity));
  const until = Math.min(...[request, answer].map((one) => one.date('93') ?? FOREVER));
  const assigned = (await records.zuordnungen(id)).filter(({ source }) => source === request.id);
  const isTold = (await records.history(id)).some(({ request: one }) => {
    const isAboutIt = one.pid === '55038' ? one.date('92') === from : one.pid === '55037' && one.date('93')! > from;
    // A 55014 that replaces a retracted one assigns anew, in spite of an older notice.
    const isUndone = assigned.length > 0 && one.id < answer.id && one.nachrichtendatum <= answer.nachrichtendatum;
    return isAboutIt && one.id > request.id && one.recipient === recipient && !isUndone;
  });
  if (isTold) return undefined;

  const before = await new Records(hub, party, { ...head, known: answer.known - 1 }).zuordnungen(id);
  const other = before.find(
    (one) =>
      overlaps(one, { from, until }) && !(one.party === recipient && beganAsErsatzversorgung(one) && one.from <= from),
  );
  if (!other || !(await isWrittenByHub(hub.database, request.id))) return undefined;

  const notice = { recipient, location: segment('LOC', LOC.malo, id), direction: 'ZW4' };
  if (other.from > from) {
    // No notice is owed where the Zuordnung after silence has named the end already.
    const runsUpToIt = assigned.some((one) => one.until === other.from);
    return runsUpToIt ? beendigung(notice, other.from) : undefined;
  }
  // Of two starts of one supplier on one day, a 55038 would not say which it means.
  if (other.party === recipient && other.from === from) return undefined;
  return aufhebung(notice, from, { party: other.party, movesIn: other.startReason === 'EIN_AUSZUG' });
}
