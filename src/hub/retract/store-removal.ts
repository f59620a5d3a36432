import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import { numberKey } from '../../store/write/find-numbers.js';
import { forgetStates } from '../../store/write/insert-states.js';
import { markRetracted } from '../../store/write/update-vorgaenge.js';
import type { LockHolder } from '../commit/as-writer.js';
import { storeChanges, storeOutcomes } from '../commit/store.js';
import type { Hub } from '../hub.js';
import type { Removal } from './refold.js';

/** Stores one step of the retraction with this change set, in the commit `known`, which several steps may share. */
export async function storeRemoval(
  hub: Hub,
  writer: LockHolder,
  known: Instant,
  changeSetId: string,
  { vorgaenge, outcomes, detached, changes, keys }: Removal,
): Promise<void> {
  const { sql } = writer;
  const statements = vorgaenge.map(({ statement }) => statement);
  // A draft may have found one of these numbers used, or have counted or woken one of these Vorgänge.
  const marks = vorgaenge.flatMap(({ statement, lokationen }) => [
    numberKey(statement),
    ...foldKeys(statement),
    ...lokationen,
  ]);
  writer.footprints.push(new Set([...keys, ...marks]));
  await Promise.all([
    forgetStates(sql, known, changes.states),
    storeChanges(writer, known, changes),
    storeOutcomes(sql, outcomes),
    markRetracted(sql, statements, known, changeSetId),
  ]);
  if (detached.length > 0) await hub.features.rebuilt(sql, known, [...new Set(detached)]);
  await hub.features.retracted(
    hub,
    writer,
    vorgaenge.map((one) => ({ ...one, retracted: known })),
  );
}
