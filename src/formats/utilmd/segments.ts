import { checkMpId } from '../../domain/ids.js';
import type { Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { component, type Segment } from '../../edifact/segment.js';

export function isSegment(segment: Segment, tag: string, qualifier: string): boolean {
  return segment.tag === tag && component(segment, 0) === qualifier;
}

export function findSegment(segments: readonly Segment[], tag: string, qualifier: string): Segment | undefined {
  return segments.find((segment) => isSegment(segment, tag, qualifier));
}

/** The value of the first RFF with a qualifier; '' without one. */
export function referenceIn(segments: readonly Segment[], qualifier: string): string {
  const rff = findSegment(segments, 'RFF', qualifier);
  return rff ? component(rff, 0, 1) : '';
}

/** The MP-ID in an element of a segment. Where it is malformed, `problems` gets the reason. */
export function readMpId(segment: Segment, element: number, problems: Problem[]): MpId | undefined {
  const problem = checkMpId(component(segment, element), segment.position);
  if (problem) problems.push(problem);
  return problem ? undefined : component(segment, element);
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
