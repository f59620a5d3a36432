import type { Instant, Period } from '../../domain/period.js';
import type { Slice } from '../hub/types.js';
import { valueAt } from '../hub/values.js';

/** A stretch of one lane in which its Stammdatum has one value, or is withheld. */
export interface Run extends Period {
  value: unknown;
  withheld: boolean;
  /** The index of the run's colour: equal for runs of one value, and counted from 0 in order of appearance. */
  shade: number;
}

/** Joins the slices that agree on a Stammdatum, but never across one of `cuts`. No run stands where there is no value. */
export function runsOf(slices: readonly Slice[], path: string, cuts: readonly Instant[] = []): Run[] {
  const runs: Run[] = [];
  const shades = new Map<string, number>();
  for (const slice of slices) {
    const withheld = slice.withheld.includes(path);
    const value = withheld ? null : valueAt(slice.values, path);
    if (value === null && !withheld) continue;
    const key = JSON.stringify(value);
    if (!withheld && !shades.has(key)) shades.set(key, shades.size);
    const shade = shades.get(key) ?? -1;
    const starts = [slice.from, ...cuts.filter((cut) => slice.from < cut && cut < slice.until)];
    for (const [index, from] of starts.entries()) {
      const until = starts[index + 1] ?? slice.until;
      const last = runs.at(-1);
      if (last?.until === from && last.shade === shade && !cuts.includes(from)) last.until = until;
      else runs.push({ from, until, value, withheld, shade });
    }
  }
  return runs;
}
