import { deltasBetween, deltasUnder, type Delta } from '../../domain/deltas.js';
import { emptyState, fold } from '../../domain/fold/fold.js';
import { byText, flatMap, sort } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { readsFor } from '../../domain/reader.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import type { Statement, Values } from '../../domain/statement.js';
import { viewOf, type Reader } from '../../domain/view.js';
import type { BundleAllowance } from '../../hub/intake/bundle-allowance.js';
import type { Change } from '../../hub/receipt.js';
import type { Refold } from '../../hub/retract/refold.js';
import { isObjekttyp } from '../../katalog/market.js';

export function maySee(reader: Reader, { sender, recipient }: Statement): boolean {
  return readsFor(reader, sender) || readsFor(reader, recipient);
}

/**
 * What a retraction would change of the reader's view. A dry run leaves no trace, so a party sees only what its rights of
 * today allow. Of time that it would gain, it learns only that it would be the NB there.
 */
export function previewChanges(refold: Refold, reader: Reader, allowance: BundleAllowance): Change[] {
  const { keys, staying, result } = refold;
  // As in every dry run, a caller must not find out what waits for which party.
  const known = staying.filter(({ statement, status }) => status !== 'HELD' || maySee(reader, statement));
  const { objects } = known.length === staying.length ? result : fold(known.map(({ statement }) => statement));
  return flatMap(keys, (lokationId) => {
    const [stored, folded] = [refold.before().get(lokationId), objects.get(lokationId)];
    const objekttyp = (stored ?? folded)?.objekttyp;
    if (!objekttyp || !isObjekttyp(objekttyp)) return [];
    const [today, after] = [stored ?? emptyState(lokationId, objekttyp), folded ?? emptyState(lokationId, objekttyp)];
    const before = viewOf(today, today, reader);
    const deltas = [
      ...deltasBetween(before, viewOf(after, today, reader)).filter(
        ({ stammdatum }) => stammdatum !== ZUORDNUNG_PATHS.NB,
      ),
      ...deltasUnder(ZUORDNUNG_PATHS.NB, before, viewOf(after, after, reader)),
    ];
    if (deltas.length === 0) return [];
    sort(deltas, (a, b) => byText(a.stammdatum, b.stammdatum));
    const from = deltas.reduce((least, delta) => Math.min(least, delta.from), Infinity);
    const stammdaten = [...new Set(deltas.map(({ stammdatum }) => stammdatum))];
    const shown = allowance.limit(deltas, [today, after]);
    const values = { before: valuesAt(shown, from, 'before'), after: valuesAt(shown, from, 'after') };
    return { lokationId, objekttyp, from, stammdaten, deltas: shown, ...values };
  });
}

function valuesAt(deltas: readonly Delta[], at: Instant, side: 'before' | 'after'): Values {
  return Object.fromEntries(deltas.filter(({ from }) => from === at).map((delta) => [delta.stammdatum, delta[side]]));
}
