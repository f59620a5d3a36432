import { checkBuendel } from '../buendel/check-buendel.js';
import { idsIn } from '../buendel/positions.js';
import { BUENDEL } from '../edges.js';
import { equal } from '../equal.js';
import { connectedParts, extended, flatMap, sort } from '../groups.js';
import type { Instant, Period } from '../period.js';
import type { Buendel } from '../state.js';
import { during, spanAt } from '../timeline.js';
import type { ActOf } from './acts.js';
import { byStrength, mayPush, nbAuthority, tenuresOf } from './authority.js';
import { BuendelValues } from './buendel-values.js';
import { objectsOf } from './keys.js';
import type { Ledger } from './ledger.js';
import { existsFrom, type Authority, type Nodes } from './node.js';
import { foldStrukturen, identifyingIds, type BuendelLayer, type KnownStruktur } from './strukturen.js';
import { warnOfHidden } from './superseded.js';

const WRONG_DIRECTION = 'BUENDEL_WRONG_DIRECTION';

/** One bundle in one period. */
export interface BuendelSpan extends Period {
  strukturen: readonly KnownStruktur[];
  /** The bundle as its members' states show it. Equal bundles are one object, and so are equal structures in them. */
  value: Buendel;
}

/** The Lokationsbündel that these acts leave in force, in order of time. */
export function foldBuendel(acts: readonly ActOf<'buendel'>[], nodes: Nodes, ledger: Ledger): BuendelSpan[] {
  const layers = flatMap(acts, (act) => layersOf(act, nodes, ledger));
  sort(layers, byStrength);
  warnOfHidden(layers, 'the Lokationsbündel', ledger, hides);
  const values = new BuendelValues();
  return flatMap(foldStrukturen(layers), ({ from, until, strukturen: all }) =>
    connectedParts(all, (struktur) => idsIn([struktur])).map((strukturen) => ({
      from,
      until,
      strukturen,
      value: values.of(strukturen),
    })),
  );
}

/** A bundle counts where its sender speaks for every member. */
function layersOf(act: ActOf<'buendel'>, nodes: Nodes, ledger: Ledger): (BuendelLayer & Authority)[] {
  const members = objectsOf(act.claim);
  let counting: Authority[] =
    members.length > 0 ? [{ from: act.claim.from, until: act.claim.until, rank: -Infinity }] : [];
  for (const { id } of members) {
    const node = nodes.get(id);
    if (act.pushed && !(node && mayPush(tenuresOf(node, act), act.claim))) {
      ledger.refusePush(act, `${BUENDEL}, with all its members,`, id, act.claim);
    }
    const authority = node ? nbAuthority(node, act) : [];
    counting = flatMap(counting, (span) =>
      during(authority, span).map((own) => ({ ...own, rank: Math.max(own.rank, span.rank) })),
    );
  }
  if (counting.length === 0) return [];
  ledger.apply(act);
  ledger.warn(act.id, WRONG_DIRECTION, () => wrongDirection(act, nodes, counting[0]!.from));
  for (const { id } of members) existsFrom(nodes.get(id)!, counting[0]!.from);
  return counting.map((span) => extended(span, { act }));
}

/** Checks the MaLos' Energierichtung, the one departure from the Codeliste that the statement alone cannot show. */
function wrongDirection(act: ActOf<'buendel'>, nodes: Nodes, at: Instant): string | undefined {
  const energierichtungOf = (id: string): string | undefined => {
    const node = nodes.get(id)!;
    const layer = spanAt(tenuresOf(node, act), at) && spanAt(node.values.get('energierichtung') ?? [], at);
    // A receipt must not depend on which later Vorgänge share its commit.
    return layer && layer.act.arrival <= act.arrival ? (layer.value as string) : undefined;
  };
  const problems = checkBuendel(act.claim, { complete: false, energierichtungOf });
  return problems.find(({ code }) => code === WRONG_DIRECTION)?.message;
}

function hides({ act: { claim: stronger } }: BuendelLayer, { act: { claim: weaker } }: BuendelLayer): boolean {
  if (equal(stronger.strukturen, weaker.strukturen)) return false;
  if (!stronger.complete) return !weaker.complete && equal(stronger.around, weaker.around);
  const restated = identifyingIds(objectsOf(stronger));
  return objectsOf(weaker).some(({ id }) => restated.has(id));
}
