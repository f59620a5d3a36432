import { FUNKTIONEN, ROLLE_OF } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { isSupplied } from '../edges.js';
import { equal } from '../equal.js';
import { addTo, flatMap } from '../groups.js';
import { contains, FOREVER, overlaps, type Period } from '../period.js';
import type { MpId, Zeitscheibe } from '../statement.js';
import { describeInstant, describePeriod } from '../time.js';
import { during, inside, outside, spanAt, union } from '../timeline.js';
import { is, type Act, type ActOf } from './acts.js';
import { barredTimeOf } from './addressed.js';
import { mayPush, nbAuthority, tenuresOf } from './authority.js';
import { warnOfRevivedKonfigurationen } from './konfigurationen.js';
import { settle, type Layers } from './layers.js';
import type { Ledger } from './ledger.js';
import { isPlainNbValue } from './nb-values.js';
import type { Authority, Node } from './node.js';
import { RoleIndex } from './role-index.js';
import type { ZuordnungenAsOf } from './suppliers.js';

const OWN_FUNKTIONEN = FUNKTIONEN.filter((funktion) => funktion !== 'WEITERER_MSB');

/** The time in which a value counts, with its supplier if it belongs to one supply. */
type OwnedAuthority = Authority & { owner?: MpId };

/** Folds the values that depend on a Zuordnung: those of suppliers and MSBs, and all that belong to one supply. */
export function foldRoleValues(node: Node, asOf: ZuordnungenAsOf, ledger: Ledger): void {
  const layers: Layers = new Map();
  const barredTime = barredTimeOf(node);
  const roles = new RoleIndex(node);
  for (const act of node.acts) {
    if (!is(act, 'values')) continue;
    const barred = barredTime(act);
    for (const zeitscheibe of act.claim.zeitscheiben)
      addZeitscheibe(node, act, zeitscheibe, barred, layers, roles, asOf, ledger);
  }
  settle(node, layers, ledger);
  warnOfRevivedKonfigurationen(node, ledger);
}

function addZeitscheibe(
  node: Node,
  act: ActOf<'values'>,
  zeitscheibe: Zeitscheibe,
  barred: readonly Period[],
  layers: Layers,
  roles: RoleIndex,
  asOf: ZuordnungenAsOf,
  ledger: Ledger,
): void {
  const { values } = zeitscheibe;
  if (!values) {
    const own = roles.authority(act, OWN_FUNKTIONEN);
    if (outside(during(own, zeitscheibe), barred).length > 0) ledger.apply(act);
    return;
  }
  let ofNb: OwnedAuthority[] | undefined;
  let ofRole: { stammdatum: Stammdatum; authority: Authority[]; counting: OwnedAuthority[] } | undefined;
  for (const path in values) {
    const stammdatum = findStammdatum(node.objekttyp, path);
    if (!stammdatum || isPlainNbValue(stammdatum)) continue;
    const value = values[path]!;
    let counting: OwnedAuthority[];
    if (stammdatum.verantwortlich.includes('NB')) {
      if (act.pushed && !mayPush(tenuresOf(node, act), zeitscheibe)) ledger.refusePush(act, path, node.id, zeitscheibe);
      counting = ofNb ??= cutToZuordnung(
        node,
        act,
        zeitscheibe,
        during(nbAuthority(node, act), zeitscheibe),
        roles,
        asOf,
      );
    } else {
      // A Vorgang's Stammdaten nearly all have the same Verantwortlicher.
      if (!ofRole || !countsAlike(ofRole.stammdatum, stammdatum)) {
        const authority = roles.authority(act, stammdatum.verantwortlich);
        const own = unbarred(node, act, during(authority, zeitscheibe), barred, ledger);
        if (own.length > 0) ledger.apply(act);
        const counting = stammdatum.perSupply
          ? cutToZuordnung(node, act, zeitscheibe, own, roles, asOf, stammdatum)
          : own;
        ofRole = { stammdatum, authority, counting };
      }
      if (act.pushed && !mayPush(ofRole.authority, zeitscheibe)) ledger.refusePush(act, path, node.id, zeitscheibe);
      ({ counting } = ofRole);
    }
    if (stammdatum.perSupply && value !== null && counting[0] && !counting[0].owner)
      warnOfNoSupplier(node, act, path, counting[0], ledger);
    else if (act.pushed && stammdatum.perSupply && value !== null)
      warnOfOtherSupply(act, path, zeitscheibe, counting, ledger);
    for (const { from, until, rank, owner } of counting) addTo(layers, path, { from, until, rank, owner, value, act });
  }
}

