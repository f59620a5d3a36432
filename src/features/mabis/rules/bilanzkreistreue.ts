import { equal } from '../../../domain/equal.js';
import { groupBy } from '../../../domain/groups.js';
import type { Period } from '../../../domain/period.js';
import { coalesce, inside, stack } from '../../../domain/timeline.js';
import type { View } from '../../../domain/view.js';
import type { Bilanzkreistreue } from '../../../katalog/mabis/objects.js';
import { balancedIn } from './balanced.js';
import type { Gap } from './treue-gaps.js';

/** The fields that the NB states. */
const TREUE_FIELDS = ['lieferant', 'bilanzkreis', 'bilanzierungsgebiet', 'zeitreihentyp', 'tranchen'] as const;

export interface Due extends Period {
  netzbetreiber: string;
  uenb?: string;
  data: Pick<Bilanzkreistreue, (typeof TREUE_FIELDS)[number]>;
}

/**
 * What a MaLo's own data say for Bilanzkreistreue, in the time in which it is balanced on Werte. The NB must keep the two
 * equal (Anwendungshilfe LFW24 1.7, §3.4.1).
 */
export function dueForBilanzkreistreue(malo: View, tranchen: readonly View[], period: Period): Due[] {
  const onWerte = malo.track('prognosegrundlage').filter(({ value }) => value === 'WERTE');
  const rows = [malo, ...tranchen].flatMap((view) => balancedIn(view, malo, period));
  const due = stack(rows).flatMap(({ from, until, spans }): Due[] => {
    // An object that goes into two sums has two rows.
    const own = [...groupBy(spans, ({ zeile }) => zeile.lokationId).values()].map(([row]) => row!);
    const { netzbetreiber, uenb, lieferant, zeile } = own[0]!;
    const { bilanzkreis, bilanzierungsgebiet, zeitreihentyp, tranche } = zeile;
    const tranchen = own.map((row) => ({
      tranche: row.zeile.lokationId,
      lieferant: row.lieferant,
      bilanzkreis: row.zeile.bilanzkreis,
    }));
    const data = { bilanzierungsgebiet, zeitreihentyp, ...(tranche ? { tranchen } : { lieferant, bilanzkreis }) };
    return [{ from, until, netzbetreiber, uenb, data }];
  });
  return coalesce(
    inside(due, onWerte),
    (a, b) => a.netzbetreiber === b.netzbetreiber && a.uenb === b.uenb && equal(a.data, b.data),
  );
}

/** The fields in which what was told departs from what is due. What the reader does not know of the MaLo is not compared. */
export function deviations(told: Bilanzkreistreue, due: Due | undefined, gaps: readonly Gap[]): string[] {
  if (!due || !told.aktiv) return !due === !told.aktiv ? [] : ['aktiv'];
  const inOrder = { ...told, tranchen: told.tranchen?.toSorted((a, b) => a.tranche.localeCompare(b.tranche)) };
  const differs = (field: keyof Due['data']): boolean =>
    due.data[field] !== undefined && !equal(due.data[field], inOrder[field]);
  // No message can be right about a Tranche without a supplier: it leaves it out, or gives it one.
  const hasUnsupplied = gaps.some(({ kind }) => kind === 'NO_SUPPLIER');
  return TREUE_FIELDS.filter((field) => differs(field) || (field === 'tranchen' && hasUnsupplied));
}
