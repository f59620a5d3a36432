import { z } from 'zod';
import { readsFor } from '../../domain/reader.js';
import type { Reader } from '../../domain/view.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { sendersOf } from '../../hub/senders.js';
import { type AddressFilter } from '../outbox/read-outbox.js';
import { distribute } from './distribute.js';
import type { UnsentRow } from './store/entities.js';
import { findUnsent } from './store/unsent.js';

export interface UnsentFilter extends AddressFilter {
  pruefidentifikator?: string | null;
}

const UNSENT_CURSORS = new Cursors(
  'list of unsent Vorgänge',
  z.tuple([z.string(), z.string(), z.string(), z.string()]),
);

/** After a bulk load there is more to distribute than a request can wait for. */
const MAX_WAIT_MS = 5_000;

/** What is owed and cannot be written, by object. */
export async function readUnsent(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: UnsentFilter },
): Promise<Page<UnsentRow>> {
  const { sender, recipient, lokationId: object, pruefidentifikator: pid } = withoutNulls(request.filter ?? {});
  const after = request.after === undefined ? undefined : UNSENT_CURSORS.read(request.after);
  await awaitDistribution(hub, reader);
  // What is left of a party that the hub no longer sends for is not kept up to date.
  const senders = sendersOf(hub).filter((party) => readsFor(reader, party) && (sender ?? party) === party);
  const found = await findUnsent(hub.database, { senders, recipient, object, pid, after, limit: request.first + 1 });
  return pageOf(found, request, (row) => UNSENT_CURSORS.write([row.object, row.sender, row.recipient, row.pid]));
}

/** Waits for distribution, so that whoever holds a receipt finds the messages that follow from it. */
export async function awaitDistribution(hub: Hub, reader: Reader): Promise<void> {
  if (!sendersOf(hub).some((party) => readsFor(reader, party))) return;
  // A failure is only logged, as the gateway must still be able to collect what has been written.
  await distribute(hub, { signal: AbortSignal.timeout(MAX_WAIT_MS) }).catch((fault: unknown) =>
    hub.logger.error({ err: fault }, 'distributing failed'),
  );
}
