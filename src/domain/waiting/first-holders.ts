import type { Act } from '../fold/acts.js';
import { Ledger } from '../fold/ledger.js';
import { foldNetzbetreiber } from '../fold/netzbetreiber.js';
import type { MpId } from '../statement.js';

/**
 * The NB that has each object before any handover. It goes by arrival, so a later statement changes it only by
 * withdrawing the request that brought the object into the hub.
 */
export function firstHolders(acts: readonly Act[]): Map<string, MpId> {
  const nodes = foldNetzbetreiber(acts.map(withoutHandover), new Ledger());
  return new Map([...nodes].map(([id, { tenures }]) => [id, tenures[0]!.nb]));
}

/** A handover names its object as any other act does, and so may be the first to claim it. */
function withoutHandover(act: Act): Act {
  if (act.claim.kind !== 'handover') return act;
  return { ...act, claim: { kind: 'supplierPush', lokation: act.claim.lokation, periods: [] } };
}
