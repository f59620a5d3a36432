import type { Sheet } from 'hucre';
import { readXlsx } from 'hucre/xlsx';
import { quote, UnreadableFile } from '../../edifact/problem.js';
import { cellText } from './cell-text.js';
import { NOTES_TITLE } from './write-workbook.js';

export interface SheetOptions {
  /** The name of the sheet to read, or its number from 1. */
  sheet?: string;
  decimalMark?: string;
}

const MAX_CHOICES = 200;

/** One sheet of a workbook as CSV. Its rows keep their numbers. It holds the whole workbook in memory. */
export async function sheetText(file: Uint8Array, { sheet, decimalMark = ',' }: SheetOptions): Promise<string> {
  const { sheets } = await readXlsx(file, { readStyles: true }).catch((cause: Error) => {
    throw broken(`The workbook cannot be read (${quote(cause.message)})`);
  });
  const { rows, cells } = choose(sheets, sheet);
  const lines = rows.map((values, row) => {
    const texts = values.map((value, column) => {
      const cell = cells?.get(`${row},${column}`);
      if (cell?.formula && value === null)
        throw broken(`The formula in row ${row + 1}, column ${column + 1} has no result saved`);
      const text = cellText(value, cell, decimalMark);
      return text.trim() && `"${text.replaceAll('"', '""')}"`;
    });
    return `${texts.slice(0, texts.findLastIndex(Boolean) + 1).join(';')}\n`;
  });
  return lines.join('');
}

/** The sheet that the user has named, or else the only one with data. A template's notes are no data. */
function choose(sheets: readonly Sheet[], wanted: string | undefined): Sheet {
  if (wanted !== undefined) {
    const key = wanted.normalize().toLowerCase();
    const sheet = sheets.find(({ name }) => name.normalize().toLowerCase() === key) ?? sheets[Number(wanted) - 1];
    if (sheet) return sheet;
    throw new UnreadableFile('WHICH_SHEET', `The workbook has no sheet ${quote(wanted)}, but ${namesOf(sheets)}.`);
  }
  const filled = sheets.filter(
    ({ rows }) => rows[0]?.[0] !== NOTES_TITLE && rows.some((row) => row.some((value) => `${value ?? ''}`.trim())),
  );
  if (filled.length === 1) return filled[0]!;
  if (filled.length === 0) throw new UnreadableFile('NOT_CSV', 'The workbook is empty.');
  const message = `The sheets ${namesOf(filled)} have data. Name one as "sheet", and load each by itself.`;
  throw new UnreadableFile(
    'WHICH_SHEET',
    message,
    filled.slice(0, MAX_CHOICES).map(({ name }) => name),
  );
}

function namesOf(sheets: readonly Sheet[]): string {
  return sheets
    .slice(0, 20)
    .map(({ name }) => quote(name))
    .join(', ');
}

function broken(cause: string): UnreadableFile {
  return new UnreadableFile('BROKEN_WORKBOOK', `${cause}. Open the workbook in Excel, and save it again.`);
}
