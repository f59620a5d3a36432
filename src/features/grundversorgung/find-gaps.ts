import type { MpId } from '../../domain/statement.js';
import { coalesce, outside, union } from '../../domain/timeline.js';
import { sameValue } from '../../domain/equal.js';
import type { View } from '../../domain/view.js';
import type { Gap } from './store/gap.js';

/** The periods in which a MaLo needs a Grundversorger, each within the time of one NB. */
export function gapsIn(view: View): Gap[] {
  const exempt = union([
    ...view.track('lieferant'),
    ...view.track('kundenanlage'),
    ...view.track('tranchen'),
    ...view.track('status').filter(({ value }) => value === 'STILLGELEGT'),
    ...view.track('energierichtung').filter(({ value }) => value === 'ERZEUGUNG'),
  ]);
  return outside(coalesce(view.track('netzbetreiber'), sameValue), exempt).map(({ from, until, value }) => ({
    lokationId: view.lokationId,
    netzbetreiber: value as MpId,
    from,
    until,
  }));
}
