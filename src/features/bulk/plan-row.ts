import { cleanCell } from '../../formats/csv/clean-cell.js';
import type { Table } from '../../formats/csv/open-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import { textOf } from '../../formats/csv/read-cell.js';
import type { CsvRecord } from '../../formats/csv/read-records.js';
import { readRow, type ReadRow } from '../../formats/csv/read-row.js';
import type { Baseline } from './baseline.js';
import { rowOf } from './export-csv.js';
import { pushesOf, type RowContext, type RowPushes } from './row-pushes.js';

export type RowPlan = { row: number } & ({ read: ReadRow; pushes: RowPushes } | { problems: CsvProblem[] });

/** The pushes that a row takes, or why it is rejected. */
export async function planRow(
  table: Table,
  record: CsvRecord,
  context: RowContext,
  baseline: Baseline,
): Promise<RowPlan> {
  const { row } = record;
  const whole = readRow(table, record);
  const read = Array.isArray(whole) ? await withoutHeldFaults(table, record, whole, baseline) : whole;
  if (Array.isArray(read)) return { row, problems: read };
  try {
    return { row, read, pushes: await pushesOf(read, context, baseline) };
  } catch (cause) {
    if (!(cause instanceof Unreadable)) throw cause;
    return { row, problems: [{ ...cause.problem, row }] };
  }
}

/** UTILMD may bring what a table must not, such as a postcode of four digits. In an export, such a cell says nothing new. */
async function withoutHeldFaults(
  table: Table,
  { row, cells }: CsvRecord,
  problems: CsvProblem[],
  baseline: Baseline,
): Promise<ReadRow | CsvProblem[]> {
  const { headings } = table.header;
  const faulty = problems.map(({ column }) => headings.findIndex(({ text }) => text === column));
  const rest = readRow(table, { row, cells: cells.map((cell, index) => (faulty.includes(index) ? '' : cell)) });
  const visible = !Array.isArray(rest) && rest.isExported && (await baseline.visible(rest.lokationId, rest.stichtag!));
  if (!visible) return problems;
  const held = await rowOf(
    visible,
    faulty.map((index) => headings[index]!.name!),
  );
  const edited = problems.filter((_, n) => cleanCell(String(held[n] ?? '')) !== textOf(cells[faulty[n]!]!));
  return edited.length > 0 ? edited : rest;
}
