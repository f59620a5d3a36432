import { BUENDEL } from '../../domain/edges.js';
import { setAt, type Fields } from '../../domain/fields.js';
import { checkLokationId, checkMpId, hasFormOf } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { quote } from '../../edifact/problem.js';
import { countryCodeOf } from '../../katalog/countries.js';
import { OBJEKTTYPEN, SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import {
  END_COLUMN,
  findColumn,
  MELOS_COLUMN,
  SENDER_COLUMNS,
  SENDER_NAMES,
  spellingKey,
  type Column,
  type SenderRolle,
} from './columns.js';
import { BDEW_LOAD_PROFILE } from './german-values.js';
import { keyOf } from './headings.js';
import type { MappedTable } from './mapped-table.js';
import { Unreadable, type CsvProblem } from './problem.js';
import { readCell, readId, readJson, splitList, textOf } from './read-cell.js';
import { readDate, readEnd } from './read-date.js';
import { indexFor, type Heading } from './read-header.js';
import { exactlyScientific, styleFor } from './read-number.js';
import type { CsvRecord } from './read-records.js';
import { refuseDamage } from './refuse-damage.js';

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
  /** What a flat row says of the objects beside its MaLo. */
  parts?: readonly ReadRow[];
  /** Of a flat row's MeLo: its address is no more than that of the MaLo. */
  borrowsAddress?: boolean;
}

type Subject = Pick<ReadRow, 'lokationId' | 'objekttyp'>;

const TYPE_NAMES = new Map<string, Objekttyp>(
  OBJEKTTYPEN.flatMap((objekttyp) => [objekttyp, SHORT_NAMES[objekttyp]].map((name) => [spellingKey(name), objekttyp])),
);
const SENDERS = Object.entries(SENDER_COLUMNS) as [SenderRolle, string][];
/** What a flat row's MeLo has in common with its MaLo, unless a column gives it its own. */
const SHARED = new Set<unknown>(['anschrift', 'msbEigenschaft']);

