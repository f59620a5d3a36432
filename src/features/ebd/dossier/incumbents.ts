import { contains, type Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import { dueAfter } from '../../../domain/werktage.js';
import type { ProcessMessage } from '../utilmd/message.js';
import { readProduktpakete, type Produkt } from '../utilmd/produktpakete.js';
import { need, receiptOf, startOf, subjectOf, type Dossier } from './dossier.js';
import { produktIn } from './produktpakete.js';

/** A supplier's Zuordnung, with the MaLo or Tranche that it is at. */
export interface ZuordnungAt extends Zuordnung {
  lokationId: string;
}

/** An Anfrage zur Beendigung der Zuordnung (55010) that the NB has sent on account of an Anmeldung. */
export interface Inquiry {
  lokationId: string;
  question: ProcessMessage;
  /** The supplier's first answer. */
  answer?: ProcessMessage;
}

/** Geschäftsvorfall 3 and B ask for a new Tranche. */
export const NEW_TRANCHE = 'ZW2';
/** The share of a whole MaLo. Shares are counted in hundredths of a percent, which add up exactly. */
export const WHOLE = 10_000;
/** The refusals of E_0624 that say that the Zuordnung has ended already. */
const ALREADY_ENDED = ['A30', 'A41'];

/** The hours of the first Werktag after an Anmeldung by which each step of Lieferbeginn is due (GPKE Teil 2, 2.1.2). */
export const DUE_HOUR = { inquiry: 7, oldSupplier: 9, answer: 11 } as const;

export function dueOf(dossier: Dossier, step: keyof typeof DUE_HOUR): Instant {
  return dueAfter(receiptOf(dossier), 1, DUE_HOUR[step]);
}

/** The object with the Tranchen that it has from `at` on. */
async function partsOf({ records }: Dossier, id: string, at: Instant): Promise<string[]> {
  const tranchen = (await records.view(id))?.track('tranchen') ?? [];
  return [id, ...new Set(tranchen.filter(({ until }) => until > at).flatMap(({ value }) => value as string[]))];
}

/** The suppliers' Zuordnungen to an object and its Tranchen that run at `at` or later. */
export async function zuordnungenFrom(dossier: Dossier, id: string, at: Instant): Promise<ZuordnungAt[]> {
  const zuordnungen: ZuordnungAt[] = [];
  for (const lokationId of await partsOf(dossier, id, at)) {
    const own = await dossier.records.zuordnungen(lokationId);
    zuordnungen.push(...own.filter(({ until }) => until > at).map((zuordnung) => ({ ...zuordnung, lokationId })));
  }
  return zuordnungen;
}

export async function zuordnungenAt(dossier: Dossier, id: string, at: Instant): Promise<ZuordnungAt[]> {
  return (await zuordnungenFrom(dossier, id, at)).filter((zuordnung) => contains(zuordnung, at));
}

/** The share of a MaLo that these Zuordnungen take up, in hundredths of a percent. */
export async function shareOf({ records }: Dossier, zuordnungen: readonly ZuordnungAt[], at: Instant): Promise<number> {
  let share = 0;
  for (const { lokationId } of zuordnungen) {
    const tranche = await records.values('TRANCHE', lokationId, at);
    const percent = tranche
      ? need(
          tranche.tranchengroesse,
          `Dem Hub fehlt die Tranchengröße von ${lokationId}.`,
          `The hub has no tranchengroesse of ${lokationId}.`,
        )
      : '100';
    share += Math.round(Number(percent) * 100);
  }
  return share;
}

/** A product that all Produktpakete of the request agree on. */
export function askedProdukt({ request }: Dossier, name: NonNullable<Produkt['name']>): Produkt | undefined {
  const [first, ...others] = readProduktpakete(request.segments).map((paket) => produktIn(paket, name));
  const agree = others.every((other) => other?.eigenschaft === first?.eigenschaft && other?.wert === first?.wert);
  return agree ? first : undefined;
}

/** The percentage that a Tranchengröße names. Undefined unless it lies above 0 and below 100. */
export function percentIn(produkt: Produkt | undefined): string | undefined {
  const text = produkt?.wert?.replace(',', '.') ?? '';
  return /^\d\d?(\.\d\d?)?$/.test(text) && Number(text) > 0 ? text : undefined;
}

export function askedShare(dossier: Dossier): number {
  const percent = percentIn(askedProdukt(dossier, 'TRANCHENGROESSE'));
  return Math.round(
    Number(
      need(
        percent,
        'Die Meldung nennt keine eindeutige Tranchengröße in Prozent.',
        'The request does not name one Tranchengröße in percent.',
      ),
    ) * 100,
  );
}

/** The Zuordnungen whose suppliers must be asked to make way (E_0621, and GPKE Teil 2, 2.1.2, Prüfschritt 4). */
async function incumbentsOf(dossier: Dossier): Promise<ZuordnungAt[]> {
  const start = startOf(dossier);
  const zuordnungen = await zuordnungenAt(dossier, subjectOf(dossier), start);
  if (dossier.request.ergaenzung !== NEW_TRANCHE || zuordnungen.length === 0) return zuordnungen;
  // A share that is no percentage cannot be shown to be free.
  if (askedProdukt(dossier, 'TRANCHENGROESSE')?.eigenschaft !== 'PROZENTUAL') return zuordnungen;
  return (await shareOf(dossier, zuordnungen, start)) + askedShare(dossier) > WHOLE ? zuordnungen : [];
}

/** The incumbents that have had no inquiry. A supplier may be assigned while the NB waits for another's answer. */
export async function unaskedIncumbents(dossier: Dossier): Promise<ZuordnungAt[]> {
  const inquiries = await inquiriesOf(dossier);
  return (await incumbentsOf(dossier)).filter((zuordnung) => !inquiryFor(inquiries, zuordnung));
}

export function inquiryFor(inquiries: readonly Inquiry[], { lokationId, party }: ZuordnungAt): Inquiry | undefined {
  return inquiries.find((one) => one.lokationId === lokationId && one.question.recipient === party);
}

/**
 * A 55010 does not name the Anmeldung. It follows it, for the same date, and names its sender. Where that supplier has
 * sent two, the 55036 before the 55010 tells for which of them the NB has asked.
 */
export async function inquiriesOf(dossier: Dossier): Promise<Inquiry[]> {
  const { request, records } = dossier;
  const start = startOf(dossier);
  const notices = (await records.history(subjectOf(dossier)))
    .map((exchange) => exchange.request)
    .filter(({ id, pid, recipient }) => pid === '55036' && id > request.id && recipient === request.sender);
  const inquiries: Inquiry[] = [];
  for (const lokationId of await partsOf(dossier, subjectOf(dossier), start)) {
    for (const { request: question, replies } of await records.history(lokationId)) {
      if (question.pid !== '55010' || question.sender !== request.recipient) continue;
      if (question.id < request.id || question.date('93') !== start) continue;
      if (question.text('NAD', 'VY', 1) !== request.sender) continue;
      if (notices.findLast(({ id }) => id < question.id)?.answers(request) === false) continue;
      inquiries.push({ lokationId, question, answer: replies.find(({ pid }) => pid === '55011' || pid === '55012') });
    }
  }
  return inquiries;
}

/** The old supplier's answer, if it is dated within the Frist. A later one does not count: silence is consent. */
export function timelyAnswer(dossier: Dossier, { answer }: Inquiry): ProcessMessage | undefined {
  return answer && answer.nachrichtendatum <= dueOf(dossier, 'oldSupplier') ? answer : undefined;
}

export function isRefusal(answer: ProcessMessage | undefined): boolean {
  return answer?.pid === '55012';
}

export function standsInTheWay(answer: ProcessMessage | undefined): boolean {
  return isRefusal(answer) && !ALREADY_ENDED.includes(answer?.codes[0]?.code ?? '');
}
