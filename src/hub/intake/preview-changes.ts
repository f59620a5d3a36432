import { changesBetween } from '../../domain/changes.js';
import type { Instant } from '../../domain/period.js';
import { objectsAfter, transitionsOf, type Objects } from '../../domain/rounds/transitions.js';
import type { ObjectState } from '../../domain/state.js';
import type { Values } from '../../domain/statement.js';
import { OPERATOR, sliceAt, viewOf, type Reader, type Slice } from '../../domain/view.js';
import { forEachPaced } from '../pace.js';
import type { Change, Trial } from '../receipt.js';

/** Gives each receipt the events that its Vorgang would give `reader`. The dry run's IDs begin at `firstId`. */
export async function previewChanges(trials: readonly Trial[], reader: Reader, firstId: number): Promise<void> {
  function* steps(): Generator<void> {
    for (const trial of trials) {
      const { earlier } = trial;
      const receipts = new Map(trial.added.map(({ statement, receipt }) => [statement, receipt]));
      const first = trial.before();
      const real = earlier.filter(({ id }) => id < firstId);
      let stored: Objects | undefined = real.length === earlier.length ? first : undefined;
      const sourcesToday = ({ lokationId, at }: Slice): Slice['sources'] | undefined =>
        sliceFor(reader, (stored ??= objectsAfter(real)).get(lokationId), at)?.sources;

      /** A dry run leaves no trace, so a role that it merely claims must not show the values of others. */
      const valuesAt = (state: ObjectState | undefined, at: Instant, paths: readonly string[]): Values | null => {
        const slice = sliceFor(reader, state, at);
        if (!slice) return null;
        let today: Slice['sources'] | undefined;
        const isShown = (path: string): boolean =>
          reader === OPERATOR ||
          !(slice.sources[path]! > 0 && slice.sources[path]! < firstId) ||
          slice.sources[path] === (today ??= sourcesToday(slice))?.[path];
        return Object.fromEntries(paths.filter(isShown).map((path) => [path, slice.values[path] ?? null]));
      };

      for (const transition of transitionsOf(earlier, [...receipts.keys()], reader, first, trial.after)) {
        const own: Change[] = [];
        for (const { before, after } of transition?.objects ?? []) {
          const [change] = changesBetween(before, after, [reader]);
          if (!change) continue;
          const { from, stammdaten } = change;
          const values = { before: valuesAt(before, from, stammdaten), after: valuesAt(after, from, stammdaten) };
          own.push({ lokationId: after.id, objekttyp: after.objekttyp, from, stammdaten, ...values });
        }
        if (transition) receipts.get(transition.statement)!.changes = own;
        yield;
      }
    }
  }

  await forEachPaced(steps(), () => {});
}

function sliceFor(reader: Reader, state: ObjectState | undefined, at: Instant): Slice | undefined {
  const view = state && viewOf(state, state, reader);
  return view && sliceAt(view, at);
}
