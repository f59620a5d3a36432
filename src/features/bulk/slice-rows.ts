import { equal } from '../../domain/equal.js';
import { FOREVER, type Period } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import type { Row } from '../../formats/csv/write-csv.js';
import type { VisibleSlice } from '../../hub/read/reading.js';

interface Run extends Period {
  cells: Row;
}

/** Turns slices, which come by object and time, into rows. Neighbours that have the same cells are one row. */
export class SliceRows {
  /** The row that the next slice may lengthen. */
  private open: Run | undefined;

  constructor(
    private readonly period: Period,
    private readonly headings: readonly string[],
    private readonly cellsOf: (visible: VisibleSlice) => Promise<Row>,
  ) {}

  /** The rows that are complete with these slices. */
  async add(visibles: readonly VisibleSlice[]): Promise<Row[]> {
    const runs = await Promise.all(visibles.flatMap((visible) => this.runsOf(visible)));
    return runs.flatMap((run) => {
      const { open } = this;
      if (open?.until === run.from && equal(open.cells, run.cells)) {
        open.until = run.until;
        return [];
      }
      const complete = this.end();
      this.open = run;
      return complete;
    });
  }

  /** The last row, if there is one. */
  end(): Row[] {
    if (!this.open) return [];
    const { cells, from, until } = this.open;
    const start = describeInstant(from);
    const dates: Record<string, string> = {
      stichtag: start,
      from: start,
      until: until < FOREVER ? describeInstant(until) : '',
    };
    return [this.headings.map((name, index) => dates[name] ?? cells[index])];
  }

  /**
   * A party's column may change within a slice, as the supplier of a TR is no Stammdatum of it. So the cells are taken anew
   * wherever a role begins or ends. Where the reader may not know of that, they are equal, and the runs become one again.
   */
  private runsOf(visible: VisibleSlice): Promise<Run>[] {
    const { view, slice } = visible;
    const end = Math.min(slice.until, this.period.until);
    const bounds = Object.values(view.state.grants).flatMap((grants) => grants.flatMap((one) => [one.from, one.until]));
    const starts = [slice.at, ...new Set(bounds.filter((at) => slice.at < at && at < end))].sort((a, b) => a - b);
    return starts.map(async (at, index) => {
      const cells = await this.cellsOf({ ...visible, slice: { ...slice, at } });
      const undated = cells.map((cell, column) => (this.headings[column] === 'stichtag' ? '' : (cell ?? '')));
      return { from: at, until: starts[index + 1] ?? end, cells: undated };
    });
  }
}
