import type { Instant } from '../../domain/period.js';
import { BatchSize } from '../../hub/batch-size.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import {
  newChangeSet,
  recordAct,
  type ChangeSetDraft,
  type ChangeSetReport,
} from '../../hub/change-sets/change-set.js';
import { asWriter, type LockHolder } from '../../hub/commit/as-writer.js';
import { writersHaveCompany } from '../../hub/commit/commit-queue.js';
import { longCommit } from '../../hub/commit/long-commit.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { refoldWithout, type Removal } from '../../hub/retract/refold.js';
import { storeRemoval } from '../../hub/retract/store-removal.js';
import type { Sql } from '../../store/sql.js';
import { Agenda } from './agenda.js';
import { select, type RetractInput, type Selection } from './select.js';
import { closeChangeSet, countObjects, countRetracted } from './store/journal.js';
import { Tally } from './tally.js';

/** A retraction within both of these limits is one commit. */
const ONE_COMMIT = { objects: 10_000, vorgaenge: 50_000 };

export interface RetractOptions {
  dryRun?: boolean;
  /** A function that is awaited between the steps that hold no lock. It stops the retraction by throwing. */
  between?: () => Promise<void>;
  oneCommit?: typeof ONE_COMMIT;
}

/** Takes a change set or one Vorgang out of the fold. Where the caller may not retract all of it, nothing is stored. */
export async function retract(
  hub: Hub,
  caller: Caller,
  input: RetractInput,
  { dryRun = false, between = async () => {}, oneCommit = ONE_COMMIT }: RetractOptions = {},
): Promise<ChangeSetReport> {
  requireWriter(caller);
  const draft = newChangeSet(caller, { kind: 'RETRACTION', reason: input.reason });
  if (!draft.reason) throw badInput('reason: say why this is retracted. It stays on record.');
  const selectNow = (): Promise<Selection> => inSnapshot(hub, (sql) => select(hub, sql, caller, input));
  let selection = await selectNow();
  if (selection.ids.length === 0) return nothingIn(selection);

  if (dryRun || caller.kind === 'party' || caller.scopes) {
    const trial = new Pass(hub, new Tally(caller, dryRun));
    for (const agenda = new Agenda(selection); !agenda.done; await between())
      await inSnapshot(hub, (sql, { now }) => trial.judge(sql, agenda, now, null));
    if (dryRun || trial.tally.rejected > 0) return trial.tally.report(null);
  }

  const pass = new Pass(hub, new Tally(caller, false));
  const { ids } = selection;
  if (ids.length <= oneCommit.vorgaenge && (await countObjects(hub.database, ids)) <= oneCommit.objects) {
    await longCommit(hub, caller, (onLocked) =>
      asWriter(hub, async (writer) => {
        onLocked();
        selection = await select(hub, writer.sql, caller, input);
        if (selection.ids.length > 0) await pass.commit(writer, draft, new Agenda(selection), Infinity);
      }),
    );
  } else {
    // The set may still grow, as while its file is being read.
    for (; selection.ids.length > 0; selection = await selectNow()) {
      for (const agenda = new Agenda(selection); !agenda.done; await between())
        await asWriter(hub, (writer) => pass.commit(writer, draft, agenda, 1));
    }
  }
  if (pass.tally.applied === 0) return nothingIn(selection);
  hub.logger.info({ changeSet: draft.id, vorgaenge: pass.tally.applied, tokenId: caller.tokenId }, 'retracted');
  return pass.tally.report(draft.id);
}

function nothingIn({ whyNothing }: Selection): ChangeSetReport {
  return { changeSetId: null, applied: 0, rejected: 0, problems: [whyNothing], receipts: [] };
}

/** Goes through a retraction in steps, each about as long as a batch of a file. */
class Pass {
  private readonly size: BatchSize;

  constructor(
    private readonly hub: Hub,
    readonly tally: Tally,
  ) {
    this.size = new BatchSize(() => writersHaveCompany(hub));
  }

  /** Judges the next step, and has `store` store it. */
  judge(
    sql: Sql,
    agenda: Agenda,
    now: Instant,
    known: Instant | null,
    store?: (removal: Removal) => Promise<void>,
  ): Promise<void> {
    const page = agenda.next(this.size.current);
    return this.size.measure(page.length, async () => {
      const removal = await refoldWithout(sql, page, agenda.all, (refold) =>
        this.tally.add(refold, agenda, now, known),
      );
      // Another retraction may have taken some of them.
      for (const id of page) agenda.tick(id);
      await store?.(removal);
    });
  }

  /** Stores up to `steps` steps as one commit. */
  async commit(writer: LockHolder, draft: ChangeSetDraft, agenda: Agenda, steps: number): Promise<void> {
    const { hub, tally } = this;
    const { changeSetId } = agenda.selection;
    const before = tally.applied;
    const known = await writer.begin();
    for (let step = 0; step < steps && !agenda.done; step++) {
      await this.judge(writer.sql, agenda, writer.head.now, known, async (removal) => {
        if (tally.rejected > 0) throw rightsLost(before);
        if (removal.vorgaenge.length > 0) await storeRemoval(hub, writer, known, draft.id, removal);
      });
    }
    if (tally.applied > before) {
      if (before === 0) await recordAct(writer.sql, known, { ...draft, about: changeSetId });
      await countRetracted(writer.sql, draft.id, tally.applied);
    }
    if (agenda.done && changeSetId) await closeChangeSet(writer.sql, changeSetId);
  }
}

function rightsLost(retracted: number): HubError {
  const done = retracted > 0 ? `${retracted} Vorgänge are retracted, and the others stay` : 'nothing is retracted';
  return new HubError(
    'FORBIDDEN',
    `A role of yours has changed while the retraction ran, so ${done}. A dry run names the cause.`,
  );
}
