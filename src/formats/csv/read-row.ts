import { BUENDEL } from '../../domain/edges.js';
import { checkMpId, hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { quote } from '../../edifact/problem.js';
import { countryCodeOf } from '../../katalog/countries.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { MELOS_COLUMN, OWN_COLUMNS, SENDER_COLUMNS, spellingKey, type Column, type SenderRolle } from './columns.js';
import type { Table } from './open-table.js';
import { Unreadable, type CsvProblem } from './problem.js';
import { readCell, readId, readJson, splitList, textOf } from './read-cell.js';
import { readDate, readEnd } from './read-date.js';
import { exactlyScientific } from './read-number.js';
import type { CsvRecord } from './read-records.js';
import { refuseDamage } from './refuse-damage.js';

export type Fields = Record<string, unknown>;

export interface ReadRow {
  row: number;
  lokationId: string;
  objekttyp: Objekttyp;
  stichtag?: Instant;
  from?: Instant;
  until?: Instant;
  senders: Partial<Record<SenderRolle, string>>;
  /** The fields of the object's input, by who is responsible for them. */
  fields: Partial<Record<SenderRolle, Fields>>;
  /** By the path of a list that has a column for each field: the places of its items in the headings, from 0. */
  itemPlaces: Record<string, number[]>;
  /** The row has the cells that every export has, so where it differs from the hub, somebody has edited it. */
  isExported: boolean;
  buendel?: unknown;
  /** The MeLos from which `buendel` is made, where the row gives just those. */
  messlokationen?: readonly string[];
}

const TYPE_NAMES = new Map<string, Objekttyp>([
  ...OBJEKTTYPEN.map((objekttyp) => [spellingKey(objekttyp), objekttyp] as const),
  ['malo', 'MARKTLOKATION'],
  ['melo', 'MESSLOKATION'],
  ['nelo', 'NETZLOKATION'],
  ['tr', 'TECHNISCHE_RESSOURCE'],
  ['sr', 'STEUERBARE_RESSOURCE'],
]);

/** What a row says, or all that is wrong with its cells. An empty cell says nothing. */
export function readRow({ header, style }: Table, { row, cells }: CsvRecord): ReadRow | CsvProblem[] {
  const problems: CsvProblem[] = [];
  function at<T>(index: number | undefined, read: (text: string) => T): T | undefined {
    const cell = index === undefined ? undefined : cells[index];
    if (!cell) return undefined;
    try {
      const text = textOf(cell);
      const { isNumber, isId } = header.headings[index!]!;
      if (!((isNumber || isId) && exactlyScientific(text))) refuseDamage(text, fieldAt(index!));
      return text === '' ? undefined : read(text);
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      problems.push({ ...cause.problem, row, column: header.headings[index!]!.text });
      return undefined;
    }
  }
  const named = <T>(name: string, read: (text: string) => T): T | undefined => at(header.indexOf.get(name), read);

  /** The field that a column holds. Undefined for a postcode abroad, which may well have four digits. */
  function fieldAt(index: number): string | undefined {
    const name = header.headings[index]!.name!;
    if (!name.endsWith('.postleitzahl')) return name.slice(name.lastIndexOf('.') + 1);
    const land = cells[header.indexOf.get(name.replace(/postleitzahl$/, 'land')) ?? -1];
    return !land || countryCodeOf(land) === 'DE' ? 'postleitzahl' : undefined;
  }

  const stray = cells.findIndex((cell, index) => cell !== '' && !header.headings[index]?.text);
  if (stray >= 0) {
    const message = `Cell ${stray + 1} holds ${quote(cells[stray]!)}, but has no heading. Give it one, or put a value that holds ${quote(header.delimiter)} in quotation marks.`;
    return [{ code: 'TOO_MANY_CELLS', severity: 'ERROR', message, row }];
  }
  const stated = named('objekttyp', readObjekttyp) ?? header.objekttyp;
  const subject = named('lokationId', (text) => readSubject(text, stated));
  if (!subject) {
    const column = header.headings[header.indexOf.get('lokationId')!]!.text;
    const message = 'The row names no object. Give its ID, or delete the row.';
    return problems.length > 0 ? problems : [{ code: 'MISSING_VALUE', severity: 'ERROR', message, row, column }];
  }

  const { lokationId, objekttyp } = subject;
  const [stichtag, from, until] = [named('stichtag', readDate), named('from', readDate), named('until', readEnd)];
  const isExported = stichtag !== undefined && header.indexOf.has('objekttyp');
  const read: ReadRow = {
    row,
    lokationId,
    objekttyp,
    stichtag,
    from,
    until,
    isExported,
    senders: {},
    fields: {},
    itemPlaces: {},
  };
  for (const [rolle, name] of Object.entries(SENDER_COLUMNS))
    read.senders[rolle as SenderRolle] = named(name, readMpId);
  for (const [index, { name, columns }] of header.headings.entries()) {
    if (!name || !cells[index]) continue;
    const column = columns.get(objekttyp);
    if (OWN_COLUMNS.includes(name)) {
      const party = Object.entries(SENDER_COLUMNS).find(([, own]) => own === name)?.[0] as SenderRolle | undefined;
      if (column && party && read.senders[party])
        place((read.fields[column.rolle] ??= {}), column, read.senders[party]);
      continue;
    }
    at(index, (text) => {
      if (!column) throw notOfType(name, objekttyp);
      place((read.fields[column.rolle] ??= {}), column, readCell(column.type, text, style));
      notePlace(read.itemPlaces, column);
    });
  }

  for (const fields of Object.values(read.fields)) closeGaps(fields);

  read.buendel = named(BUENDEL, readJson);
  named(MELOS_COLUMN, (text) => {
    if (objekttyp !== 'MARKTLOKATION') throw notOfType(MELOS_COLUMN, objekttyp);
    if (read.buendel) throw new Unreadable('INVALID_VALUE', `The row has a ${BUENDEL} too. Give one of the two.`);
    read.messlokationen = splitList(text).map(readId);
    const melos = read.messlokationen.map((id) => ({ lokationId: id, objekttyp: 'MESSLOKATION' }));
    read.buendel = { strukturen: [{ positionen: [{ lokationId, objekttyp }, ...melos] }] };
  });
  return problems.length > 0 ? problems : read;
}

function readObjekttyp(text: string): Objekttyp {
  const objekttyp = TYPE_NAMES.get(spellingKey(text));
  if (objekttyp) return objekttyp;
  throw new Unreadable('INVALID_VALUE', `${quote(text)} is none of ${OBJEKTTYPEN.join(', ')}.`);
}

/** A Tranche has an ID like a MaLo's, so it must be called one. */
function readSubject(text: string, stated: Objekttyp | undefined): Pick<ReadRow, 'lokationId' | 'objekttyp'> {
  const lokationId = readId(text);
  const objekttyp = stated ?? OBJEKTTYPEN.find((type) => hasFormOf(lokationId, type));
  if (objekttyp) return { lokationId, objekttyp };
  const message = `${quote(text)} is no ID of a MaLo, NeLo, TR or SR, which has 11 characters, nor of a MeLo, which has 33.`;
  throw new Unreadable('INVALID_ID', message);
}

function readMpId(text: string): string {
  const id = readId(text);
  const problem = checkMpId(id);
  if (problem) throw new Unreadable(problem.code, problem.message);
  return id;
}

function notOfType(name: string, objekttyp: Objekttyp): Unreadable {
  const message = `A ${objekttyp} has no ${name}. Empty the cell, or say in the column objekttyp what the object is.`;
  return new Unreadable('UNKNOWN_FIELD', message);
}

function place(fields: Fields, { path, einheit }: Column, value: unknown): void {
  let parent = fields;
  for (let step = 0; step < path.length - 1; step++) {
    parent = (parent[path[step]!] ??= typeof path[step + 1] === 'number' ? [] : {}) as Fields;
  }
  parent[path.at(-1)!] = einheit ? { wert: value, einheit } : value;
}

function notePlace(itemPlaces: ReadRow['itemPlaces'], { path }: Column): void {
  const step = path.findIndex((each) => typeof each === 'number');
  if (step < 0) return;
  const list = path.slice(0, step).join('.');
  itemPlaces[list] = [...new Set([...(itemPlaces[list] ?? []), path[step] as number])].sort((a, b) => a - b);
}

/** A row may fill the columns of a list's second item and not those of its first. */
function closeGaps(fields: Fields): void {
  for (const [name, value] of Object.entries(fields)) {
    if (Array.isArray(value)) fields[name] = Object.values(value);
    else if (typeof value === 'object' && value !== null) closeGaps(value as Fields);
  }
}
