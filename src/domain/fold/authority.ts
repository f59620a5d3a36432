import { ROLLE_OF, type Funktion } from '../../katalog/market.js';
import { FOREVER, type Period } from '../period.js';
import { coalesce, outside, overlay, spanAt, union, type Timeline } from '../timeline.js';
import type { Act } from './acts.js';
import type { Authority, Node } from './node.js';

/** The time in which an NB's act counts: the NB's own time, and the time after it if the act predates the handover. */
export function nbAuthority(node: Node, act: Act): Authority[] {
  const own = tenuresOf(node, act).map(({ from, until }) => ({
    from,
    until: act.date < until ? FOREVER : until,
    rank: from,
  }));
  const carried = node.carriedOver?.get(act);
  if (carried) return coalesce(overlay([...own, ...carried]), (a, b) => a.rank === b.rank);
  return own.length > 1 ? overlay(own) : own;
}

export function tenuresOf(node: Node, act: Act): Period[] {
  return (act.rolle ?? 'NB') === 'NB' ? node.tenures.filter(({ nb }) => nb === act.sender) : [];
}

/** Whether `other` comes from an NB that got the object after the sender of `act` first held it. */
export function isOfSuccessor(node: Node, other: Act, act: Act): boolean {
  const since = tenuresOf(node, act)[0]?.from ?? FOREVER;
  return other.sender !== act.sender && tenuresOf(node, other).some(({ from }) => from > since);
}

/** The time in which an act's sender holds one of these Funktionen, other than as the NB. */
export function roleAuthority(node: Node, act: Act, funktionen: readonly Funktion[]): Authority[] {
  const roles = node.roles.filter(
    ({ party, funktion, throughTranche }) =>
      party === act.sender &&
      !throughTranche &&
      funktionen.includes(funktion) &&
      (act.rolle === undefined || act.rolle === ROLLE_OF[funktion]),
  );
  return union(roles).map(({ from, until }) => ({ from, until, rank: 0 }));
}

/** A push must stay within its sender's own time, where an open end means "for as long as I am assigned". */
export function mayPush(own: Timeline, period: Period): boolean {
  return period.until === FOREVER ? spanAt(own, period.from) !== undefined : outside([period], own).length === 0;
}

/** Sorts the weakest first: a later NB beats an earlier one, and otherwise the newer act wins. */
export function byStrength(a: { rank: number; act: Act }, b: { rank: number; act: Act }): number {
  return a.rank - b.rank || a.act.order - b.act.order;
}
