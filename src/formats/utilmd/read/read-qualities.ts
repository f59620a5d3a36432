import type { Period } from '../../../domain/period.js';
import { periodsStatedBy, type ReportedPeriod } from '../../../domain/report.js';
import type { Values } from '../../../domain/statement.js';
import { component, type Segment } from '../../../edifact/segment.js';
import type { Quality } from '../../../katalog/groups.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { CHANGE_PIDS } from '../../../katalog/pids/change-pids.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { readClaims } from '../claims/read-claims.js';
import { clearedChangeOf, readReport, stated } from '../claims/read-rueckmeldung.js';
import { layoutOf } from '../values/layout.js';
import { readValues } from '../values/read-values.js';
import { QUALITY_OF, splitGroups, type SegmentGroup } from '../values/split-groups.js';
import type { Vorgang } from '../vorgang.js';

/** What a Vorgang says of one object in one quality (UTILMD AHB Strom 2.1, §5.4.4). */
export interface Datenblock {
  quality: Quality | 'BESTELLT';
  /** The period of the data. Ordered and informative data has none. */
  period?: Period;
  objekttyp?: Objekttyp;
  /** The values, or null for "Keine Daten". */
  values: Values | null;
  /** The codes of the products that are ordered. */
  produkte?: string[];
}

/** The Produktpakete, and the Messprodukte of a MaLo, a Tranche and a MeLo. */
const ORDERED = new Map<string, Objekttyp | undefined>([
  ['SEQ+Z79', undefined],
  ['SEQ+Z27', 'MARKTLOKATION'],
  ['SEQ+Z16', 'TRANCHE'],
  ['SEQ+Z19', 'MESSLOKATION'],
]);

export function readQualities(vorgang: Vorgang): Datenblock[] {
  const { version } = vorgang.header.type;
  if (!version) return [];
  const { groups } = splitGroups(vorgang.segments);
  const change = clearedChangeOf(vorgang.pid);
  const report = change && readReport(vorgang, change);
  const valid = CHANGE_PIDS.has(vorgang.pid) ? periodsStatedBy({ claims: readClaims(vorgang, false) }) : [];
  return [
    ...groups.flatMap(ordered),
    ...blocksOf('GUELTIG', valid),
    ...groups.flatMap((group) => informative(group, vorgang, version)),
    ...blocksOf('ERWARTET', report?.erwartet ?? []),
    ...blocksOf('IM_SYSTEM_VORHANDEN', report?.imSystem ?? []),
  ];
}

function blocksOf(quality: Quality, periods: readonly ReportedPeriod[]): Datenblock[] {
  return periods.flatMap(({ values, ...period }): Datenblock[] =>
    values
      ? [...values].map(([objekttyp, own]) => ({ quality, period, objekttyp, values: stated(own) }))
      : [{ quality, period, values: null }],
  );
}

function ordered({ key, segments }: SegmentGroup): Datenblock[] {
  if (!ORDERED.has(key)) return [];
  const produkte = segments.filter(({ tag }) => tag === 'PIA').map((pia) => component(pia, 1));
  return [{ quality: 'BESTELLT', objekttyp: ORDERED.get(key), values: {}, produkte }];
}

/** The catalogue places values in change PIDs only, so a group is read as each change that has it would read it. */
function informative(group: SegmentGroup, { header, recipient }: Vorgang, version: FormatVersion): Datenblock[] {
  if (QUALITY_OF.get(group.key) !== 'INFORMATIV' || group.key === 'NAD+VY') return [];
  const segments: Segment[] = [...new Set([group.opener, ...group.segments])];
  const options = { version, recipient, zeitraumIds: [''], decimalMark: header.service.decimalMark };
  let block: Datenblock | undefined;
  for (const { pid, kind, versions } of CHANGE_PIDS.values()) {
    if (kind !== 'values' || !versions.includes(version)) continue;
    const layout = layoutOf(pid, version, 'INFORMATIV');
    const { objekttyp } = layout.groups.get(group.key) ?? {};
    if (!objekttyp || layout.perOrder) continue;
    const read = readValues(segments, { ...options, pid, quality: 'INFORMATIV' })
      .values.get(objekttyp)
      ?.get('');
    block = { quality: 'INFORMATIV', objekttyp, values: { ...stated(read ?? {}), ...block?.values } };
  }
  return block ? [block] : [];
}
