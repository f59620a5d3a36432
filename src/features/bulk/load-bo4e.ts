import { setImmediate as nextTurn } from 'node:timers/promises';
import { BUENDEL } from '../../domain/edges.js';
import type { Nested } from '../../domain/nest.js';
import { formatInstant } from '../../domain/time.js';
import { fromBo4e, type ReadObject } from '../../formats/bo4e/from-bo4e.js';
import { UnreadableObject } from '../../formats/bo4e/part.js';
import { columnsOf, SENDER_COLUMNS } from '../../formats/csv/columns.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import { headerLine, lines, type Cell } from '../../formats/csv/write-csv.js';
import { cellOf } from '../../formats/csv/write-row.js';
import { DEFAULT_MAX_VORGANG_BYTES } from '../../formats/utilmd/read/read-file.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { Refusal } from '../mass-change/change.js';
import { partsOf, textsOf } from '../mass-change/read-file.js';
import { loadCsv, type LoadOptions, type LoadProgress } from './load-csv.js';

export interface Bo4eOptions extends LoadOptions {
  /** The supplier of MaLos that name none. */
  lieferant?: string;
}

/** Where the rows wait that the objects have become. */
interface Scratch {
  write(bytes: Buffer): Promise<void>;
  read(): AsyncIterable<Buffer>;
}

/** The most distinct fields that warnings name. */
const MAX_NAMED = 500;
const OBJECTS_PER_ROUND = 50;

/**
 * Loads BO4E objects as the rows of a table, so that the same rules hold for both. In a problem, `row` is the number of
 * the object, from 1, and `column` a path.
 */
export async function* loadBo4e(
  hub: Hub,
  caller: Caller,
  input: () => AsyncIterable<Uint8Array>,
  scratch: Scratch,
  options: Bo4eOptions,
): AsyncGenerator<LoadProgress> {
  const { maxUploadBytes, maxVorgangBytes = DEFAULT_MAX_VORGANG_BYTES } = hub.settings;
  const own = caller.kind === 'party' && { [caller.rolle]: caller.marktpartnerId };
  const parties = {
    ...own,
    ...(options.lieferant && { LF: options.lieferant }),
    ...(options.messstellenbetreiber && { MSB: options.messstellenbetreiber }),
  };
  const places = new Map([['lokationId', 0]]);
  const tally = new Tally();
  const problems: CsvProblem[] = [];
  let [objects, unreadable] = [0, 0];
  try {
    for await (const { value } of partsOf((await textsOf(input, maxUploadBytes))(), maxVorgangBytes)) {
      const row: Cell[] = [];
      if (++objects % OBJECTS_PER_ROUND === 0) yield await nextTurn({ done: 0, problems: problems.splice(0) });
      try {
        const read = fromBo4e(value ?? 'null', parties);
        tally.add(read, objects);
        for (const [name, cell] of cellsOf(read, options))
          row[places.get(name) ?? places.set(name, places.size).size - 1] = cell;
      } catch (cause) {
        if (!(cause instanceof UnreadableObject)) throw cause;
        unreadable++;
        problems.push({
          code: cause.code,
          severity: 'ERROR',
          message: cause.message,
          row: objects,
          column: cause.path || undefined,
        });
      }
      await scratch.write(Buffer.from(lines([[...row]])));
    }
    if (objects === 0) throw new Refusal('NO_ROWS', 'The file holds no object of BO4E.');
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const problem = { ...cause.problem, message: cause.message.replace('one push', 'one object') };
    return yield { done: 1, problems: [problem], counts: { rows: 0, applied: 0, duplicate: 0, rejected: 0 } };
  }
  problems.push(...tally.warnings());
  const refused = unreadable > 0 && (options.send || options.allOrNothing);
  if (refused || unreadable === objects) {
    return yield {
      done: 1,
      problems,
      counts: { rows: objects, applied: 0, duplicate: 0, rejected: unreadable },
      ...(refused && { refused }),
    };
  }
  async function* table(): AsyncGenerator<Buffer> {
    yield Buffer.from(headerLine([...places.keys()]));
    yield* scratch.read();
  }
  for await (const { proposal: _, ...step } of loadCsv(hub, caller, table, { ...options, decimalMark: ',' })) {
    const counts = step.counts && {
      ...step.counts,
      rows: step.counts.rows + unreadable,
      rejected: step.counts.rejected + unreadable,
    };
    yield { ...step, problems: [...problems.splice(0), ...step.problems.map(ofObject)], counts };
  }
}

/** An object with a period is one of our exports, and its row has the `stichtag` by which an edited export is known. */
function cellsOf(
  { lokationId, objekttyp, from, until, data, buendel }: ReadObject,
  { at, lieferant }: Bo4eOptions,
): [string, Cell][] {
  if (at === undefined && !from)
    throw new UnreadableObject('MISSING_VALUE', 'As of which day does the object hold? Give that as "at".');
  const given = { ...(objekttyp === 'MARKTLOKATION' && { lieferant }), ...data } as Nested;
  const cells: [string, Cell][] = [
    ['lokationId', lokationId],
    ['objekttyp', objekttyp],
    ['stichtag', from && (at === undefined ? from : formatInstant(at))],
    ['until', at === undefined ? until : undefined],
    ...[...columnsOf(objekttyp).values()].map((column): [string, Cell] => [column.name, cellOf(column, given)]),
    [BUENDEL, buendel && JSON.stringify(buendel)],
  ];
  return cells.filter(([, cell]) => cell !== undefined);
}

/** The table's header is its row 1. */
function ofObject({ row, message, ...problem }: CsvProblem): CsvProblem {
  const said = message
    .replace(/^Row (\d+)/, (_, other: string) => `Object ${Number(other) - 1}`)
    .replace(/\b([Tt]he) row\b/g, '$1 object');
  return { ...problem, message: said, ...(row && { row: row - 1 }) };
}

/** One warning for each field, however many objects have it. */
class Tally {
  private readonly found = new Map<
    string,
    { code: string; column: string; advice: string; row: number; count: number }
  >();

  add({ objekttyp, notRead, notCleared, unnamed }: ReadObject, row: number): void {
    const note = (code: string, path: string, advice: string): void => {
      const column =
        this.found.size < MAX_NAMED || this.found.has(`${code} ${objekttyp} ${path}`)
          ? path.slice(0, 200)
          : 'further fields';
      const key = `${code} ${objekttyp} ${column}`;
      if (!this.found.has(key))
        this.found.set(key, { code, column, advice: `of type ${objekttyp}: ${advice}`, row, count: 0 });
      this.found.get(key)!.count++;
    };
    for (const path of notRead) note('NOT_READ', path, 'the hub does not take this field, or this value of it.');
    for (const path of notCleared)
      note('NOT_CLEARED', path, 'the field is missing, but a load clears no value. To clear it, push null.');
    for (const rolle of unnamed)
      note(
        'NOT_READ',
        SENDER_COLUMNS[rolle],
        `no ${rolle} is named, so what that states is left out. Give its MP-ID as "${SENDER_COLUMNS[rolle]}".`,
      );
  }

  warnings(): CsvProblem[] {
    return [...this.found.values()].map(({ code, column, advice, row, count }) => {
      return {
        code,
        severity: 'WARNING',
        message: `In ${count} ${count === 1 ? 'object' : 'objects'} ${advice}`,
        row,
        column,
      };
    });
  }
}
