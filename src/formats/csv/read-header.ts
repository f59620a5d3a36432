import { parse } from 'csv-parse/sync';
import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { cleanCell, oneLine } from './clean-cell.js';
import { END_COLUMN, findColumn, spellingKey, type Column } from './columns.js';
import { idsMeantBy, keyOf, meaningOf, type Meaning } from './headings.js';
import { mappingFault, type Mapping } from './mapping.js';
import { Unreadable, type CsvProblem } from './problem.js';
import { dialect } from './read-records.js';
import { isOneSlipApart, judgeUnknown } from './unknown-columns.js';

/** A heading without a name is that of a column which is not read. */
export interface Heading extends Partial<Meaning> {
  /** The heading as the file spells it. */
  text: string;
  columns: Meaning['columns'];
  isNumber?: boolean;
  isId?: boolean;
  /** The index of the file's column that holds the cells. Unset for a constant that has no column there. */
  source?: number;
  /** The mapping's value for the cells that are empty. */
  constant?: { value: string; line?: number };
}

export interface Header {
  row: number;
  delimiter: string;
  /** The file's headings, and after them those that a mapping adds. */
  headings: readonly Heading[];
  /** The number of the file's own headings. */
  width: number;
  /** The index of each heading by its `keyOf`. The IDs of the rows' own objects are `lokationId`. */
  indexOf: ReadonlyMap<string, number>;
  /** The type of all rows, where the heading of the IDs tells it, as MaLo-ID does. */
  objekttyp?: Objekttyp;
  /** The types of the objects that a flat row names beside its MaLo. */
  partTypes: readonly Objekttyp[];
  /** A row may hold just one of an object's meters or registers, so rows about the same object and period add up. */
  isFlat: boolean;
  warnings: readonly CsvProblem[];
}

export interface HeaderRow {
  row: number;
  delimiter: string;
  cells: string[];
}

const DELIMITERS = [';', ',', '\t', '|'];
const MAX_TITLE_ROWS = 50;
export const MAX_COLUMNS = 2_000;

/** The header is the first row that names the column of IDs and another. What stands above it is a title. */
export function readHeader(head: string, mapping: Mapping): Header {
  const found = findIdsRow(head, mapping);
  if (!found) {
    const message = `No row is a header with the column lokationId or Marktlokation and at least one more; the file begins with ${quote(head.trim())}. Put the names of the columns above the data, or give a mapping, which a dry run proposes.`;
    throw new Unreadable('NO_HEADER', message);
  }
  const { row, delimiter, cells } = found;
  if (cells.length > MAX_COLUMNS) {
    throw new Unreadable('NO_HEADER', `The header has more than ${MAX_COLUMNS} columns. Remove some.`, { row });
  }
  const { headings, ids } = headingsOf(cells, mapping);
  const unknown = cells.filter((text, at) => text && !headings[at]!.name && !mapping.columns.has(spellingKey(text)));
  const warnings = [...judgeAbsent(mapping, cells, unknown), ...judgeUnknown(unknown, row)];
  if (!ids) throw new Unreadable('NO_HEADER', 'The column of the IDs cannot be ignored.', { row });

  const objekttyp = ids.only;
  ids.only = undefined;
  const parts = headings.filter((heading) => heading.name === 'lokationId' && heading !== ids);
  for (const part of parts) {
    const isPart =
      (objekttyp ?? 'MARKTLOKATION') === 'MARKTLOKATION' && !['MARKTLOKATION', 'TRANCHE'].includes(part.only!);
    if (!isPart) part.only = undefined;
  }
  addConstants(headings, mapping, objekttyp);
  const isFlat = parts.length > 0 || headings.some((each) => each.isGerman && firstColumnOf(each)?.path.includes(0));
  const [indexOf, partTypes] = [indexByKey(headings, row), parts.map(({ only }) => only!)];
  return { row, delimiter, headings, width: cells.length, indexOf, objekttyp, partTypes, isFlat, warnings };
}

/** A title may well hold the word Marktlokation, so a row with a heading such as MaLo-ID goes first. */
export function findIdsRow(head: string, mapping: Mapping): HeaderRow | undefined {
  const namesIds = (text: string): boolean => [text, ...targetsOf(text, mapping)].some(idsMeantBy);
  const isPlain = (text: string): boolean => !mapping.columns.has(spellingKey(text)) && !isIdHeading(text);
  return findHeaderRow(head, (text) => namesIds(text) && !isPlain(text)) ?? findHeaderRow(head, namesIds);
}

/** The first row with several cells of which one `isKnown`, by whichever delimiter gives such a row first. */
export function findHeaderRow(head: string, isKnown: (cell: string) => boolean): HeaderRow | undefined {
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows: string[][] = parse(head, { ...dialect(delimiter), to: MAX_TITLE_ROWS, skip_records_with_error: true });
    const index = rows.findIndex((cells) => cells.some(isKnown) && cells.filter(cleanCell).length > 1);
    return index < 0
      ? []
      : [{ row: index + 1, delimiter, cells: rows[index]!.map((cell) => oneLine(cleanCell(cell))) }];
  });
  return candidates.sort((a, b) => a.row - b.row)[0];
}

