import { FUNKTIONEN } from '../../katalog/market.js';
import { equal } from '../equal.js';
import { groupBy } from '../groups.js';
import { FOREVER, type Period } from '../period.js';
import type { Buendel, Grant } from '../state.js';
import type { MpId } from '../statement.js';
import { coalesce, during, inside, outside, stack, union } from '../timeline.js';
import { REFERENCES } from './keys.js';
import { linksOf, type Node, type Nodes, type Role } from './node.js';
import { isSupplier } from './roles.js';

/** For each object, what each party is to it, and which of the objects around it that party may see. */
export function grantsOf(nodes: Nodes): Map<Node, Record<MpId, Grant[]>> {
  const roles = new Map([...nodes.values()].map((node) => [node, rolesByParty(node)]));
  const presence = new Map(
    [...roles].map(([node, byParty]) => [node, new Map([...byParty].map(([party, own]) => [party, union(own)]))]),
  );
  const grants = new Map<Node, Record<MpId, Grant[]>>();
  for (const [node, byParty] of roles) {
    const around = neighboursOf(node, nodes);
    const own: Record<MpId, Grant[]> = {};
    for (const party of [...byParty.keys()].sort()) {
      const held = stack(byParty.get(party)!).map(({ from, until, spans }) => grantOf({ from, until }, spans));
      const limited = limitSight(held, around, (neighbour) => presence.get(neighbour)!.get(party) ?? []);
      own[party] = coalesce(
        limited,
        (a, b) => equal(a.funktionen, b.funktionen) && a.throughTranche === b.throughTranche && equal(a.sees, b.sees),
      );
    }
    grants.set(node, own);
  }
  return grants;
}

function rolesByParty(node: Node): Map<MpId, Role[]> {
  const all = [
    ...node.tenures.map(({ from, until, nb }): Role => ({ from, until, party: nb, funktion: 'NB' })),
    ...node.roles,
  ];
  const existence = { from: node.since, until: FOREVER };
  return groupBy(
    all.flatMap((role) => during([role], existence)),
    ({ party }) => party,
  );
}

function grantOf(period: Period, roles: readonly Role[]): Grant {
  const held = new Set(roles.map(({ funktion }) => funktion));
  if (held.has('MSB')) held.delete('WEITERER_MSB');
  const supplies = roles.filter(isSupplier);
  const throughTranche = supplies.length > 0 && supplies.every((role) => role.throughTranche);
  return {
    ...period,
    funktionen: FUNKTIONEN.filter((funktion) => held.has(funktion)),
    ...(throughTranche && { throughTranche }),
  };
}

/** When each other object is named by its bundle, an edge or a reference. It is among them itself, as a member. */
function neighboursOf(node: Node, nodes: Nodes): [Node, Period[]][] {
  const links = [
    ...node.serves,
    ...node.incoming,
    ...REFERENCES[node.objekttyp].flatMap(({ path }) => linksOf(node, path, nodes)),
    ...node.buendel.flatMap(({ from, until, value }) =>
      (value as Buendel).strukturen.flatMap(({ positionen }) =>
        positionen.map(({ id }) => ({ from, until, to: nodes.get(id)! })),
      ),
    ),
  ];
  return [...groupBy(links, ({ to }) => to)].map(([neighbour, own]) => [neighbour, union(own)]);
}

function limitSight(
  grants: Grant[],
  around: readonly [Node, Period[]][],
  presenceAt: (node: Node) => Period[],
): Grant[] {
  if (around.length === 0) return grants;
  const hidden = inside(
    union(around.flatMap(([neighbour, periods]) => outside(periods, presenceAt(neighbour)))),
    grants,
  );
  if (hidden.length === 0) return grants;
  const seen = around.flatMap(([neighbour, periods]) =>
    inside(inside(periods, presenceAt(neighbour)), hidden).map(({ from, until }) => ({
      from,
      until,
      id: neighbour.id,
    })),
  );
  const limited = stack<Period & { id?: string }>([...hidden, ...seen]).flatMap((piece) =>
    during(grants, piece).map((grant) => ({ ...grant, sees: piece.spans.flatMap(({ id }) => id ?? []).sort() })),
  );
  return [...outside(grants, hidden), ...limited].sort((a, b) => a.from - b.from);
}
