import type { Instant } from '../../domain/period.js';
import { parseInstant } from '../../domain/time.js';
import { parseSegment } from '../../edifact/parse-segment.js';
import { component, type Segment } from '../../edifact/segment.js';
import { DEFAULT_SERVICE } from '../../edifact/service-string.js';
import type { VbRow } from '../hub/catalogue.js';
import type { Vorgang } from '../hub/types.js';

type Source = Pick<Vorgang, 'segments' | 'headerSegments'>;
type Placement = Pick<VbRow, 'segmentgruppe' | 'segmente'>;

/**
 * The indexes of the segments that state a Stammdatum for the instant `at`, found by its templates in the V/B table.
 * Where none does, the value follows from the process, and the segments with the object and the dates are given.
 */
export function findSegments(source: Source, placement: Placement, lokationId: string, at: Instant): number[] {
  const segments = parsed(source);
  const zeitraum = zeitraumAt(segments, at);
  const stating = groupsOf(segments)
    .filter((group) => isGroup(group, placement.segmentgruppe) && [zeitraum?.id, ''].includes(zeitraumOf(group)))
    .flatMap((group) => placement.segmente.flatMap((template) => matching(group, template)));
  const implying = segments.filter(
    (segment) =>
      (segment.tag === 'LOC' && component(segment, 1) === lokationId) ||
      (segment.tag === 'DTM' && ['92', '93', '157'].includes(component(segment, 0))),
  );
  const found = stating.length > 0 ? stating : [...implying, ...(zeitraum?.segments ?? [])];
  return [...new Set(found.map(({ position }) => position))].sort((a, b) => a - b);
}

/** A UNB begins `UNB+UNOC:`, which shows the separators of its interchange. */
function parsed({ segments, headerSegments: [unb = ''] }: Source): Segment[] {
  const service = { ...DEFAULT_SERVICE, element: unb[3] ?? '+', component: unb[8] ?? ':' };
  return segments.map((text, index) => parseSegment(text, service, index));
}

function groupsOf(segments: readonly Segment[]): Segment[][] {
  const groups: Segment[][] = [];
  for (const segment of segments) {
    const opens = ['SEQ', 'NAD'].includes(segment.tag) || isReference(segment, 'Z50');
    if (opens || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(segment);
  }
  return groups;
}

function isReference(segment: Segment, ...qualifiers: string[]): boolean {
  return segment.tag === 'RFF' && qualifiers.includes(component(segment, 0));
}

function isGroup([head]: readonly Segment[], key: string | null): boolean {
  return key === head!.tag || key === `${head!.tag}+${component(head!, 0)}`;
}

function zeitraumOf(group: readonly Segment[]): string {
  if (group[0]!.tag === 'SEQ') return component(group[0]!, 1);
  const reference = group.find((segment) => isReference(segment, 'Z46', 'Z50'));
  return reference ? component(reference, 0, 1) : '';
}

/** The last Verwendungszeitraum with valid data that has begun by `at`. */
function zeitraumAt(segments: readonly Segment[], at: Instant): { id: string; segments: Segment[] } | undefined {
  const zeitraeume = segments
    .filter((segment) => isReference(segment, 'Z49'))
    .map((rff) => {
      const dates = segments.slice(rff.position + 1, rff.position + 3).filter((segment) => segment.tag === 'DTM');
      const start = dates.find((dtm) => component(dtm, 0) === 'Z25');
      const text = start ? component(start, 0, 1) : '';
      const from = parseInstant(text.replace(/^(....)(..)(..)(..)(..)([+-]..)$/, '$1-$2-$3T$4:$5:00$6:00'));
      return { id: component(rff, 0, 2), segments: [rff, ...dates], from: from ?? -Infinity };
    });
  return zeitraeume.findLast(({ from }) => from <= at) ?? zeitraeume[0];
}

/** The segments of a group that fit a template. `CCI+++E03 > CAV+{}` means a CAV under that CCI. */
function matching(group: readonly Segment[], template: string): Segment[] {
  const [own, head] = template.split(' > ').reverse();
  return group.filter((segment, index) => {
    if (!fits(segment, own!)) return false;
    const above = head && group.slice(0, index).findLast(({ tag }) => head.startsWith(tag));
    return !head || (above && fits(above, head));
  });
}

/** Whether a segment has each code of the template, and a value in one of the template's `{}` holes. */
function fits(segment: Segment, template: string): boolean {
  const [tag, ...elements] = template.split('+');
  const spots = elements.flatMap((element, at) =>
    element.split(':').map((wanted, index) => ({ wanted, given: component(segment, at, index) })),
  );
  const holes = spots.filter(({ wanted }) => wanted.startsWith('{'));
  return (
    segment.tag === tag &&
    spots.every(({ wanted, given }) => wanted === '' || wanted.startsWith('{') || wanted.split('/').includes(given)) &&
    (holes.length === 0 || holes.some(({ given }) => given !== ''))
  );
}