/** What each of a file's headings means, and which holds the IDs of the rows' own objects. It refuses nothing. */
export function headingsOf(cells: readonly string[], mapping: Mapping): { headings: Heading[]; ids?: Heading } {
  const targets = cells.map((text) => targetsOf(text, mapping));
  const all = targets.flat();
  const read = (target: string | undefined, source: number): Heading => {
    const meaning = target && ((!isReference(target, all) && idsMeantBy(target)) || meaningOf(target));
    return { text: cells[source]!, source, columns: new Map(), ...meaning };
  };
  const headings = [
    ...targets.map(([first], source) => read(first, source)),
    ...targets.flatMap(([, ...more], source) => more.map((target) => read(target, source))),
  ];
  const rank = ({ only }: Heading): number => (only ? OBJEKTTYPEN.indexOf(only) : -1);
  const [ids] = headings.filter(({ name }) => name === 'lokationId').sort((a, b) => rank(a) - rank(b));
  for (const heading of headings) settle(heading, ids?.only);
  return { headings, ids };
}

export function firstColumnOf({ name, columns }: Heading): Column | undefined {
  return [...columns.values()].find((column) => column.name === name);
}

/** The index of the heading that gives a column to objects of a type: the one for that type alone, or else the plain one. */
export function indexFor({ indexOf }: Header, name: string, objekttyp: Objekttyp | undefined): number | undefined {
  return indexOf.get(keyOf(name, objekttyp)) ?? indexOf.get(name);
}

function targetsOf(text: string, { columns }: Mapping): readonly string[] {
  return columns.get(spellingKey(text))?.targets ?? [text];
}

function isIdHeading(text: string): boolean {
  return spellingKey(text).endsWith('id') && idsMeantBy(text) !== undefined;
}

/** `marktlokation` is also a Stammdatum of a Tranche, and `netzlokation` one of a TR. It is that in a table of such objects. */
function isReference(target: string, all: readonly string[]): boolean {
  const own = idsMeantBy(target)?.only;
  const owners = OBJEKTTYPEN.filter((objekttyp) => own && findColumn(objekttyp, target));
  if (owners.length === 0) return false;
  const types = all.filter(isIdHeading).map((text) => idsMeantBy(text)!.only);
  const isOfMalos = all.some((text) => text !== target && idsMeantBy(text)?.only === 'MARKTLOKATION');
  const isMixed = all.some((text) => spellingKey(text) === 'objekttyp');
  return types.some((type) => !type || isMixed || type === own || (!isOfMalos && owners.includes(type)));
}

/** Names a heading as the table's own type does. "Zählerstandort Straße" is the MeLo's alone, though a MaLo has a street too. */
function settle(heading: Heading, objekttyp: Objekttyp = 'MARKTLOKATION'): void {
  const own = heading.columns.get(objekttyp);
  if (own) heading.name = own.name;
  else if (heading.isGerman && findColumn(objekttyp, heading.name!)) heading.only ??= [...heading.columns.keys()][0];
  const kind = firstColumnOf(heading)?.type.kind;
  heading.isNumber = kind === 'decimal' || kind === 'int';
  heading.isId = heading.name === 'lokationId' || kind === 'marktpartner' || kind === 'lokation';
}

function addConstants(headings: Heading[], { constants }: Mapping, objekttyp: Objekttyp | undefined): void {
  for (const { name: text, value, line } of constants.values()) {
    const added: Heading = { text, ...meaningOf(text)! };
    settle(added, objekttyp);
    const same = headings.find(({ name, only }) => name === added.name && only === added.only);
    if (same?.constant) throw mappingFault(line, `${quote(text)} has a constant already. Keep one of the two.`);
    if (!same) headings.push(added);
    (same ?? added).constant = { value, line };
  }
}

/** A mapping may serve several tables, so a column that this one lacks is a fault only where it looks like a slip. */
function judgeAbsent({ columns }: Mapping, cells: readonly string[], unknown: readonly string[]): CsvProblem[] {
  const keys = new Set(cells.map(spellingKey));
  return [...columns].flatMap(([key, { name, line, targets }]) => {
    if (keys.has(key) || targets.length === 0) return [];
    const meant = unknown.find((text) => isOneSlipApart(spellingKey(text), key));
    const fault = mappingFault(
      line,
      `The table has no column ${quote(name)}.${meant ? ` Perhaps ${quote(meant)}?` : ''}`,
    );
    if (meant) throw fault;
    return [{ ...fault.problem, severity: 'WARNING' as const }];
  });
}

function indexByKey(headings: readonly Heading[], row: number): Map<string, number> {
  const indexOf = new Map<string, number>();
  for (const [index, { text, name, only }] of headings.entries()) {
    if (!name) continue;
    const key = keyOf(name, only);
    const [, rival] = [...indexOf].find(([other]) => overlap(key, other)) ?? [];
    if (rival !== undefined) {
      const advice =
        name === 'lokationId'
          ? 'A row is about one object, or about a MaLo with one MeLo, NeLo, TR and SR.'
          : 'Remove one of them, or put "MeLo" before the one that is about the MeLo.';
      const message = `The columns ${quote(headings[rival]!.text)} and ${quote(text)} hold the same. ${advice}`;
      throw new Unreadable('DUPLICATE_COLUMN', message, { row, column: text });
    }
    indexOf.set(key, index);
  }
  return indexOf;
}

/** Whether two columns are the same, both hold the end, or one is a list and the other a field of its items. */
function overlap(a: string, b: string): boolean {
  const isEnd = (key: string): boolean => key === 'until' || key === END_COLUMN;
  return `${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`) || (isEnd(a) && isEnd(b));
}
