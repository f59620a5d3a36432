import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { germanDay } from '../../domain/time.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { werktageBetween } from '../../domain/werktage.js';
import type { Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { sendersOf } from '../../hub/senders.js';
import { findVorgangHeaders, type VorgangHeader } from '../../store/read/find-vorgaenge.js';
import { basisOf } from './frist-rules.js';
import { answersWith } from './settings.js';
import type { FristKind, FristRow } from './store/entities.js';
import { findFristen } from './store/fristen.js';

export interface FristFilter {
  overdue?: boolean | null;
  dueBefore?: Instant | null;
  kind?: FristKind | null;
  owedBy?: string | null;
  owedTo?: string | null;
  owedByMe?: boolean | null;
  needsPerson?: boolean | null;
  lokationId?: string | null;
}

export interface Frist extends FristRow {
  header: VorgangHeader;
  overdue: boolean;
  werktageLeft: number;
  source: string;
  silenceIsConsent: boolean;
}

const CURSORS = new Cursors('list of Fristen', z.tuple([z.int(), z.int(), z.string()]));
const { MAX_SAFE_INTEGER: LAST, MIN_SAFE_INTEGER: FIRST } = Number;

/** The answers that the reader owes or waits for as of `now`, the earliest first. */
export async function readFristen(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: FristFilter },
  now: Instant,
): Promise<Page<Frist>> {
  const { overdue, dueBefore = LAST, owedBy, owedTo, ...filter } = withoutNulls(request.filter ?? {});
  const start = overdue === false ? now : FIRST;
  const rows = await findFristen(hub.database, {
    ...filter,
    debtor: owedBy,
    creditor: owedTo,
    party: reader === OPERATOR ? undefined : reader,
    own: reader === OPERATOR ? sendersOf(hub) : [reader],
    answeredByHub: answersWith(hub, 'rueckmeldung') ? sendersOf(hub) : [],
    now,
    after: request.after === undefined ? [start, LAST, ''] : CURSORS.read(request.after),
    dueBefore: overdue ? Math.min(dueBefore, now + 1) : dueBefore,
    limit: request.first + 1,
  });
  const headers = await findVorgangHeaders(
    hub.database,
    rows.map(({ vorgang }) => vorgang),
  );
  const fristen = rows.map((row, at) => ({
    ...row,
    ...basisOf(row.kind, headers[at]!.pid!),
    header: headers[at]!,
    overdue: row.due <= now,
    // A Frist that ends at midnight belongs to the day before.
    werktageLeft: werktageBetween(germanDay(now), germanDay(row.due - 1)),
  }));
  return pageOf(fristen, request, ({ due, vorgang, kind }) => CURSORS.write([due, vorgang, kind]));
}
