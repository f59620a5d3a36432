import { pipeline, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CsvError, parse, type Options } from 'csv-parse';
import iconv from 'iconv-lite';
import { kindOfContent } from '../../edifact/foreign-content.js';
import { UnreadableFile } from '../../edifact/problem.js';
import { unpacked } from '../../edifact/source.js';
import { decoderFor, detectEncoding } from '../../text/decode.js';
import type { SheetOptions } from '../xlsx/sheet-text.js';
import { cleanCell } from './clean-cell.js';
import { Unreadable } from './problem.js';

/** Opens the same bytes anew on each call. They may be packed with gzip. */
export type CsvInput = () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface CsvRecord {
  /** The row's number as a spreadsheet shows it: empty rows count, and line breaks inside a cell do not. */
  row: number;
  cells: string[];
}

export interface CsvText {
  /** Enough of the file's start to find the header in. */
  head: string;
  endsWithLineBreak: boolean;
  read(): AsyncGenerator<string>;
}

const HEAD_LENGTH = 128 * 1024;
const MAX_ROW_BYTES = 1024 ** 2;
/** The most cells of a row, which is one more than a sheet of Excel has columns. */
const MAX_CELLS = 16_385;
const FAULTS: Partial<Record<CsvError['code'], string>> = {
  CSV_MAX_RECORD_SIZE: `The row is longer than ${MAX_ROW_BYTES} bytes`,
  CSV_QUOTE_NOT_CLOSED: 'The file ends inside a cell of this row',
};
/** The first bytes of a ZIP archive, and of an old or encrypted file of Office. */
const OFFICE_FILES = ['504b0304', 'd0cf11e0'];
const SAVE_AS = 'In Excel, save it as "CSV UTF-8".';

/** Opens a file, or a sheet of a workbook, as text. In a file that mixes encodings, the cells in UTF-8 come out garbled and are refused one by one. */
export async function openText(file: CsvInput, maxBytes: number, options: SheetOptions = {}): Promise<CsvText> {
  const input = await asCsv(file, maxBytes, options);
  const encoding = await detectEncoding(bytesOf(input, maxBytes));
  async function* read(): AsyncGenerator<string> {
    const decoder = decoderFor(encoding);
    for await (const bytes of bytesOf(input, maxBytes)) yield decoder.write(bytes);
    yield decoder.end() ?? '';
  }
  let [head, tail] = ['', ''];
  for await (const text of read()) {
    if (head.length < HEAD_LENGTH) head += text;
    tail = (tail + text).slice(-8);
  }
  await refuseOtherContent(head);
  return { head, endsWithLineBreak: /[\r\n]\W*$/.test(tail), read };
}

async function asCsv(file: CsvInput, maxBytes: number, options: SheetOptions): Promise<CsvInput> {
  let start = '';
  for await (const bytes of bytesOf(file, maxBytes)) if ((start += bytes.toString('hex', 0, 4)).length >= 8) break;
  if (!OFFICE_FILES.includes(start.slice(0, 8))) {
    if (options.sheet === undefined) return file;
    throw new Unreadable('WHICH_SHEET', 'The file is no workbook, and has no sheets. Leave "sheet" out.');
  }
  const { sheetAsCsv } = await import('../xlsx/read-workbook.js');
  const csv = await sheetAsCsv(bytesOf(file, maxBytes), maxBytes, options).catch(asUnreadable);
  return () => [csv];
}

export function dialect(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    // A quotation mark inside a cell is text, as it is to a spreadsheet.
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_ROW_BYTES,
    // The size of a row leaves out its delimiters. Those after the last cell are text, and so count.
    ignore_last_delimiters: MAX_CELLS,
  };
}

/** The rows that are not empty, with their cells cleaned. */
export async function* readRecords(text: CsvText, delimiter: string): AsyncGenerator<CsvRecord> {
  // A failure of either stream surfaces in the iteration, so the callback has nothing to do.
  const parser = pipeline(Readable.from(text.read()), parse(dialect(delimiter)), () => {});
  let row = 0;
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      row++;
      // Ctrl-Z ends the files of old Windows programs.
      const cells = record.map((cell) => (cell === '\x1a' ? '' : cleanCell(cell)));
      if (cells.some(Boolean)) yield { row, cells };
    }
  } catch (cause) {
    if (!(cause instanceof CsvError)) throw cause;
    const message = `${FAULTS[cause.code] ?? 'The row goes on after the closing quotation mark of a cell'}. Look for a quotation mark that is not closed or not doubled.`;
    throw new Unreadable('BROKEN_CSV', message, { row: Number(cause.records) + 1 });
  }
}

async function* bytesOf(input: CsvInput, maxBytes: number): AsyncGenerator<Buffer> {
  try {
    for await (const bytes of unpacked(input(), maxBytes)) {
      yield bytes;
      await nextTurn();
    }
  } catch (cause) {
    asUnreadable(cause);
  }
}

function asUnreadable(cause: unknown): never {
  if (!(cause instanceof UnreadableFile)) throw cause;
  throw new Unreadable(cause.code, cause.message.replace('interchanges', 'files'), { choices: cause.choices });
}

async function refuseOtherContent(head: string): Promise<void> {
  const start = head.trimStart().slice(0, 1024);
  if (start === '') throw new Unreadable('NOT_CSV', 'The file is empty.');
  if (/^UN[AB][^\w\s]/.test(start)) {
    throw new Unreadable('NOT_CSV', 'The file is EDIFACT, not CSV. Send it to /edifact, or with "ingest".');
  }
  // oxlint-disable-next-line no-control-regex
  if (!/^(?:%PDF-|<[?!a-z]|[{[]\s*["{])|[\x00-\x08\x0e-\x19]/i.test(start)) return;
  const { name = 'binary data' } = await kindOfContent(iconv.encode(start, 'windows-1252').toString('latin1'));
  throw new Unreadable('NOT_CSV', `The file is ${name}, not CSV. ${SAVE_AS}`);
}
