import { describeInstant } from '../../../domain/time.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import { dateSegment, segment } from '../../../formats/utilmd/write/frame.js';
import { VERSORGUNGSARTEN } from '../dossier/details.js';
import { endOf, needToAnswer, startOf, subjectOf, Unanswerable, type Dossier } from '../dossier/dossier.js';
import {
  contractEndOf,
  ownZuordnung,
  pendingAbmeldung,
  zuordnungenOfSupplier,
  type ContractEnd,
} from '../rules/ends.js';
import { writeBilanzkreisPaket } from '../utilmd/produktpakete.js';
import { addAbmeldung } from './abmeldung.js';
import { customerInDraft } from './customer.js';
import { answerTo, dated, remarkFor, sameDates, type Answerer, type Plan } from './plan.js';

/** The answer to an Anfrage zur Beendigung: 55011 or 55012. A supplier may name an earlier end than the NB asks for. */
export const answerBeendigung: Answerer = async (dossier, outcome, plan) => {
  if (!outcome.consents) return void plan.drafts.push(answerTo(dossier, outcome, {}));
  const asked = endOf(dossier);
  const ofAbmeldung = ['A31', 'A42'].includes(outcome.code) && dossier.details.date === undefined;
  const end =
    (ofAbmeldung ? await pendingAbmeldung(dossier, await ownZuordnung(dossier)) : dossier.details.date) ?? asked;
  if (end > asked) {
    throw new Unanswerable(
      `The supply cannot end on ${describeInstant(end)}, after the ${describeInstant(asked)} that the NB asks for.`,
    );
  }
  plan.drafts.push(answerTo(dossier, outcome, { dates: [dateSegment('93', end)] }));
};

/** The supplier's answer to the NB's Abmeldung: 55008 or 55009. */
export const answerAbmeldungOfNb: Answerer = (dossier, outcome, plan) => {
  const dates = outcome.consents ? sameDates(dossier, '93', '206') : [];
  plan.drafts.push(answerTo(dossier, outcome, { dates, statuses: remarkFor(dossier, outcome, plan, 'A04', 'A23') }));
};

async function knownEnd(dossier: Dossier): Promise<ContractEnd | undefined> {
  const zuordnungen = await zuordnungenOfSupplier(dossier, dossier.request.recipient);
  const zuordnung = zuordnungen.findLast(({ from }) => from <= endOf(dossier));
  return zuordnung && contractEndOf(dossier, zuordnung);
}

/** The old supplier's answer to a Kündigung: 55017 or 55018. */
export const answerKuendigung: Answerer = async (dossier, outcome, plan) => {
  const { request } = dossier;
  const { code } = outcome;

  if (outcome.consents) {
    const asAsked = request.date('93') !== undefined || ['A03', 'A12'].includes(code);
    const next = asAsked ? undefined : plan.detail(dossier, 'date', 'the next possible end of the contract');
    const consumes = request.ergaenzung === 'ZW4';
    const kwh = consumes ? plan.detail(dossier, 'vorjahresverbrauch', "last year's consumption in kWh") : undefined;
    plan.drafts.push(
      answerTo(dossier, outcome, {
        dates: asAsked ? sameDates(dossier, '93', '471').slice(0, 1) : dated('471', next),
        reason: [request.reason, request.ergaenzung],
        groups: consumes ? [segment('SEQ', 'Z01'), segment('QTY', ['Z09', String(kwh), 'KWH'])] : [],
      }),
    );
    const end = asAsked ? endOf(dossier) : next;
    if (dossier.details.sendAbmeldung && end !== undefined) await addAbmeldung(dossier, end, plan);
    return;
  }

  const dates: SegmentDraft[] = [];
  if (['A04', 'A05', 'A13', 'A14'].includes(code)) {
    const end = await knownEnd(dossier);
    const date = end?.date ?? plan.detail(dossier, 'contractEnd', 'the end that was confirmed to the customer');
    dates.push(...dated(end?.confirmation ? 'Z06' : 'Z05', date));
  }
  if (['A05', 'A06', 'A14', 'A15'].includes(code)) {
    const next = plan.detail(dossier, 'date', 'the next date to which the contract can be ended');
    const frist = plan.detail(dossier, 'kuendigungsfrist', "the contract's Kündigungsfrist") ?? '';
    dates.push(
      ...dated('157', next),
      segment('DTM', ['Z01', frist, 'Z01']),
      ...(frist.endsWith('T') ? dated('Z10', next) : []),
    );
  }
  plan.drafts.push(answerTo(dossier, outcome, { dates, statuses: remarkFor(dossier, outcome, plan, 'A08', 'A16') }));
};

