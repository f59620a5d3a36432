import { z } from 'zod';
import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import { HubError } from '../../hub/errors.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { Reading } from '../../hub/read/reading.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { Semaphore } from '../../hub/semaphore.js';
import { sendersOf } from '../../hub/senders.js';
import { readHead } from '../../store/head.js';
import { yieldingToLoad } from '../distribution/store/bulk-load.js';
import { INBOX_MS } from '../outbox/watch-directories.js';
import { attend, RETRY_MS } from './attend.js';
import { gapsIn } from './find-gaps.js';
import type { ListedGap, Progress } from './store/gap.js';
import { findGaps, findNamings, replaceGaps } from './store/gaps.js';
import { advance, endLooks, findDue, isInUse, wakeGapsOf, type Look } from './store/looks.js';

export interface GapFilter {
  status?: Progress['status'] | null;
  netzbetreiber?: MpId | null;
  lokationId?: string | null;
}

const PAUSE_MS = 1_000;
const ROUND_OBJECTS = 100;
/** How long a list lets the index catch up before it is refused. */
const MAX_WAIT_MS = 5_000;
/** How long the work yields to a bulk load, whose later rows may bring the suppliers. */
const MAX_DEFERRAL_MS = 600_000;
const FAULT = error(
  'INTERNAL_SERVER_ERROR',
  'The hub has failed on this MaLo, has logged why, and tries again each minute.',
);

const CURSORS = new Cursors('list of gaps', z.tuple([z.int(), z.string().regex(/^\d{11}$/)]));
const turnsOf = perHub(() => new Semaphore(1));

/** Keeps the index, and closes the gaps that the hub may. All that is due is stored, so any process may go on with it. */
export async function keepClosingGaps(hub: Hub): Promise<BackgroundWork> {
  const started = performance.now();
  const deferral = yieldingToLoad(hub.database, MAX_DEFERRAL_MS);
  let senders: string | undefined;

  async function run(stop: AbortSignal): Promise<void> {
    if (performance.now() - started < INBOX_MS || !(await isInUse(hub.database))) return;
    const own = sendersOf(hub);
    if (own.join() !== senders) {
      const named = await findNamings(hub.database, own);
      await wakeGapsOf(
        hub.database,
        named.map(({ netzbetreiber }) => netzbetreiber),
      );
      senders = own.join();
    }
    if (await catchUp(hub, async () => !stop.aborted && (await deferral.mayGoOn()))) deferral.end();
  }
  return repeat(hub, [{ name: 'closing gaps', pauseMs: PAUSE_MS, run }]);
}

/** Returns once the index has all that was committed before the call. Without that, an empty list would be a false all-clear. */
export async function requireIndexed(hub: Hub): Promise<void> {
  const deadline = AbortSignal.timeout(MAX_WAIT_MS);
  if (await catchUp(hub, async () => !deadline.aborted)) return;
  throw new HubError(
    'UNAVAILABLE',
    'The hub is still searching for gaps, for the first time or after a large load. Try again in a few minutes.',
  );
}

/** The reader's gaps, the earliest first. */
export async function readGaps(
  hub: Hub,
  reader: Reader,
  request: PageRequest & { filter?: GapFilter },
  now: Instant,
): Promise<Page<ListedGap>> {
  const {
    status,
    lokationId,
    netzbetreiber = reader === OPERATOR ? undefined : reader,
  } = withoutNulls(request.filter ?? {});
  const after = request.after === undefined ? ([Number.MIN_SAFE_INTEGER, ''] as const) : CURSORS.read(request.after);
  const isForeign = reader !== OPERATOR && netzbetreiber !== reader;
  // PostgreSQL refuses a NUL in a text, and no stored one has it.
  const findsNone = isForeign || `${lokationId}${netzbetreiber}`.includes('\0');
  // A supplier's hub is not told who follows it, so what looks like a gap there is none.
  const own = netzbetreiber ? [] : sendersOf(hub);
  const query = { status, lokationId, netzbetreiber, own, after, now, limit: request.first + 1 };
  const found = findsNone ? [] : await findGaps(hub.database, query);
  return pageOf(found, request, (gap) => CURSORS.write([gap.from, gap.lokationId]));
}

/** Asks `goOn` before each step, and gives false where that has stopped it. */
async function catchUp(hub: Hub, goOn: () => Promise<boolean>): Promise<boolean> {
  const end = await readHead(hub.database);
  async function step(): Promise<boolean> {
    if (await advance(hub.database, end)) return true;
    const looks = await findDue(hub.database, Date.now(), ROUND_OBJECTS);
    if (looks.length > 0) await lookAt(hub, looks);
    return looks.length > 0;
  }
  while (await goOn()) if (!(await turnsOf(hub).during(step))) return true;
  return false;
}

async function lookAt(hub: Hub, looks: readonly Look[]): Promise<void> {
  const head = await readHead(hub.database);
  const reading = new Reading(hub, OPERATOR);
  const views = await Promise.all(looks.map(({ object }) => reading.view(object, head.known)));
  const malos = views.flatMap((view) => (view?.objekttyp === 'MARKTLOKATION' ? [view] : []));
  const netzbetreiber = malos.flatMap((view) => view.track('netzbetreiber').map(({ value }) => value as MpId));
  const namings = await findNamings(hub.database, [...new Set(netzbetreiber)]);
  const gaps: ListedGap[] = [];
  const next = new Map<string, Instant>();
  for (const view of malos) {
    const seen = await attend(hub, head, view, namings).catch((fault: unknown) => {
      hub.logger.error({ err: fault, lokationId: view.lokationId }, 'the gaps of a MaLo could not be attended to');
      const progress: Progress = { status: 'NEEDS_PERSON', cause: 'PROBLEM', problems: [FAULT] };
      return { gaps: gapsIn(view).map((gap) => ({ ...gap, ...progress })), lookAt: Date.now() + RETRY_MS };
    });
    gaps.push(...seen.gaps);
    if (seen.lookAt < Infinity) next.set(view.lokationId, seen.lookAt);
  }
  await hub.database.transaction(async (sql) => {
    const ended = await endLooks(sql, looks, next);
    await replaceGaps(
      sql,
      ended,
      gaps.filter(({ lokationId }) => ended.includes(lokationId)),
    );
  });
}
