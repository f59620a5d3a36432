import { buendelOf } from '../edges.js';
import { flatMap, sort } from '../groups.js';
import { byStart, stack } from '../timeline.js';
import type { Node, Nodes } from './node.js';

/** Gives these objects their bundles period by period, to be stored in their own states. They must be few. */
export function shareBuendel(members: readonly Node[], nodes: Nodes): void {
  const histories = new Set(flatMap(members, ({ memberships }) => memberships.map(({ history }) => history)));
  const periods = flatMap(histories, ({ stints }) => stack(stints));
  for (const { from, until, spans: stints } of sort(periods, byStart)) {
    const value = buendelOf(stints);
    const partial = stints.some(({ complete }) => !complete);
    // A member of several structures has the newest as its source.
    for (const { struktur, source } of stints.toReversed()) {
      for (const { id } of struktur.positionen) {
        const node = nodes.get(id)!;
        if (node.buendel.at(-1)?.until === until) continue;
        node.buendel.push({ from, until, value, source });
        if (partial) node.partialBuendel.push({ from, until });
      }
    }
  }
}
