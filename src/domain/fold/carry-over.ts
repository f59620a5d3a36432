import type { SizeLimit } from '../buendel/size-limit.js';
import { flatMap, groupBy, sort } from '../groups.js';
import type { Instant } from '../period.js';
import { outside } from '../timeline.js';
import { is, startOf, type Act } from './acts.js';
import { nbAuthority } from './authority.js';
import { objectsOf } from './keys.js';
import { Ledger } from './ledger.js';
import { foldNetzbetreiber } from './netzbetreiber.js';
import type { Nodes } from './node.js';

/** The size limit charges this many steps for finding one object's NB again, which is quick and keeps nothing in memory. */
const REFOLD = 1 / 4;

const byArrival = (a: Act, b: Act): number => a.arrival - b.arrival;

/**
 * Lets a push that arrived before the hub knew of a handover still apply after the day of that handover. If the push
 * were cut off at that day, it would uncover what it had replaced, and a supplier that it had removed could read again.
 * UTILMD is left to its dates, as its order of arrival must not matter.
 */
export function carryOverPushes(acts: readonly Act[], nodes: Nodes, limit: SizeLimit): void {
  const handovers = sort(
    acts.filter((act) => is(act, 'handover')),
    byArrival,
  );
  if (handovers.length === 0) return;
  /** For each handover, the earliest day of any that arrived with it or later. */
  const earliest = handovers.map(({ claim }) => claim.from);
  for (let at = earliest.length - 2; at >= 0; at--) earliest[at] = Math.min(earliest[at]!, earliest[at + 1]!);
  const spend = limit.meter();
  /** How many handovers had arrived before the push in hand, and who held the objects by those. */
  let count = 0;
  let holders: Nodes | undefined;
  const holdersOnArrival = ({ arrival, sender }: Act): Nodes => {
    if (holders) return holders;
    // Another NB's push among these objects must not learn their number from the limit.
    spend(sender, [...nodes.values()].filter(({ netzbetreiber }) => netzbetreiber.has(sender)).length * REFOLD);
    const known = acts.filter((act) => !is(act, 'handover') || act.arrival < arrival);
    return (holders = foldNetzbetreiber(known, new Ledger()));
  };

  const byStatement = groupBy(acts, ({ id }) => id);
  // A push's values, supplier and bundle periods are acts of their own, and stand or fall together.
  const beginsBefore = ({ id }: Act, day: Instant): boolean => byStatement.get(id)!.some((part) => startOf(part) < day);

  for (const act of sort(
    acts.filter((one) => one.pushed && !is(one, 'handover')),
    byArrival,
  )) {
    for (; count < handovers.length && handovers[count]!.arrival < act.arrival; count++) holders = undefined;
    if ((earliest[count] ?? Infinity) > act.date) continue;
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
