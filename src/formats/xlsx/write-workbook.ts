import { writeXlsx } from 'hucre/xlsx';

export const XLSX_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
/** The first cell of the sheet that explains a template. A load passes over a sheet that begins with it. */
export const NOTES_TITLE = 'Hinweise zu den Spalten (dieses Blatt wird nicht geladen)';

export interface SheetToWrite {
  name: string;
  /** The format of each column's cells, and its width in characters. */
  columns: readonly { format: keyof typeof FORMATS; width: number }[];
  /** The first row is bold, and stays in view. */
  rows: readonly (readonly string[])[];
  /** The empty rows below them whose cells have their column's format. */
  emptyRows?: number;
}

const FORMATS = { number: undefined, text: '@', date: 'dd.mm.yyyy' };

/** A workbook of texts. None of its cells is a formula. */
export async function writeWorkbook(sheets: readonly SheetToWrite[]): Promise<Buffer> {
  const written = sheets.map(({ name, columns, rows, emptyRows = 0 }) => ({
    name,
    columns: columns.map(({ format, width }) => ({ width, numFmt: FORMATS[format] })),
    rows: [...rows.map((cells) => [...cells]), ...Array.from({ length: emptyRows }, () => columns.map(() => null))],
    cells: new Map(rows[0]?.map((value, column) => [`0,${column}`, { value, style: { font: { bold: true } } }])),
    freezePane: { rows: 1 },
  }));
  return Buffer.from(await writeXlsx({ sheets: written }));
}
