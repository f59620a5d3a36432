import type { Spend } from '../buendel/size-limit.js';
import { cached, groupBy } from '../groups.js';
import type { Period } from '../period.js';
import { inside, spanAt, union } from '../timeline.js';
import { REFERENCES } from './keys.js';
import type { KnownStint } from './known-strukturen.js';
import type { Ledger } from './ledger.js';
import { existsFrom, firstNbOf, linksOf, type Node, type Nodes } from './node.js';

/**
 * Keeps a reference only while one NB holds both its ends. Otherwise an NB could open another's object to its own
 * suppliers, just by naming it.
 */
export function checkReferences(node: Node, nodes: Nodes, ledger: Ledger): void {
  for (const { path, to } of REFERENCES[node.objekttyp]) {
    const layers = node.values.get(path)?.flatMap((layer) => {
      const target = nodes.get(layer.value as string);
      const sound = target && target !== node && target.objekttyp === to;
      const together = sound
        ? node.tenures.flatMap((tenure) => inside([tenure], union(target.tenures.filter(({ nb }) => nb === tenure.nb))))
        : [];
      if (!spanAt(together, layer.from)) {
        const message = (): string =>
          `${path} of ${node.id} points to ${layer.value as string}, which is not another object of that type and of the same NB. Check the ID.`;
        if (layer.act.pushed) ledger.refuse(layer.act.id, 'INVALID_REFERENCE', message);
        else ledger.warn(layer.act.id, 'INVALID_REFERENCE', message);
      }
      const kept = inside([layer], together);
      if (target && kept[0]) existsFrom(target, kept[0].from);
      return kept;
    });
    if (layers) node.values.set(path, layers);
  }
}

/** Gives each MeLo, NeLo, TR and SR the MaLos that it serves, with one link for each unbroken period. */
export function linkServed(stints: readonly KnownStint[], nodes: Nodes, spend: Spend): void {
  const served = new Map<Node, Map<Node, Period[]>>();
  for (const [{ positionen }, own] of groupBy(stints, ({ shape }) => shape)) {
    const periods = union(own);
    for (const { id, serves } of positionen) {
      const node = nodes.get(id)!;
      for (const malo of node.objekttyp === 'MARKTLOKATION' ? [] : serves) {
        const to = nodes.get(malo)!;
        if (to.objekttyp !== 'MARKTLOKATION') continue;
        const times = cached(
          cached(served, node, () => new Map()),
          to,
          () => [],
        );
        if (periods.length > 1) spend(firstNbOf(node), periods.length);
        for (const { from, until } of periods) {
          const last = times.at(-1);
          if (last?.until === from) last.until = until;
          else times.push({ from, until });
        }
      }
    }
  }
  for (const [node, byMalo] of served) {
    for (const [to, times] of byMalo) for (const { from, until } of union(times)) node.serves.push({ from, until, to });
  }
}

/** Links each object back to those that point to it, and lets the SR or NeLo of a TR serve what the TR serves. */
export function linkNodes(nodes: Nodes, spend: Spend): void {
  for (const node of nodes.values()) {
    for (const { path } of REFERENCES[node.objekttyp]) {
      for (const link of linksOf(node, path, nodes)) {
        link.to.incoming.push({ from: link.from, until: link.until, to: node });
        if (node.objekttyp !== 'TECHNISCHE_RESSOURCE') continue;
        spend(firstNbOf(node), node.serves.length);
        for (const served of node.serves) link.to.serves.push(...inside([served], [link]));
      }
    }
  }
  for (const node of nodes.values()) {
    for (const { from, until, to } of node.serves) to.incoming.push({ from, until, to: node });
  }
}
