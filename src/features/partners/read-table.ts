import { checkMpId } from '../../domain/ids.js';
import { quote } from '../../edifact/problem.js';
import { oneLine } from '../../formats/csv/clean-cell.js';
import { spellingKey } from '../../formats/csv/columns.js';
import { tableOf } from '../../formats/csv/open-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import { readId, textOf } from '../../formats/csv/read-cell.js';
import { findHeaderRow } from '../../formats/csv/read-header.js';
import { exactlyScientific } from '../../formats/csv/read-number.js';
import { openText, type CsvInput } from '../../formats/csv/read-records.js';
import { refuseDamage } from '../../formats/csv/refuse-damage.js';
import type { Kontakt } from '../../formats/utilmd/partin.js';
import { MARKTROLLEN, type Marktrolle } from '../../katalog/market.js';
import { faultOf, KONTAKT_FIELDS } from './fields.js';

export const MAX_TABLE_BYTES = 8 * 1024 ** 2;
const MAX_ROWS = 20_000;

/** The headings of each column. `firma` is the partner's name, and `name` its contact's. */
const HEADINGS = {
  id: ['MP-ID', 'Marktpartner-ID', 'Marktpartnernummer', 'Codenummer', 'BDEW-Code', 'BDEW-Codenummer', 'GLN', 'ID'],
  firma: ['Name', 'Firma', 'Firmenname', 'Unternehmen', 'Unternehmensname', 'Marktpartner', 'Bezeichnung'],
  rolle: ['Rolle', 'Marktrolle', 'Marktfunktion'],
  name: ['Ansprechpartner', 'Ansprechpartnerin', 'Ansprechperson', 'Kontakt', 'Kontaktperson'],
  zustaendigkeit: ['Zuständigkeit', 'Bereich', 'Abteilung'],
  email: ['E-Mail', 'E-Mail-Adresse', 'Mail'],
  telefon: ['Telefon', 'Telefonnummer', 'Tel.'],
  fax: ['Fax', 'Faxnummer', 'Telefax'],
  anschrift: ['Anschrift', 'Adresse'],
};
export type Column = keyof typeof HEADINGS;

const ROLLEN: Record<Marktrolle, string[]> = {
  NB: ['Netzbetreiber', 'VNB', 'Verteilnetzbetreiber', 'Verteilernetzbetreiber'],
  LF: ['Lieferant', 'Stromlieferant'],
  MSB: ['Messstellenbetreiber', 'gMSB', 'wMSB'],
  UENB: ['Übertragungsnetzbetreiber'],
  BKV: ['Bilanzkreisverantwortlicher'],
  BIKO: ['Bilanzkoordinator'],
};

function bySpelling<Key extends string>(names: Record<Key, string[]>): Map<string, Key> {
  const entries = Object.entries(names) as [Key, string[]][];
  return new Map(entries.flatMap(([key, all]) => [key, ...all].map((name) => [spellingKey(name), key] as const)));
}
const COLUMN_BY_KEY = bySpelling<Column>(HEADINGS).set('name', 'firma');
const ROLLE_BY_KEY = bySpelling(ROLLEN);

export interface PartnerRow {
  row: number;
  id: string;
  firma?: string;
  rolle?: Marktrolle;
  kontakt?: Kontakt;
}

export interface PartnerTable {
  /** The rows without a fault. */
  rows: PartnerRow[];
  rowCount: number;
  /** The heading of a column as the file spells it, or else as the hub does. */
  headingOf(column: Column): string;
}

