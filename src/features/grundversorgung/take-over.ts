import { hash } from 'node:crypto';
import { contains, type Instant } from '../../domain/period.js';
import { readPush, type PushInput } from '../../hub/intake/read-push.js';
import type { Submission } from '../../hub/submission.js';
import { customerIn, namesHaushaltskunde } from '../ebd/answers/customer.js';
import type { Draft } from '../ebd/answers/plan.js';
import { billingDataBefore, endToPush } from '../ebd/answers/take-over.js';
import { produktIn } from '../ebd/dossier/produktpakete.js';
import type { Records, ValuesOf } from '../ebd/dossier/records.js';
import { confirmationIn } from '../ebd/dossier/replies.js';
import type { ProcessMessage } from '../ebd/utilmd/message.js';
import { readProduktpakete } from '../ebd/utilmd/produktpakete.js';
import { areaOf } from './areas.js';
import { noticeOfCrossing } from './crossed.js';
import type { Naming } from './store/gap.js';
import { isUsed } from './store/gaps.js';

type Malo = ValuesOf<'MARKTLOKATION'>;

/**
 * Whether a 55014 tells the NB anything of the customer. After a move the Grundversorger knows nobody yet, and only fills
 * the Muss fields with the 55013's Haushaltskunde and "keine Angabe". Its own system holds neither.
 */
function saysMore(
  { kundeDesLieferanten, haushaltskunde, umlagenverringerung }: Malo,
  request: ProcessMessage,
): boolean {
  const told = namesHaushaltskunde(request);
  const voraussetzung = umlagenverringerung?.voraussetzung ?? 'KEINE_ANGABE';
  return kundeDesLieferanten !== undefined || (haushaltskunde ?? told) !== told || voraussetzung !== 'KEINE_ANGABE';
}

/** The journal IDs of a 55013 and of the one that has followed it after silence. The supply rests on one of them. */
async function sourcesOf(records: Records, id: string, request: ProcessMessage): Promise<number[]> {
  const follows = (one: ProcessMessage): boolean =>
    one.pid === '55013' && one.text('RFF', 'TN', 0, 1) === request.vorgangsnummer;
  return [request, ...(await records.history(id)).map((one) => one.request).filter(follows)].map((one) => one.id);
}

export interface Owed {
  notices: Draft[];
  pushes: Submission[];
}

/**
 * What is still owed for the Zuordnungen that a 55014, or a 55013 after silence, has brought about.
 * It gives undefined while such a message is dated ahead, as a push that is older than its Zuordnung would not count.
 */
export async function takeOver(records: Records, id: string, naming: Naming, now: Instant): Promise<Owed | undefined> {
  const { hub, party } = records;
  const zuordnungen = await records.zuordnungen(id);
  const owed: Owed = { notices: [], pushes: [] };
  for (const exchange of await records.history(id)) {
    const { request } = exchange;
    const from = request.date('92');
    if (request.pid !== '55013' || request.sender !== party || request.known < naming.since || !from) continue;
    const answer = confirmationIn(exchange);
    const word = answer ?? (request.kategorie === 'Z89' ? request : undefined);
    if (!word) continue;
    // The push's number follows from the message, so that each message is taken over once, even if the push is
    // retracted.
    const vorgangsnummer = `EOG${hash('sha256', `${word.sender} ${word.vorgangsnummer} ${word.known}`).slice(0, 24)}`;
    if (await isUsed(hub.database, { sender: party, vorgangsnummer })) continue;
    if (word.nachrichtendatum > now) return undefined;

    const notice = answer && (await noticeOfCrossing(records, id, request, answer));
    if (notice) owed.notices.push(notice);
    const start = Math.max(from, answer?.date('92') ?? from);
    const sources = await sourcesOf(records, id, request);
    const supply = zuordnungen.find((one) => contains(one, start) && sources.includes(one.source));
    if (!supply || notice?.pid === '55038') continue;

    const until = await endToPush(records, id, supply.until);
    const push = (
      senderRolle: 'NB' | 'LF',
      marktlokation: Malo,
      more: Partial<PushInput> & { sender: string },
    ): void => {
      const input = { lokationId: id, vorgangsnummer, zeitscheiben: [{ from: start, until, marktlokation }], ...more };
      const parsed = readPush(input as PushInput, { senderRolle, idCheck: hub.settings.idCheck, now });
      owed.pushes.push({ parsed, origin: 'PUSH', byOperator: false });
    };
    const malo = (await records.values('MARKTLOKATION', id, start)) ?? {};
    const area = areaOf(naming.areas, malo, start);
    const named = area?.lieferant === request.recipient ? area.bilanzkreis : undefined;
    const [paket] = answer ? readProduktpakete(answer.segments) : [];
    const bilanzkreis = (paket && produktIn(paket, 'BILANZKREIS')?.wert) ?? malo.bilanzkreis ?? named;
    push(
      'NB',
      { ...(await billingDataBefore(records, id, start)), ...(bilanzkreis && { bilanzkreis }) },
      { sender: party },
    );
    const customer = answer ? customerIn(answer) : {};
    if (!answer || !saysMore(customer, request) || malo.haushaltskunde !== undefined) continue;
    // The push bears the answer's date, so that it yields to the supplier's next 55109.
    const nachrichtendatum = Math.min(now, Math.max(answer.nachrichtendatum, request.nachrichtendatum));
    push('LF', customer, { sender: answer.sender, nachrichtendatum, alreadyCommunicated: true });
  }
  return owed;
}
