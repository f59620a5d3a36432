import type { Instant } from '../../../domain/period.js';
import type { Zuordnung } from '../../../domain/state.js';
import { dateSegment, segment } from '../../../formats/utilmd/write/frame.js';
import { TRANSAKTIONSGRUENDE } from '../../../katalog/transaktionsgruende.js';
import { needToAnswer, subjectOf, type Dossier } from '../dossier/dossier.js';
import { firstPossibleDate } from '../rules/common.js';
import { openAbmeldungen, pendingAbmeldung, zuordnungenOfSupplier } from '../rules/ends.js';
import { ARTEN } from '../utilmd/arten.js';
import type { Plan } from './plan.js';

/**
 * A supplier that confirms a Kündigung must start the Lieferende with it, unless it has done so before (GPKE Teil 2,
 * 1.2.2, step 3). A supply that would begin as its contract ends is cancelled.
 */
export async function addAbmeldung(dossier: Dossier, end: Instant, plan: Plan): Promise<void> {
  const { request, records, now } = dossier;
  const id = subjectOf(dossier);
  const own = await zuordnungenOfSupplier(dossier, request.recipient);
  // Where one supply ends as the next begins, the later one may be another customer's.
  const supply = own.find(({ from, until }) => from <= end && end <= until);
  if (!supply) return;

  const at = Math.max(supply.from, end - 1);
  const tranche = await records.values('TRANCHE', id, at);
  const { energierichtung, kundenanlage } = (await records.values('MARKTLOKATION', id, at)) ?? {};
  const generates = !!tranche || (energierichtung ? energierichtung === 'ERZEUGUNG' : request.ergaenzung !== 'ZW4');
  const date = firstPossibleDate(end, now, generates);
  const leaves = Math.min(supply.until, (await pendingAbmeldung(dossier, supply)) ?? Infinity) <= date;
  if (leaves || (await isBeingCancelled(dossier, supply))) return;

  const { code, loc } = ARTEN[tranche ? 'TRANCHE' : generates ? 'ERZEUGEND' : kundenanlage ? 'RUHEND' : 'VERBRAUCHEND'];
  const cancels = date === supply.from;
  const values = await records.values(tranche ? 'TRANCHE' : 'MARKTLOKATION', id, cancels ? date : date - 1);
  plan.drafts.push({
    recipient: needToAnswer(values?.netzbetreiber, `The hub knows no NB of ${id} to send the Abmeldung to.`),
    kategorie: 'E02',
    pid: '55004',
    dates: [dateSegment(cancels ? '92' : '93', date)],
    reason: [TRANSAKTIONSGRUENDE[cancels ? 'AUFHEBUNG_WEGEN_VERTRAGSAUFHEBUNG' : 'KUENDIGUNG_DURCH_KUNDE'].code, code],
    locations: [segment('LOC', loc, id)],
  });
}

async function isBeingCancelled(dossier: Dossier, { from }: Zuordnung): Promise<boolean> {
  return (await openAbmeldungen(dossier)).some((one) => !one.date('93') && one.date('92') === from);
}
