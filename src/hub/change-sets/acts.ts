import type { EntityManager } from 'typeorm';
import type { ChangeSetKind } from '../../store/entities/change-set.js';
import { readHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import type { Caller } from '../caller.js';
import { asWriter } from '../commit/as-writer.js';
import type { Hub } from '../hub.js';
import type { Writer } from '../writer.js';
import { newChangeSet, recordAct, type ChangeSetDraft } from './change-set.js';

/** Like `asWriter`, and all that `work` submits is one change set of the caller's. The hub's answers to it are not. */
export function asActor<T>(
  hub: Hub,
  caller: Caller,
  act: ChangeSetKind | ChangeSetDraft,
  work: (writer: Writer) => Promise<T>,
): Promise<T> {
  const changeSet = typeof act === 'string' ? newChangeSet(caller, { kind: act }) : act;
  return asWriter(hub, (writer) =>
    work({
      sql: writer.sql,
      get lastVorgang() {
        return writer.lastVorgang;
      },
      get events() {
        return writer.events;
      },
      submit: (submissions) => writer.submit(submissions.map((submission) => ({ ...submission, changeSet }))),
      begin: () => writer.begin(),
      announce: (reader, event) => writer.announce(reader, event),
      attempt: (tried) => writer.attempt(tried),
    }),
  );
}

/**
 * Makes a change outside the journal, and puts it on record in the same transaction. False: `change` has affected no row,
 * and nothing is recorded. It takes no writers' lock, so that no large file delays the revocation of a token.
 */
export function onRecord(
  hub: Hub,
  caller: Caller,
  act: Pick<ChangeSetDraft, 'kind' | 'about' | 'details'>,
  change: (manager: EntityManager) => Promise<{ raw: unknown; affected?: number | null }>,
): Promise<boolean> {
  return hub.database.dataSource.transaction('READ COMMITTED', async (manager) => {
    if ((await change(manager)).affected === 0) return false;
    const sql: Sql = {
      query: (statement, values = []) =>
        manager.query(typeof statement === 'string' ? statement : statement.text, [...values]),
    };
    const { known, now } = await readHead(sql);
    await recordAct(sql, Math.max(known, now), newChangeSet(caller, act));
    return true;
  });
}
