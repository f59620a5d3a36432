import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { dueAfter } from '../../domain/werktage.js';
import { findSegment } from '../../formats/utilmd/segments.js';
import type { Hub } from '../../hub/hub.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { ANSWER_FRISTEN } from '../../katalog/fristen.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { readAntworten } from '../clearing/read-antworten.js';
import { ProcessMessage } from '../ebd/utilmd/message.js';
import { isPending, kindOf, KINDS, PIDS_OF_KIND, type Kind, type Status } from './kinds.js';
import { findEntries, findEntry, findRequests, type Entry, type RequestRow } from './store/find-requests.js';

export interface OwnRequestFilter {
  status?: Status | null;
  kind?: Kind | null;
  lokationId?: string | null;
  sender?: MpId | null;
  vorgangsnummer?: string | null;
}

/** A request with what has become of it. All of it is read from the journal. */
export interface OwnRequest extends Reply {
  kind: Kind;
  status: Status;
  header: VorgangHeader;
  lokationId?: string;
  date?: Instant;
  /** The Vorgangsnummer of the request that a Stornierung withdraws. */
  withdraws?: string;
  dueAt?: Instant;
  answer?: VorgangHeader;
}

interface Reply {
  code?: string;
  ebd?: string;
  text?: string;
  confirmedDate?: Instant;
  nextPossibleDate?: Instant;
}

// A journal ID counts the traffic of all parties, so a cursor names its request by the number.
const CURSORS = new Cursors(
  'list of own requests',
  z.tuple([z.string().regex(/^\d{13}$/), z.string().regex(/^[^\0]+$/)]),
);

/** A party's requests, or for the operator those of all parties, newest first. */
export async function readOwnRequests(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: OwnRequestFilter },
  now: Instant,
): Promise<Page<OwnRequest>> {
  const { filter = {}, first, after } = request;
  const isForeign = (sender: MpId): boolean => reader !== OPERATOR && sender !== reader;
  let before: number | undefined;
  if (after !== undefined) {
    const [sender, vorgangsnummer] = CURSORS.read(after);
    before = isForeign(sender) ? undefined : (await findEntry(hub.database, { sender, vorgangsnummer }))?.id;
    if (before === undefined) throw CURSORS.refusal(after);
  }
  const sender = filter.sender ?? (reader === OPERATOR ? undefined : reader);
  const found =
    sender !== undefined && isForeign(sender)
      ? []
      : await findOwnRequests(hub, { ...filter, sender }, now, first + 1, before);
  return pageOf(found, request, ({ header }) => CURSORS.write([header.sender!, header.vorgangsnummer!]));
}

/** The newest requests that match. No rights are checked here. */
export async function findOwnRequests(
  hub: Hub,
  { status, kind, ...filter }: OwnRequestFilter,
  now: Instant,
  limit: number,
  before?: number,
): Promise<OwnRequest[]> {
  // PostgreSQL refuses a NUL in a text, and no stored one has it.
  if (Object.values(filter).some((value) => value?.includes('\0'))) return [];
  const query = {
    pids: (kind ? [kind] : KINDS).flatMap((one) => PIDS_OF_KIND[one]),
    sender: filter.sender ?? undefined,
    vorgangsnummer: filter.vorgangsnummer ?? undefined,
    lokationId: filter.lokationId ?? undefined,
    status: status === 'OVERDUE' ? 'OPEN' : (status ?? undefined),
    limit: status === 'OPEN' || status === 'OVERDUE' ? Math.max(limit, 500) : limit,
  } as const;
  const rows: RequestRow[] = [];
  while (rows.length < limit) {
    const round = await findRequests(hub.database, { ...query, before });
    rows.push(...round.filter((row) => !status || statusOf(row, now) === status));
    if (round.length < query.limit) break;
    before = round.at(-1)!.id;
  }
  return describe(hub, rows.slice(0, limit), now);
}

function dueOf({ pid, nachrichtendatum }: RequestRow): Instant {
  const { werktage, hour } = ANSWER_FRISTEN.get(pid)!;
  return dueAfter(nachrichtendatum, werktage, hour);
}

function statusOf(row: RequestRow, now: Instant): Status {
  return row.status === 'OPEN' && dueOf(row) <= now ? 'OVERDUE' : row.status;
}

async function describe(hub: Hub, rows: readonly RequestRow[], now: Instant): Promise<OwnRequest[]> {
  if (rows.length === 0) return [];
  const ids = rows.flatMap(({ id, answer }) => (answer === null ? [id] : [id, answer]));
  const [entries, list] = await Promise.all([findEntries(hub.database, ids), findVorgangHeaders(hub.database, ids)]);
  const headers = new Map(list.map((header) => [header.id, header]));
  return Promise.all(
    rows.map(async (row) => {
      const entry = entries.get(row.id)!;
      const message = new ProcessMessage(entry);
      const [kind, status] = [kindOf(row.pid), statusOf(row, now)];
      const withdraws = kind === 'STORNIERUNG' ? message.text('RFF', 'ACW', 0, 1) : undefined;
      const about = withdraws ? await findEntry(hub.database, { ...entry, vorgangsnummer: withdraws }) : entry;
      return {
        kind,
        status,
        header: headers.get(row.id)!,
        // A ruhende MaLo stands after its Kundenanlage.
        lokationId: about?.lokationen.at(-1),
        date: dateIn(message),
        withdraws,
        dueAt: isPending(status) ? dueOf(row) : undefined,
        ...(row.answer !== null && {
          answer: headers.get(row.answer),
          ...(await replyIn(hub, row, entries.get(row.answer)!)),
        }),
      };
    }),
  );
}

function dateIn(message: ProcessMessage): Instant | undefined {
  return message.date('92') ?? message.date('93') ?? message.date('471');
}

async function replyIn(hub: Hub, { id, status }: RequestRow, entry: Entry): Promise<Reply> {
  if (status === 'NOT_TAKEN_IN') {
    const { codes = [] } = (await readAntworten(hub, id)).find(({ vorgang }) => vorgang.id === entry.id) ?? {};
    return { code: codes[0]?.code, text: codes.flatMap(({ text }) => text ?? []).join(' ') || undefined };
  }
  const answer = new ProcessMessage(entry);
  const [first] = answer.codes;
  return {
    code: first?.code,
    ebd: first?.ebd || undefined,
    text: findSegment(answer.segments, 'FTX', 'ACB')?.elements[3]?.join('') || undefined,
    confirmedDate: status === 'CONFIRMED' ? dateIn(answer) : undefined,
    nextPossibleDate: answer.pid === '55018' ? answer.date('157') : undefined,
  };
}
