import type { Instant } from '../../../domain/period.js';
import { germanDay, startOfGermanDay } from '../../../domain/time.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { dateSegment, segment } from '../../../formats/utilmd/write/frame.js';
import { TRANSAKTIONSGRUENDE } from '../../../katalog/transaktionsgruende.js';
import { needToAnswer, subjectOf, type Dossier } from '../dossier/dossier.js';
import { firstOfMonth, LAST_DAY } from '../rules/common.js';
import { pendingAbmeldung, zuordnungenOfSupplier } from '../rules/ends.js';
import type { Plan } from './plan.js';

/** The first day from `end` on for which the NB must take an Abmeldung of today (E_0607). */
function firstPossible(end: Instant, generates: boolean, now: Instant): Instant {
  const lastDayFor = generates ? LAST_DAY.oneMonth : LAST_DAY.usual;
  let day = germanDay(end);
  while (lastDayFor(startOfGermanDay(day)) < germanDay(now) || (generates && day !== firstOfMonth(day))) day++;
  return startOfGermanDay(day);
}

/** A supplier that confirms a Kündigung must start the Lieferende with it, unless it has (GPKE Teil 2, 1.2.2, step 3). */
export async function addAbmeldung(dossier: Dossier, end: Instant, plan: Plan): Promise<void> {
  const { request, records, now } = dossier;
  const id = subjectOf(dossier);
  const date = firstPossible(end, request.ergaenzung !== 'ZW4', now);
  const supply = (await zuordnungenOfSupplier(dossier, request.recipient)).findLast(({ from }) => from < end);
  if (!supply || Math.min(supply.until, (await pendingAbmeldung(dossier, supply)) ?? Infinity) <= date) return;

  const isTranche = (await records.view(id))?.objekttyp === 'TRANCHE';
  const values = await records.values(isTranche ? 'TRANCHE' : 'MARKTLOKATION', id, date - 1);
  plan.drafts.push({
    recipient: needToAnswer(values?.netzbetreiber, `The hub knows no NB of ${id} to send the Abmeldung to.`),
    kategorie: 'E02',
    pid: '55004',
    dates: [dateSegment('93', date)],
    reason: [TRANSAKTIONSGRUENDE.KUENDIGUNG_DURCH_KUNDE.code, isTranche ? 'ZW5' : request.ergaenzung],
    locations: [segment('LOC', isTranche ? LOC.tranche : LOC.malo, id)],
  });
}
