/** A run's bar and the room that its text needs, in pixels from the left of its lane. */
export interface Bar {
  left: number;
  right: number;
  needs: number;
}

/** Where a bar's text stands: in which row of the lane, and from where and how wide, in pixels from the left of the bar. */
export interface Label {
  row: number;
  left: number;
  width: number;
}

const MAX_ROWS = 12;

/**
 * A text that its bar is too short for reaches beyond it, and the bars that it would cover move down a row. A lane that would take
 * too many rows stays in one, with its texts cut.
 */
export function placeLabels(bars: readonly Bar[], laneWidth: number): Label[] {
  const ends: number[] = [];
  const labels = bars.map(({ left, right, needs }) => {
    const width = Math.min(Math.max(needs, right - left), laneWidth);
    const start = Math.min(left, laneWidth - width);
    // Half a pixel allows for rounding, where one bar begins at the end of another.
    const free = ends.findIndex((end) => end <= start + 0.5);
    const row = free < 0 ? ends.length : free;
    ends[row] = start + width;
    return { row, left: start - left, width };
  });
  return ends.length <= MAX_ROWS ? labels : bars.map(({ left, right }) => ({ row: 0, left: 0, width: right - left }));
}