/** What a row says, or all that is wrong with its cells. An empty cell says nothing. */
export function readRow({ header, style, bis }: MappedTable, { row, cells }: CsvRecord): ReadRow | CsvProblem[] {
  const { headings, indexOf } = header;
  const faults = new Map<number, CsvProblem>();
  function at<T>(index: number | undefined, read: (text: string) => T): T | undefined {
    const cell = index === undefined ? undefined : cells[index];
    if (!cell) return undefined;
    const heading = headings[index!]!;
    try {
      const text = textOf(cell);
      if (!((heading.isNumber || heading.isId) && exactlyScientific(text))) refuseDamage(text, fieldOf(heading));
      return text === '' ? undefined : read(text);
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      faults.set(index!, { ...cause.problem, row, column: heading.text });
      return undefined;
    }
  }
  const named = <T>(name: string, read: (text: string) => T): T | undefined => at(indexOf.get(name), read);

  /** The field that a column holds. Undefined for a postcode abroad, which may well have four digits. */
  function fieldOf({ name = '', only }: Heading): string | undefined {
    if (!name.endsWith('.postleitzahl')) return name.slice(name.lastIndexOf('.') + 1);
    const land = cells[indexFor(header, name.replace(/postleitzahl$/, 'land'), only) ?? -1];
    return !land || countryCodeOf(land) === 'DE' ? 'postleitzahl' : undefined;
  }

  const stray = cells.findIndex((cell, index) => cell !== '' && !headings[index]?.text);
  if (stray >= 0) {
    const number = stray < header.width ? stray + 1 : stray + 1 - (headings.length - header.width);
    const message = `Cell ${number} holds ${quote(cells[stray]!)}, but has no heading. Give it one, or put a value that holds ${quote(header.delimiter)} in quotation marks.`;
    return [{ code: 'TOO_MANY_CELLS', severity: 'ERROR', message, row }];
  }
  const stated = named('objekttyp', readObjekttyp) ?? header.objekttyp;
  const own = named('lokationId', (text) => readSubject(text, stated));
  const subjects = [
    own,
    ...header.partTypes.map((type) => named(keyOf('lokationId', type), (text) => readPart(text, type, own))),
  ].filter((subject) => subject !== undefined);
  if (faults.size > 0) return [...faults.values()];
  if (subjects.length === 0 || (!own && subjects.length > 1)) {
    const column = headings[indexOf.get('lokationId')!]!.text;
    const message = 'The row names no object. Give its ID, or delete the row.';
    return [{ code: 'MISSING_VALUE', severity: 'ERROR', message, row, column }];
  }

  const [stichtag, from] = [named('stichtag', readDate), named('from', readDate)];
  const until = named('until', readEnd) ?? named(END_COLUMN, (text) => readEnd(text, bis));
  const isExported = stichtag !== undefined && indexOf.has('objekttyp');
  const objects = subjects.map(({ lokationId, objekttyp }, place): ReadRow => {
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
    for (const [rolle, name] of SENDERS) {
      // To name the MSB of a NeLo or an SR gives it rights there, so that takes a column of its own.
      const isShared = place === 0 || rolle !== 'MSB' || objekttyp === 'MESSLOKATION';
      const sender = named(keyOf(name, objekttyp), readMpId) ?? (isShared ? named(name, readMpId) : undefined);
      const column = sender && headings[indexFor(header, name, objekttyp)!]!.columns.get(objekttyp);
      read.senders[rolle] = sender;
      if (column) put(read, column, sender);
    }
    return read;
  });
  const [read, ...parts] = objects as [ReadRow, ...ReadRow[]];
  const melo = parts.find(({ objekttyp }) => objekttyp === 'MESSLOKATION');
  const hasOwn = (name: string): boolean => Boolean(cells[indexOf.get(keyOf(name, 'MESSLOKATION')) ?? -1]);

  for (const [index, { name, columns, only, constant }] of headings.entries()) {
    if (columns.size === 0 || !cells[index] || SENDER_NAMES.includes(name!)) continue;
    at(index, (text) => {
      const first = objects.find(({ objekttyp }) => columns.has(objekttyp));
      const column = first && columns.get(first.objekttyp)!;
      // A constant, and a cell that a mapping gives to a second column, are for the rows that have a place for them.
      const isVacant = column?.rolle === 'LF' && indexOf.has(SENDER_COLUMNS.LF) && !read.senders.LF;
      if ((constant?.value === cells[index] || index >= header.width) && (!column || isVacant)) return;
      if (!column && !own) throw new Unreadable('MISSING_VALUE', `The row names no MaLo for its ${name}. Give its ID.`);
      if (!column) throw notOfType(name!, read.objekttyp, only ?? [...columns.keys()][0]!);
      const isShared = melo && first === read && !only && SHARED.has(column.path[0]);
      // The number of a house in another street is no part of the MeLo's address.
      const isElsewhere = /^anschrift\.(?:hausnummer|zusatz)$/.test(name!) && hasOwn('anschrift.strasse');
      for (const object of isShared && !isElsewhere ? [first, melo] : [first]) {
        if (!only && cells[indexOf.get(keyOf(name!, object.objekttyp)) ?? -1]) continue;
        const meant = columns.get(object.objekttyp) ?? findColumn(object.objekttyp, name!)!;
        // An export has decimal commas in every column.
        put(object, meant, readCell(meant.type, text, isExported ? style : styleFor(meant.name, style)));
        if (object === melo && meant.path[0] === 'anschrift')
          melo.borrowsAddress = first !== melo && melo.borrowsAddress !== false;
      }
    });
  }

  for (const object of objects) {
    for (const fields of Object.values(object.fields)) closeGaps(fields);
    completeProfile(object.fields.NB);
    if (header.isFlat && object.itemPlaces.zaehlwerke) completeRegisters(object.fields.MSB!);
  }

  const { lokationId, objekttyp } = read;
  read.buendel = named(BUENDEL, readJson);
  named(MELOS_COLUMN, (text) => {
    if (objekttyp !== 'MARKTLOKATION') throw notOfType(MELOS_COLUMN, objekttyp);
    if (read.buendel) throw new Unreadable('INVALID_VALUE', `The row has a ${BUENDEL} too. Give one of the two.`);
    read.messlokationen = splitList(text).map(readId);
    const melos = read.messlokationen.map((id) => ({ lokationId: id, objekttyp: 'MESSLOKATION' }));
    read.buendel = { strukturen: [{ positionen: [{ lokationId, objekttyp }, ...melos] }] };
  });
  if (header.partTypes.length > 0) read.parts = parts;
  return faults.size > 0 ? [...faults.values()] : read;
}