/** Adds the faults of cells to `problems`, and throws `Unreadable` for a fault of the file as a whole. */
export async function readTable(input: CsvInput, problems: CsvProblem[]): Promise<PartnerTable> {
  const text = await openText(input, MAX_TABLE_BYTES);
  const found = findHeaderRow(text.head, (cell) => COLUMN_BY_KEY.get(spellingKey(cell)) === 'id');
  if (!found) {
    const message =
      'No row is a header with the column MP-ID and at least one more. Put MP-ID, Name and Rolle above the data.';
    throw new Unreadable('NO_HEADER', message);
  }
  const columns = columnsOf(found.cells, found.row, problems);
  const table = await tableOf(text, { ...found, headings: found.cells.map((one) => ({ text: one, isNumber: false })) });
  if (table.rowCount > MAX_ROWS)
    throw new Unreadable('FILE_TOO_LARGE', `The table has more than ${MAX_ROWS} rows. Split it.`);
  const headingOf = (column: Column): string => found.cells[columns.indexOf(column)] ?? HEADINGS[column][0]!;

  const rows: PartnerRow[] = [];
  for await (const { row, cells } of table.records()) {
    const before = problems.length;
    const values: Partial<Record<Column, string>> = {};
    for (let index = 0; index < Math.max(cells.length, columns.length); index++) {
      const [cell = '', column] = [cells[index], columns[index]];
      try {
        if (column)
          values[column] = readValue(
            column,
            oneLine(textOf(cell))
              .replace(/\p{Zs}/gu, ' ')
              .trim(),
          );
        else if (cell && !found.cells[index]) throw new Unreadable('BROKEN_CSV', UNDER_NO_HEADING);
      } catch (cause) {
        if (!(cause instanceof Unreadable)) throw cause;
        problems.push({ ...cause.problem, row, column: column && headingOf(column) });
        if (!column) break;
      }
    }
    if (problems.length > before) continue;
    const kontakt = Object.fromEntries(
      KONTAKT_FIELDS.flatMap((field) => (values[field] ? [[field, values[field]]] : [])),
    );
    const { id, firma, rolle } = values;
    rows.push({ row, id: id!, firma, rolle: rolle as Marktrolle, ...(Object.keys(kontakt).length > 0 && { kontakt }) });
  }
  return { rows, rowCount: table.rowCount, headingOf };
}

const UNDER_NO_HEADING =
  'A cell stands under no heading. Look for a delimiter within a value, and put that value in quotation marks.';

function columnsOf(headings: readonly string[], row: number, problems: CsvProblem[]): (Column | undefined)[] {
  const columns = headings.map((heading) => COLUMN_BY_KEY.get(spellingKey(heading)));
  const known = Object.values(HEADINGS).map(([first]) => first);
  for (const [index, column] of columns.entries()) {
    const place = { row, column: headings[index]! };
    if (column && columns.indexOf(column) < index) {
      const message = `The columns ${quote(headings[columns.indexOf(column)]!)} and ${quote(place.column)} hold the same. Remove one, or call a person's column Ansprechpartner.`;
      throw new Unreadable('DUPLICATE_COLUMN', message, place);
    }
    if (column || !place.column) continue;
    const message = `This column is not read. The hub knows ${known.join(', ')}.`;
    problems.push({ code: 'UNKNOWN_COLUMN', severity: 'WARNING', message, ...place });
  }
  return columns;
}

function readValue(column: Column, text: string): string | undefined {
  if (column === 'id') return readMpId(text);
  if (text === '') return undefined;
  refuseDamage(text);
  if (column === 'rolle') {
    const rolle = ROLLE_BY_KEY.get(spellingKey(text));
    if (rolle) return rolle;
    throw new Unreadable('INVALID_VALUE', `${quote(text)} is none of the roles ${MARKTROLLEN.join(', ')}.`);
  }
  if ((column === 'telefon' || column === 'fax') && /^[1-9]\d{6,}$/.test(text)) {
    const message = `${quote(text)} begins with neither 0 nor +, which Excel drops. Format the column as text, and fill it again from its source.`;
    throw new Unreadable('MANGLED_BY_EXCEL', message);
  }
  const fault = faultOf(column === 'firma' ? 'name' : column, text);
  if (fault) throw new Unreadable('INVALID_VALUE', fault);
  return text;
}

function readMpId(text: string): string {
  if (!exactlyScientific(text)) refuseDamage(text);
  const id = readId(text);
  // Excel keeps six digits of a number in scientific notation. Formatting the column afterwards fills in zeros.
  if (/^\d{6}0{7}$/.test(id)) {
    const message = `${quote(text)} is an MP-ID that Excel has rounded, and its last digits are lost. Format the column as text, and fill it again from its source.`;
    throw new Unreadable('MANGLED_BY_EXCEL', message);
  }
  const problem = checkMpId(id);
  if (problem) throw new Unreadable(problem.code, problem.message);
  return id;
}
