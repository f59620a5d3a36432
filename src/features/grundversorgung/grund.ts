import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import type { Records } from '../ebd/dossier/records.js';
import { confirmationIn } from '../ebd/dossier/replies.js';
import { beganAsErsatzversorgung } from '../ebd/rules/ends.js';
import type { Gap } from './store/gap.js';

/** The reason of a 55013, by the reason for which the supply before it has ended. Any other end counts as a move. */
const GRUND_AFTER: Partial<Record<string, Transaktionsgrund>> = {
  WECHSEL: 'EOG_KUENDIGUNG_DURCH_KUNDE',
  KUENDIGUNG_DURCH_KUNDE: 'EOG_KUENDIGUNG_DURCH_KUNDE',
  KUENDIGUNG_DURCH_LIEFERANT: 'EOG_KUENDIGUNG_DURCH_LIEFERANT',
  KUENDIGUNG_LIEFERANTENRAHMENVERTRAG: 'KUENDIGUNG_LIEFERANTENRAHMENVERTRAG',
  FEHLENDE_ZUORDNUNGSERMAECHTIGUNG: 'EOG_ERLOESCHEN_ZUORDNUNGSERMAECHTIGUNG',
  FEHLENDE_ZUORDNUNGSERMAECHTIGUNG_ZEITREIHENTYP: 'EOG_ERLOESCHEN_ZUORDNUNGSERMAECHTIGUNG',
};

const [MOVE, SWITCH, CANCELLED_FOR_MOVE] = ['E01', 'E03', 'ZG9'];

/** Why a gap has come about. The reason decides whether the 55013 names the former customer, so in doubt it is a move. */
export async function grundOf(records: Records, { lokationId: id, from, until }: Gap): Promise<Transaktionsgrund> {
  const zuordnungen = await records.zuordnungen(id);
  if (!zuordnungen.some((one) => one.from < from)) return 'EOG_NEUANLAGE';

  // A cancelled supply has left no Zuordnung, but its messages still tell what has happened on that day.
  const settled = (await records.history(id))
    .filter(
      (one) => ['55002', '55038'].includes(one.request.pid) || (one.request.pid === '55004' && confirmationIn(one)),
    )
    .map(({ request }) => request);
  const reasons = settled.filter((one) => (one.date('92') ?? one.date('93')) === from).map(({ reason }) => reason);
  const limits = settled.filter((one) => one.pid === '55002' && one.date('93') === from).map((one) => one.limitReason);
  if ([...reasons, ...limits].some((reason) => reason === MOVE || reason === CANCELLED_FOR_MOVE))
    return 'EOG_EIN_AUSZUG';

  const before = zuordnungen.find((one) => one.until === from);
  const endReason = before?.endReason ?? '';
  const followedBySwitch =
    reasons.includes(SWITCH) || zuordnungen.some((one) => one.from === until && one.startReason === 'WECHSEL');
  const endedForSwitch = limits.includes(SWITCH) || (endReason === 'BEENDIGUNG_DER_ZUORDNUNG' && followedBySwitch);
  // Where the customer stays, the 55013 must name them. A Grundversorger may never have learnt the name, so its end
  // counts as a move.
  const isNamed = (await records.values('MARKTLOKATION', id, from - 1))?.kundeDesLieferanten !== undefined;
  if (!isNamed && before && beganAsErsatzversorgung(before)) return 'EOG_EIN_AUSZUG';
  return GRUND_AFTER[endedForSwitch && isNamed ? 'WECHSEL' : endReason] ?? 'EOG_EIN_AUSZUG';
}