/** Takes the barred time out of `own`. It warns only of time in which the sender has a role, so may know the NB. */
function unbarred(node: Node, act: Act, own: Authority[], barred: readonly Period[], ledger: Ledger): Authority[] {
  const [lost] = inside(own, barred);
  if (!lost) return own;
  ledger.warn(act.id, 'OTHER_NETZBETREIBER', () => {
    const fault = act.toNb
      ? `${act.recipient} is not the NB`
      : `${act.sender} has sent its data only to an NB that is not that`;
    return (
      `As far as the hub knows, ${fault} of ${node.id} ${describePeriod(lost)}, and has not handed it over. This does not ` +
      "count for that time. Send the data to the object's NB, or ask the operator to correct netzbetreiber."
    );
  });
  return outside(own, barred);
}

function countsAlike(a: Stammdatum, b: Stammdatum): boolean {
  return a.perSupply === b.perSupply && equal(a.verantwortlich, b.verantwortlich);
}

/** Finds the supplier of a value that belongs to one supply, and cuts the value's time to that supplier's Zuordnung. */
function cutToZuordnung(
  node: Node,
  act: Act,
  zeitscheibe: Zeitscheibe,
  authority: Authority[],
  roles: RoleIndex,
  asOf: ZuordnungenAsOf,
  stammdatum?: Stammdatum,
): OwnedAuthority[] {
  if (!authority[0]) return [];
  if (act.confirmedBy !== undefined) {
    const confirmed = node.supplierSpans.filter((span) => span.act.source === act.confirmedBy);
    return inside(authority, confirmed).map((own) => ({ ...own, owner: act.sender }));
  }
  const sentBySupplier = stammdatum?.verantwortlich.some((funktion) => ROLLE_OF[funktion] === 'LF');
  const named = sentBySupplier ? act.sender : zeitscheibe.supplier;
  const owners = named && !node.netzbetreiber.has(named) ? [named] : suppliersAt(node, authority[0].from, act, asOf);
  if (owners.length === 0) {
    const start = authority[0].from;
    const until = roles.supplierRoles.reduce(
      (first, role) => (role.until > start ? Math.min(first, role.from) : first),
      FOREVER,
    );
    const unowned = during(authority, { from: start, until });
    // An empty span carries the warning where a supplier has been assigned since.
    return unowned.length > 0 ? unowned : [{ ...authority[0], until: start }];
  }
  return flatMap(owners, (owner) =>
    inside(authority, roles.supplyFor(owner, act)).map(({ from, until, rank }) => ({ from, until, rank, owner })),
  );
}

function suppliersAt(node: Node, at: number, act: Act, asOf: ZuordnungenAsOf): MpId[] {
  const served = node.serves.filter((link) => contains(link, at)).map(({ to }) => to);
  const supplied = isSupplied(node.objekttyp)
    ? [node]
    : served.flatMap((malo) => [malo, ...tranchenOf(malo, { from: at, until: at + 1 })]);
  return [...new Set(supplied.flatMap((object) => spanAt(asOf(object, act), at)?.supplier ?? []))];
}

function tranchenOf(node: Node, period: Period): Node[] {
  return node.incoming.filter((link) => link.to.objekttyp === 'TRANCHE' && overlaps(link, period)).map(({ to }) => to);
}

function warnOfNoSupplier(node: Node, act: Act, path: string, { from }: Period, ledger: Ledger): void {
  // A MaLo in Tranchen has no supplier by its nature.
  if (tranchenOf(node, { from, until: from + 1 }).length > 0) return;
  ledger.warn(
    act.id,
    'NO_SUPPLIER',
    () =>
      `${path} belongs to a supply, and as of this Nachrichtendatum ${node.id} has no supplier at ${describeInstant(from)}. ` +
      'It counts only until one is assigned: state it again then, or together with lieferant.',
  );
}

/** A push's open end means "for this Zuordnung", but an unmet start or given end must not pass in silence. */
function warnOfOtherSupply(act: Act, path: string, pushed: Period, counting: readonly Period[], ledger: Ledger): void {
  const [lost] = outside([{ from: pushed.from, until: pushed.until }], union(counting));
  if (!lost || (pushed.until === FOREVER && lost.from > pushed.from)) return;
  ledger.warn(
    act.id,
    'OTHER_SUPPLY',
    () =>
      `${path} belongs to one supply, and does not hold ${describePeriod(lost)}: that is no part of this supply, or its Zuordnung is ` +
      'newer than this Nachrichtendatum. Push it for each supply, dated no earlier than its Zuordnung.',
  );
}
