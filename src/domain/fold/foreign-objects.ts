import { FOREVER } from '../period.js';
import { error, warning, type Problem } from '../problem.js';
import { describeInstant } from '../time.js';
import { during, spanAt } from '../timeline.js';
import { is, periodsOf, startOf, type Act } from './acts.js';
import { nbAuthority } from './authority.js';
import { objectsOf } from './keys.js';
import { speaksAsNb } from './netzbetreiber.js';
import type { Node, Nodes } from './node.js';

const MAX_NAMED = 10;

/**
 * Tells an NB which objects of one statement are not its own, if others are or would be. The status cannot, as one part
 * of a statement may count while its bundle does not. The problem never names who holds those objects.
 */
export function foreignObjectsProblem(acts: readonly Act[], nodes: Nodes): Problem | undefined {
  const named = new Set<string>();
  const foreign = new Set<string>();
  let from = FOREVER;
  let onlyReferences = true;
  for (const act of acts.filter(speaksAsNb)) {
    const subject = 'lokation' in act.claim ? nodes.get(act.claim.lokation.id) : undefined;
    for (const { id } of objectsOf(act.claim)) {
      named.add(id);
      const node = nodes.get(id);
      if (!node || speaksFor(node, act)) continue;
      foreign.add(id);
      from = Math.min(from, startOf(act));
      onlyReferences &&= subject !== undefined && subject !== node;
    }
  }
  if (foreign.size === 0 || foreign.size === named.size) return undefined;

  const { sender, pushed } = acts[0]!;
  const more = foreign.size > MAX_NAMED ? ` and ${foreign.size - MAX_NAMED} more` : '';
  const effect = pushed
    ? 'A push must name only objects of its sender.'
    : 'No value of such an object, no reference to it and no Lokationsbündel with it counts until that changes.';
  return (pushed ? error : warning)(
    onlyReferences ? 'INVALID_REFERENCE' : 'NOT_RESPONSIBLE',
    `As far as the hub knows, ${sender} is not the NB of ${[...foreign].slice(0, MAX_NAMED).join(', ')}${more} ` +
      `at ${describeInstant(from)}. ${effect} Check the ID; if it is right, ask the operator to push netzbetreiber.`,
  );
}

function speaksFor(node: Node, act: Act): boolean {
  const authority = nbAuthority(node, act);
  if (is(act, 'buendel')) return spanAt(authority, act.claim.from) !== undefined;
  // An end on the day of a handover still concerns the old NB's time.
  const reach = is(act, 'word') ? 1 : 0;
  return periodsOf(act).some(({ from, until }) => during(authority, { from: from - reach, until }).length > 0);
}
