import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { asWriter } from '../../hub/commit/as-writer.js';
import { HubError } from '../../hub/errors.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { Semaphore } from '../../hub/semaphore.js';
import { sendersOf } from '../../hub/senders.js';
import { erasedSince } from '../../store/read/erased-since.js';
import type { Sql } from '../../store/sql.js';
import { send } from '../outbox/send.js';
import { CatchUp } from './catch-up.js';
import { loadConnected } from './connected.js';
import { lastDue, MAX_DEFERRAL_MS } from './delay.js';
import { holdsBack, messagesFor, vetted } from './owed.js';
import { planRound } from './plan-round.js';
import type { Owed } from './plan/plan.js';
import { yieldingToLoad } from './store/bulk-load.js';
import { advanceCursors, findCursors, findTouches } from './store/cursors.js';
import { isAnyRetracted } from './store/kept-back.js';
import { addMarks, findMarks, removeMarks } from './store/redistribution.js';
import { replaceUnsent } from './store/unsent.js';

/** A round ends once its Vorgänge name this many objects, because writing their messages holds the writers' lock. */
const ROUND_OBJECTS = 100;
/** The most Vorgänge of the journal that one round covers. */
const ROUND_VORGAENGE = 1_000;

/** Changes that follow each other within this pause share their Vorgänge. */
const PAUSE_MS = 500;

/** Undoes a round whose plan is out of date: another process has moved the cursor, or data was erased or retracted. */
class Overtaken extends Error {}

/** Rounds take turns within a process, as all but one of those that ran together would be thrown away. */
const turnsOf = perHub(() => new Semaphore(1));

export function isDistributing(hub: Hub): boolean {
  return turnsOf(hub).busy;
}

export async function keepDistributing(hub: Hub): Promise<BackgroundWork> {
  const deferral = yieldingToLoad(hub.database, MAX_DEFERRAL_MS);
  async function run(signal: AbortSignal): Promise<void> {
    if (sendersOf(hub).length === 0 || !(await deferral.mayGoOn())) return;
    await distribute(hub, { signal });
    deferral.end();
  }
  return repeat(hub, [{ name: 'distributing', pauseMs: PAUSE_MS, run }]);
}

/**
 * Writes what is owed for all that is due in the journal and that a rebuild has changed by now, and returns once that is
 * in the outbox. Any process may do so at any time: a round counts only if it is the one that moves the cursor on.
 */
export async function distribute(hub: Hub, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
  if (sendersOf(hub).length === 0) return;
  const catchUp = new CatchUp(await inSnapshot(hub, (sql, head) => lastDue(hub, sql, head)));
  for (let more = true; more && !signal?.aborted;)
    more = await turnsOf(hub).during(() => round(hub, catchUp, Date.now()));
}

/** Runs one round, and gives false where nothing was left. Planning holds no writers' lock, so it delays no ingest. */
async function round(hub: Hub, catchUp: CatchUp, now: Instant): Promise<boolean> {
  const { end } = catchUp;
  const work = await inSnapshot(hub, async (sql, head) => {
    const cursors = await findCursors(sql, sendersOf(hub));
    const from = cursors[0]?.vorgang ?? end;
    const lagging = cursors.filter(({ vorgang }) => vorgang === from);
    const senders = lagging.map(({ sender }) => sender);
    const horizon = hub.settings.outboxDelayMs ? Math.max(end, ...lagging.map((one) => one.horizon)) : head.lastVorgang;
    // The planner goes by the same `now`, and sets only later marks. So no round can take the same mark again and again.
    const marks = await findMarks(sql, senders, now, ROUND_OBJECTS);
    if (from >= end && marks.length === 0) return undefined;
    // Senders that lag stop where the next ones stand, and go on with them.
    const next = cursors.find(({ vorgang }) => vorgang > from)?.vorgang ?? Infinity;
    const limit = Math.min(from + ROUND_VORGAENGE, next, from < end ? end : horizon);
    const touches = catchUp.unplanned(await findTouches(sql, from, limit), senders, limit);
    const to = touches[ROUND_OBJECTS - 1]?.vorgang ?? limit;
    const touched = touches.filter(({ vorgang }) => vorgang <= to).map(({ object }) => object);
    const loaded = await loadConnected(sql, new Set([...touched, ...marks.map(({ object }) => object)]));
    return { from, to, horizon, senders, marks, touched, known: head.known, loaded };
  });
  if (!work) return false;
  const { senders, marks, known, loaded } = work;
  const { ids, owed: planned, later } = await planRound(hub, loaded, work, now);

  async function finish(owed: readonly Owed[], isVetted: boolean): Promise<void> {
    const messages = messagesFor(
      owed.filter(({ notBefore }) => !notBefore),
      now,
    );
    const moveOn = async (sql: Sql): Promise<void> => {
      if ((await erasedSince(sql, known)) || !(await advanceCursors(sql, senders, work!))) throw new Overtaken();
      if (!(await removeMarks(sql, marks))) throw new Overtaken();
      await addMarks(sql, later);
      await replaceUnsent(sql, ids, senders, unsentOf(owed), now);
    };
    if (messages.length === 0) return hub.database.transaction(moveOn);
    await asWriter(hub, async (writer) => {
      // A retraction may have come while the round was planned, and the delay promises that it stops the message.
      if (
        hub.settings.outboxDelayMs &&
        (await isAnyRetracted(
          writer.sql,
          loaded.flatMap(({ statements }) => statements),
        ))
      )
        throw new Overtaken();
      await moveOn(writer.sql);
      const receipts = (await send(hub, writer, messages, now)).flatMap((sent) => sent.receipts);
      if (!isVetted && receipts.some(({ problems }) => problems.some((problem) => holdsBack(hub, problem))))
        throw new HubError('UNWRITABLE', 'A Vorgang of the round must be held back.');
    });
  }
  const vetAndFinish = async (): Promise<void> => finish(await vetted(hub, planned, now), true);

  try {
    // Without AHB tables, a trial would find nothing that `send` does not, as that reads each message back too. So the
    // round is sent at once, and tried Vorgang by Vorgang only after a failure. But `send` does not see what waits.
    if (hub.settings.ahb || planned.some(({ notBefore }) => notBefore)) await vetAndFinish();
    else {
      await finish(planned, false).catch((fault: unknown) => {
        if (fault instanceof HubError && fault.code === 'UNWRITABLE') return vetAndFinish();
        throw fault;
      });
    }
    catchUp.remember(ids, senders);
  } catch (fault) {
    if (!(fault instanceof Overtaken)) throw fault;
  }
  return true;
}

/** The rows for owed Vorgänge that cannot be written. Several orders of one recipient share a row. */
function unsentOf(owed: readonly Owed[]): Parameters<typeof replaceUnsent>[3] {
  const held = owed.filter(({ problems }) => problems);
  const byKey = groupBy(held, ({ route }) => [route.subject.id, route.sender, route.recipient, route.use.pid].join());
  return [...byKey.values()].map((same) => {
    const { subject, sender, recipient, use } = same[0]!.route;
    return { object: subject.id, sender, recipient, pid: use.pid, problems: same.flatMap(({ problems }) => problems!) };
  });
}
