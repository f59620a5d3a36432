import { parse } from 'csv-parse/sync';
import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { cleanCell, oneLine } from './clean-cell.js';
import { findColumn, MELOS_COLUMN, OWN_COLUMNS, spellingKey, type Column } from './columns.js';
import { Unreadable, type CsvProblem } from './problem.js';
import { dialect } from './read-records.js';
import { judgeUnknown } from './unknown-columns.js';

export interface Heading {
  /** The heading as the file spells it. */
  text: string;
  /** The heading as the hub spells it. Unset: the column is ignored. */
  name?: string;
  /** The column that the heading means, for each object type that has such a Stammdatum. */
  columns: ReadonlyMap<Objekttyp, Column>;
  isNumber?: boolean;
  isId?: boolean;
}

export interface Header {
  row: number;
  delimiter: string;
  headings: readonly Heading[];
  indexOf: ReadonlyMap<string, number>;
  /** The type of all rows, where the heading of the IDs tells it, as MaLo-ID does. */
  objekttyp?: Objekttyp;
  warnings: readonly CsvProblem[];
}

const DELIMITERS = [';', ',', '\t', '|'];
const MAX_TITLE_ROWS = 50;
const MAX_COLUMNS = 2_000;

const ID_HEADINGS = new Map<string, Objekttyp | undefined>([
  ['lokationid', undefined],
  ['lokationsid', undefined],
  ['maloid', 'MARKTLOKATION'],
  ['marktlokationsid', 'MARKTLOKATION'],
  ['meloid', 'MESSLOKATION'],
  ['messlokationsid', 'MESSLOKATION'],
  ['neloid', 'NETZLOKATION'],
  ['netzlokationsid', 'NETZLOKATION'],
  ['trid', 'TECHNISCHE_RESSOURCE'],
  ['srid', 'STEUERBARE_RESSOURCE'],
  ['tranchenid', 'TRANCHE'],
]);

const OWN_NAMES = new Map<string, string>([
  ...OWN_COLUMNS.map((name) => [spellingKey(name), name] as const),
  ...[...ID_HEADINGS.keys()].map((key) => [key, 'lokationId'] as const),
]);

/** The header is the first row that names the column of IDs and another. What stands above it is a title. */
export function readHeader(head: string, ignored: readonly string[]): Header {
  const found = findHeaderRow(head, namesIds);
  if (!found) {
    const message = `No row is a header with the column lokationId and at least one more; the file begins with ${quote(head.trim())}. Put the names of the columns above the data.`;
    throw new Unreadable('NO_HEADER', message);
  }
  const { row, delimiter, cells } = found;
  if (cells.length > MAX_COLUMNS) {
    throw new Unreadable('NO_HEADER', `The header has more than ${MAX_COLUMNS} columns. Remove some.`, { row });
  }
  const skipped = new Set(['', ...ignored.map(spellingKey)]);
  const headings = cells.map((text) => (skipped.has(spellingKey(text)) ? { text, columns: new Map() } : read(text)));
  const unknown = headings.filter(({ text, name }: Heading) => !name && !skipped.has(spellingKey(text)));
  const warnings = judgeUnknown(
    unknown.map(({ text }) => text),
    row,
  );

  const indexOf = indexByName(headings, row);
  const ids = indexOf.get('lokationId');
  if (ids === undefined) throw new Unreadable('NO_HEADER', 'The column of the IDs cannot be ignored.', { row });
  return { row, delimiter, headings, indexOf, warnings, objekttyp: ID_HEADINGS.get(spellingKey(cells[ids]!)) };
}

/** The first row with several cells of which one `isKnown`, by whichever delimiter gives such a row first. */
export function findHeaderRow(
  head: string,
  isKnown: (cell: string) => boolean,
): { row: number; delimiter: string; cells: string[] } | undefined {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows: string[][] = parse(head, { ...dialect(delimiter), to: MAX_TITLE_ROWS, skip_records_with_error: true });
    const index = rows.findIndex((cells) => cells.some(isKnown) && cells.filter(cleanCell).length > 1);
    return index < 0
      ? []
      : [{ row: index + 1, delimiter, cells: rows[index]!.map((cell) => oneLine(cleanCell(cell))) }];
  });
  return candidates.sort((a, b) => a.row - b.row)[0];
}

function namesIds(text: string): boolean {
  return ID_HEADINGS.has(spellingKey(text));
}

function read(text: string): Heading {
  const columns = new Map<Objekttyp, Column>();
  for (const objekttyp of OBJEKTTYPEN) {
    const column = findColumn(objekttyp, text);
    if (column) columns.set(objekttyp, column);
  }
  const [first] = columns.values();
  const isNumber = first?.type.kind === 'decimal' || first?.type.kind === 'int';
  const isId = namesIds(text) || first?.type.kind === 'marktpartner' || first?.type.kind === 'lokation';
  return { text, name: OWN_NAMES.get(spellingKey(text)) ?? first?.name, columns, isNumber, isId };
}

function indexByName(headings: readonly Heading[], row: number): Map<string, number> {
  const indexOf = new Map<string, number>();
  for (const [index, { text, name }] of headings.entries()) {
    if (!name) continue;
    const [, rival] = [...indexOf].find(([other]) => overlap(name, other)) ?? [];
    if (rival !== undefined) {
      const advice =
        name === 'lokationId'
          ? `A row is about one object; name the MeLos of a MaLo in the column ${MELOS_COLUMN}.`
          : 'Remove one of them.';
      const message = `The columns ${quote(headings[rival]!.text)} and ${quote(text)} hold the same. ${advice}`;
      throw new Unreadable('DUPLICATE_COLUMN', message, { row, column: text });
    }
    indexOf.set(name, index);
  }
  return indexOf;
}

/** Whether two columns are the same, or one is a list and the other a field of its items. */
function overlap(a: string, b: string): boolean {
  return `${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`);
}
