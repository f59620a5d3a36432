import { hash } from 'node:crypto';
import type { Instant } from '../../domain/period.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { HubError } from '../../hub/errors.js';
import { perHub, type Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { forEachPaced } from '../../hub/pace.js';
import { repeat, type BackgroundWork } from '../../hub/repeat.js';
import { Semaphore } from '../../hub/semaphore.js';
import { STAMMDATEN } from '../../katalog/stammdaten/index.js';
import type { Sql } from '../../store/sql.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { isDistributing } from '../distribution/distribute.js';
import { isLoadingInBulk } from '../distribution/store/bulk-load.js';
import type { Situation } from './compare/schiefstaende.js';
import { entryForAll, indexEntriesOf } from './index-entries.js';
import { loadConnectedSituations } from './situations.js';
import { findIndexStatus, passVorgaenge, replaceEntries, takeTurn, type IndexEntry } from './store/schiefstaende.js';

/** A round takes this many pending objects, and also works out all that are connected with them. */
const ROUND_OBJECTS = 25;
/** The cursor passes this many Vorgänge in one step. */
const STEP_VORGAENGE = 5_000;
const PAUSE_MS = 5_000;
/** How long a list lets the index catch up before it is refused. */
const MAX_WAIT_MS = 5_000;

/**
 * The index is built anew when this hash of who is owed what by which PID changes. A release that changes other rules
 * of Schiefstände must empty `basis` by a migration.
 */
const CATALOGUE = hash(
  'sha256',
  JSON.stringify(
    STAMMDATEN.map((one) => [one.objekttyp, one.path, one.pids, one.versions, one.verantwortlich, one.berechtigt]),
  ),
).slice(0, 16);

const basisAt = (now: Instant): string => `${versionInForce('UTILMD', now)} ${CATALOGUE}`;

/** `awaited` says that a list has been refused since the index last caught up. */
const indexingOf = perHub(() => ({ turns: new Semaphore(1), awaited: false }));

/** Follows the journal while the hub has nothing more urgent to do, or somebody waits for the index. */
export async function keepIndexing(hub: Hub): Promise<BackgroundWork> {
  const indexing = indexingOf(hub);
  const isBusy = async (): Promise<boolean> => isDistributing(hub) || (await isLoadingInBulk(hub.database));
  async function run(stop: AbortSignal): Promise<void> {
    await catchUp(hub, async () => !stop.aborted && (indexing.awaited || !(await isBusy())));
  }
  return repeat(hub, [{ name: 'indexing Schiefstände', pauseMs: PAUSE_MS, run }]);
}

/** Returns once the index has all that was committed before the call. Without that, an empty list would be a false all-clear. */
export async function requireIndexed(hub: Hub, requireWanted: () => void): Promise<void> {
  const deadline = AbortSignal.timeout(MAX_WAIT_MS);
  if (await catchUp(hub, async () => (requireWanted(), !deadline.aborted))) return;
  indexingOf(hub).awaited = true;
  throw new HubError(
    'UNAVAILABLE',
    'The hub is still searching for Schiefstände after a large load, an upgrade or a new format version, and a list would lack some. Try again in a few minutes, or filter by lokationId.',
  );
}

/** Indexes all that the journal holds by now. It asks `goOn` before each step, and gives false where that has stopped it. */
async function catchUp(hub: Hub, goOn: () => Promise<boolean>): Promise<boolean> {
  const indexing = indexingOf(hub);
  let end: number | undefined;
  let passing = false;

  /**
   * Does one step. It gives true once the index has caught up, false where `goOn` stops it, and undefined while there
   * is more to do.
   */
  async function step(): Promise<boolean | undefined> {
    const { turn, pending, lastVorgang, ...cursor } = await findIndexStatus(hub.database, ROUND_OBJECTS);
    const now = Date.now();
    const basis = basisAt(now);
    const from = cursor.basis === basis ? cursor.vorgang : 0;
    end ??= lastVorgang;
    if (from >= end && pending.length === 0) return true;
    if (!(await goOn())) return false;
    // The cursor passes the whole backlog in one go, so that an object is worked out once for all its Vorgänge. It does
    // not begin while objects are pending, as each of its steps would undo the round of another process.
    passing = from < end && (passing || pending.length === 0 || cursor.basis !== basis);
    const to = Math.min(from + STEP_VORGAENGE, end);
    if (passing) await write(hub, turn, (sql) => passVorgaenge(sql, from, to, basis));
    else await indexObjects(hub, turn, pending, now);
    return undefined;
  }

  let caughtUp: boolean | undefined;
  while (caughtUp === undefined) caughtUp = await indexing.turns.during(step);
  if (caughtUp) indexing.awaited = false;
  return caughtUp;
}

async function indexObjects(hub: Hub, turn: number, pending: readonly string[], now: Instant): Promise<void> {
  const loaded = await inSnapshot(hub, (sql) => loadConnectedSituations(hub, sql, pending, now));
  const entries: IndexEntry[] = [];
  function* steps(): Generator<void> {
    for (const connected of new Set(loaded.values())) {
      for (const id of connected.ids) {
        for (const entry of entriesOf(hub, id, connected.situation)) entries.push(entry);
        yield;
      }
    }
  }
  await forEachPaced(steps(), () => {});
  await write(hub, turn, (sql) => replaceEntries(sql, [...pending, ...loaded.keys()], entries));
}

/** A fault on one object must neither stop the index nor hide that object: a list that comes to it meets the fault itself. */
function entriesOf(hub: Hub, id: string, situation: () => Situation): IndexEntry[] {
  let parties: string[] = [];
  try {
    parties = Object.keys(situation().truth.objects.get(id)?.grants ?? {});
    return indexEntriesOf(id, situation());
  } catch (fault) {
    hub.logger.error({ err: fault, lokationId: id }, 'the Schiefstände of an object could not be worked out');
    return [entryForAll(id, parties)];
  }
}

/** Writes to the index, unless another process has done so since `turn`. It never takes the writers' lock. */
function write(hub: Hub, turn: number, work: (sql: Sql) => Promise<void>): Promise<void> {
  return hub.database.transaction(async (sql) => {
    await planByIndex(sql);
    if (await takeTurn(sql, turn)) await work(sql);
  });
}
