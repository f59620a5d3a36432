import { component, type Segment } from '../../edifact/segment.js';

export function isSegment(segment: Segment, tag: string, qualifier: string): boolean {
  return segment.tag === tag && component(segment, 0) === qualifier;
}

export function findSegment(segments: readonly Segment[], tag: string, qualifier: string): Segment | undefined {
  return segments.find((segment) => isSegment(segment, tag, qualifier));
}

export interface DataGroup {
  seq: Segment;
  segments: Segment[];
}

/** Each SEQ with what follows it, up to the next SEQ or NAD. */
export function dataGroupsOf(segments: readonly Segment[]): DataGroup[] {
  const groups: DataGroup[] = [];
  let open: DataGroup | undefined;
  for (const segment of segments) {
    if (segment.tag === 'SEQ') groups.push((open = { seq: segment, segments: [] }));
    else if (segment.tag === 'NAD') open = undefined;
    else open?.segments.push(segment);
  }
  return groups;
}
