import { z } from 'zod';
import { byText } from '../../domain/groups.js';
import { isJoint, membersOf, readsFor } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { findByReference, findContent, findInterchanges, type InterchangeHeader } from './store/find-interchanges.js';

export type { InterchangeHeader };

export interface AddressFilter {
  sender?: string | null;
  recipient?: string | null;
  lokationId?: string | null;
}

export interface OutboxFilter extends AddressFilter {
  type?: string | null;
  reference?: string | null;
  acknowledged?: boolean | null;
}

const OUTBOX_CURSORS = new Cursors('outbox', z.tuple([z.string()]));

/** Lets the messages be written that follow from the receipts which `reader` holds. */
export type AwaitMessages = (hub: Hub, reader: Reader) => Promise<void>;

/** A page of the outbox, oldest first. A party sees what is sent in its name. */
export async function readOutbox(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: OutboxFilter },
  awaitMessages: AwaitMessages,
): Promise<Page<InterchangeHeader>> {
  const filter = withoutNulls(request.filter ?? {});
  const after = request.after === undefined ? undefined : OUTBOX_CURSORS.read(request.after)[0];
  const acknowledged = filter.reference === undefined ? false : undefined;
  const found: InterchangeHeader[] = [];
  for (const member of membersOf(reader)) {
    await awaitMessages(hub, member);
    const sender = filter.sender ?? (member === OPERATOR ? undefined : member);
    const query = { acknowledged, ...filter, sender, after, limit: request.first + 1 };
    if (readsFor(member, sender)) found.push(...(await findInterchanges(hub.database, query)));
  }
  if (isJoint(reader)) found.sort((a, b) => byText(a.reference, b.reference));
  return pageOf(found, request, ({ reference }) => OUTBOX_CURSORS.write([reference]));
}

/** The interchanges with these references, all or none: an unknown reference and another party's are refused alike. */
export async function requireInterchanges(
  hub: Hub,
  reader: Reader,
  references: readonly string[],
): Promise<InterchangeHeader[]> {
  const found = (await findByReference(hub.database, references)).filter(({ sender }) => readsFor(reader, sender));
  const known = new Set(found.map(({ reference }) => reference));
  const missing = references.find((reference) => !known.has(reference));
  if (missing === undefined) return found;
  const shown = JSON.stringify(missing.slice(0, 80));
  throw new HubError(
    'NOT_FOUND',
    `Your outbox has no interchange ${shown}. The query \`outbox\` lists the references.`,
  );
}

/** `interchange` must come from `readOutbox` or `requireInterchanges`, which check the reader's right. */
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
