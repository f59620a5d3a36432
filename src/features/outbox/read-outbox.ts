import { z } from 'zod';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { distribute } from '../distribution/distribute.js';
import type { UnsentRow } from '../distribution/store/entities.js';
import { findUnsent } from '../distribution/store/unsent.js';
import { findByReference, findContent, findInterchanges, type InterchangeHeader } from './store/find-interchanges.js';

export type { InterchangeHeader, UnsentRow };

export interface UnsentFilter {
  sender?: string | null;
  recipient?: string | null;
  lokationId?: string | null;
  pruefidentifikator?: string | null;
}

export interface OutboxFilter extends Omit<UnsentFilter, 'pruefidentifikator'> {
  type?: string | null;
  reference?: string | null;
  acknowledged?: boolean | null;
}

const OUTBOX_CURSORS = new Cursors('outbox', z.tuple([z.string()]));
const UNSENT_CURSORS = new Cursors(
  'list of unsent Vorgänge',
  z.tuple([z.string(), z.string(), z.string(), z.string()]),
);

/** After a bulk load there is more to distribute than a request can wait for. */
const MAX_WAIT_MS = 5_000;

/** Oldest first. A party sees what is sent in its name. */
export async function readOutbox(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: OutboxFilter },
): Promise<Page<InterchangeHeader>> {
  const filter = withoutNulls(request.filter ?? {});
  const after = request.after === undefined ? undefined : OUTBOX_CURSORS.read(request.after)[0];
  await catchUp(hub, reader);
  const sender = filter.sender ?? (reader === OPERATOR ? undefined : reader);
  const query = {
    acknowledged: filter.reference === undefined ? false : undefined,
    ...filter,
    sender,
    after,
    limit: request.first + 1,
  };
  const found = sender === undefined || mayRead(reader, sender) ? await findInterchanges(hub.database, query) : [];
  return pageOf(found, request, ({ reference }) => OUTBOX_CURSORS.write([reference]));
}

/** What is owed and cannot be written, by object. */
export async function readUnsent(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: UnsentFilter },
): Promise<Page<UnsentRow>> {
  const { sender, recipient, lokationId: object, pruefidentifikator: pid } = withoutNulls(request.filter ?? {});
  const after = request.after === undefined ? undefined : UNSENT_CURSORS.read(request.after);
  await catchUp(hub, reader);
  // What is left of a party that the hub no longer sends for is not kept up to date.
  const senders = hub.settings.sendFor.filter((party) => mayRead(reader, party) && (sender ?? party) === party);
  const found = await findUnsent(hub.database, { senders, recipient, object, pid, after, limit: request.first + 1 });
  return pageOf(found, request, (row) => UNSENT_CURSORS.write([row.object, row.sender, row.recipient, row.pid]));
}

/** All of them or none: an unknown reference and another party's are refused alike. */
export async function requireInterchanges(
  hub: Hub,
  reader: Reader,
  references: readonly string[],
): Promise<InterchangeHeader[]> {
  const found = (await findByReference(hub.database, references)).filter(({ sender }) => mayRead(reader, sender));
  const known = new Set(found.map(({ reference }) => reference));
  const missing = references.find((reference) => !known.has(reference));
  if (missing === undefined) return found;
  const shown = JSON.stringify(missing.slice(0, 80));
  throw new HubError(
    'NOT_FOUND',
    `Your outbox has no interchange ${shown}. The query \`outbox\` lists the references.`,
  );
}

/** `interchange` must come from one of the functions above. */
export function readContent(hub: Hub, { reference }: InterchangeHeader): Promise<Buffer> {
  return findContent(hub.database, reference);
}

export async function readVorgaengeIn(
  hub: Hub,
  { firstVorgang, lastVorgang }: InterchangeHeader,
  first: number,
): Promise<VorgangHeader[]> {
  if (firstVorgang === null) return [];
  const length = Math.min(first, lastVorgang! - firstVorgang + 1);
  return findVorgangHeaders(
    hub.database,
    Array.from({ length }, (_, index) => firstVorgang + index),
  );
}

function mayRead(reader: Reader, sender: string): boolean {
  return reader === OPERATOR || reader === sender;
}

/** Whoever holds a receipt finds the messages that follow from it. */
async function catchUp(hub: Hub, reader: Reader): Promise<void> {
  if (!hub.settings.sendFor.some((party) => mayRead(reader, party))) return;
  // What has been written must stay within the gateway's reach.
  await distribute(hub, { signal: AbortSignal.timeout(MAX_WAIT_MS) }).catch((fault: unknown) =>
    hub.logger.error({ err: fault }, 'distributing failed'),
  );
}
