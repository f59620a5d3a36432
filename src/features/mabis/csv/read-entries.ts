import { setAt, type Fields } from '../../../domain/fields.js';
import { checkLokationId } from '../../../domain/ids.js';
import { checkValue } from '../../../domain/value-rules/check-value.js';
import { checkEic } from '../../../domain/value-rules/eic.js';
import { quote } from '../../../edifact/problem.js';
import { linesOf, oneLine } from '../../../formats/csv/clean-cell.js';
import { spellingKey } from '../../../formats/csv/columns.js';
import { inRounds } from '../../../formats/csv/in-rounds.js';
import { tableOf, type BareHeader, type Table } from '../../../formats/csv/open-table.js';
import { Unreadable } from '../../../formats/csv/problem.js';
import { readCell, readId, textOf } from '../../../formats/csv/read-cell.js';
import { findHeaderRow } from '../../../formats/csv/read-header.js';
import { exactlyScientific, styleFor, type NumberStyle } from '../../../formats/csv/read-number.js';
import { openText, type CsvInput, type CsvRecord } from '../../../formats/csv/read-records.js';
import { refuseDamage } from '../../../formats/csv/refuse-damage.js';
import { CLEARINGZEILE } from '../../../katalog/mabis/listen.js';
import type { RecordType, RecordValue, TextType } from '../../../katalog/value-type.js';
import { RecordTable, type Column } from './record-table.js';

interface ListHeader extends BareHeader {
  /** `column` is unset under an empty heading. */
  headings: readonly { text: string; isNumber: boolean; column?: Column }[];
}

const ROUND = 1_000;
const IDS = new Set(['lokationId', 'marktlokation', 'tranche']);
/** The columns that belong to the list which the table came from, and not to the list that is written from it. */
const NOT_TAKEN = new Set(['vorgangsnummer', 'antwort', 'bezug']);

/** In rounds, the entries of a table with the columns of `RecordTable`, or some of them. Throws `Unreadable`. */
export async function* readEntries(type: RecordType, input: CsvInput, maxBytes: number): AsyncGenerator<RecordValue[]> {
  const text = await openText(input, maxBytes);
  const table = await tableOf(text, readListHeader(text.head, new RecordTable(type).columns));
  for await (const round of inRounds(table.records(), ROUND))
    yield round.map((record) => readEntry(type, table, record));
}

function readListHeader(head: string, columns: readonly Column[]): ListHeader {
  const byKey = new Map(columns.map((column) => [spellingKey(column.heading), column]));
  const names = columns.map(({ heading }) => heading).join(', ');
  const found = findHeaderRow(head, (cell) => byKey.has(spellingKey(cell)));
  if (!found) throw new Unreadable('NO_HEADER', `No row is a header. Put some of these above the data: ${names}.`);
  const { row, delimiter, cells } = found;
  const seen = new Set<Column>();
  const headings = cells.map((text) => {
    if (text === '') return { text, isNumber: false };
    const column = byKey.get(spellingKey(text));
    if (!column)
      throw new Unreadable('UNKNOWN_COLUMN', `${quote(text)} is none of the columns ${names}. Rename or remove it.`, {
        row,
      });
    if (seen.has(column)) throw new Unreadable('DUPLICATE_COLUMN', `${quote(text)} stands twice. Remove one.`, { row });
    seen.add(column);
    return { text, isNumber: column.type.kind === 'decimal', column };
  });
  return { row, delimiter, headings };
}

function readEntry(type: RecordType, { header, style }: Table<ListHeader>, { row, cells }: CsvRecord): RecordValue {
  const record: Fields = {};
  cells.forEach((cell, index) => {
    if (cell === '') return;
    const { text, column } = header.headings[index] ?? {};
    if (!column) {
      const message = `${quote(cell)} stands under no heading. Look for a delimiter within a value, and put that in quotation marks.`;
      throw new Unreadable('BROKEN_CSV', message, { row });
    }
    try {
      if (!NOT_TAKEN.has(column.path[0]!)) place(record, column, textOf(cell), style);
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      // A list has no option for the decimal mark.
      const message = cause.message.replace(/Say which mark.*/, 'Write it with a decimal comma and no separators.');
      throw new Unreadable(cause.code, message, { row, column: text });
    }
  });
  const wrongId = type === CLEARINGZEILE ? completeIds(record) : undefined;
  const { value, problems } = checkValue(type, record, type.name);
  const fault = wrongId ?? problems[0]?.message ?? (value ? undefined : 'It says nothing. Remove it.');
  if (fault) throw new Unreadable('INVALID_VALUE', fault, { row });
  return value as RecordValue;
}

function place(record: Fields, { heading, path, listAt, type }: Column, cell: string, style: NumberStyle): void {
  (listAt === undefined ? [oneLine(cell)] : itemsOf(cell)).forEach((part, index) => {
    const text = part.trim();
    if (text === '') return;
    if (!((type.kind === 'decimal' || IDS.has(heading)) && exactlyScientific(text))) refuseDamage(text);
    if (type.kind === 'text' && !IDS.has(heading)) requireCode(type, text);
    const steps = listAt === undefined ? path : [...path.slice(0, listAt), index, ...path.slice(listAt)];
    setAt(record, steps, IDS.has(heading) ? readId(text) : readCell(type, text, styleFor(heading, style)));
  });
}

/** An empty item keeps its place, as the columns of a list's fields run in parallel. */
function itemsOf(cell: string): string[] {
  return cell.includes('|') ? oneLine(cell).split('|') : linesOf(cell);
}

/** Each text of an entry is a code. One that the file would garble, or an EIC with a slip, names something else. */
function requireCode({ format }: TextType, text: string): void {
  const fault = !/^[ -~]+$/.test(text)
    ? `${quote(text)} has characters that no code has. Correct it.`
    : format === 'EIC' && checkEic(text.toUpperCase(), 'It')[0]?.message;
  if (fault) throw new Unreadable('INVALID_VALUE', fault);
}

/** Fills in an entry's missing IDs, as a MaLo needs only one of its two columns. Gives what is wrong with the IDs. */
function completeIds(record: Fields): string | undefined {
  if (!record.tranche) record.marktlokation ??= record.lokationId;
  const { marktlokation, tranche } = record as Partial<Record<string, string>>;
  const problem =
    (marktlokation && checkLokationId(marktlokation, 'MARKTLOKATION', 'warn')) ||
    (tranche && checkLokationId(tranche, 'TRANCHE', 'warn'));
  if (problem) return problem.message;
  const own = tranche ?? marktlokation;
  const given = (record.lokationId ??= own) as string;
  return given === own ? undefined : `Its lokationId ${quote(given)} is not its tranche, or else its marktlokation.`;
}
