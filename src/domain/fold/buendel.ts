import { checkBuendel } from '../buendel/check-buendel.js';
import type { Spend } from '../buendel/size-limit.js';
import { BUENDEL } from '../edges.js';
import { equal } from '../equal.js';
import { addTo, extended, flatMap, sort } from '../groups.js';
import type { Instant } from '../period.js';
import { during, spanAt } from '../timeline.js';
import type { ActOf } from './acts.js';
import { byStrength, mayPush, nbAuthority, tenuresOf } from './authority.js';
import { objectsOf } from './keys.js';
import type { KnownStint } from './known-strukturen.js';
import type { Ledger } from './ledger.js';
import { existsFrom, type Authority, type Nodes } from './node.js';
import { foldStrukturen, identifyingIds, type BuendelLayer } from './strukturen.js';
import { warnOfHidden } from './superseded.js';

const WRONG_DIRECTION = 'BUENDEL_WRONG_DIRECTION';

/** The structures that these acts leave in force. */
export function foldBuendel(
  acts: readonly ActOf<'buendel'>[],
  nodes: Nodes,
  ledger: Ledger,
  spend: Spend,
): KnownStint[] {
  const layers = flatMap(acts, (act) => layersOf(act, nodes, ledger));
  sort(layers, byStrength);
  warnOfHidden(layers, 'the Lokationsbündel', ledger, hides, rivalsAmong(layers));
  return foldStrukturen(layers, spend);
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

/** Finds the places of the layers that restate any object of a given one, or that lie around the same MaLo. */
function rivalsAmong(layers: readonly BuendelLayer[]): (weaker: BuendelLayer) => number[] {
  const aroundKey = ({ act }: BuendelLayer): string => `around ${act.claim.around[0]?.id}`;
  let places: Map<string, number[]> | undefined;
  return (weaker) => {
    if (!places) {
      places = new Map();
      for (const [place, layer] of layers.entries()) {
        const { claim } = layer.act;
        for (const key of claim.complete ? identifyingIds(objectsOf(claim)) : [aroundKey(layer)])
          addTo(places, key, place);
      }
    }
    const keys = new Set([aroundKey(weaker), ...objectsOf(weaker.act.claim).map(({ id }) => id)]);
    return [...new Set(flatMap(keys, (key) => places!.get(key) ?? []))].sort((a, b) => a - b);
  };
}

/** Whether a layer hides one of which it is a rival. */
function hides({ act: { claim: stronger } }: BuendelLayer, { act: { claim: weaker } }: BuendelLayer): boolean {
  if (equal(stronger.strukturen, weaker.strukturen)) return false;
  return stronger.complete || (!weaker.complete && equal(stronger.around, weaker.around));
}
