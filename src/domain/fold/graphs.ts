import type { SizeLimit, Spend } from '../buendel/size-limit.js';
import { Graph, type GraphLink } from '../graph.js';
import { byText, cached, connectedParts, flatMap, groupBy, sort } from '../groups.js';
import type { Memberships, Stint } from '../memberships.js';
import type { Grant } from '../state.js';
import type { MpId } from '../statement.js';
import { union, type Timeline } from '../timeline.js';
import { REFERENCES } from './keys.js';
import { firstNbOf, linksOf, type Link, type Node, type Nodes } from './node.js';

/** Up to this many connected objects, each one's state holds its bundle and edges, so that one row answers a look-up. */
export const MAX_INLINE_OBJECTS = 16;
const MAX_INLINE_STINTS = 1_000;
const KEY_PREFIX = 'graph:';

/** The size limit charges this many steps for comparing what one party sees of one link. */
const LOOK = 1 / 25;

/** Objects that are ever connected, by a bundle or a link, and are so many that they share a graph. */
export interface Crowd {
  nodes: Node[];
  stints: Stint[];
}

export function findCrowds(nodes: Nodes, stints: readonly Stint[], limit: SizeLimit, maxInline: number): Crowd[] {
  if (nodes.size <= Math.min(maxInline, limit.maxObjects) && stints.length <= MAX_INLINE_STINTS) return [];
  const strukturen = new Set(stints.map(({ struktur }) => struktur));
  const groups = [
    ...[...strukturen].map(({ positionen }) => positionen.map(({ id }) => id)),
    ...flatMap(nodes.values(), ({ id, incoming }) =>
      incoming.length > 0 ? [[id, ...incoming.map(({ to }) => to.id)]] : [],
    ),
  ];
  const crowdOf = new Map<string, Crowd>();
  const crowds = connectedParts(groups, (ids) => ids).map((part) => {
    const ids = sort([...new Set(flatMap(part, (group) => group))], byText);
    limit.count(ids.length);
    const crowd: Crowd = { nodes: ids.map((id) => nodes.get(id)!), stints: [] };
    for (const id of ids) crowdOf.set(id, crowd);
    return crowd;
  });
  for (const stint of stints) crowdOf.get(stint.struktur.positionen[0]!.id)!.stints.push(stint);
  return crowds.filter((crowd) => crowd.nodes.length > maxInline || crowd.stints.length > MAX_INLINE_STINTS);
}

/** The key of a crowd's graph. It names the object that the hub has known longest, so it stays while others join. */
export function graphKeyOf({ nodes }: Crowd): string {
  const first = nodes.reduce((a, b) => (b.tenures[0]!.source < a.tenures[0]!.source ? b : a));
  return KEY_PREFIX + first.id;
}

export function isGraphKey(key: string): boolean {
  return key.startsWith(KEY_PREFIX);
}

/** The graph of a crowd, in an order that depends only on its content, so that equal graphs are encoded alike. */
export function graphOf(
  crowd: Crowd,
  nodes: Nodes,
  memberships: Memberships,
  grants: ReadonlyMap<Node, Record<MpId, Grant[]>>,
  spend: Spend,
): Graph {
  const links: GraphLink[] = [];
  const addLinks = (source: string, all: readonly Link[], serves: boolean): void => {
    for (const [target, own] of sort([...groupBy(all, ({ to }) => to.id)], (a, b) => byText(a[0], b[0])))
      for (const { from, until } of union(own)) links.push({ from, until, source, target, serves });
  };
  const presences = new Map<MpId, Map<string, Timeline>>();
  for (const node of crowd.nodes) {
    addLinks(node.id, node.serves, true);
    addLinks(
      node.id,
      flatMap(REFERENCES[node.objekttyp], ({ path }) => linksOf(node, path, nodes)),
      false,
    );
    for (const [party, own] of Object.entries(grants.get(node)!))
      cached(presences, party, () => new Map<string, Timeline>()).set(node.id, own.length > 1 ? union(own) : own);
  }
  const objects = new Map(crowd.nodes.map(({ id, objekttyp }) => [id, objekttyp]));
  const graph = new Graph({ objects, stints: crowd.stints, links, presences }, memberships);

  // Each party's view of an object walks its links, and the bundle too where a link leads to a stray.
  for (const node of crowd.nodes) {
    const neighbours = graph.neighboursOf(node.id);
    const walked = neighbours.length + (neighbours.some(({ id }) => graph.strays.has(id)) ? crowd.stints.length : 0);
    spend(firstNbOf(node), Object.keys(grants.get(node)!).length * walked * LOOK);
  }
  return graph;
}
