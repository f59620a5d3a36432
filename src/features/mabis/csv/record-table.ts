import { describeInstant } from '../../../domain/time.js';
import { decimalCell, type Row } from '../../../formats/csv/write-csv.js';
import type { RecordType, RecordValue, Value, ValueType } from '../../../katalog/value-type.js';

/** One scalar of a record. Those of a list's items share a cell, in the order of the items. */
export interface Column {
  heading: string;
  path: readonly string[];
  /** How many steps of the path lead to a list. */
  listAt?: number;
  type: ValueType;
}

const BETWEEN_ITEMS = ' | ';

/** Records of one type as a flat table. */
export class RecordTable {
  readonly columns: readonly Column[];

  constructor(type: RecordType, omitted: readonly string[] = []) {
    this.columns = columnsOf(type, []).filter(({ path }) => !omitted.includes(path[0]!));
  }

  get headings(): string[] {
    return this.columns.map(({ heading }) => heading);
  }

  rowOf(record: RecordValue | undefined): Row {
    return this.columns.map(({ path, listAt, type }) => {
      if (listAt === undefined) return cellOf(type, valueAt(record, path));
      const items = (valueAt(record, path.slice(0, listAt)) ?? []) as readonly Value[];
      return items.map((item) => cellOf(type, valueAt(item, path.slice(listAt)))).join(BETWEEN_ITEMS);
    });
  }
}

function columnsOf(type: ValueType, path: readonly string[], listAt?: number): Column[] {
  if (type.kind === 'list') return columnsOf(type.item, path, path.length);
  if (type.kind !== 'record') return [{ heading: path.join('.'), path, listAt, type }];
  return Object.entries(type.fields).flatMap(([name, field]) => columnsOf(field.type, [...path, name], listAt));
}

function valueAt(source: Value | RecordValue | undefined, path: readonly string[]): Value | undefined {
  let value = source;
  for (const step of path) value = (value as RecordValue | undefined)?.[step];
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
