import type { Instant } from '../../../domain/period.js';
import type { ErmaechtigungInput } from '../../../domain/push/read-ermaechtigung.js';
import { quote } from '../../../edifact/problem.js';
import { oneLine } from '../../../formats/csv/clean-cell.js';
import { spellingKey } from '../../../formats/csv/columns.js';
import { tableOf, type BareHeader } from '../../../formats/csv/open-table.js';
import { Unreadable, type CsvProblem } from '../../../formats/csv/problem.js';
import { readId, textOf } from '../../../formats/csv/read-cell.js';
import { isRealEnd, readDate, readEnd, type EndMeaning } from '../../../formats/csv/read-date.js';
import { findHeaderRow } from '../../../formats/csv/read-header.js';
import { exactlyScientific } from '../../../formats/csv/read-number.js';
import { openText, type CsvInput, type CsvRecord } from '../../../formats/csv/read-records.js';
import { refuseDamage } from '../../../formats/csv/refuse-damage.js';
import { MAX_ERMAECHTIGUNGEN } from './push-ermaechtigungen.js';

export type Field = keyof ErmaechtigungInput;

/** The headings of each field, beside its own name. */
const HEADINGS: Record<Field, readonly string[]> = {
  netzbetreiber: ['NB', 'VNB', 'Netzbetreiber MP-ID'],
  bilanzkreisverantwortlicher: ['BKV', 'Bilanzkreisverantwortliche', 'BKV MP-ID'],
  lieferant: ['LF', 'Lieferant MP-ID'],
  bilanzkreis: ['BK', 'Bilanzkreis EIC'],
  bilanzierungsgebiet: ['BG', 'Bilanzierungsgebiet EIC'],
  zeitreihentyp: ['ZRT', 'Zeitreihentypen'],
  from: ['gültig ab', 'gültig von', 'ab', 'von', 'Beginn', 'Bilanzierungsbeginn'],
  until: ['gültig bis', 'bis', 'Ende', 'Bilanzierungsende'],
};
export const FIELDS = Object.keys(HEADINGS) as Field[];
const BY_KEY = new Map(FIELDS.flatMap((field) => [field, ...HEADINGS[field]].map((one) => [spellingKey(one), field])));

export interface TableTerms {
  maxBytes: number;
  /** What a date under "gültig bis" is. Unset: the table must not have one. */
  end?: EndMeaning;
}

interface RegisterHeader extends BareHeader {
  headings: readonly { text: string; field?: Field }[];
}

export interface RegisterTable {
  rowCount: number;
  /** A row gives a Zuordnungsermächtigung for each of its Zeitreihentypen, or none if a cell cannot be read. */
  entries: { row: number; input: ErmaechtigungInput }[];
  problems: CsvProblem[];
  headingOf(field: Field | undefined): string | undefined;
}

/** Throws `Unreadable` where the file as a whole cannot be read. */
export async function readRegisterTable(input: CsvInput, { maxBytes, end }: TableTerms): Promise<RegisterTable> {
  const text = await openText(input, maxBytes);
  const { header, rowCount, records } = await tableOf(text, readHeader(text.head));
  if (rowCount === 0) throw new Unreadable('NO_ROWS', 'The file has a header, and no row below it.');
  const problems: CsvProblem[] = header.headings
    .filter(({ text: column, field }) => column && !field)
    .map(({ text: column }) => {
      const message = `${quote(column)} is not read. The columns are ${FIELDS.map(described).join(', ')}.`;
      return { code: 'UNKNOWN_COLUMN', severity: 'WARNING', message, row: header.row, column };
    });
  const entries: RegisterTable['entries'] = [];
  for await (const record of records()) {
    for (const one of readRecord(header, record, end, problems)) entries.push({ row: record.row, input: one });
    if (Math.max(rowCount, entries.length) > MAX_ERMAECHTIGUNGEN)
      throw new Unreadable(
        'FILE_TOO_LARGE',
        `A file may have ${MAX_ERMAECHTIGUNGEN} Zuordnungsermächtigungen. Split it.`,
      );
  }
  const headingOf = (field: Field | undefined): string | undefined =>
    field && header.headings.find((heading) => heading.field === field)?.text;
  return { rowCount, entries, problems, headingOf };
}

function described(field: Field): string {
  return field === 'from' || field === 'until' ? HEADINGS[field][0]! : field;
}

function readHeader(head: string): RegisterHeader {
  const found = findHeaderRow(head, (cell) => BY_KEY.get(spellingKey(cell)) === 'bilanzkreis');
  if (!found) {
    const message = `No row is a header. Put these above the data: ${FIELDS.map(described).join(', ')}.`;
    throw new Unreadable('NO_HEADER', message);
  }
  const { row, delimiter, cells } = found;
  const headings = cells.map((text) => ({ text, field: BY_KEY.get(spellingKey(text)) }));
  for (const field of FIELDS) {
    const [first, second] = headings.filter((heading) => heading.field === field);
    if (second) {
      const message = `The columns ${quote(first!.text)} and ${quote(second.text)} hold the same. Remove one of them.`;
      throw new Unreadable('DUPLICATE_COLUMN', message, { row, column: second.text });
    }
  }
  // An end that was passed over would leave an authorisation standing.
  const nearEnd = headings.find(({ text, field }) => !field && /bis|ende|ablauf|aktiv|status|\ufffd/i.test(text));
  if (nearEnd) {
    const message = `${quote(nearEnd.text)} may tell of an end, and is none of our columns. Call it "gültig bis", or remove it.`;
    throw new Unreadable('UNKNOWN_COLUMN', message, { row, column: nearEnd.text });
  }
  return { row, delimiter, headings };
}

function readRecord(
  { headings }: RegisterHeader,
  { row, cells }: CsvRecord,
  end: TableTerms['end'],
  problems: CsvProblem[],
): ErmaechtigungInput[] {
  const before = problems.length;
  const input: Record<string, string | Instant | undefined> = {};
  for (const [index, cell] of cells.entries()) {
    const { text: column, field } = headings[index] ?? {};
    try {
      if (cell && !column) throw new Unreadable('TOO_MANY_CELLS', `${quote(cell)} stands under no heading.`);
      const text = field && textOf(cell);
      if (text) input[field] = readValue(field, text, column === 'until' ? 'day-after' : end);
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      problems.push({ ...cause.problem, row, column });
    }
  }
  if (problems.length > before) return [];
  const typen = String(input.zeitreihentyp ?? '').match(/[^\s,;|/]+/g) ?? [undefined];
  return typen.map((zeitreihentyp) => ({ ...input, zeitreihentyp }));
}

function readValue(field: Field, text: string, end: TableTerms['end']): string | Instant | undefined {
  if (field === 'from') return readDate(text);
  if (field === 'until') {
    if (end || !isRealEnd(text)) return readEnd(text, end);
    const message = `Is ${quote(text)} the last day, or the first day after it? Give "bis" as last-day or day-after.`;
    throw new Unreadable('AMBIGUOUS_END', message);
  }
  if (!exactlyScientific(text)) refuseDamage(text);
  return field.startsWith('bilanzkreisv') || field === 'netzbetreiber' || field === 'lieferant'
    ? readId(text)
    : oneLine(text);
}
