import type { Hub } from '../../hub/hub.js';
import { Lacking, type Dossier } from '../ebd/dossier/dossier.js';
import { isOpen } from '../ebd/dossier/replies.js';
import { leadsTo, neuanlageOf } from '../ebd/rules/neuanlage.js';
import { findEarlierWatching } from './store/looks.js';
import type { StoredRequest } from './store/requests.js';

/**
 * An open Neuanlage that came before this one, and leads to the same MaLo. Of those that have waited for a MaLo, the
 * first gets it (GPKE Teil 2, 2.2.2, Prüfschritt 5), whichever of them the hub happens to look at first.
 */
export async function earlierNeuanlage(
  hub: Hub,
  row: StoredRequest,
  dossier: Dossier,
): Promise<StoredRequest | undefined> {
  const { records } = dossier;
  const site = await neuanlageOf(dossier);
  for (const earlier of await findEarlierWatching(hub.database, row, await leadsTo(records, site))) {
    const request = await records.received(earlier);
    if (!request) continue;
    const other = await neuanlageOf({ ...dossier, request, details: {} }).catch((thrown: unknown) => {
      if (!(thrown instanceof Lacking)) throw thrown;
    });
    if (other?.id === site.id && (await isOpen(records, { request, replies: await records.repliesTo(request) })))
      return earlier;
  }
  return undefined;
}
