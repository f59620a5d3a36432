import { findByReference, type InterchangeHeader } from '../../store/outbox/find-interchanges.js';
import { markAcknowledged } from '../../store/outbox/mark-interchanges.js';
import { requireWriter, type Caller } from '../caller.js';
import type { Hub } from '../hub.js';
import { removeFiles } from './outbox-directory.js';
import { requireInterchanges } from './read-outbox.js';

/** The gateway has taken these interchanges over, so the outbox no longer offers them. It may say so twice. */
export async function acknowledge(
  hub: Hub,
  caller: Caller,
  references: readonly string[],
): Promise<InterchangeHeader[]> {
  requireWriter(caller);
  await requireInterchanges(hub, caller.reader, references);
  await markAcknowledged(hub.database, references, Date.now());
  const acknowledged = await findByReference(hub.database, references);
  if (hub.settings.outboxDir) await removeFiles(hub.settings.outboxDir, acknowledged);
  return acknowledged;
}
