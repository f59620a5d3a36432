import type { Funktion } from '../../katalog/market.js';
import { equal } from '../equal.js';
import { cached, sort } from '../groups.js';
import { FOREVER, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { germanDay } from '../time.js';
import { union } from '../timeline.js';
import type { Act } from './acts.js';
import { roleAuthority } from './authority.js';
import type { Authority, Node, Role } from './node.js';
import { isSupplier } from './roles.js';

/**
 * Answers what the acts about one object ask of its roles. A NeLo has a role and an act for each flat behind it, so no
 * answer may scan them all. The acts must ask oldest first.
 */
export class RoleIndex {
  private supplying?: Role[];
  private readonly authorities = new Map<MpId, { act: Act; funktionen: readonly Funktion[]; own: Authority[] }[]>();
  /** For each supplier, its time so far, and its roles that were confirmed later, the latest first. */
  private readonly supplies = new Map<MpId, { periods: Period[]; later: Role[] }>();

  constructor(private readonly node: Node) {}

  get supplierRoles(): readonly Role[] {
    return (this.supplying ??= this.node.roles.filter((role) => isSupplier(role) && !role.throughTranche));
  }

  authority(act: Act, funktionen: readonly Funktion[]): Authority[] {
    const known = cached(this.authorities, act.sender, () => []);
    let found = known.find((one) => one.act.rolle === act.rolle && equal(one.funktionen, funktionen));
    if (!found) known.push((found = { act, funktionen, own: roleAuthority(this.node, act, funktionen) }));
    return found.own;
  }

  /**
   * A supplier's time, by the Zuordnungen that were confirmed up to an act's day. What was said before a Zuordnung was
   * confirmed is about an earlier tenant, and must not count in it.
   */
  supplyFor(supplier: MpId, act: Act): Period[] {
    const supply = cached(this.supplies, supplier, () => {
      const own = this.supplierRoles.filter(({ party }) => party === supplier);
      return { periods: [], later: sort(own, (a, b) => (b.confirmed ?? -FOREVER) - (a.confirmed ?? -FOREVER)) };
    });
    const { later } = supply;
    const isDue = ({ confirmed }: Role): boolean =>
      confirmed === undefined || confirmed <= act.date || germanDay(confirmed) <= germanDay(act.date);
    const due: Period[] = [];
    while (later.length > 0 && isDue(later.at(-1)!)) due.push(later.pop()!);
    if (due.length > 0) supply.periods = union([...supply.periods, ...due]);
    return supply.periods;
  }
}
