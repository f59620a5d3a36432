import type { Act } from '../fold/acts.js';
import { Ledger } from '../fold/ledger.js';
import { foldNetzbetreiber } from '../fold/netzbetreiber.js';
import type { Tenure } from '../fold/node.js';
import type { MpId } from '../statement.js';

/**
 * The NB that has each object before any handover. It goes by arrival, so a later statement changes it only by
 * withdrawing the request that brought the object into the hub.
 */
export function firstHolders(acts: readonly Act[]): Map<string, MpId> {
  return new Map(firstTenures(acts).map(([id, { nb }]) => [id, nb]));
}

/** The journal IDs of the statements that have brought an object into the hub. */
export function firstClaims(acts: readonly Act[]): Set<number> {
  return new Set(firstTenures(acts).map(([, { source }]) => source));
}

function firstTenures(acts: readonly Act[]): [string, Tenure][] {
  return [...foldNetzbetreiber(acts.map(withoutHandover), new Ledger())].map(([id, { tenures }]) => [id, tenures[0]!]);
}

/** A handover names its object as any other act does, and so may be the first to claim it. */
function withoutHandover(act: Act): Act {
  if (act.claim.kind !== 'handover') return act;
  return { ...act, claim: { kind: 'supplierPush', lokation: act.claim.lokation, periods: [] } };
}
