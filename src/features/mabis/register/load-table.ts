import type { MpId } from '../../../domain/statement.js';
import { Unreadable, type CsvProblem } from '../../../formats/csv/problem.js';
import type { CsvInput } from '../../../formats/csv/read-records.js';
import type { Caller } from '../../../hub/caller.js';
import type { Hub } from '../../../hub/hub.js';
import type { LoadProgress } from '../../bulk/load-csv.js';
import { pushErmaechtigungen, type RegisterOptions } from './push-ermaechtigungen.js';
import { FIELDS, readRegisterTable, type Field, type RegisterTable, type TableTerms } from './read-table.js';

export interface LoadRegisterOptions extends Omit<RegisterOptions, 'kind'>, Pick<TableTerms, 'end'> {
  /** The NB of rows that name none. */
  netzbetreiber?: MpId;
}

const NAMED_FIELD = new RegExp(`\\b(${FIELDS.join('|')})\\b`);

/** Loads a table of Zuordnungsermächtigungen, all of it or nothing. Its one report is that of a portfolio's load. */
export async function* loadRegister(
  hub: Hub,
  caller: Caller,
  input: CsvInput,
  { end, netzbetreiber, ...options }: LoadRegisterOptions,
): AsyncGenerator<LoadProgress> {
  let table: RegisterTable;
  try {
    table = await readRegisterTable(input, { maxBytes: hub.settings.maxUploadBytes, end });
  } catch (cause) {
    if (!(cause instanceof Unreadable)) throw cause;
    const counts = { rows: 0, applied: 0, duplicate: 0, rejected: 0 };
    return yield { done: 1, problems: [cause.problem], counts, refused: true };
  }
  // The rows beside an unreadable one are still checked, so that one report has all that is to mend.
  const dryRun = options.dryRun || table.problems.some(({ severity }) => severity === 'ERROR');
  const inputs = table.entries.map((entry) => ({ netzbetreiber, ...entry.input }));
  const entries = await pushErmaechtigungen(hub, caller, inputs, { ...options, kind: 'TABLE', dryRun });

  const distinct = new Map<string, CsvProblem>();
  const stored = new Set<number>();
  for (const [index, { problems, receipt }] of entries.entries()) {
    const { row } = table.entries[index]!;
    if (receipt && receipt.status !== 'DUPLICATE') stored.add(row);
    for (const { code, severity, message } of problems) {
      const column = table.headingOf(NAMED_FIELD.exec(message)?.[0] as Field | undefined);
      distinct.set(`${row} ${message}`, { code, severity, message, row, column });
    }
  }
  const problems = [...table.problems, ...distinct.values()].sort((a, b) => a.row! - b.row!);
  const rejected = new Set(problems.filter(({ severity }) => severity === 'ERROR').map(({ row }) => row)).size;
  const [rows, refused] = [table.rowCount, rejected > 0];
  const counts = { rows, applied: refused ? 0 : stored.size, duplicate: refused ? 0 : rows - stored.size, rejected };
  const changeSetId = dryRun ? undefined : entries.find(({ receipt }) => receipt?.changeSetId)?.receipt!.changeSetId;
  yield { done: 1, problems, counts, changeSetId, refused };
}
