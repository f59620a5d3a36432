import { BUENDEL } from '../../../domain/edges.js';
import type { Report, ReportedPeriod } from '../../../domain/report.js';
import type { Buendel } from '../../../domain/state.js';
import type { LokationRef, MpId, Values } from '../../../domain/statement.js';
import type { Timeline } from '../../../domain/timeline.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { AXES, PAKET_ID, stated, type AnswerCode } from '../../../formats/utilmd/claims/read-rueckmeldung.js';
import { writeValues, type WrittenValues } from '../../../formats/utilmd/values/write-values.js';
import { LOC_OF } from '../../../formats/utilmd/vorgang.js';
import { BUENDEL_QUALIFIERS, inOrder, writeBuendel } from '../../../formats/utilmd/write/buendel.js';
import { segment, vorgangSegments, type WrittenPeriod } from '../../../formats/utilmd/write/frame.js';
import { hasPlaceInAnswer, WITH_ERGAENZUNG } from '../../../katalog/clearing.js';
import { GROUP_KEYS, qualifierOf } from '../../../katalog/groups.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { ChangePid } from '../../../katalog/pids/change-pids.js';
import type { FormatVersion } from '../../../katalog/versions.js';

/** The one Rückmeldung whose only LOC must have a Zeitraum-ID. */
const NUMBERED_LOC = '55694';

/** A Rückmeldung, or without `answers` an Anfrage. */
export interface Rueckmeldung extends Report {
  change: ChangePid;
  berechtigter: MpId;
  transaktionsgrund: string;
  /** The Ergänzung to the Transaktionsgrund: ZW3, ZW4 or ZW5. It is left out of the PIDs that have none. */
  ergaenzung?: string;
  lokationen: readonly LokationRef[];
  answers?: { vorgangsnummer: string; codes: readonly AnswerCode[] };
  /** The order that the data belongs to, if it was ordered: `<RFF+Z42>/<RFF+Z43>`. */
  order?: string;
}

export function rueckmeldungSegments(
  draft: Rueckmeldung,
  vorgangsnummer: string,
  version: FormatVersion,
): SegmentDraft[] {
  const { change, answers, ergaenzung } = draft;
  const pid = change.answerPid!;
  const idOf = (id: string): string => (change.pid === PAKET_ID ? '' : id);
  const axes = (['imSystem', 'erwartet'] as const).map((name) => {
    const [withData, without] = AXES[name].periods;
    const periods = draft[name].map(({ from, until, values }, index): WrittenPeriod => ({
      from,
      until,
      id: idOf(String(index + 1)),
      quality: values ? withData : without,
    }));
    return { periods, ...dataOf(draft, draft[name], periods, AXES[name].quality, version) };
  });
  const locations = [
    ...draft.lokationen.map(({ id, objekttyp }) =>
      segment('LOC', LOC_OF[objekttyp], [id, '', '', pid === NUMBERED_LOC ? '1' : '']),
    ),
    ...axes.flatMap((axis) => axis.locations ?? []),
  ];
  return vorgangSegments({
    vorgangsnummer,
    reason: [draft.transaktionsgrund, ...(ergaenzung && WITH_ERGAENZUNG.has(pid) ? [ergaenzung] : [])],
    statuses: [
      ...(answers?.codes ?? []).map(({ zeitraumId, code, ebd }) =>
        segment('STS', 'E01', '', [code, ebd, '', idOf(zeitraumId)]),
      ),
      ...axes[1]!.texts,
    ],
    locations: inOrder([...new Map(locations.map((loc) => [loc.elements.join(), loc])).values()]),
    pid,
    answers: answers?.vorgangsnummer,
    references: axes[0]!.references,
    periods: axes.flatMap(({ periods }) => periods),
    groups: inOrderOfMig(axes.flatMap(({ groups }) => groups)),
  });
}

function dataOf(
  { change, berechtigter, ergaenzung, order }: Rueckmeldung,
  reported: Timeline<ReportedPeriod>,
  periods: readonly WrittenPeriod[],
  quality: 'ERWARTET' | 'IM_SYSTEM_VORHANDEN',
  version: FormatVersion,
): WrittenValues & { locations?: SegmentDraft[] } {
  if (change.kind !== 'values') {
    const bundles = reported.flatMap(({ values }, index) => {
      const buendel = values?.get('MARKTLOKATION')?.[BUENDEL] as Buendel | undefined;
      return buendel ? [{ zeitraumId: periods[index]!.id, buendel }] : [];
    });
    return { texts: [], references: [], ...writeBuendel(bundles, BUENDEL_QUALIFIERS[quality]) };
  }
  const values = new Map<Objekttyp, Map<string, Values>>();
  reported.forEach((period, index) => {
    for (const [objekttyp, all] of period.values ?? []) {
      const own = Object.fromEntries(
        Object.entries(stated(all)).filter(([path]) => hasPlaceInAnswer(change, ergaenzung, path)),
      );
      values.set(objekttyp, (values.get(objekttyp) ?? new Map<string, Values>()).set(periods[index]!.id, own));
    }
  });
  return writeValues(values, {
    pid: change.answerPid!,
    version,
    quality,
    order,
    recipient: berechtigter,
    zeitraumIds: periods.filter((_, index) => reported[index]!.values).map(({ id }) => id),
    periods: new Map(periods.map((period) => [period.id, period])),
  });
}

/** The place of each group in the MIG, by its opening segment in either quality. */
const RANKS = new Map([
  ...Object.values(AXES).flatMap(({ quality }) =>
    BUENDEL_QUALIFIERS[quality].map((qualifier, rank) => [`SEQ+${qualifier}`, rank] as const),
  ),
  ...GROUP_KEYS.flatMap((key, rank) =>
    Object.values(AXES).map(({ quality }) => [`${key.slice(0, 3)}+${qualifierOf(key, quality)}`, rank] as const),
  ),
]);

/** The MIG wants the groups of one kind together, whatever their quality. */
function inOrderOfMig(segments: readonly SegmentDraft[]): SegmentDraft[] {
  const groups: { rank: number; segments: SegmentDraft[] }[] = [];
  for (const draft of segments) {
    const rank = RANKS.get(`${draft.tag}+${draft.elements[0]?.[0]}`);
    if (rank === undefined) groups.at(-1)!.segments.push(draft);
    else groups.push({ rank, segments: [draft] });
  }
  return groups.sort((a, b) => a.rank - b.rank).flatMap((group) => group.segments);
}
