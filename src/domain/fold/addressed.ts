import { flatMap, groupBy } from '../groups.js';
import { ALWAYS, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { inside, outside, union } from '../timeline.js';
import { periodsOf, type Act } from './acts.js';
import type { Node } from './node.js';

const NEVER: readonly Period[] = [];

/**
 * Gives the time in which an act of a supplier or an MSB must not count. Any NB can claim an unknown object and assign
 * whom it likes, so a Zuordnung alone must not open to it what the party has told another NB.
 */
export function barredTimeOf(node: Node): (act: Act) => readonly Period[] {
  const toNb = node.acts.filter(({ toNb }) => toNb);
  const [first, second] = node.tenures;
  if (!second && toNb.every(({ recipient }) => recipient === first!.nb)) return () => NEVER;

  // A message to a third party names no NB, but repeats the data that its sender gives the NB for the same time.
  const elsewhere = new Map<MpId, Period[]>();
  for (const [sender, acts] of groupBy(toNb, (act) => act.sender)) {
    const heard = flatMap(acts, (act) => inside(union(periodsOf(act)), timeUnder(node, act.recipient!)));
    elsewhere.set(sender, outside(union(flatMap(acts, periodsOf)), union(heard)));
  }
  return (act) => {
    if (act.toNb) return outside([ALWAYS], timeUnder(node, act.recipient!));
    return act.pushed ? NEVER : (elsewhere.get(act.sender) ?? NEVER);
  };
}

/** The time in which an NB holds the object, or a successor that has it from this NB by handovers. */
function timeUnder({ tenures }: Node, recipient: MpId): Period[] {
  const heirs = new Set<MpId | undefined>();
  const own: Period[] = [];
  for (const tenure of tenures) {
    if (tenure.nb !== recipient && !heirs.has(tenure.givenBy)) continue;
    heirs.add(tenure.nb);
    own.push(tenure);
  }
  return union(own);
}
