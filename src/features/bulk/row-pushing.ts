import type { Caller } from '../../hub/caller.js';
import { newChangeSet, type Notes } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import { pushMany } from '../../hub/intake/push.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import { carryOut } from '../mass-change/carry-out.js';
import { isRejected, type Change, type Outcome, type Result } from '../mass-change/change.js';
import { checkChanges } from '../mass-change/check-changes.js';
import { CheckedChanges } from '../mass-change/checked-changes.js';
import type { Reference } from '../mass-change/reference.js';

/** The outcomes of some pushes. Where they are checked first, it also tells how far storing has come. */
export interface Pushed {
  outcomes: Outcome[];
  stored?: number;
  /** How a mass change has ended. */
  result?: Result;
}

/** One of the ways in which the pushes of a table reach the journal. */
export type Push = (changes: AsyncIterable<Change>) => AsyncGenerator<Pushed>;

type Options = Notes & { dryRun?: boolean; preview?: boolean };

/** The number of a table's first pushes whose changes a dry run with `preview` works out. */
export const PREVIEWED_PUSHES = 100;

/** Keeps a table's pushes on disk. The limit of the upload bounds them, though they are longer than their rows. */
export function spoolOfChanges({ settings }: Hub): CheckedChanges {
  return new CheckedChanges({ ...settings, maxUploadBytes: Infinity });
}

/** The table is stored whole or not at all. */
export function asMassChange(hub: Hub, caller: Caller, reference: Reference, { dryRun, preview }: Options): Push {
  return async function* (changes) {
    const steps = carryOut(hub, caller, reference, changes, { dryRun, previews: preview ? PREVIEWED_PUSHES : 0 });
    for await (const { phase, done, total, outcomes, result } of steps) {
      const stored = phase === 'storing' ? Math.min(done / (total || 1), 1) : dryRun ? undefined : 0;
      yield { outcomes, result, stored };
    }
  };
}

/**
 * Each row is stored whole or not at all: all pushes are tried first, and those of a row with a rejected one are dropped.
 * So are those of all rows that share its `unitOf`.
 */
export function rowByRow(hub: Hub, caller: Caller, options: Options, unitOf = (row: number) => row): Push {
  return async function* (changes) {
    const checked = spoolOfChanges(hub);
    try {
      const rejected = new Set<number>();
      let [total, done] = [0, 0];
      for await (const { batch, outcomes } of checkChanges(
        hub,
        caller,
        changes,
        options.preview ? PREVIEWED_PUSHES : 0,
      )) {
        if (options.dryRun) {
          yield { outcomes };
          continue;
        }
        await checked.add(batch.changes);
        total += outcomes.length;
        for (const { place } of outcomes.filter(isRejected)) rejected.add(unitOf(place.index!));
        yield { outcomes: outcomes.filter(isRejected), stored: 0 };
      }
      if (options.dryRun) return;
      async function* accepted(): AsyncGenerator<Change> {
        for await (const change of checked) if (!rejected.has(unitOf(change.place.index!))) yield change;
      }
      for await (const { outcomes } of pushByPush(hub, caller, options)(accepted()))
        yield { outcomes, stored: (done += outcomes.length) / total };
    } finally {
      await checked.close();
    }
  };
}

/** Each push stands alone. One call takes all of them, so that a dry run judges each after those before it. */
export function pushByPush(hub: Hub, caller: Caller, { dryRun, name, reason }: Options): Push {
  const changeSet = newChangeSet(caller, { kind: 'TABLE', name, reason });
  return async function* (changes) {
    const awaited: Change['place'][] = [];
    async function* pushes(): AsyncGenerator<PushInput> {
      for await (const { place, push } of changes) {
        if (!push) continue;
        awaited.push(place);
        yield push;
      }
    }
    const options = { dryRun, changeSet, preview: false, ofOwnTable: true };
    for await (const receipts of pushMany(hub, caller, pushes(), options)) {
      const places = awaited.splice(0, receipts.length);
      yield { outcomes: receipts.map((receipt, at) => ({ place: places[at]!, receipt })) };
    }
  };
}
