import type { Period } from '../period.js';
import type { BuendelSpan } from './buendel.js';
import type { Link, Node, Nodes } from './node.js';

/**
 * Gives each member its bundle, and each MeLo, NeLo, TR and SR the MaLos that it serves. What stays the same for a member
 * is one period, however often its neighbours are restated: all later steps cost by the number of these.
 */
export function shareBuendel(spans: readonly BuendelSpan[], nodes: Nodes): void {
  const lastLinks = new Map<Node, Map<Node, Link>>();

  function serve(node: Node, to: Node, { from, until }: Period): void {
    if (!lastLinks.has(node)) lastLinks.set(node, new Map());
    const links = lastLinks.get(node)!;
    const last = links.get(to);
    if (last && last.until >= from) last.until = until;
    else {
      const link = { from, until, to };
      links.set(to, link);
      node.serves.push(link);
    }
  }

  for (const span of spans) {
    const { from, until, strukturen, value } = span;
    const partial = strukturen.some(({ complete }) => !complete);
    // A member of several structures has the newest as its source.
    for (const { positionen, source } of strukturen.toReversed()) {
      for (const position of positionen) {
        const node = nodes.get(position.id)!;
        for (const id of node.objekttyp === 'MARKTLOKATION' ? [] : position.serves) {
          const to = nodes.get(id)!;
          if (to.objekttyp === 'MARKTLOKATION') serve(node, to, span);
        }
        const last = node.buendel.at(-1);
        if (last?.until === until) continue;
        if (last?.until === from && last.value === value && last.source === source) last.until = until;
        else node.buendel.push({ from, until, value, source });
        if (partial) node.partialBuendel.push({ from, until });
      }
    }
  }
}
