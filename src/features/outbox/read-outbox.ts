import { z } from 'zod';
import { byText } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { isJoint, membersOf, readsFor } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import {
  findByReference,
  findContent,
  findInterchanges,
  findVorgaengeIn,
  type InterchangeHeader,
  type VorgangQuery,
} from './store/find-interchanges.js';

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
  pruefidentifikator?: string | null;
  from?: Instant | null;
  until?: Instant | null;
}

const OUTBOX_CURSORS = new Cursors('outbox', z.tuple([z.string()]));

/**
 * Waits until the messages that follow from the receipts of `reader` are in the outbox. Distribution supplies it, as it
 * lies above the outbox.
 */
export type AwaitMessages = (hub: Hub, reader: Reader) => Promise<void>;

/** A page of the outbox, oldest first. A party sees what is sent in its name. */
export async function readOutbox(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: OutboxFilter },
  awaitMessages: AwaitMessages,
): Promise<Page<InterchangeHeader>> {
  const filter = withoutNulls(request.filter ?? {});
  checkPid('filter.pruefidentifikator', filter.pruefidentifikator);
  if ((filter.from ?? -Infinity) >= (filter.until ?? Infinity))
    throw badInput('filter.until is not after filter.from. Give a later instant, or leave it out.');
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

/** Refuses what can never match, as an empty answer would hide the mistake. */
function checkPid(path: string, pid: string | undefined): void {
  if (pid !== undefined && !/^\d{5}$/.test(pid))
    throw badInput(`${path}: ${quote(pid)} is no Prüfidentifikator. Give five digits.`);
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

/** Gives an interchange's bytes. It checks no right, so the header must come from `readOutbox` or `requireInterchanges`. */
export function readContent(hub: Hub, { reference }: InterchangeHeader): Promise<Buffer> {
  return findContent(hub.database, reference);
}

export async function readVorgaengeIn(
  hub: Hub,
  interchange: InterchangeHeader,
  wanted: VorgangQuery,
  first: number,
): Promise<VorgangHeader[]> {
  checkPid('pruefidentifikator', wanted.pruefidentifikator);
  return findVorgangHeaders(hub.database, await findVorgaengeIn(hub.database, interchange, wanted, first));
}