function readObjekttyp(text: string): Objekttyp {
  const objekttyp = TYPE_NAMES.get(spellingKey(text));
  if (objekttyp) return objekttyp;
  throw new Unreadable('INVALID_VALUE', `${quote(text)} is none of ${OBJEKTTYPEN.join(', ')}.`);
}

/** A Tranche has an ID like a MaLo's, so only a stated type tells the two apart. */
function readSubject(text: string, stated: Objekttyp | undefined): Subject {
  const lokationId = readId(text);
  const objekttyp = stated ?? OBJEKTTYPEN.find((type) => hasFormOf(lokationId, type));
  if (objekttyp) return { lokationId, objekttyp };
  const message = `${quote(text)} is no ID of a MaLo, NeLo, TR or SR, which has 11 characters, nor of a MeLo, which has 33.`;
  throw new Unreadable('INVALID_ID', message);
}

function readPart(text: string, objekttyp: Objekttyp, own: Subject | undefined): Subject {
  const lokationId = readId(text);
  if (own && own.objekttyp !== 'MARKTLOKATION')
    throw new Unreadable('INVALID_VALUE', `Only the row of a MaLo can name a ${SHORT_NAMES[objekttyp]} beside it.`);
  if (hasFormOf(lokationId, objekttyp)) return { lokationId, objekttyp };
  const advice = lokationId.split(/[\s|,;]+/).length > 1 ? ' Give each of several its own row.' : '';
  throw new Unreadable('INVALID_ID', checkLokationId(lokationId, objekttyp, 'warn')!.message + advice);
}

function readMpId(text: string): string {
  const id = readId(text);
  const problem = checkMpId(id);
  if (problem) throw new Unreadable(problem.code, problem.message);
  return id;
}

function notOfType(name: string, objekttyp: Objekttyp, owner?: Objekttyp): Unreadable {
  const canBePart = objekttyp === 'MARKTLOKATION' && owner && owner !== 'TRANCHE';
  const remedy = canBePart
    ? `give the ID of its ${SHORT_NAMES[owner]} in a column ${SHORT_NAMES[owner]}-ID`
    : 'say in the column objekttyp what the object is';
  return new Unreadable('UNKNOWN_FIELD', `A ${objekttyp} has no ${name}. Empty the cell, or ${remedy}.`);
}

function put({ fields, itemPlaces }: ReadRow, { path, einheit, rolle }: Column, value: unknown): void {
  setAt((fields[rolle] ??= {}), path, einheit ? { wert: value, einheit } : value);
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

/** A profile needs its kind, which an export leaves out where the code tells it. */
function completeProfile({ standardprofil, energierichtung }: Fields = {}): void {
  const profile = standardprofil as Fields | undefined;
  if (profile && energierichtung !== 'ERZEUGUNG' && BDEW_LOAD_PROFILE.test(String(profile.code)))
    profile.art ??= 'STANDARDLASTPROFIL';
}

/** The registers of a flat row are those of its one meter, or of the gateway to which that is bound. */
function completeRegisters({ zaehler, zaehlwerke }: Fields): void {
  const [meter, another] = Array.isArray(zaehler) ? (zaehler as (Fields | null)[]) : [];
  if (!meter?.geraetenummer || another) return;
  for (const register of zaehlwerke as Fields[]) {
    if (register.zaehler || register.gateway) continue;
    Object.assign(register, meter.gateway ? { gateway: meter.gateway } : { zaehler: meter.geraetenummer });
  }
}
