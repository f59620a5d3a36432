import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { flatMap } from '../groups.js';
import { contains, type Instant } from '../period.js';
import type { Grant } from '../state.js';
import { spanAt } from '../timeline.js';
import type { Node } from './node.js';

const MOVES: readonly (string | undefined)[] = ['EIN_AUSZUG', 'EOG_EIN_AUSZUG'] satisfies Transaktionsgrund[];

/** When a new tenant's supply begins at a MaLo, or at one that a MeLo serves. */
export function moveInsOf(node: Node): Instant[] {
  if (node.objekttyp === 'MESSLOKATION')
    return flatMap(node.serves, (link) => moveInsOf(link.to).filter((at) => contains(link, at)));
  if (node.objekttyp !== 'MARKTLOKATION') return [];
  return flatMap(node.supplierSpans.entries(), ([index, { from, zuordnung }]) => {
    const { startReason, began } = zuordnung;
    const followsMoveOut = startReason !== 'WECHSEL' && MOVES.includes(node.supplierSpans[index - 1]?.endReason);
    return (MOVES.includes(startReason) && began === from) || followsMoveOut ? [from] : [];
  }).filter((at) => at > node.since);
}

/** Marks a supplier's grants with the move-ins before which it had no role, and so never knew the former tenant. */
export function withMoveIns(grants: Grant[], moveIns: readonly Instant[]): Grant[] {
  const unseen = [...new Set(moveIns)].filter((at) => !spanAt(grants, at - 1)).sort((a, b) => a - b);
  return grants.map((grant) => {
    const own = unseen.filter((at) => at < grant.until);
    const supplies = grant.funktionen.every((one) => one === 'LF_VERBRAUCHEND' || one === 'LF_ERZEUGEND');
    return supplies && own.length > 0 ? { ...grant, moveIns: own } : grant;
  });
}
