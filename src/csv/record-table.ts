import { describeInstant } from '../domain/time.js';
import { quote } from '../edifact/problem.js';
import type { RecordType, Value, ValueType } from '../katalog/value-type.js';
import { unguard } from './formula-guard.js';
import { readDate } from './read-date.js';
import { decimalCell, type Row } from './write-csv.js';

type Fields = Readonly<Record<string, Value | undefined>>;

/** One scalar of a record. Those of a list's items share a cell, in the order of the items. */
interface Column {
  heading: string;
  path: readonly string[];
  /** How many steps of the path lead to a list. */
  listAt?: number;
  type: ValueType;
}

const BETWEEN_ITEMS = ' | ';

/** Records of one type as a flat table, and back. */
export class RecordTable {
  private readonly columns: readonly Column[];

  constructor(type: RecordType, omitted: readonly string[] = []) {
    this.columns = columnsOf(type, []).filter(({ path }) => !omitted.includes(path[0]!));
  }

  get headings(): string[] {
    return this.columns.map(({ heading }) => heading);
  }

  rowOf(record: Fields | undefined): Row {
    return this.columns.map(({ path, listAt, type }) => {
      if (listAt === undefined) return cellOf(type, valueAt(record, path));
      const items = (valueAt(record, path.slice(0, listAt)) ?? []) as readonly Value[];
      return items.map((item) => cellOf(type, valueAt(item, path.slice(listAt)))).join(BETWEEN_ITEMS);
    });
  }

  /** What `checkValue` takes. It throws an error whose message names the column. */
  recordOf(cells: Readonly<Record<string, string>>): object {
    const record = {};
    for (const [heading, text] of Object.entries(cells)) {
      const column = this.columns.find((each) => each.heading === heading);
      if (!column) throw new Error(`${quote(heading)} is none of the columns ${this.headings.join(', ')}.`);
      const { path, listAt, type } = column;
      (listAt === undefined ? [text] : text.split(BETWEEN_ITEMS.trim())).forEach((part, index) => {
        if (part.trim() === '') return;
        const steps = listAt === undefined ? path : [...path.slice(0, listAt), index, ...path.slice(listAt)];
        put(record, steps, valueOf(type, unguard(part).trim(), heading));
      });
    }
    return record;
  }
}

function columnsOf(type: ValueType, path: readonly string[], listAt?: number): Column[] {
  if (type.kind === 'list') return columnsOf(type.item, path, path.length);
  if (type.kind !== 'record') return [{ heading: path.join('.'), path, listAt, type }];
  return Object.entries(type.fields).flatMap(([name, field]) => columnsOf(field.type, [...path, name], listAt));
}

function valueAt(source: Value | Fields | undefined, path: readonly string[]): Value | undefined {
  let value = source;
  for (const step of path) value = (value as Fields | undefined)?.[step];
  return value as Value | undefined;
}

function cellOf({ kind }: ValueType, value: Value | undefined): string {
  if (value === undefined) return '';
  return kind === 'instant'
    ? describeInstant(value as number)
    : kind === 'decimal'
      ? decimalCell(value as string)
      : String(value);
}

function valueOf({ kind }: ValueType, text: string, heading: string): Value {
  if (kind === 'decimal') {
    // In 3.000 a point may be either mark, and a wrong guess is a wrong amount.
    if (text.includes('.'))
      throw new Error(`${heading}: ${quote(text)} has a point. Write it with a decimal comma and no separators.`);
    return text.replace(',', '.');
  }
  try {
    return kind === 'instant' ? readDate(text) : text;
  } catch (cause) {
    throw new Error(`${heading}: ${(cause as Error).message}`, { cause });
  }
}

function put(root: object, steps: readonly (string | number)[], value: Value): void {
  let container = root as Record<string | number, unknown>;
  steps.slice(0, -1).forEach((step, index) => {
    container = (container[step] ??= typeof steps[index + 1] === 'number' ? [] : {}) as typeof container;
  });
  container[steps.at(-1)!] = value;
}
