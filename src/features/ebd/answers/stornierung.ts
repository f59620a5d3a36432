import { segment } from '../../../formats/utilmd/write/frame.js';
import { subjectIn, type Dossier } from '../dossier/dossier.js';
import { inquiriesOf } from '../dossier/incumbents.js';
import { stornierungenOf, withdrawnBy } from '../dossier/replies.js';
import { answerTo, remarkFor, type Answerer, type Plan } from './plan.js';

const STORNIERUNG = 'E05';

/** The answer to a Stornierung: 55023 or 55024. Each has a code list of its own. */
export const answerStornierung: Answerer = async (dossier, outcome, plan) => {
  const ebd = outcome.consents ? 'S_0086' : 'S_0087';
  const statuses = remarkFor(dossier, outcome, plan, 'E14');
  plan.drafts.push(answerTo(dossier, { ...outcome, ebd }, { reason: [STORNIERUNG], statuses }));
  const request = outcome.consents ? await withdrawnBy(dossier) : undefined;
  if (request?.pid === '55001' || request?.pid === '55077') await withdrawInquiries({ ...dossier, request }, plan);
};

/**
 * Withdraws each 55010 that an old supplier has yet to answer. One that it has agreed to ends nothing without the
 * NB's 55037 (GPKE Teil 2, 2.1.2, step 10), and can no longer be withdrawn.
 */
async function withdrawInquiries(anmeldung: Dossier, plan: Plan): Promise<void> {
  const { request, records } = anmeldung;
  // The NB has asked nobody about an Anmeldung that lacks its start or its object.
  if (request.date('92') === undefined || !subjectIn(request)) return;
  for (const { question, answer } of await inquiriesOf(anmeldung)) {
    if (answer || (await stornierungenOf(records, question)).length > 0) continue;
    plan.drafts.push({
      recipient: question.recipient,
      kategorie: question.kategorie,
      pid: '55022',
      reason: [STORNIERUNG],
      references: [segment('RFF', ['ACW', question.vorgangsnummer])],
    });
  }
}
