import { component, type Segment } from '../../../edifact/segment.js';
import { GROUP_KEYS, QUALITIES, qualifierOf, type Quality } from '../../../katalog/groups.js';

/** The quality that an opening segment such as `SEQ+Z80` stands for. */
export const QUALITY_OF: ReadonlyMap<string, Quality> = new Map(
  QUALITIES.toReversed().flatMap((quality) =>
    GROUP_KEYS.flatMap((key) => {
      const qualifier = qualifierOf(key, quality);
      return qualifier ? [[`${key.slice(0, 3)}+${qualifier}`, quality] as const] : [];
    }),
  ),
);

export interface SegmentGroup {
  opener: Segment;
  /** The tag and qualifier that open the group, such as `SEQ+Z01`. */
  key: string;
  /** The Zeitraum-ID that the group refers to, or ''. */
  reference: string;
  /** The group's segments that hold data. An opening NAD is one of them. */
  segments: Segment[];
}

/** The references that identify a Vorgang and lay out its periods. */
const FRAME_REFERENCES = new Set(['Z13', 'TN', 'Z47', 'Z48', 'Z49', 'Z53', 'Z54', 'Z55']);

/** Splits a Vorgang into its data groups, and `loose`: what stands before them and is no part of its frame. */
export function splitGroups(segments: readonly Segment[]): { loose: Segment[]; groups: SegmentGroup[] } {
  const loose: Segment[] = [];
  const groups: SegmentGroup[] = [];
  let open: SegmentGroup | undefined;
  for (const segment of segments) {
    const { tag } = segment;
    const qualifier = component(segment, 0);
    // Termine are a reference of the Vorgang, and the next reference ends them.
    if (tag === 'RFF' && open?.opener.tag === 'RFF') open = undefined;
    if (tag === 'SEQ' || tag === 'NAD' || (tag === 'RFF' && !open && QUALITY_OF.has(`RFF+${qualifier}`))) {
      const reference = tag === 'SEQ' ? component(segment, 1) : tag === 'RFF' ? component(segment, 0, 1) : '';
      open = { opener: segment, key: `${tag}+${qualifier}`, reference, segments: tag === 'NAD' ? [segment] : [] };
      groups.push(open);
    } else if (!open) {
      if (!isFrame(tag, qualifier)) loose.push(segment);
    } else if (tag === 'RFF' && qualifier === 'Z46' && open.opener.tag === 'NAD' && open.reference === '') {
      open.reference = component(segment, 0, 1);
    } else open.segments.push(segment);
  }
  return { loose, groups };
}

function isFrame(tag: string, qualifier: string): boolean {
  if (tag === 'RFF') return FRAME_REFERENCES.has(qualifier);
  if (tag === 'DTM') return qualifier === 'Z25' || qualifier === 'Z26';
  return tag === 'IDE' || tag === 'STS' || tag === 'LOC';
}
