import { FUNKTIONEN, type Funktion } from '../../katalog/market.js';
import { equal } from '../equal.js';
import { addTo, byText, extended, flatMap, groupBy, sort } from '../groups.js';
import { FOREVER, overlaps, type Period } from '../period.js';
import type { Buendel, Entry, Grant, Struktur } from '../state.js';
import type { MpId } from '../statement.js';
import { coalesce, covers, cut, during, inside, outside, stack, union, type Timeline } from '../timeline.js';
import { REFERENCES } from './keys.js';
import { moveInsOf, withMoveIns } from './move-ins.js';
import { linksOf, type Node, type Nodes, type Role } from './node.js';
import { isSupplier } from './roles.js';

/**
 * For each object, what each party is to it, and which of the objects around it that party may see. For the objects in
 * `sharing`, their graph tells the latter.
 */
export function grantsOf(nodes: Nodes, sharing: ReadonlySet<Node>): Map<Node, Record<MpId, Grant[]>> {
  const roles = new Map<Node, Map<MpId, Role[]>>();
  for (const node of nodes.values()) if (!sharing.has(node)) roles.set(node, rolesByParty(node));
  // Presence is the time in which a party has any role on an object. In a bundle, each member asks for all others'.
  const presences = new Map<readonly Role[], Period[]>();
  const presenceOf = (own: readonly Role[] | undefined): Timeline => {
    if (!own || own.length === 1) return own ?? [];
    if (!presences.has(own)) presences.set(own, union(own));
    return presences.get(own)!;
  };
  const grants = new Map<Node, Record<MpId, Grant[]>>();
  for (const node of nodes.values()) {
    const byParty = roles.get(node) ?? rolesByParty(node);
    const around = sharing.has(node) ? [] : neighboursOf(node, nodes);
    const moveIns = moveInsOf(node);
    const own: Record<MpId, Grant[]> = {};
    for (const party of sort([...byParty.keys()], byText)) {
      const held = stack(joined(byParty.get(party)!)).map((piece) => grantOf(piece, piece.spans));
      const limited = limitToOwnNeighbours(held, around, (neighbour) => presenceOf(roles.get(neighbour)!.get(party)));
      own[party] = coalesce(
        limited,
        (a, b) => equal(a.funktionen, b.funktionen) && a.throughTranche === b.throughTranche && equal(a.sees, b.sees),
      );
      if (moveIns.length > 0) own[party] = withMoveIns(own[party], moveIns);
    }
    grants.set(node, own);
  }
  return grants;
}

function rolesByParty(node: Node): Map<MpId, Role[]> {
  const existence = { from: node.since, until: FOREVER };
  const byParty = new Map<MpId, Role[]>();
  for (const { from, until, nb: party } of node.tenures) {
    if (node.since < until) addTo(byParty, party, { from: Math.max(from, node.since), until, party, funktion: 'NB' });
  }
  for (const role of node.roles) if (overlaps(role, existence)) addTo(byParty, role.party, cut(role, existence));
  return node.since < FOREVER ? byParty : new Map();
}

/** A NeLo has a role for each flat behind it. Stacking them all would cost their number times their periods. */
function joined(roles: readonly Role[]): readonly Role[] {
  if (roles.length <= FUNKTIONEN.length) return roles;
  return flatMap(groupBy(roles, ({ funktion, throughTranche }) => `${funktion} ${!!throughTranche}`).values(), (same) =>
    union(same).map((period) => extended(same[0]!, period)),
  );
}

function grantOf({ from, until }: Period, roles: readonly Role[]): Grant {
  if (roles.length === 1 && !roles[0]!.throughTranche) return { from, until, funktionen: [roles[0]!.funktion] };
  const holds = (funktion: Funktion): boolean => roles.some((role) => role.funktion === funktion);
  const funktionen = FUNKTIONEN.filter((funktion) => holds(funktion) && !(funktion === 'WEITERER_MSB' && holds('MSB')));
  const asSupplier = roles.filter(isSupplier);
  const throughTranche = asSupplier.length > 0 && asSupplier.every((role) => role.throughTranche);
  return throughTranche ? { from, until, funktionen, throughTranche } : { from, until, funktionen };
}

/** The objects that a node's bundle, edges and references name, and when. A bundle names the node itself too. */
function neighboursOf(node: Node, nodes: Nodes): [Node, Period[]][] {
  const periods = new Map<Node, Period[]>();
  const references = flatMap(REFERENCES[node.objekttyp], ({ path }) => linksOf(node, path, nodes));
  for (const links of [node.serves, node.incoming, references]) for (const link of links) addTo(periods, link.to, link);
  for (const run of runsOf(node.buendel)) {
    for (const { id } of run.struktur.positionen) addTo(periods, nodes.get(id)!, run);
  }
  return [...periods].map(([neighbour, own]) => [neighbour, union(own)]);
}

/** The periods for which a structure stays in a bundle, while others come and go. */
function runsOf(buendel: readonly Entry[]): (Period & { struktur: Struktur })[] {
  const runs: (Period & { struktur: Struktur })[] = [];
  const lastRuns = new Map<Struktur, Period>();
  for (const { from, until, value } of buendel) {
    for (const struktur of (value as Buendel).strukturen) {
      const last = lastRuns.get(struktur);
      if (last?.until === from) last.until = until;
      else {
        const run = { from, until, struktur };
        lastRuns.set(struktur, run);
        runs.push(run);
      }
    }
  }
  return runs;
}

/** Sets `sees` on a party's grants for the time in which it has no role on some of the objects around. */
function limitToOwnNeighbours(
  grants: Grant[],
  around: readonly [Node, Period[]][],
  presenceAt: (node: Node) => Timeline,
): Grant[] {
  if (around.every(([neighbour, periods]) => covers(presenceAt(neighbour), periods))) return grants;
  const hidden = inside(
    union(flatMap(around, ([neighbour, periods]) => outside(periods, presenceAt(neighbour)))),
    grants,
  );
  if (hidden.length === 0) return grants;
  const seen = flatMap(around, ([neighbour, periods]) =>
    inside(inside(periods, presenceAt(neighbour)), hidden).map(({ from, until }) => ({
      from,
      until,
      id: neighbour.id,
    })),
  );
  const limited = flatMap(stack<Period & { id?: string }>([...hidden, ...seen]), (piece) =>
    during(grants, piece).map((grant) =>
      extended(grant, { sees: flatMap(piece.spans, ({ id }) => (id ? [id] : [])).sort() }),
    ),
  );
  return [...outside(grants, hidden), ...limited].sort((a, b) => a.from - b.from);
}
