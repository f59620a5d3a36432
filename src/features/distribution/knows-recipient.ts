import type { Period } from '../../domain/period.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import { spanAt, stack, union } from '../../domain/timeline.js';
import { namedUnder } from '../../domain/view-buendel.js';
import { partiesAt } from '../../domain/view.js';
import { ROLLE_OF } from '../../katalog/market.js';
import type { Route } from './plan/route.js';
import type { Truth } from './plan/truth.js';

/**
 * The time in which a sender may read who its recipient is. Outside that time, a Schiefstand or a delivery would tell
 * it who holds a role, or until when. `entitled` says whether the Vorgang has data for the recipient, or only "Keine
 * Daten".
 */
export function knowsRecipient({ sender, recipient, subject, use }: Route, entitled: boolean, truth: Truth): Period[] {
  const rolePaths = use.receivers.map((one) => ZUORDNUNG_PATHS[ROLLE_OF[one] as keyof typeof ZUORDNUNG_PATHS]);
  // The supplier of a MeLo, NeLo, TR or SR is named on the MaLos that it serves.
  const own = truth.view(subject.id, sender);
  const malos = own ? namedUnder(own, 'marktlokationen').keys() : [];
  const views = [...new Set([subject.id, ...malos])].flatMap((id) => truth.view(id, sender) ?? []);
  const known = views.flatMap((view): Period[] => {
    if (view.access.every(({ lens }) => lens.funktionen.includes('NB'))) return [...view.access];
    const holders = Object.values(ZUORDNUNG_PATHS).flatMap((one) => view.track(one));
    return stack<Period>([...view.access, ...holders]).filter(({ from }) => {
      const lens = spanAt(view.access, from)?.lens;
      if (lens?.funktionen.includes('NB')) return true;
      if (entitled) return partiesAt(view, from).some(({ party }) => party === recipient);
      return rolePaths.every((one) => lens?.reach.get(one) === 'all');
    });
  });
  return union(known);
}
