import { isFields } from '../../domain/fields.js';
import { quote } from '../../edifact/problem.js';
import type { EnumType, ListType, ValueType } from '../../katalog/value-type.js';
import { linesOf, oneLine } from './clean-cell.js';
import { spellingKey } from './columns.js';
import { unguard } from './formula-guard.js';
import { valueMeantBy } from './german-values.js';
import { Unreadable } from './problem.js';
import { readDate } from './read-date.js';
import { exactlyScientific, readNumber, type NumberStyle } from './read-number.js';

const YES = /^(?:ja|j|yes|y|wahr|true|1|x)$/i;
const NO = /^(?:nein|n|no|falsch|false|0)$/i;
/** An ID in a column that is formatted as a number: `51.238.696.781` or `51238696781,00`. */
const FORMATTED_ID = /^(\d+|\d{1,3}(?:[.,\s'’]\d{3})+)(?:[.,]00?)?$/;
/** The two ways to keep a spreadsheet from taking digits for a number: `="01067"` and `'01067`. */
const KEPT_AS_TEXT = /^(?:="([^"]*)"|'(\d+))$/;
/** The deepest nesting of JSON in a cell, in levels. No Stammdatum comes near it. */
const MAX_DEPTH = 12;

/** What a cell says, without what only tells a spreadsheet that it is text. */
export function textOf(cell: string): string {
  return KEPT_AS_TEXT.test(cell) ? cell.replace(KEPT_AS_TEXT, '$1$2') : unguard(cell);
}

/** A cell's text as the value of a push. Whether that is a right one is for the push to say. */
export function readCell(type: ValueType, cell: string, style: NumberStyle): unknown {
  const text = type.kind === 'list' ? cell : oneLine(cell);
  switch (type.kind) {
    case 'text':
      return text;
    case 'decimal':
      return readNumber(text, style);
    case 'int':
      return Number(readNumber(text, style));
    case 'instant':
      return readDate(text);
    case 'boolean':
      if (YES.test(text) || NO.test(text)) return YES.test(text);
      throw new Unreadable('INVALID_VALUE', `${quote(text)} is neither ja nor nein.`);
    case 'marktpartner':
    case 'lokation':
      return readId(text);
    case 'enum':
      return readName(type, text);
    case 'list':
      return readList(type, text, style);
    case 'record':
      return readJson(text);
  }
}

export function readId(text: string): string {
  return FORMATTED_ID.exec(text)?.[1]!.replace(/\D/g, '') ?? exactlyScientific(text) ?? text.toUpperCase();
}

export function splitList(text: string): string[] {
  return text.split('|').flatMap(linesOf);
}

export function readJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(oneLine(text));
  } catch {
    throw new Unreadable(
      'INVALID_VALUE',
      `${quote(text)} is no JSON, which this column holds. An export shows its form.`,
    );
  }
  if (isTooDeep(value, 0)) throw new Unreadable('INVALID_VALUE', `${quote(text)} is nested deeper than any value.`);
  return value;
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth > MAX_DEPTH || Object.values(value).some((part) => isTooDeep(part, depth + 1));
}

/** Reads an enum's value by its speaking name, by its code in UTILMD, or as Germans write it. */
function readName(type: EnumType, text: string): string {
  if (Object.hasOwn(type.values, text)) return text;
  const isMeant = (spelling: string): boolean => spellingKey(spelling) === spellingKey(text);
  const named = Object.entries(type.values).findLast(([name, { code }]) => isMeant(code) || isMeant(name));
  return named?.[0] ?? valueMeantBy(type.name, text) ?? text;
}

function readList(type: ListType, text: string, style: NumberStyle): unknown {
  if (type.item.kind === 'record' || text.startsWith('[')) return withInstants(type, readJson(text));
  return splitList(text).map((item) => readCell(type.item, item, style));
}

/** Reads the instants that JSON has as text. What does not fit the type stays, for the push to complain of. */
function withInstants(type: ValueType | undefined, value: unknown): unknown {
  if (type?.kind === 'instant')
    return value === null ? null : readDate(String(JSON.stringify(value)).replaceAll('"', ''));
  if (type?.kind === 'list' && Array.isArray(value)) return value.map((item) => withInstants(type.item, item));
  if (type?.kind !== 'record' || !isFields(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, part]) => [name, withInstants(type.fields[name]?.type, part)]),
  );
}