function bilanzkreisPaket(dossier: Dossier, plan: Plan): SegmentDraft[] {
  return writeBilanzkreisPaket(plan.detail(dossier, 'bilanzkreis', 'the Bilanzkreis of the supply') ?? '');
}

/** With these reasons the NB must name the customer, and the supplier with it. */
const CUSTOMER_IS_KNOWN = ['E06', 'Z39', 'ZC6', 'ZC7', 'ZT6', 'ZT7'];

/** The customer as the NB has named it. */
function customerOf({ request }: Dossier): SegmentDraft[] {
  const [name, address] = ['Z65', 'Z66'].map((qualifier) => findSegment(request.segments, 'NAD', qualifier));
  if (name && address) {
    return [segment('NAD', 'Z09', ...name.elements.slice(1)), segment('NAD', 'Z04', ...address.elements.slice(1))];
  }
  if (!CUSTOMER_IS_KNOWN.includes(request.reason)) return [];
  throw new Unanswerable(
    `The request names no customer with an address (NAD+Z65 and Z66), as one for ${request.reason} must.`,
  );
}

/** The answer of the Ersatz- or Grundversorger: 55014 or 55015. */
export const answerGrundversorgung: Answerer = (dossier, outcome, plan) => {
  const { request } = dossier;
  const reason = [request.reason, 'ZW4', request.limitReason];
  if (!outcome.consents) {
    return void plan.drafts.push(answerTo(dossier, outcome, { reason, statuses: remarkFor(dossier, outcome, plan) }));
  }
  const gruppe = request.segments.find(
    ({ tag, elements }) => tag === 'CCI' && ['Z15', 'Z18'].includes(elements[2]?.[0] ?? ''),
  );
  const paket = bilanzkreisPaket(dossier, plan);
  const art = plan.detail(dossier, 'versorgungsart', 'the kind of supply');
  const groups = [
    ...paket,
    segment('SEQ', 'Z01'),
    needToAnswer(gruppe, 'The request does not say whether the customer is a Haushaltskunde (CCI+++Z15 or Z18).'),
    segment('CCI', 'Z36', '', art ? VERSORGUNGSARTEN[art].code : ''),
    // The supplier has yet to meet this customer, so it says nothing of a privilege under the EnFG.
    segment('SEQ', 'Z75'),
    segment('CCI', 'Z61', '', 'ZG1'),
    ...customerOf(dossier),
  ];
  plan.drafts.push(answerTo(dossier, outcome, { dates: sameDates(dossier, '92', '93'), reason, groups }));

  // The supplier holds the customer that it names, as it owes that to the MSB (GPKE Teil 2, 2.3.2.2, step 9).
  const marktlokation = customerInDraft(dossier, groups);
  if (!marktlokation.kundeDesLieferanten) return;
  const zeitscheiben = [{ from: startOf(dossier), until: request.date('93'), marktlokation }];
  plan.customer = { sender: request.recipient, lokationId: subjectOf(dossier), zeitscheiben };
};

/** The supplier's answer to the Zuordnung of a generating MaLo: 55608 or 55609. */
export const answerZuordnung: Answerer = (dossier, outcome, plan) => {
  const { reason, ergaenzung, limitReason } = dossier.request;
  const parts = outcome.consents
    ? {
        dates: sameDates(dossier, '92', '93'),
        reason: [reason, ergaenzung, limitReason],
        groups: bilanzkreisPaket(dossier, plan),
      }
    : { reason: [reason, ergaenzung], statuses: remarkFor(dossier, outcome, plan) };
  plan.drafts.push(answerTo(dossier, outcome, parts));
};
