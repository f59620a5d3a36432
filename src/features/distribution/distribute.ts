import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { asWriter } from '../../hub/commit/as-writer.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { forEachPaced } from '../../hub/pace.js';
import { repeat, type BackgroundWork, type Task } from '../../hub/repeat.js';
import { erasedSince } from '../../store/read/erased-since.js';
import type { Sql } from '../../store/sql.js';
import { send } from '../outbox/send.js';
import { CatchUp } from './catch-up.js';
import { loadConnected, messagesFor, vetted, type ConnectedObjects } from './owed.js';
import type { Owed } from './plan/plan.js';
import { withoutRepeats } from './plan/repeats.js';
import { advanceCursors, findCursors, findTouchedObjects } from './store/cursors.js';
import type { RedistributionRow } from './store/entities.js';
import { addMarks, findMarks, removeMarks } from './store/redistribution.js';
import { replaceUnsent } from './store/unsent.js';

/** The most Vorgänge of the journal that one round covers. Writing a round's messages holds the writers' lock. */
const ROUND_SIZE = 100;

/** Changes that follow each other within this pause share their Vorgänge. */
const PAUSE_MS = 500;

class Overtaken extends Error {}

const turnOf = perHub(() => ({ last: Promise.resolve() }));

export async function keepDistributing(hub: Hub): Promise<BackgroundWork> {
  const task: Task = { name: 'distributing', pauseMs: PAUSE_MS, run: (signal) => distribute(hub, { signal }) };
  return repeat(hub, hub.settings.sendFor.length > 0 ? [task] : []);
}

/**
 * Writes what is owed for all that the journal holds and a rebuild has changed by now, and returns once that is in the
 * outbox. Any process may do so at any time: a round counts only if it is the one that moves the cursor on.
 */
export async function distribute(hub: Hub, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
  if (hub.settings.sendFor.length === 0) return;
  const catchUp = new CatchUp(await inSnapshot(hub, async (_, head) => head.lastVorgang));
  const turn = turnOf(hub);
  for (let more = true; more && !signal?.aborted;) {
    // Rounds take turns within a process, as all but one of those that ran together would be thrown away.
    const mine = turn.last.then(() => round(hub, catchUp, Date.now()));
    turn.last = mine.then(
      () => {},
      () => {},
    );
    more = await mine;
  }
}

/** Runs one round, and gives false where nothing was left. Planning holds no writers' lock, so it delays no ingest. */
async function round(hub: Hub, catchUp: CatchUp, now: Instant): Promise<boolean> {
  const { end } = catchUp;
  const work = await inSnapshot(hub, async (sql, head) => {
    const cursors = await findCursors(sql, hub.settings.sendFor);
    const from = cursors[0]?.vorgang ?? end;
    const senders = cursors.filter(({ vorgang }) => vorgang === from).map(({ sender }) => sender);
    // A commit's ID may be a little ahead of the clock.
    const marks = await findMarks(sql, senders, Math.max(now, head.known), ROUND_SIZE);
    if (from >= end && marks.length === 0) return undefined;
    // Senders that lag stop where the next ones stand, and go on with them.
    const to = Math.min(from + ROUND_SIZE, cursors.find(({ vorgang }) => vorgang > from)?.vorgang ?? head.lastVorgang);
    const touched = catchUp.unplanned(await findTouchedObjects(sql, from, to), senders, to);
    const objects = new Set([...touched, ...marks.map(({ object }) => object)]);
    return { from, to, senders, marks, known: head.known, loaded: await loadConnected(sql, objects) };
  });
  if (!work) return false;
  const { from, to, senders, marks, known, loaded } = work;
  const planned: Owed[] = [];
  const later: RedistributionRow[] = [];
  await forEachPaced(loaded, (connected) => {
    const plan = planAll(hub, connected, senders, now);
    planned.push(...plan.owed);
    later.push(...plan.later);
  });
  const owed = await vetted(hub, planned, now);
  const messages = messagesFor(owed, now);
  const ids = loaded.flatMap((connected) => connected.ids);

  const finishRound = async (sql: Sql): Promise<void> => {
    if ((await erasedSince(sql, known)) || !(await advanceCursors(sql, senders, from, to))) throw new Overtaken();
    if (!(await removeMarks(sql, marks))) throw new Overtaken();
    await addMarks(sql, later);
    await replaceUnsent(sql, ids, senders, unsentOf(owed), now);
  };
  try {
    if (messages.length === 0) await hub.database.transaction(finishRound);
    else await asWriter(hub, (writer) => finishRound(writer.sql).then(() => send(hub, writer, messages, now)));
    catchUp.remember(ids, senders);
  } catch (fault) {
    if (!(fault instanceof Overtaken)) throw fault;
  }
  return true;
}

function planAll(
  hub: Hub,
  connected: ConnectedObjects,
  senders: readonly MpId[],
  now: Instant,
): { owed: Owed[]; later: RedistributionRow[] } {
  const planner = connected.planner(now);
  const later: RedistributionRow[] = [];
  const owed = senders.flatMap((sender) =>
    planner.routes(sender).flatMap((route): Owed[] => {
      try {
        const one = planner.plan(route);
        const due = planner.dueAgain(route, one);
        if (due !== undefined) later.push({ sender, due, object: route.subject.id });
        return one ? [one] : [];
      } catch (fault) {
        // If the fault were thrown, one object would hold back the messages about all others.
        hub.logger.error(
          { err: fault, lokationId: route.subject.id, pid: route.use.pid },
          'a Vorgang could not be planned',
        );
        const message = 'The hub failed on this Vorgang. Ask the operator to see the log.';
        return [{ route, periods: [], problems: [error('INTERNAL_ERROR', message)] }];
      }
    }),
  );
  return { owed: withoutRepeats(owed), later };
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
