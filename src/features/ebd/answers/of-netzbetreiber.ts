import { germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage } from '../../../domain/werktage.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { dateSegment, partySegment, segment } from '../../../formats/utilmd/write/frame.js';
import { LISTS_UNMET_PRODUCTS } from '../../../katalog/pids/zuordnung-pids.js';
import { maloIdOf, needToAnswer, startOf, subjectOf, Unanswerable, type Dossier } from '../dossier/dossier.js';
import { inquiriesOf, standsInTheWay } from '../dossier/incumbents.js';
import { neededOf, type JudgedPaket } from '../dossier/produktpakete.js';
import { formsKundenanlage, paketeOfAnmeldung, rivalOf } from '../rules/lieferbeginn.js';
import { neuanlageOf, paketeOfNeuanlage } from '../rules/neuanlage.js';
import { writeProdukt } from '../utilmd/produktpakete.js';
import { confirmZuordnung } from './confirm-zuordnung.js';
import { customerIn } from './customer.js';
import { endOtherZuordnungen } from './make-way.js';
import { answerTo, remarkFor, sameDates, type Answerer, type Draft, type Outcome, type Plan } from './plan.js';

/** The NB's answer to an Abmeldung: 55005 or 55006. */
export const answerAbmeldung: Answerer = (dossier, outcome, plan) => {
  const dates = outcome.consents ? sameDates(dossier, '92', '93') : [];
  plan.drafts.push(answerTo(dossier, outcome, { dates, statuses: remarkFor(dossier, outcome, plan) }));
};

/** A rejection names the unmet requirements as a text in S2.1, and as a list of products from S2.2 on. */
async function unmetRequirements(
  dossier: Dossier,
  outcome: Outcome,
  plan: Plan,
  pakete: () => Promise<JudgedPaket[]>,
): Promise<Partial<Draft>> {
  // The table of the 55604 in S2.2 allows the list only with A15, a code that this PID never has.
  if (!LISTS_UNMET_PRODUCTS.includes(plan.version) || dossier.request.pid === '55600')
    return { statuses: remarkFor(dossier, outcome, plan, outcome.code) };
  const groups = (await pakete()).flatMap((paket) => {
    const needed = neededOf(paket);
    // Where the hub has ruled out no product, a person has: one that the hub could not judge, or else any.
    const suspects = [false, undefined].map((feasibility) => needed.filter(({ feasible }) => feasible === feasibility));
    const unmet = [...suspects, needed, paket.produkte].find((some) => some.length > 0) ?? [];
    return unmet.flatMap(({ code }) => writeProdukt(paket.id, code));
  });
  return { groups };
}

/** The start that the other Anmeldung asks for, and the day by which it has been answered. */
async function otherAnmeldung(dossier: Dossier): Promise<Partial<Draft>> {
  const rival = needToAnswer(
    await rivalOf(dossier),
    'The hub does not have the other Anmeldung, whose dates the answer names.',
  );
  const start = needToAnswer(rival.date('92'), `Vorgang ${rival.vorgangsnummer} has no start.`);
  const free = startOfGermanDay(addWerktage(germanDay(rival.nachrichtendatum), 1) + 1);
  return { dates: [dateSegment('Z07', start), dateSegment('Z08', free)] };
}

async function refusalsOfIncumbents(dossier: Dossier): Promise<Partial<Draft>> {
  const refusals = (await inquiriesOf(dossier)).filter(({ answer }) => standsInTheWay(answer));
  if (refusals.length === 0)
    throw new Unanswerable("The hub does not have the old supplier's 55012, whose code the answer names.");
  const statuses: SegmentDraft[] = [];
  const groups: SegmentDraft[] = [];
  for (const { lokationId, question, answer } of refusals) {
    const { code, ebd } = needToAnswer(answer!.codes[0], `The 55012 of ${question.recipient} has no answer code.`);
    const generates = dossier.request.pid === '55077';
    const object = generates ? [[question.ergaenzung, '', '', lokationId]] : [];
    statuses.push(segment('STS', 'Z35', '', [code, ebd], ...object));
    groups.push(partySegment('VY', question.recipient));
    if (generates) groups.push(segment('RFF', [question.ergaenzung === 'ZW5' ? 'Z20' : 'Z18', lokationId]));
  }
  return { statuses, groups };
}

