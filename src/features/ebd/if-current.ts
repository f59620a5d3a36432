// What a process sends is planned without the lock, and written only if no commit has since touched what was read.
import type { Caller } from '../../hub/caller.js';
import { asActor } from '../../hub/change-sets/acts.js';
import { HubError } from '../../hub/errors.js';
import type { Writer } from '../../hub/writer.js';
import type { Sql } from '../../store/sql.js';
import type { Records } from './dossier/records.js';

const MAX_ATTEMPTS = 5;

/**
 * Does `work` under the lock, so that of several hubs only one writes. It does nothing, and gives false, where the
 * records are outdated or `isOvertaken` finds a change that they do not show.
 */
export function writeIfCurrent(
  caller: Caller,
  act: Parameters<typeof asActor>[2],
  records: Records,
  work: (writer: Writer) => Promise<unknown>,
  isOvertaken?: (sql: Sql) => Promise<unknown>,
): Promise<boolean> {
  return asActor(records.hub, caller, act, async (writer) => {
    if ((await isOvertaken?.(writer.sql)) || (await records.isOutdated(writer.sql))) return false;
    await work(writer);
    return true;
  });
}

/** Repeats an attempt that gives nothing because its records were outdated. `what` names the data in the error. */
export async function untilCurrent<T>(what: string, attempt: (isFirst: boolean) => Promise<T | undefined>): Promise<T> {
  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    const result = await attempt(count === 0);
    if (result) return result;
  }
  throw new HubError('CONFLICT', `${what} keeps changing, so nothing was sent. Try again.`);
}
