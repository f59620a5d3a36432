import { checkBuendel } from '../../domain/buendel/check-buendel.js';
import { BUENDEL } from '../../domain/edges.js';
import type { Instant } from '../../domain/period.js';
import type { Buendel } from '../../domain/state.js';
import { describeInstant } from '../../domain/time.js';
import { indexAt, spanAt } from '../../domain/timeline.js';
import { buendelAmong } from '../../domain/view-buendel.js';
import { sliceAt, type View } from '../../domain/view.js';
import { ROLLE_OF } from '../../katalog/market.js';
import type { Finding } from './findings.js';

/** What is amiss with a MaLo, whether or not it holds a message back, on the first day from `start` on that its reader sees. */
export function remarksOn(view: View, start: Instant): Finding[] {
  const access = view.access[indexAt(view.access, start)];
  if (view.objekttyp !== 'MARKTLOKATION' || !access) return [];
  const { lokationId, at, from, until, values, withheld, buendelComplete } = sliceAt(
    view,
    Math.max(start, access.from),
  )!;
  if (values.status === 'STILLGELEGT') return [];
  const remark = (stammdatum: string, code: string, message: () => string): Finding => {
    return { from, until, rolle: ROLLE_OF[access.lens.funktionen[0]!], stammdatum, code, message };
  };
  const lacks = (path: string): boolean => !values[path] && !withheld.includes(path);
  const has = (what: string) => (): string => `On ${describeInstant(at)}, the MaLo has ${what}.`;
  const remarks: Finding[] = [];
  if (lacks('lieferant') && !values.tranchen)
    remarks.push(remark('lieferant', 'NO_LIEFERANT', has('no supplier, so no supplier is told of it')));
  if (lacks('energierichtung'))
    remarks.push(remark('energierichtung', 'NO_ENERGIERICHTUNG', has('no energierichtung, so it is taken to consume')));
  if (lacks(BUENDEL)) remarks.push(remark(BUENDEL, 'NO_BUENDEL', has('no Lokationsbündel')));

  const buendel = values[BUENDEL] as Buendel | undefined;
  if (!buendel) return remarks;
  const energierichtungOf = (id: string): string | undefined =>
    id === lokationId ? (values.energierichtung as string | undefined) : undefined;
  // A bundle is checked and counted once, at its first MaLo. Only a wrong direction is a matter of each.
  const isFirst = buendel.strukturen[0]?.positionen[0]?.id === lokationId;
  const checked = isFirst ? buendel : spanAt(buendelAmong(view, new Set([lokationId])), at)?.value;
  const problems = checked ? checkBuendel(checked as Buendel, { complete: buendelComplete, energierichtungOf }) : [];
  for (const { code, message } of problems)
    if (isFirst || code === 'BUENDEL_WRONG_DIRECTION') remarks.push(remark(BUENDEL, code, () => message));
  return remarks;
}
