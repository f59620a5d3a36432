import type { Delta } from '../../domain/deltas.js';
import { BUENDEL } from '../../domain/edges.js';
import type { ObjectState } from '../../domain/state.js';
import type { Buendel } from '../../domain/state.js';

/** The most members of large bundles that one preview shows, which are about 2 MB of JSON. */
const MAX_POSITIONEN = 20_000;

/** Each member of a bundle has all of it as a value, so a preview that showed a large one for each would take the square of its size. */
export class BundleAllowance {
  private left = MAX_POSITIONEN;

  /** The deltas of one object, without those of a large bundle once the allowance is spent. */
  limit(deltas: Delta[], states: readonly (ObjectState | undefined)[]): Delta[] {
    if (!states.some((state) => state?.graphKey)) return deltas;
    if (this.left <= 0) return deltas.filter(({ stammdatum }) => stammdatum !== BUENDEL);
    for (const delta of deltas.filter(({ stammdatum }) => stammdatum === BUENDEL))
      for (const value of [delta.before, delta.after] as (Buendel | null)[])
        for (const { positionen } of value?.strukturen ?? []) this.left -= positionen.length;
    return deltas;
  }
}
