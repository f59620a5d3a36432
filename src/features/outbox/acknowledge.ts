import { groupBy } from '../../domain/groups.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { directoryOf } from './gateway-root.js';
import { removeFiles } from './outbox-directory.js';
import { requireInterchanges } from './read-outbox.js';
import { findByReference, type InterchangeHeader } from './store/find-interchanges.js';
import { markAcknowledged } from './store/mark-interchanges.js';

/**
 * Notes that the gateway has taken these interchanges over, so that the outbox no longer offers them. A repeat does no
 * harm.
 */
export async function acknowledge(
  hub: Hub,
  caller: Caller,
  references: readonly string[],
): Promise<InterchangeHeader[]> {
  requireWriter(caller);
  await requireInterchanges(hub, caller.reader, references);
  await markAcknowledged(hub.database, references, Date.now());
  const acknowledged = await findByReference(hub.database, references);
  for (const [filedIn, some] of groupBy(acknowledged, (one) => one.filedIn)) {
    // A directory that this process cannot reach is tidied by the one that serves it.
    const directory = await directoryOf(hub, { filedIn }).catch(() => undefined);
    if (directory) await removeFiles(directory, some);
  }
  return acknowledged;
}
