import type { Funktion } from '../../katalog/market.js';
import type { Spend } from '../buendel/size-limit.js';
import { cached, extended, flatMap, groupBy } from '../groups.js';
import type { BuendelHistory } from '../memberships.js';
import { overlaps, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { cut, during, inside, outside, overlay, union } from '../timeline.js';
import { is, type Act } from './acts.js';
import { byStrength, nbAuthority } from './authority.js';
import type { Ledger } from './ledger.js';
import { firstNbOf, linksOf, type Node, type Nodes, type Role, type ZuordnungSpan } from './node.js';

/** Gives each object its suppliers and meter operators, its own and those that reach it through the graph. */
export function assignRoles(nodes: Nodes, spend: Spend): void {
  const all = [...nodes.values()];
  const inherit = (node: Node, roles: readonly Role[]): void => {
    spend(firstNbOf(node), roles.length);
    for (const role of roles) node.roles.push(role);
  };
  const bundleMsbs = new Map<BuendelHistory, Role[]>();
  for (const node of all) {
    node.roles.push(...supplierRoles(node), ...rolesNamedBy(node, 'messstellenbetreiber', 'MSB'));
    for (const membership of node.memberships) {
      const roles = cached(bundleMsbs, membership.history, () => weitereMsb(membership.history, nodes));
      inherit(
        node,
        flatMap(roles, (role) => (overlaps(role, membership) ? [cut(role, membership)] : [])),
      );
    }
  }
  for (const tranche of all.filter(({ objekttyp }) => objekttyp === 'TRANCHE')) {
    for (const link of linksOf(tranche, 'marktlokation', nodes)) {
      const suppliers = rolesDuring(tranche, link, isSupplier);
      inherit(
        link.to,
        suppliers.map((role) => extended(role, { throughTranche: true })),
      );
      // The format gives a Tranche no MSB of its own.
      inherit(
        tranche,
        rolesDuring(link.to, link, (role) => !isSupplier(role)),
      );
    }
  }
  for (const node of all) {
    for (const link of node.serves) {
      const suppliers = rolesDuring(link.to, link, isSupplier);
      inherit(
        node,
        suppliers.map((role) => extended(role, { throughTranche: false })),
      );
    }
  }
}

/** Every Abrechnungsdatum names an ÜNB, but it holds its role only while it has a task at the MaLo. */
export function assignUenb(nodes: Nodes, ledger: Ledger): void {
  for (const node of nodes.values()) {
    if (node.objekttyp !== 'MARKTLOKATION') continue;
    const named = rolesNamedBy(node, 'uebertragungsnetzbetreiber', 'UENB');
    const busy = union([
      ...whileValueIs(node, 'aggregationsverantwortung', 'UENB'),
      ...whileValueIs(node, 'prognosegrundlage', 'WERTE'),
    ]);
    node.roles.push(...inside(named, busy));
    for (const [party, tasks] of tasksOf(node, ledger)) {
      const others = named.filter((role) => role.party !== party);
      node.roles.push(
        ...outside(tasks, others).map(({ from, until }): Role => ({ from, until, party, funktion: 'UENB' })),
      );
    }
  }
  for (const node of nodes.values()) {
    if (node.objekttyp !== 'TRANCHE') continue;
    for (const link of linksOf(node, 'marktlokation', nodes)) {
      node.roles.push(...rolesDuring(link.to, link, ({ funktion }) => funktion === 'UENB'));
    }
  }
}

export function isSupplier({ funktion }: Role): boolean {
  return funktion === 'LF_VERBRAUCHEND' || funktion === 'LF_ERZEUGEND';
}

function supplierRoles(node: Node): Role[] {
  if (node.supplierSpans.length === 0) return [];
  const spans = flatMap(node.supplierSpans, (span) => whileBinding(node, span, span.supplier));
  const generating = node.objekttyp === 'TRANCHE' ? spans : whileValueIs(node, 'energierichtung', 'ERZEUGUNG');
  const as = (funktion: Funktion, own: ZuordnungSpan[]): Role[] =>
    own.map(({ from, until, supplier: party, zuordnung }) => ({
      from,
      until,
      party,
      funktion,
      confirmed: zuordnung.confirmed,
    }));
  return [...as('LF_ERZEUGEND', inside(spans, generating)), ...as('LF_VERBRAUCHEND', outside(spans, generating))];
}

/** The role "weiterer MSB" for the MSB of each member of a bundle, while it is a member. */
function weitereMsb({ members }: BuendelHistory, nodes: Nodes): Role[] {
  const roles = flatMap(members, (member) =>
    during(rolesNamedBy(nodes.get(member.id)!, 'messstellenbetreiber', 'MSB'), member),
  );
  return flatMap(
    groupBy(roles, ({ party }) => party),
    ([party, own]) => union(own).map(({ from, until }): Role => ({ from, until, party, funktion: 'WEITERER_MSB' })),
  );
}

function tasksOf(node: Node, ledger: Ledger): [MpId, Period[]][] {
  const acts = node.acts.filter((act) => is(act, 'uenbTask'));
  if (acts.length === 0) return [];
  const layers = flatMap(acts, (act) =>
    flatMap(act.claim.periods, (period) =>
      during(nbAuthority(node, act), period).map((span) => extended(span, { act, hasTask: period.hasTask })),
    ),
  );
  for (const { act } of layers) ledger.apply(act);
  return [...groupBy(layers, ({ act }) => act.recipient!)].map(([party, own]) => [
    party,
    overlay(own.sort(byStrength)).filter(({ hasTask }) => hasTask),
  ]);
}

function rolesNamedBy(node: Node, path: string, funktion: Funktion): Role[] {
  const layers = flatMap(node.values.get(path) ?? [], (layer) => whileBinding(node, layer, layer.value as MpId));
  return layers.map(({ from, until, value }) => ({ from, until, party: value as MpId, funktion }));
}

/**
 * A role that an NB gives its own MP-ID ends with its time. Else it could claim an object, name itself, hand the object to
 * its real NB, and go on reading what is sent to that one.
 */
function whileBinding<T extends Period & { act: Act }>(node: Node, said: T, party: MpId): T[] {
  if (party !== said.act.sender || !node.netzbetreiber.has(party)) return [said];
  const tenures = node.tenures.filter(({ nb }) => nb === party);
  return inside([said], tenures);
}

function whileValueIs(node: Node, path: string, value: string): Period[] {
  return node.values.get(path)?.filter((layer) => layer.value === value) ?? [];
}

function rolesDuring(node: Node, period: Period, wanted: (role: Role) => boolean): Role[] {
  return flatMap(node.roles.filter(wanted), (role) => during([role], period));
}
