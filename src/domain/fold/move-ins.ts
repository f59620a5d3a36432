import type { Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { flatMap } from '../groups.js';
import { contains, type Instant } from '../period.js';
import type { Grant } from '../state.js';
import { spanAt } from '../timeline.js';
import { is } from './acts.js';
import { nbAuthority } from './authority.js';
import type { Node } from './node.js';

const MOVES: readonly (string | undefined)[] = ['EIN_AUSZUG', 'EOG_EIN_AUSZUG'] satisfies Transaktionsgrund[];

/** When a new tenant's supply begins at a MaLo, or at one that a MeLo serves. */
export function moveInsOf(node: Node): Instant[] {
  if (node.objekttyp === 'MESSLOKATION')
    return flatMap(node.serves, (link) => moveInsOf(link.to).filter((at) => contains(link, at)));
  if (node.objekttyp !== 'MARKTLOKATION') return [];
  const moves = [...movesAt(node), ...movesOfSupplies(node)];
  if (moves.length === 0) return [];
  // The first supply from the day of a move on is the new tenant's, even if it calls itself a switch.
  return flatMap(node.supplierSpans.entries(), ([index, { from }]) => {
    const since = node.supplierSpans[index - 1]?.until ?? -Infinity;
    return from > node.since && moves.some((date) => since <= date && date <= from) ? [from] : [];
  });
}

/** The days for which the NB has confirmed a move. The tenant changes even if that supply is cancelled or replaced. */
function movesAt(node: Node): Instant[] {
  return flatMap(node.acts, (act) => {
    if (!is(act, 'word') || act.claim.word.rolle !== 'LF' || !MOVES.includes(act.claim.word.reason)) return [];
    const { date } = act.claim.word;
    return nbAuthority(node, act).some(({ from, until }) => from <= date && date <= until) ? [date] : [];
  });
}

/** A supply may also be that of a Kundenanlage, or begin later than its word says because its NB's time does. */
function movesOfSupplies({ supplierSpans }: Node): Instant[] {
  return flatMap(supplierSpans, ({ zuordnung, until, endReason }) => [
    ...(MOVES.includes(zuordnung.startReason) ? [zuordnung.began] : []),
    ...(MOVES.includes(endReason) ? [until] : []),
  ]);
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
