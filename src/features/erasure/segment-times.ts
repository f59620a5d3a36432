import { ALWAYS, FOREVER, type Instant, type Period } from '../../domain/period.js';
import { component, type Segment } from '../../edifact/segment.js';
import { readDate } from '../../formats/utilmd/read-date.js';
import type { Quality } from '../../katalog/groups.js';

// The readers give up on a faulty Vorgang. An erasure must place its names in time all the same.

/** The quality of a period, by the qualifier of its RFF. Undefined stands for a period without data. */
const QUALITY_OF_PERIOD: Readonly<Record<string, Quality | undefined>> = {
  Z49: 'GUELTIG',
  Z48: 'ERWARTET',
  Z47: 'IM_SYSTEM_VORHANDEN',
  Z53: undefined,
  Z54: undefined,
  Z55: undefined,
};
const STARTS = ['92', '76', '157', '158'];
const ENDS = ['93', '471', '159'];
/** The PID that asks the old supplier to end, and names the customer of the new one. */
const NAMES_THE_NEXT = '55010';

export interface DataPeriod extends Period {
  id: string;
  quality: Quality;
}

export function periodsWithData(segments: readonly Segment[]): DataPeriod[] {
  const periods: DataPeriod[] = [];
  let count = 0;
  for (const [index, segment] of segments.entries()) {
    if (segment.tag === 'SEQ' || segment.tag === 'NAD') break;
    if (segment.tag !== 'RFF' || !Object.hasOwn(QUALITY_OF_PERIOD, component(segment, 0))) continue;
    const id = component(segment, 0, 2) || String(count + 1);
    count++;
    const quality = QUALITY_OF_PERIOD[component(segment, 0)];
    const dates = segments.slice(index + 1, index + (segments[index + 1]?.tag === 'DTM' ? 3 : 1));
    const period = { from: dateIn(dates, ['Z25']) ?? -FOREVER, until: dateIn(dates, ['Z26']) ?? FOREVER };
    if (quality) periods.push({ id, quality, ...(period.from < period.until ? period : ALWAYS) });
  }
  return periods;
}

/** The instant whose customer a Vorgang without periods names: the first of what it starts, or the last of what it ends. */
export function momentOf(segments: readonly Segment[], pid: string | null): Instant | undefined {
  const end = dateIn(segments, ENDS);
  return dateIn(segments, STARTS) ?? (end === undefined || pid === NAMES_THE_NEXT ? end : end - 1);
}

function dateIn(segments: readonly Segment[], qualifiers: readonly string[]): Instant | undefined {
  const dtm = segments.find((segment) => segment.tag === 'DTM' && qualifiers.includes(component(segment, 0)));
  return dtm && readDate(dtm, []);
}
