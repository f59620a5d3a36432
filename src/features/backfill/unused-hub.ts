import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { lockHead, readHead, type Head } from '../../store/head.js';
import { hasListeners } from '../../store/listen.js';
import type { Sql } from '../../store/sql.js';
import type { BackfillRow } from './store/entities.js';
import { deleteProgress, findProgress } from './store/progress.js';

const holdsOnlyArchive = (head: Head, progress?: BackfillRow): boolean => head.known === (progress?.known ?? 0);

/** Whether nothing but a backfill has written to the hub, and it has not served since. */
export async function isUnused({ database }: Hub): Promise<boolean> {
  return holdsOnlyArchive(await readHead(database), await findProgress(database));
}

/** Refuses a hub whose answers a commit of the past would change. `sql` must hold the head's lock. */
export async function requireUnused(sql: Sql, head: Head): Promise<BackfillRow | undefined> {
  const why = 'and an answer for a past knownAt must never change';
  const progress = await findProgress(sql);
  if (!holdsOnlyArchive(head, progress)) {
    const message = `This hub has a journal of its own, or has served since its backfill, ${why}. Backfill an empty database, or send the files with "ingest".`;
    throw new HubError('HUB_NOT_EMPTY', message);
  }
  if (await hasListeners(sql)) {
    throw new HubError('HUB_IS_SERVING', `A hub is serving from this database, ${why}. Stop it, and run this again.`);
  }
  return progress;
}

/** A hub that is about to serve takes no further backfill, and must not answer from half of one. */
export async function closePast({ database }: Hub): Promise<void> {
  if (!(await findProgress(database))) return;
  await database.transaction(async (sql) => {
    await lockHead(sql);
    if ((await findProgress(sql))?.finished !== false) return deleteProgress(sql);
    const message =
      'A backfill of this hub is running or was interrupted. Let it finish, run it again with the same archive, or begin with an empty database.';
    throw new HubError('BACKFILL_UNFINISHED', message);
  });
}
