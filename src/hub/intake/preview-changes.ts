import { changesBetween } from '../../domain/changes.js';
import { claimedTimeOf, FIRST_TRIED_ID, type ClaimedTime } from '../../domain/claimed.js';
import { deltasUnder } from '../../domain/deltas.js';
import { BUENDEL } from '../../domain/edges.js';
import type { Instant } from '../../domain/period.js';
import { objectsAfter, transitionsOf } from '../../domain/rounds/transitions.js';
import type { Objects, ObjectState } from '../../domain/state.js';
import type { Values } from '../../domain/statement.js';
import { outside, spanAt, union } from '../../domain/timeline.js';
import { sliceAt, viewOf, type Reader, type View } from '../../domain/view.js';
import type { ComponentFold } from '../commit/component-fold.js';
import { HubError } from '../errors.js';
import { beyondFileMemory } from '../file-limits.js';
import { forEachPaced } from '../pace.js';
import type { Change } from '../receipt.js';
import { BundleAllowance } from './bundle-allowance.js';

const BYTES_PER_CHANGE = 1_000;

/** The events that each accepted Vorgang of a dry run would give `reader`, by its ID. */
export async function previewChanges(
  folds: readonly ComponentFold[],
  reader: Reader,
  maxBytes: number,
): Promise<Map<number | undefined, Change[]>> {
  const changes = new Map<number | undefined, Change[]>();
  const allowance = new BundleAllowance();
  /** The changes in large bundles. Each flat that joins one changes all before it, so they grow as the square. */
  let inBundles = 0;

  function* steps(): Generator<void> {
    for (const { statements, stored, result } of folds) {
      const [earlier, added] = [statements.slice(0, stored.length), statements.slice(stored.length)];
      const first = objectsAfter(earlier);
      const real = earlier.filter(({ id }) => id < FIRST_TRIED_ID);
      let today: Objects | undefined = real.length === earlier.length ? first : undefined;
      const claimedTime = claimedTimeOf(reader, real, (id) => viewFor(reader, (today ??= objectsAfter(real)).get(id)));
      for (const transition of transitionsOf(earlier, added, reader, first, result!.objects)) {
        const own = transition?.objects.flatMap(({ before, after }) =>
          changeOf(before, after, reader, claimedTime, allowance),
        );
        if (own) changes.set(transition!.statement.id, own);
        inBundles += transition?.objects.some(({ after }) => after.graphKey) ? own!.length : 0;
        if (inBundles * BYTES_PER_CHANGE > maxBytes) throw tooManyChanges(maxBytes);
        yield;
      }
    }
  }

  await forEachPaced(steps(), () => {});
  return changes;
}

function tooManyChanges(maxBytes: number): HubError {
  const message = `Each Vorgang that alters a large bundle changes all its members, and showing that takes ${beyondFileMemory(maxBytes)}. Try the file in parts. A real run has no such limit.`;
  return new HubError('DRY_RUN_TOO_LARGE', message);
}

function changeOf(
  before: ObjectState | undefined,
  after: ObjectState,
  reader: Reader,
  claimedTime: ClaimedTime,
  allowance: BundleAllowance,
): Change[] {
  const [change] = changesBetween(before, after, [reader]);
  if (!change) return [];
  const { from, stammdaten } = change;
  const [was, is] = [viewFor(reader, before), viewFor(reader, after)];
  const all = stammdaten.flatMap((path) => {
    const hidden = union([was, is].flatMap((view) => (view ? claimedTime(view, path) : [])));
    return outside(deltasUnder(path, was, is), hidden);
  });
  const deltas = allowance.limit(all, [before, after]);
  const shown = deltas.length < all.length ? stammdaten.filter((path) => path !== BUENDEL) : stammdaten;
  const values = {
    before: valuesAt(was, from, shown, claimedTime),
    after: valuesAt(is, from, shown, claimedTime),
  };
  return [{ lokationId: after.id, objekttyp: after.objekttyp, from, stammdaten, ...values, deltas }];
}

function valuesAt(
  view: View | undefined,
  at: Instant,
  paths: readonly string[],
  claimedTime: ClaimedTime,
): Values | null {
  const slice = view && sliceAt(view, at);
  if (!slice) return null;
  const shown = paths.filter((path) => !spanAt(claimedTime(view, path), at));
  return Object.fromEntries(shown.map((path) => [path, slice.values[path] ?? null]));
}

function viewFor(reader: Reader, state: ObjectState | undefined): View | undefined {
  return state && viewOf(state, state, reader);
}
