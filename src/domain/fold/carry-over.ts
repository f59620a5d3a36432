import { flatMap, groupBy } from '../groups.js';
import type { Instant } from '../period.js';
import { outside } from '../timeline.js';
import { is, startOf, type Act } from './acts.js';
import { nbAuthority } from './authority.js';
import { objectsOf } from './keys.js';
import { Ledger } from './ledger.js';
import { foldNetzbetreiber } from './netzbetreiber.js';
import type { Nodes } from './node.js';

/**
 * Lets a push keep the reach that it had on arrival, where the hub has since learnt of a handover on or before its date.
 * Cut off at that day, it would uncover what it had replaced, and a supplier that it had removed would read again.
 * UTILMD is left to its dates, as its order of arrival must not matter.
 */
export function carryOverPushes(acts: readonly Act[], nodes: Nodes): void {
  const handovers = acts.filter((act) => is(act, 'handover'));
  if (handovers.length === 0) return;
  const byHandoversKnown = new Map<number, Nodes>();
  const holdersOnArrival = ({ arrival }: Act): Nodes => {
    const count = handovers.filter((handover) => handover.arrival < arrival).length;
    if (!byHandoversKnown.has(count)) {
      const known = acts.filter((act) => !is(act, 'handover') || act.arrival < arrival);
      byHandoversKnown.set(count, foldNetzbetreiber(known, new Ledger()));
    }
    return byHandoversKnown.get(count)!;
  };

  const byStatement = groupBy(acts, ({ id }) => id);
  // A push's values, supplier and bundle periods are acts of their own, and stand or fall together.
  const beginsBefore = ({ id }: Act, day: Instant): boolean => byStatement.get(id)!.some((part) => startOf(part) < day);

  for (const act of acts) {
    if (!act.pushed || is(act, 'handover')) continue;
    if (!handovers.some(({ arrival, claim }) => arrival >= act.arrival && claim.from <= act.date)) continue;
    for (const id of new Set(objectsOf(act.claim).map((object) => object.id))) {
      const [node, then] = [nodes.get(id), holdersOnArrival(act).get(id)];
      if (!node || !then) continue;
      const byDate = nbAuthority(node, act);
      const lost = outside(nbAuthority(then, act), byDate);
      const carried = flatMap(byDate, ({ until, rank }) =>
        lost.filter(({ from }) => from === until && beginsBefore(act, until)).map((span) => ({ ...span, rank })),
      );
      if (carried.length > 0) (node.carriedOver ??= new Map()).set(act, carried);
    }
  }
}
