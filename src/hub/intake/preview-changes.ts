import { changesBetween } from '../../domain/changes.js';
import { emptyState, fold } from '../../domain/fold/fold.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Statement, Values } from '../../domain/statement.js';
import { OPERATOR, sliceAt, viewOf, type Reader, type Slice } from '../../domain/view.js';
import type { ComponentFold } from '../commit/component-fold.js';
import { forEachPaced } from '../pace.js';
import type { Change } from '../receipt.js';

type Objects = ReadonlyMap<string, ObjectState>;

/** The events that each accepted Vorgang of a dry run would give `reader`, by its ID. The dry run's IDs begin at `firstId`. */
export async function previewChanges(
  folds: readonly ComponentFold[],
  reader: Reader,
  firstId: number,
): Promise<Map<number | undefined, Change[]>> {
  const changes = new Map<number | undefined, Change[]>();

  function* steps(): Generator<void> {
    for (const { statements, accepted } of folds) {
      let count = statements.length - accepted.length;
      let before = objectsOf(statements.slice(0, count));
      const real = statements.filter(({ id }) => id < firstId);
      const stored = real.length === count ? before : objectsOf(real);

      /** A dry run leaves no trace, so a role that it merely claims must not show the values of others. */
      const valuesAt = (state: ObjectState | undefined, at: Instant, paths: readonly string[]): Values | null => {
        const slice = sliceFor(reader, state, at);
        if (!slice) return null;
        const today = sliceFor(reader, stored.get(slice.lokationId), at);
        const isShown = (path: string): boolean =>
          reader === OPERATOR ||
          !(slice.sources[path]! > 0 && slice.sources[path]! < firstId) ||
          slice.sources[path] === today?.sources[path];
        return Object.fromEntries(paths.filter(isShown).map((path) => [path, slice.values[path] ?? null]));
      };

      for (const verdict of accepted) {
        const after = objectsOf(statements.slice(0, ++count));
        const own: Change[] = [];
        for (const id of new Set([...after.keys(), ...before.keys()])) {
          const old = before.get(id);
          const next = after.get(id) ?? emptyState(id, old!.objekttyp);
          const change = changesBetween(old, next).find((candidate) => candidate.reader === reader);
          if (!change) continue;
          const { from, stammdaten } = change;
          const values = { before: valuesAt(old, from, stammdaten), after: valuesAt(next, from, stammdaten) };
          own.push({ lokationId: id, objekttyp: next.objekttyp, from, stammdaten, ...values });
        }
        changes.set(verdict.id, own);
        before = after;
        yield;
      }
    }
  }

  await forEachPaced(steps(), () => {});
  return changes;
}

function objectsOf(statements: readonly Statement[]): Objects {
  return statements.length === 0 ? new Map() : fold(statements).objects;
}

function sliceFor(reader: Reader, state: ObjectState | undefined, at: Instant): Slice | undefined {
  const view = state && viewOf(state, state, reader);
  return view && sliceAt(view, at);
}
