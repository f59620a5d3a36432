import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { readsFor } from '../../domain/reader.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { parseFragment } from '../../edifact/fragment.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import {
  findVorgangHeaders,
  findVorgangIds,
  findVorgangSources,
  type VorgangHeader,
  type VorgangConditions,
  type SourceRow,
} from '../../store/read/find-vorgaenge.js';
import { badInput } from '../errors.js';
import { perHub, type Hub } from '../hub.js';
import { batched } from './batch.js';
import { withoutNulls } from './filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from './page.js';
import { MAX_ROUND, type Reading } from './reading.js';

export type { VorgangHeader };

export interface VorgangFilter {
  lokationId?: string | null;
  status?: VorgangStatus | null;
  retracted?: boolean | null;
  sender?: string | null;
  recipient?: string | null;
  direction?: VorgangConditions['direction'] | null;
  vorgangsnummer?: string | null;
  pruefidentifikator?: string | null;
  /** A set that the reader may read. It has submitted all of it, also what it has only vouched for. */
  changeSet?: string;
}

/** Who made a statement, as far as the reader may know. */
export interface Origin {
  sender: string;
  /** The Vorgang to name. Unset for a message between others; a push is addressed to all who may read what it says. */
  named?: VorgangHeader;
  /** The Vorgang to show in full: only to its sender, its recipient and the operator. */
  vorgang?: VorgangHeader;
}

export interface Original {
  /** The segments from the UNB to the first IDE of its message. */
  headerSegments: string[];
  segments: string[];
  /** A push's input as JSON. */
  push: string | null;
}

/** The estimated memory of an ID that a Vorgang names. A problem counts as `ENTRIES_PER_PROBLEM` IDs. */
const BYTES_PER_ENTRY = 50;
const ENTRIES_PER_PROBLEM = 10;

const CURSORS = new Cursors('list of Vorgänge', z.tuple([z.int().nonnegative()]));

const loadersOf = perHub(({ database }) => ({
  header: batched<number, VorgangHeader>(Number, (ids) => findVorgangHeaders(database, ids)),
  source: batched<number, SourceRow>(Number, (ids) => findVorgangSources(database, ids)),
}));

/** The Vorgänge that the reader sent or received, newest first. */
export async function readVorgaenge(
  reading: Reading,
  request: PageRequest & { filter?: VorgangFilter; knownAt?: Instant },
): Promise<Page<VorgangHeader>> {
  const { hub, reader } = reading;
  const ids = await findVorgangIds(hub.database, {
    ...conditionsOf(reader, request.filter),
    party: reader === OPERATOR || request.filter?.changeSet ? undefined : reader,
    knownAt: request.knownAt,
    before: request.after === undefined ? undefined : CURSORS.read(request.after)[0],
    limit: request.first + 1,
  });
  return pageOf(await readHeaders(reading, ids), request, ({ id }) => CURSORS.write([id]));
}

export function conditionsOf(reader: Reader, filter: VorgangFilter = {}): VorgangConditions {
  const { pruefidentifikator: pid, ...conditions } = withoutNulls(filter);
  // A retracted Vorgang keeps its last status, but is neither applied nor held.
  if (conditions.status) conditions.retracted ??= false;
  if (conditions.direction && reader === OPERATOR) {
    throw badInput('filter.direction: the operator neither sends nor receives. Give `sender` or `recipient`.');
  }
  return { ...conditions, pid };
}

/** `ids` must be those of Vorgänge that the reader sent or received. */
export async function readHeaders(reading: Reading, ids: readonly number[]): Promise<VorgangHeader[]> {
  const load = loadersOf(reading.hub).header;
  const headers: VorgangHeader[] = [];
  for (let at = 0; at < ids.length; at += MAX_ROUND) {
    if (at > 0) await reading.turn();
    for (const header of await Promise.all(ids.slice(at, at + MAX_ROUND).map(load))) {
      const entries = header.lokationen.length + (header.problems?.length ?? 0) * ENTRIES_PER_PROBLEM;
      reading.options.budget?.hold(entries * BYTES_PER_ENTRY);
      headers.push(header);
    }
  }
  return headers;
}

/** `source` must come from the reader's view. */
export async function readOrigin(hub: Hub, reader: Reader, source: number): Promise<Origin> {
  const vorgang = await loadersOf(hub).header(source);
  const sender = vorgang.sender!;
  if (readsFor(reader, sender) || readsFor(reader, vorgang.recipient)) return { sender, named: vorgang, vorgang };
  return vorgang.origin === 'PUSH' ? { sender, named: vorgang } : { sender };
}

/** `vorgang` must come from `readHeaders` or `readOrigin`. */
export async function readOriginal<Part extends keyof Original>(
  reading: Reading,
  vorgang: VorgangHeader,
  part: Part,
): Promise<Original[Part]> {
  const { source, una, header } = await loadersOf(reading.hub).source(vorgang.id);
  const isPush = vorgang.origin === 'PUSH';
  const segmentsOf = (text: string | null): string[] =>
    !isPush && text && una !== null ? parseFragment(text, una).map((segment) => segment.text) : [];
  const parts: { [Name in keyof Original]: () => Original[Name] } = {
    headerSegments: () => segmentsOf(header),
    segments: () => segmentsOf(source),
    push: () => (isPush ? source : null),
  };
  return reading.paced(parts[part]);
}
