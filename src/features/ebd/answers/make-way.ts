import { contains, FOREVER, type Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { describeInstant, germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage } from '../../../domain/werktage.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { dateSegment, partySegment, segment } from '../../../formats/utilmd/write/frame.js';
import { needToAnswer, receiptOf, startOf, subjectOf, type Dossier } from '../dossier/dossier.js';
import {
  inquiriesOf,
  inquiryFor,
  NEW_TRANCHE,
  standsInTheWay,
  zuordnungenFrom,
  timelyAnswer,
  type Inquiry,
  type ZuordnungAt,
} from '../dossier/incumbents.js';
import type { Draft, Plan } from './plan.js';

const ABMELDUNGEN = 'E02';

async function isTranche({ records }: Dossier, id: string): Promise<boolean> {
  return (await records.view(id))?.objekttyp === 'TRANCHE';
}

async function locationOf(dossier: Dossier, id: string): Promise<SegmentDraft> {
  return segment('LOC', (await isTranche(dossier, id)) ? LOC.tranche : LOC.malo, id);
}

function directionOf({ request }: Dossier): string {
  return request.pid === '55077' ? 'ZW3' : 'ZW4';
}

/** 55036 tells the new supplier of the old ones, and 55010 asks each of those to make way. */
export async function askIncumbents(dossier: Dossier, incumbents: readonly ZuordnungAt[], plan: Plan): Promise<void> {
  const { request } = dossier;
  plan.drafts.push({
    recipient: request.sender,
    kategorie: request.kategorie,
    pid: '55036',
    reason: ['Z26'],
    locations: [await locationOf(dossier, subjectOf(dossier))],
    answers: request.vorgangsnummer,
    groups: [...new Set(incumbents.map(({ party }) => party))].map((party) => partySegment('VY', party)),
  });
  const day = describeInstant(startOfGermanDay(germanDay(receiptOf(dossier)))).replaceAll('-', '');
  const customer =
    request.pid === '55001'
      ? [needToAnswer(findSegment(request.segments, 'NAD', 'Z09'), 'The request names no customer (NAD+Z09).')]
      : [];
  for (const { party, lokationId, basis } of incumbents) {
    const ruhend = basis === 'KUNDENANLAGE';
    const ergaenzung = ruhend ? 'ZAP' : (await isTranche(dossier, lokationId)) ? 'ZW5' : directionOf(dossier);
    plan.drafts.push({
      recipient: party,
      kategorie: ABMELDUNGEN,
      pid: '55010',
      dates: [dateSegment('93', startOf(dossier)), segment('DTM', ['154', day, '102'])],
      reason: [request.reason, ergaenzung],
      locations: [ruhend ? segment('LOC', LOC.ruhend, lokationId) : await locationOf(dossier, lokationId)],
      groups: [...customer, partySegment('VY', request.sender)],
    });
  }
}

/** The old supplier of a consuming MaLo may leave early, but no sooner than a Werktag after the Anmeldung. */
function agreedEnd(dossier: Dossier, inquiry: Inquiry | undefined, zuordnung: ZuordnungAt): Instant {
  const start = startOf(dossier);
  const answer = inquiry && timelyAnswer(dossier, inquiry);
  const named = answer?.pid === '55011' && dossier.request.pid === '55001' ? answer.date('93') : undefined;
  const earliest = startOfGermanDay(addWerktage(germanDay(receiptOf(dossier)), 1));
  return named !== undefined && named >= earliest && named > zuordnung.from && named < start ? named : start;
}

/** After a confirmation, 55037 ends each Zuordnung that runs at its start, and 55038 cancels each that would follow. */
export async function endOtherZuordnungen(dossier: Dossier, plan: Plan): Promise<void> {
  const { request } = dossier;
  const [start, until] = [startOf(dossier), request.date('93') ?? FOREVER];
  const inquiries = await inquiriesOf(dossier);
  for (const zuordnung of await zuordnungenFrom(dossier, subjectOf(dossier), start)) {
    const { party, lokationId, from } = zuordnung;
    const inquiry = inquiryFor(inquiries, zuordnung);
    // Beside a new Tranche, the suppliers stay who were not in the way or have refused to go.
    if (request.ergaenzung === NEW_TRANCHE && (await isTranche(dossier, lokationId))) {
      if (!inquiry || !contains(zuordnung, start) || standsInTheWay(timelyAnswer(dossier, inquiry))) continue;
    }
    if (from >= until || (from >= start && zuordnung.basis === 'KUNDENANLAGE')) continue;
    const notice = {
      recipient: party,
      location: await locationOf(dossier, lokationId),
      direction: directionOf(dossier),
    };
    plan.drafts.push(
      from < start
        ? beendigung(notice, agreedEnd(dossier, inquiry, zuordnung))
        : aufhebung(notice, from, { party: request.sender, movesIn: request.reason === 'E01' }),
    );
  }
}

/** The supplier that has to make way, and the object at which it does. */
interface Notice {
  recipient: MpId;
  location: SegmentDraft;
  /** The Ergänzung for a generating or a consuming MaLo. */
  direction: string;
}

/** The 55037, which ends a Zuordnung. */
export function beendigung({ recipient, location, direction }: Notice, end: Instant): Draft {
  const parts = { dates: [dateSegment('93', end)], reason: ['ZC8', direction] };
  return { recipient, kategorie: ABMELDUNGEN, pid: '55037', locations: [location], ...parts };
}

/** The 55038, which cancels the Zuordnung that begins at `start` in favour of another supplier's. */
export function aufhebung(
  { recipient, location, direction }: Notice,
  start: Instant,
  other: { party: MpId; movesIn: boolean },
): Draft {
  const parts = {
    dates: [dateSegment('92', start)],
    reason: [other.movesIn ? 'ZG9' : 'ZH0', direction],
    groups: [partySegment('VY', other.party)],
  };
  return { recipient, kategorie: ABMELDUNGEN, pid: '55038', locations: [location], ...parts };
}
