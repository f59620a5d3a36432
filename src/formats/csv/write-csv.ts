import { stringify } from 'csv-stringify/sync';
import { guard } from './formula-guard.js';

export type Cell = string | number | boolean | null | undefined;
export type Row = readonly Cell[];

export const CSV_TYPE = 'text/csv; charset=utf-8; header=present';

/** The byte order mark, without which Excel reads UTF-8 as Windows-1252. */
const BOM = '\ufeff';

/**
 * A table as German Excel opens it, one piece of text for each batch of rows. No cell can become a formula.
 * Nothing comes before the first batch has, so a failure to read that can still be answered properly.
 */
export async function* writeCsv(
  header: readonly string[],
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
): AsyncGenerator<string> {
  let start = headerLine(header);
  for await (const rows of batches) {
    yield start + lines(rows);
    start = '';
  }
  if (start) yield start;
}

/** A decimal as the hub keeps it, with the German comma. */
export function decimalCell(decimal: string): string {
  return decimal.replace('.', ',');
}

export function headerLine(header: readonly string[]): string {
  return BOM + lines([header]);
}

export function lines(rows: readonly Row[]): string {
  const texts = rows.map((row) => row.map(textOf));
  return stringify(texts, { delimiter: ';', record_delimiter: '\r\n', quoted_match: /[\r\n]/ });
}

function textOf(cell: Cell): string {
  if (typeof cell === 'string') return guard(cell);
  if (typeof cell === 'number') return guard(decimalCell(String(cell)));
  if (typeof cell === 'boolean') return cell ? 'ja' : 'nein';
  return '';
}
