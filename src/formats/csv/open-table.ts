import { oneLine } from './clean-cell.js';
import { Unreadable } from './problem.js';
import type { Header, Heading } from './read-header.js';
import { markShownBy, type DecimalMark, type NumberStyle } from './read-number.js';
import { readRecords, type CsvRecord, type CsvText } from './read-records.js';

/** What reading the rows needs of a header. */
export type BareHeader = Pick<Header, 'row' | 'delimiter'> & {
  headings: readonly Pick<Heading, 'text' | 'isNumber'>[];
};

export interface Table<H extends BareHeader = Header> {
  header: H;
  style: NumberStyle;
  rowCount: number;
  lastRow: number;
  /** The rows of data. Each call reads the file again. */
  records(): AsyncGenerator<CsvRecord>;
}

/** Opens a table. It reads the file to its end and throws `Unreadable`, so that nothing comes from a broken file. */
export async function tableOf<H extends BareHeader>(text: CsvText, header: H, stated?: DecimalMark): Promise<Table<H>> {
  const { headings, delimiter } = header;
  async function* records(): AsyncGenerator<CsvRecord> {
    for await (const record of readRecords(text, delimiter)) {
      // Files that were joined repeat their header.
      const isHeader = headings.every((heading, index) => heading.text === oneLine(record.cells[index] ?? ''));
      if (record.row > header.row && !isHeader) yield record;
    }
  }

  const numeric = headings.flatMap(({ isNumber }, index) => (isNumber ? [index] : []));
  const shown = new Set<DecimalMark>();
  let rowCount = 0;
  let [last, before]: (CsvRecord | undefined)[] = [];
  for await (const record of records()) {
    rowCount++;
    [last, before] = [record, last];
    for (const index of numeric) {
      const mark = record.cells[index] && markShownBy(record.cells[index]);
      if (mark) shown.add(mark);
    }
  }
  // Some programs leave out the empty cells at the end of a row, so a short one alone proves nothing.
  const expected = (before?.cells.length ?? headings.length) < headings.length ? 0 : headings.length;
  if (last && !text.endsWithLineBreak && last.cells.length < expected) {
    const message = `The file ends after ${last.cells.length} of the row's ${expected} cells, so it seems to be cut off. Send all of it, or end the row with a line break.`;
    throw new Unreadable('BROKEN_CSV', message, { row: last.row });
  }
  const style = { stated, shown, delimiter };
  return { header, style, rowCount, lastRow: last?.row ?? 0, records };
}
