/** One segment with its release characters resolved. */
export interface Segment {
  readonly tag: string;
  /** The data elements after the tag, each as its components: `CCI+Z19++X` is `[['Z19'], [''], ['X']]`. */
  readonly elements: readonly (readonly string[])[];
  /** The segment's place, counted from the file's first UNB as 1. */
  readonly position: number;
  /** The segment as written, with its release characters and its terminator, but decoded and without line breaks. */
  readonly text: string;
}

/** A component by its zero-based place, or '' where the segment stops short of it. */
export function component(segment: Segment, element: number, index = 0): string {
  return segment.elements[element]?.[index] ?? '';
}
