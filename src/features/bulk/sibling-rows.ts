import { addTo } from '../../domain/groups.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { SENDER_COLUMNS } from '../../formats/csv/columns.js';
import { keyOf } from '../../formats/csv/headings.js';
import type { MappedTable } from '../../formats/csv/mapped-table.js';
import { merged } from '../../formats/csv/merge-cells.js';
import { Unreadable } from '../../formats/csv/problem.js';
import { readId, textOf } from '../../formats/csv/read-cell.js';
import { readRow, type ReadRow } from '../../formats/csv/read-row.js';
import { beyondFileMemory } from '../../hub/file-limits.js';
import { FirstRows } from './first-rows.js';
import { isBareNelo, joinRows, type Joined } from './joined-rows.js';
import { zuordnungPathsOf, statedIn, wholeList, type Datum, type Stated } from './row-data.js';

interface Sibling {
  from: Instant;
  row: ReadRow;
  stated: Stated;
}

/** The limits on rows that share their object: all are kept in memory, and each is compared with its siblings. */
const MAX_ROWS = 200_000;
const MAX_ROWS_OF_OBJECT = 1_000;
/** The bytes that a row takes on the heap once it is read, and those that each filled cell and each character adds. */
const [ROW_BYTES, CELL_BYTES, CHARACTER_BYTES] = [1_000, 100, 4];

/** The rows of the objects that have several in one table. Together they tell a history, in whatever order they stand. */
export class SiblingRows {
  private readonly byObject = new Map<string, Sibling[]>();

  /** For a flat table, by row number: the rows with which that row is read as one. */
  joined: ReadonlyMap<number, Joined> = new Map();

  /** For the rows from a change of NB on, by row number: the advice to give if the row's NB is not responsible. */
  readonly handovers = new Map<number, string>();

  static async of(table: MappedTable, at: Instant | undefined, maxBytes: number): Promise<SiblingRows> {
    const siblings = new SiblingRows();
    const { indexOf, isFlat, partTypes } = table.header;
    if (!indexOf.has('stichtag') && !indexOf.has('from') && !isFlat) return siblings;
    const idColumns = [undefined, ...partTypes].map((type) => indexOf.get(keyOf('lokationId', type))!);
    const firstRows = new FirstRows();
    const hasSiblings = new Uint8Array(table.lastRow + 1);
    for await (const { row, cells } of table.records()) {
      for (const cell of idColumns.map((index) => cells[index])) {
        const first = cell ? firstRows.before(readId(textOf(cell)), row) : undefined;
        if (first !== undefined) hasSiblings[first] = hasSiblings[row] = 1;
      }
    }
    if (!hasSiblings.includes(1)) return siblings;
    const [rows, counts] = [[] as ReadRow[], new Map<string, number>()];
    let bytes = 0;
    for await (const record of table.records()) {
      const row = hasSiblings[record.row] ? readRow(table, record) : [];
      if (Array.isArray(row) || (row.from ?? row.stichtag ?? at) === undefined) continue;
      const ids = [row, ...(row.parts ?? []).filter((part) => !isBareNelo(part))].map(({ lokationId }) => lokationId);
      for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
      if (rows.push(row) > MAX_ROWS || ids.some((id) => counts.get(id)! > MAX_ROWS_OF_OBJECT)) {
        const message = `A file may have ${MAX_ROWS_OF_OBJECT} rows about one object, and ${MAX_ROWS} about objects that have several. Split it, and load the earlier dates first. The values of a NeLo with many flats go in a row of its own.`;
        throw new Unreadable('FILE_TOO_LARGE', message, { row: record.row });
      }
      bytes += record.cells.reduce(
        (sum, cell) => sum + (cell ? CELL_BYTES + CHARACTER_BYTES * cell.length : 0),
        ROW_BYTES,
      );
      if (bytes > maxBytes) {
        const message = `The rows about objects that have several take ${beyondFileMemory(maxBytes)}. Split the file, and load the earlier dates first.`;
        throw new Unreadable('FILE_TOO_LARGE', message, { row: record.row });
      }
    }
    if (isFlat) siblings.joined = joinRows(rows, at, table.header);
    const whole = isFlat ? [...new Set(siblings.joined.values())].map(({ read }) => read) : rows;
    for (const row of whole.flatMap((read) => (read instanceof Unreadable ? [] : objectsOf(read))))
      addTo(siblings.byObject, row.lokationId, { from: (row.from ?? row.stichtag ?? at)!, row, stated: statedIn(row) });
    for (const all of siblings.byObject.values()) siblings.noteHandovers(all.sort((a, b) => a.from - b.from));
    return siblings;
  }

  private noteHandovers(all: readonly Sibling[]): void {
    let [nb, advice]: (string | undefined)[] = [];
    for (const { from, row } of all) {
      const named: string | undefined = row.senders.NB ?? nb;
      if (nb && named !== nb)
        advice = `${row.lokationId} goes from NB ${nb} to ${named} on ${describeInstant(from)}, and a table hands nothing over. Push its netzbetreiber from that day with the sender ${nb}, and load the file again.`;
      if (advice) this.handovers.set(row.row, advice);
      nb = named;
    }
  }

  /** The start of the next row of the object that gives the datum, or names another party for it. */
  nextChange(row: ReadRow, from: Instant, datum: Datum): Instant {
    const next = this.byObject
      .get(row.lokationId)
      ?.find(
        (other) =>
          other.from > from &&
          other.row.until === undefined &&
          (other.stated.has(datum) || !hasSameParties(row, other.row, datum)),
      );
    return next?.from ?? FOREVER;
  }

  /** What a row says, where the empty cells of a record or list are filled from the rows before it. */
  completed(row: ReadRow, from: Instant): { row: ReadRow; stated: Stated } {
    const stated = new Map(statedIn(row));
    const earlier =
      this.byObject.get(row.lokationId)?.filter((other) => other.from < from && from < (other.row.until ?? FOREVER)) ??
      [];
    const itemPlaces = { ...row.itemPlaces };
    for (const [datum, given] of earlier.length > 0 ? stated : []) {
      let value: unknown;
      for (const other of earlier) {
        if (!hasSameParties(row, other.row, datum)) value = undefined;
        else if (other.stated.has(datum)) value = over(datum, other.row, value, other.stated.get(datum));
      }
      if (value === undefined) continue;
      const whole = over(datum, row, value, given);
      stated.set(datum, whole);
      if (itemPlaces[datum.path]) itemPlaces[datum.path] = [...(whole as unknown[]).keys()];
    }
    return { row: { ...row, itemPlaces }, stated };
  }
}

function objectsOf(row: ReadRow): ReadRow[] {
  return [row, ...(row.parts ?? [])];
}

function over(datum: Datum, row: ReadRow, below: unknown, given: unknown): unknown {
  return merged(datum.type, below, wholeList(datum, row, below, given));
}

function hasSameParties(a: ReadRow, b: ReadRow, datum: Datum): boolean {
  return (['NB', 'LF', 'MSB'] as const)
    .filter((rolle) => rolle === datum.rolle || zuordnungPathsOf(datum).includes(SENDER_COLUMNS[rolle]))
    .every((rolle) => !a.senders[rolle] || !b.senders[rolle] || a.senders[rolle] === b.senders[rolle]);
}
