import type { Period } from '../../../domain/period.js';
import { during, inside, outside, union } from '../../../domain/timeline.js';
import type { View } from '../../../domain/view.js';
import type { Value } from '../../../katalog/value-type.js';

/** A time for which a 55670 would say less than is true. */
export type Gap = Period &
  (
    | { kind: 'NO_PROGNOSEGRUNDLAGE' }
    /** The Tranche has no supplier, or the MaLo has one as well. */
    | { kind: 'NO_SUPPLIER' | 'TWO_SUPPLIERS'; tranche: string }
  );

/**
 * What `dueForBilanzkreistreue` passes over, as it goes by what is balanced. A 55670 names every Tranche that exists in its
 * periods (AHB, condition 718), each with a Lieferant, and then none for the MaLo (479, 480).
 */
export function treueGaps(malo: View, tranchen: readonly View[], period: Period): Gap[] {
  const active = during(whenIs(malo, 'status', 'AKTIV'), period);
  const onWerte = inside(whenIs(malo, 'prognosegrundlage', 'WERTE'), active);
  const whole = suppliedIn(malo);
  const supplied = union([malo, ...tranchen].flatMap(suppliedIn));
  const undecided = outside(inside(supplied, active), malo.track('prognosegrundlage'));
  const ofTranchen = tranchen.flatMap((view): Gap[] => {
    const tranche = view.lokationId;
    const linked = union(malo.track('tranchen').filter(({ value }) => (value as readonly string[]).includes(tranche)));
    const exists = inside(inside(whenIs(view, 'status', 'AKTIV'), linked), onWerte);
    const own = suppliedIn(view);
    // A MaLo that has a supplier itself is no longer divided among Tranchen that have none.
    const without = outside(outside(exists, own), whole);
    const twice = inside(inside(exists, own), whole);
    return [
      ...without.map((span): Gap => ({ ...span, kind: 'NO_SUPPLIER', tranche })),
      ...twice.map((span): Gap => ({ ...span, kind: 'TWO_SUPPLIERS', tranche })),
    ];
  });
  return [...undecided.map((span): Gap => ({ ...span, kind: 'NO_PROGNOSEGRUNDLAGE' })), ...ofTranchen];
}

function whenIs(view: View, path: string, wanted: Value): Period[] {
  return union(view.track(path).filter(({ value }) => value === wanted));
}

function suppliedIn(view: View): Period[] {
  return union(view.track('lieferant'));
}
