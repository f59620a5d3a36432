import { contains, FOREVER, type Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { germanDay } from '../../../domain/time.js';
import { TRANSAKTIONSGRUENDE, type Transaktionsgrund } from '../../../katalog/transaktionsgruende.js';
import { endOf, need, subjectOf, type Dossier } from '../dossier/dossier.js';
import { confirmationIn, isOpen } from '../dossier/replies.js';
import type { ProcessMessage } from '../utilmd/message.js';
import { addMonths } from './common.js';

/** Ersatzversorgung turns into Grundversorgung after this many months (§ 38 EnWG). */
const ERSATZVERSORGUNG_MONTHS = 3;

/** A supplier's Zuordnungen at the object of the request. */
export async function zuordnungenOfSupplier(dossier: Dossier, supplier: MpId): Promise<Zuordnung[]> {
  return (await dossier.records.zuordnungen(subjectOf(dossier))).filter(({ party }) => party === supplier);
}

export async function isAssigned(dossier: Dossier, supplier: MpId, at: Instant): Promise<boolean> {
  return (await zuordnungenOfSupplier(dossier, supplier)).some((zuordnung) => contains(zuordnung, at));
}

/** The recipient's own Zuordnung that the request means: the last one that begins by its date. */
export async function ownZuordnung(dossier: Dossier): Promise<Zuordnung> {
  const { recipient } = dossier.request;
  const date = endOf(dossier);
  const zuordnung = (await zuordnungenOfSupplier(dossier, recipient)).findLast(({ from }) => from <= date);
  return need(
    zuordnung,
    `Der Hub kennt bis zu diesem Termin keine Belieferung von ${subjectOf(dossier)} durch ${recipient}.`,
    `The hub knows no supply of ${subjectOf(dossier)} by ${recipient} up to that date.`,
  );
}

/** Whether a Zuordnung began as an Ersatzversorgung. Undefined where the hub does not know why it began. */
export function beganAsErsatzversorgung({ startReason }: Zuordnung): boolean | undefined {
  if (startReason === undefined) return undefined;
  return (
    startReason.startsWith('EOG_') || ['ERSATZBELIEFERUNG', 'KUENDIGUNG_LIEFERANTENRAHMENVERTRAG'].includes(startReason)
  );
}

/** The day on which an Ersatzversorgung that began with this Zuordnung has run out. */
export function endOfErsatzversorgung({ from }: Zuordnung): number {
  return addMonths(germanDay(from), ERSATZVERSORGUNG_MONTHS);
}

/** The Transaktionsgrund with which a supplier's end at the request's date has been confirmed before, if it has. */
export async function confirmedEnd(dossier: Dossier, supplier: MpId): Promise<string | undefined> {
  const date = endOf(dossier);
  const ended = (await zuordnungenOfSupplier(dossier, supplier)).find(({ until }) => until === date);
  // Consent to a 55010 ends nothing by itself, as the Anmeldung may yet be withdrawn.
  const pids = ended ? ['55004', '55007', '55010'] : ['55004', '55007'];
  const earlier = (await dossier.records.history(subjectOf(dossier))).findLast((exchange) => {
    const { id, pid, sender, recipient } = exchange.request;
    if (id === dossier.request.id || !pids.includes(pid)) return false;
    const confirmation = confirmationIn(exchange);
    const confirmedDate = confirmation?.date('93') ?? confirmation?.date('92');
    return [sender, recipient].includes(supplier) && confirmedDate === date;
  });
  if (earlier) return earlier.request.reason;
  return ended?.endReason && TRANSAKTIONSGRUENDE[ended.endReason as Transaktionsgrund].code;
}

/** The earliest end of this Zuordnung that the recipient has asked the NB for, and has had no answer to. */
export async function pendingAbmeldung(dossier: Dossier, { from }: Zuordnung): Promise<Instant | undefined> {
  const dates = (await openAbmeldungen(dossier)).flatMap((one) => one.date('93') ?? []).filter((date) => date > from);
  return dates.length > 0 ? Math.min(...dates) : undefined;
}

/** The recipient's own Abmeldungen at the object of the request that await their answer. */
export async function openAbmeldungen(dossier: Dossier): Promise<ProcessMessage[]> {
  const { records, request } = dossier;
  const open: ProcessMessage[] = [];
  for (const exchange of await records.history(subjectOf(dossier))) {
    const own = exchange.request;
    if (own.pid === '55004' && own.sender === request.recipient && (await isOpen(records, exchange))) open.push(own);
  }
  return open;
}

export interface ContractEnd {
  date: Instant;
  /** The confirmation of another supplier's Kündigung, if that is what ends it. */
  confirmation?: ProcessMessage;
}

/**
 * When the recipient's contract for this Zuordnung ends, as far as the hub can see. A customer's own notice shows
 * too, as the supplier must send its Abmeldung when it confirms one (GPKE Teil 2, 1.2.1).
 */
export async function contractEndOf(dossier: Dossier, zuordnung: Zuordnung): Promise<ContractEnd | undefined> {
  const { records, request } = dossier;
  const ends: ContractEnd[] = [];
  const history = await records.history(subjectOf(dossier));
  // A Kündigung from before the supplier's own Anmeldung has ended an earlier contract, such as the former tenant's.
  const anmeldung = history.find(
    (one) => one.request.sender === request.recipient && confirmationIn(one)?.id === zuordnung.source,
  )?.request;
  for (const exchange of history) {
    const { pid, recipient, id, nachrichtendatum } = exchange.request;
    if (anmeldung && nachrichtendatum < anmeldung.nachrichtendatum) continue;
    const confirmation = confirmationIn(exchange);
    const date = confirmation?.date('93') ?? confirmation?.date('471');
    if (pid !== '55016' || recipient !== request.recipient || id === request.id) continue;
    if (date !== undefined && date > zuordnung.from) ends.push({ date, confirmation });
  }
  ends.push({ date: (await pendingAbmeldung(dossier, zuordnung)) ?? FOREVER }, { date: zuordnung.until });
  return ends.filter(({ date }) => date < FOREVER).sort((a, b) => a.date - b.date)[0];
}

/**
 * Whether the recipient supplies under § 38 EnWG on the day after the end that is asked for. It is undefined where the
 * hub cannot tell.
 */
export async function isInErsatzversorgung(dossier: Dossier, zuordnung: Zuordnung): Promise<boolean | undefined> {
  if (germanDay(endOf(dossier)) >= endOfErsatzversorgung(zuordnung)) return false;
  if (beganAsErsatzversorgung(zuordnung) === false) return false;
  const consent = (await dossier.records.history(subjectOf(dossier)))
    .filter(({ request }) => request.pid === '55013')
    .map(confirmationIn)
    .findLast((answer) => answer?.date('92') === zuordnung.from);
  const art = consent?.text('CCI', 'Z36', 2);
  return art === undefined ? undefined : art === 'ZC9';
}