/** The NB's answer to an Anmeldung: 55002 or 55078 with the notices to the other suppliers, or else 55003 or 55080. */
export const answerAnmeldung: Answerer = async (dossier, outcome, plan) => {
  const { request } = dossier;
  const { code } = outcome;
  if (outcome.consents) {
    const [from, subject] = [startOf(dossier), subjectOf(dossier)];
    const ruhend = request.ergaenzung === 'ZAP' ? subject : undefined;
    const marktlokation = !ruhend
      ? await maloIdOf(dossier, subject, from)
      : formsKundenanlage(dossier)
        ? plan.detail(dossier, 'marktlokation', 'the MaLo that the NB has set up for the new Kundenanlage')
        : needToAnswer(request.lokation(LOC.malo), 'The request names no Kundenanlage (LOC+Z16).');
    if (marktlokation === undefined) return;
    await confirmZuordnung(dossier, outcome, plan, {
      marktlokation,
      from,
      ruhend,
      pakete: await paketeOfAnmeldung(dossier),
    });
    return endOtherZuordnungen(dossier, plan);
  }
  let parts: Partial<Draft>;
  if (code === 'A05' || code === 'A25')
    parts = await unmetRequirements(dossier, outcome, plan, () => paketeOfAnmeldung(dossier));
  else if (code === 'A06' || code === 'A45') parts = await otherAnmeldung(dossier);
  else if (code === 'A50' || code === 'A57') parts = await refusalsOfIncumbents(dossier);
  else parts = { statuses: remarkFor(dossier, outcome, plan) };
  plan.drafts.push(
    answerTo(dossier, outcome, { reason: [request.reason, request.pid === '55001' ? 'ZW4' : 'ZW3'], ...parts }),
  );
};

/** The NB's answer to a Neuanlage: 55602 or 55603 confirms it, 55604 or 55605 rejects it. */
export const answerNeuanlage: Answerer = async (dossier, outcome, plan) => {
  const { request } = dossier;
  const { code } = outcome;
  if (outcome.consents) {
    const { id, at } = await neuanlageOf(dossier);
    // Where the start lies after a handover, `at` is the last instant that the NB sees.
    if (!(await dossier.records.values('MARKTLOKATION', id, at + 1)))
      throw new Unanswerable(`The NB no longer holds ${id} at the start.`);
    // The fold finds the customer in the request itself only where that names the MaLo.
    if (request.pid === '55600' && request.lokation(LOC.malo) !== id) {
      const zeitscheiben = [{ from: at, until: request.date('93'), marktlokation: customerIn(request) }];
      plan.customer = { sender: request.sender, lokationId: id, zeitscheiben };
    }
    return confirmZuordnung(dossier, outcome, plan, {
      marktlokation: id,
      from: at,
      pakete: await paketeOfNeuanlage(dossier),
    });
  }
  let parts: Partial<Draft>;
  if (code === 'A06' || code === 'A15')
    parts = await unmetRequirements(dossier, outcome, plan, () => paketeOfNeuanlage(dossier));
  else if (code === 'A05' || code === 'A14') {
    parts = {
      groups: [partySegment('VY', plan.detail(dossier, 'netzbetreiber', 'the NB that holds the MaLo now') ?? '')],
    };
  } else if (['A03', 'A04', 'A12', 'A13'].includes(code)) {
    // The supplier needs the ID to ask again, by Lieferbeginn.
    parts = { locations: [segment('LOC', LOC.malo, (await neuanlageOf(dossier)).id)] };
  } else parts = { statuses: remarkFor(dossier, outcome, plan) };
  plan.drafts.push(
    answerTo(dossier, outcome, { reason: [request.reason, request.pid === '55600' ? 'ZW4' : 'ZW3'], ...parts }),
  );
};
