import { unpacked } from './file-segments.js';

export type Format = 'edifact' | 'table' | 'bo4e';

/** What a file holds, by its start and then by its name. A .txt may be EDIFACT from a gateway, or a table with tabs from Excel. */
export async function formatOf(file: File): Promise<Format> {
  const bytes = await unpacked(file).catch(() => file);
  // Without its zero bytes, ASCII in UTF-16 reads like any other.
  const start = (await bytes.slice(0, 1024).text()).replaceAll(/[\0\ufffd]/g, '').trimStart();
  if (/^UN[AB]\W/.test(start)) return 'edifact';
  if (/^[{[]\s*["{\]]/.test(start)) return 'bo4e';
  // The reader of tables says how to save a workbook of another kind, and that of EDIFACT names whatever else a file is.
  return /\.(csv|tsv|txt|xls[xmb]?|ods)(\.gz)?$/i.test(file.name) ? 'table' : 'edifact';
}
